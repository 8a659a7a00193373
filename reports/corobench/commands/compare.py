"""corobench compare"""

from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import reported
from corobench.commands.options import Jobs, Out, Quick, Timeout, as_typed
from corobench.foreign import TIMEOUT


def compare(
    solvers: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOLVER]...", help="As for --solver. By default, all that have an adapter."
        ),
    ] = None,
    out: Out = Path("build/compare"),
    jobs: Jobs = None,
    commands: Annotated[
        list[str] | None,
        typer.Option("--command", metavar="CMD", help="Add your own program. May be repeated."),
    ] = None,
    known: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Accepted failures. One file is for every --command."),
    ] = None,
    cases: Annotated[
        list[str] | None,
        typer.Option(
            "--case", metavar="CASE", help="A case, file or folder to run. May be repeated."
        ),
    ] = None,
    quick: Quick = False,
    timeout: Timeout = TIMEOUT,
) -> None:
    """Judge several programs, and write one page of programs against cases."""
    from corobeam.files import files_read
    from corobench.comparison.programs import entries, page
    from corobench.comparison.programs.records import TOTALS, Entrant, told_apart
    from corobench.judge.known import accept
    from corobench.render import formatting, publishing, terminal
    from corobench.render.report import report
    from corobench.render.run_stamp import origin
    from corobench.run.workers import Workers
    from corobench.subjects.programs.choice import warnings_about
    from corobench.validation import validate

    solvers, commands, cases = solvers or [], commands or [], cases or []
    shared = as_typed(quick=quick, timeout=timeout)
    arguments = [*solvers, *as_typed(command=commands, known=known, case=cases)]
    with reported(), files_read() as inputs:
        entered, missing = entries.entries(solvers, commands, known, cases, timeout)
        terminal.say(*(line for it in commands for line in warnings_about(it)))
        publishing.check_folder(out, page.FILES)
        entrants, files = [], dict[str, str]()
        for entry in entered:
            terminal.say(f"Judging {entry.subject.name}")
            made_by = origin(["validate", *cases, *entry.arguments, *shared])
            with terminal.progress() as progress, Workers(jobs, progress, timeout) as workers:
                judged = validate(cases, entry.subject, workers, studies=not quick)
                judged = accept(judged, entry.known, strict=False)
                own = report(judged, made_by, workers, {})
            entrants.append(Entrant(entry.key, judged.subject, judged))
            files |= {f"{entry.key}/{name}": text for name, text in own.items()}
        entrants = told_apart(entrants)
        files |= page.programs_files(entrants, missing, origin(["compare", *arguments, *shared]))
        terminal.say(*publishing.publish(files, out, inputs))
    terminal.show(
        ("Program", *TOTALS),
        [(it.name, *(str(it.count(*states)) for states in TOTALS.values())) for it in entrants],
        labels=1,
    )
    terminal.say(*(f"{name} was not run: {advice}" for name, advice in missing.items()))
    for it in entrants:
        terminal.say(*(f"{it.name}: {line}" for line in it.validation.faults))
        if failed := [case.name for case in it.validation.failures]:
            terminal.say(f"{it.name} fails, with no cause given: {', '.join(failed)}")
    terminal.say(
        f"Compared {formatting.count(len(entrants), 'program')}. Report: {out / 'index.html'}"
    )
    judged_any = any(it.validation.verdicts for it in entrants)
    sound = not any(it.validation.failures or it.validation.faults for it in entrants)
    raise typer.Exit(0 if judged_any and sound else 1)
