"""corobench validate"""

from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import reported
from corobench.commands.options import (
    Command,
    Formulation,
    Jobs,
    Known,
    Out,
    Quick,
    Solver,
    Timeout,
    as_typed,
)
from corobench.foreign import TIMEOUT


def validate(
    cases: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CASE|FILE|DIR]...", help="What to run. By default, the catalogue."
        ),
    ] = None,
    out: Out = Path("build/validation"),
    jobs: Jobs = None,
    formulation: Formulation = None,
    solver: Solver = "corobeam",
    command: Command = None,
    results: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Judge another program's files, DIR/CASE.csv."),
    ] = None,
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also fail on any drift from the baselines here."),
    ] = None,
    update_baseline: Annotated[
        bool,
        typer.Option(
            "--update-baseline", help="Write the baselines of cases that pass their references."
        ),
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail on an unjudged check or a mended failure.")
    ] = False,
    known: Known = None,
    quick: Quick = False,
    timeout: Timeout = TIMEOUT,
) -> None:
    """Run cases, judge them against their references, and write a report."""
    from corobeam import InputError
    from corobeam.files import files_read
    from corobench import validation
    from corobench.baseline.gate import gate
    from corobench.baseline.growth import spared
    from corobench.commands.contained import contained
    from corobench.commands.subject_choice import chosen_subject
    from corobench.judge.known import accept, read_known
    from corobench.render import publishing, terminal, verdict_text
    from corobench.render.run_stamp import origin
    from corobench.run.workers import Workers

    arguments = as_typed(formulation=formulation, results=results, solver=solver.lower())
    arguments += as_typed(command=command, baseline=baseline, known=known)
    arguments += as_typed(update_baseline=update_baseline, strict=strict, quick=quick)
    arguments += as_typed(timeout=timeout)
    with reported(), files_read() as inputs:
        subject = chosen_subject(formulation, solver.lower(), command, timeout, results)
        if quick and baseline and not subject.outside:
            raise InputError("--quick leaves out the studies, which --baseline pins; give one")
        if update_baseline and baseline is None:
            raise InputError("--update-baseline needs a folder to write in; add --baseline DIR")
        if baseline and baseline.is_file():
            raise InputError(f"--baseline: {baseline} is a file; name the folder of baselines")
        accepted = read_known(known, cases or ()) if known else ()
        publishing.check_folder(out, ("index.html", "results.json", "junit.xml", "summary.md"))
        with (
            terminal.progress() as progress,
            Workers(jobs, progress, timeout) as workers,
            contained(formulation, workers),
        ):
            judged = validation.validate(
                cases or (), subject, workers, studies=not quick, strict=strict
            )
            judged = accept(judged, accepted, strict=strict)
            # corobeam comes with the catalogue, so nothing in that is news to it.
            if baseline and (formulation or subject.outside) and not (strict or update_baseline):
                judged = spared(judged, baseline)
            if baseline:
                # A case may pass on the part of it that ran before the run was cut short.
                judged = gate(judged, baseline, update=update_baseline and not workers.given_up)
            # With nothing but bad input there is nothing to report, and the last report is kept.
            reportable = len(judged.with_status("bad input")) < len(judged.cases)
            if reportable:
                from corobench.comparison.page import comparison_files
                from corobench.render.report import report

                whole = not (cases or formulation or quick or subject.outside)
                made_by = origin(["validate", *(cases or ()), *arguments], compared=whole)
                comparison = comparison_files(judged, made_by, workers) if whole else {}
                files = report(judged, made_by, workers, comparison)
        if reportable:
            terminal.say(*publishing.publish(files, out, inputs))
    terminal.show_verdicts(judged)
    if reportable:
        if judged.omissions:
            terminal.say(verdict_text.tally(judged))
        terminal.say(f"{verdict_text.headline(judged)} Report: {out / 'index.html'}")
    raise typer.Exit(judged.exit_status)
