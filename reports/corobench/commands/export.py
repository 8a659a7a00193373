"""corobench export"""

from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import reported


def export(
    cases: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CASE|FILE|DIR]...", help="What to export. By default, the catalogue."
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the files go.")] = Path(
        "build/jobs"
    ),
) -> None:
    """Write each job as JSON, and the columns that --results wants."""
    from corobench.case.loading import load_cases
    from corobench.render import formatting, terminal
    from corobench.render.exports import jobs

    with reported():
        exported = jobs.exported(load_cases(cases or ()))
        jobs.write(exported, out)
    for it in exported:
        if it.columns:
            print(formatting.printable(f"{it.name}.csv: {', '.join(it.columns)}"))
    terminal.say(f"Wrote {formatting.count(len(exported), 'job')} and {jobs.COLUMNS} in {out}")
