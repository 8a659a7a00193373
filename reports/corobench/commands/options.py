"""The options that several commands have."""

from pathlib import Path
from typing import Annotated

import typer

from corobench.foreign import TIMEOUT

_DEFAULTS = {"solver": "corobeam", "timeout": TIMEOUT}

Out = Annotated[Path, typer.Option(metavar="DIR", help="Where the report goes.")]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, max=256, metavar="N", help="Worker processes. By default, one per core."),
]
Formulation = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Judge this element: a built-in, FILE.py:CLASS or an entry point."
    ),
]
Solver = Annotated[
    str, typer.Option(metavar="NAME", help="Judge a program that has an adapter, such as opensees.")
]
Command = Annotated[
    str | None, typer.Option(metavar="CMD", help="Judge the program that this command starts.")
]
Known = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A TOML file of accepted failures, with their reasons."),
]
Quick = Annotated[bool, typer.Option("--quick", help="Leave out the mesh and Gauss-point studies.")]


def _positive(seconds: float) -> float:
    if not seconds > 0:
        raise typer.BadParameter(f"{seconds:g} is not a time; give seconds above 0, or inf")
    return seconds


Timeout = Annotated[
    float,
    typer.Option(
        metavar="SECONDS",
        callback=_positive,
        help="The time for one job of a program, or one call of a plug-in.",
    ),
]


def as_typed(**options: object) -> list[str]:
    """The words of a command line that gives these options. A default needs none."""
    words = []
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for it in given if isinstance(given, list) else [given]:
            if it is True:
                words.append(flag)
            elif it is not None and it is not False and it != _DEFAULTS.get(name):
                words += [flag, f"{it:g}" if isinstance(it, float) else str(it)]
    return words
