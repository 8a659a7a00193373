"""The command line, and what becomes of each way in which a command can end."""

import gc
import io
import os
import signal
import sys
from typing import Annotated

import typer

from corobench.commands.audit import audit
from corobench.commands.compare import compare
from corobench.commands.examples import examples
from corobench.commands.export import export
from corobench.commands.faults import Interrupted
from corobench.commands.hunt import hunt
from corobench.commands.listing import list_cases
from corobench.commands.new import new
from corobench.commands.schema import schema
from corobench.commands.solve import solve
from corobench.commands.validate import validate

app = typer.Typer(
    help="Judge beam and frame finite elements against exact solutions and the literature.",
    epilog="Exit status: 0, all passed; 1, a check failed or a path stopped short; 2, bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(validate)
app.command()(compare)
app.command()(export)
app.command()(solve)
app.command()(audit)
app.command()(hunt)
app.command("list")(list_cases)
app.command()(new)
app.command()(examples)
app.command()(schema)


def _interrupt(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_IGN)  # A second one must not break off the clearing up.
    raise Interrupted(number)


def _raise_again(lost: "sys.UnraisableHookArgs") -> None:
    """A callback from C, as while numba compiles, swallows an exception. So it is raised later."""
    if isinstance(stop := lost.exc_value, Interrupted) and sys.platform != "win32":
        signal.signal(signal.SIGALRM, lambda *_: _interrupt(stop.args[0], None))
        signal.setitimer(signal.ITIMER_REAL, 0.05)
    else:
        sys.__unraisablehook__(lost)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("corobench", version("corobench"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    # The matrices are small or sparse and jobs run in processes, so BLAS threads are in the way.
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ.setdefault(f"{library}_THREADS", "1")
    # Figures need no backend, and matplotlib cannot be imported if this names one that is absent,
    # as it does in a command that Jupyter starts.
    os.environ.pop("MPLBACKEND", None)
    # Models and results are many objects with few cycles, and the default looks at them too often.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    sys.unraisablehook = _raise_again
    try:
        app(prog_name="corobench")
    except Interrupted as stop:
        print("interrupted; any earlier report is left whole", file=sys.stderr)
        sys.exit(128 + stop.args[0])
