"""corobench examples"""

from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import reported


def examples(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the files go.")] = Path(
        "examples"
    ),
) -> None:
    """Copy the example adapters and elements. No file is replaced."""
    from corobeam import InputError
    from corobench import catalogue
    from corobench.render.terminal import say

    sources = (it for it in (catalogue.root() / "examples").iterdir() if it.suffix in (".py", ".c"))
    with reported():
        for source in sorted(sources):
            target = out / source.name
            try:
                out.mkdir(parents=True, exist_ok=True)
                if target.exists() or target.is_symlink():
                    say(f"Kept {target}, which exists")
                else:
                    target.write_bytes(source.read_bytes())
                    say(f"Wrote {target}")
            except OSError as error:
                raise InputError(
                    f"{target}: cannot be written ({error.strerror}); choose another --out"
                ) from None
