"""corobench audit"""

from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import reported
from corobench.commands.options import Jobs, Out, Timeout, as_typed
from corobench.foreign import TIMEOUT


def audit(
    formulation: Annotated[
        str,
        typer.Argument(metavar="FORMULATION", help="A built-in, FILE.py:CLASS or an entry point."),
    ],
    out: Out = Path("build/audit"),
    jobs: Jobs = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Check the element alone, and solve no frame.")
    ] = False,
    timeout: Timeout = TIMEOUT,
) -> None:
    """Look for defects in a formulation, and write a report."""
    from corobeam.files import files_read
    from corobench.audit import report, run
    from corobench.commands.contained import contained
    from corobench.render import publishing, terminal
    from corobench.render.run_stamp import origin
    from corobench.run.workers import Workers

    options = as_typed(quick=quick, timeout=timeout)
    with reported(), files_read() as inputs:
        publishing.check_folder(out, report.FILES)
        with (
            terminal.progress() as progress,
            Workers(jobs, progress, timeout) as workers,
            contained(formulation, workers) as name,
        ):
            assert name is not None
            found = run.audit(name, workers, quick=quick)
        files = report.report(found, origin(["audit", formulation, *options]))
        terminal.say(*publishing.publish(files, out, inputs))
    report.show(found)
    terminal.say(f"{report.headline(found)} Report: {out / 'index.html'}")
    raise typer.Exit(0 if found.passed else 1)
