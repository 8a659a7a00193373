"""Expected faults end a command with a message and a status, and no traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer


@contextmanager
def reported() -> Iterator[None]:
    from corobeam import InputError
    from corobench.render.terminal import say
    from corobench.run.workers import WorkerLostError

    try:
        yield
    except InputError as error:
        say(*(f"error: {fault}" for fault in error.faults))
        raise typer.Exit(2) from None
    except WorkerLostError as error:
        say(f"error: {error}")
        raise typer.Exit(1) from None
    except MemoryError:
        say("error: the memory ran out; use fewer members, elements, points or steps")
        raise typer.Exit(1) from None


class Interrupted(BaseException):
    """Ctrl-C or a request to terminate. typer would swallow a KeyboardInterrupt."""
