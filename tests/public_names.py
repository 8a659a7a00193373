"""Every name that users may rely on in Python and on the command line. Run it to list them."""

import dataclasses
import inspect

import typer

import corobeam
import corobeam.files
from corobench.cli import app


def public_names():
    for module in (corobeam, corobeam.files):
        for name in module.__all__:
            yield from _of(f"{module.__name__}.{name}", getattr(module, name))
    for name, command in typer.main.get_command(app).commands.items():
        options = (word for it in command.params for word in it.opts if word.startswith("--"))
        yield from (f"corobench {name} {it}".strip() for it in ("", *options))


def _of(name, item):
    yield name
    if inspect.isfunction(item):
        arguments = inspect.signature(item).parameters
        yield from (f"{name}({it})" for it in arguments if not it.startswith("_"))
    elif (dataclasses.is_dataclass(item) and inspect.isclass(item)) or item is corobeam.Formulation:
        own = sorted({*vars(item), *item.__annotations__})
        yield from (f"{name}.{it}" for it in own if not it.startswith("_"))


if __name__ == "__main__":
    print(*public_names(), sep="\n")
