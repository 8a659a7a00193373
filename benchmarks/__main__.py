"""Print the tables of docs/performance.md. Answers that disagree end the run with status 1."""

import argparse
import sys
from collections.abc import Callable, Collection, Sequence

from benchmarks import growth, machine, side_by_side, waiting

#: Each table's name, the names of its rows, and what measures some of those.
_TABLES: dict[str, tuple[Collection[str], Callable[[Sequence[str]], str]]] = {
    "paths": (side_by_side.PATHS, side_by_side.paths),
    "linear": (side_by_side.FRAMES, side_by_side.frames),
    "growth": (["growth"], lambda _: growth.in_the_plane()),
    "waiting": (["waiting"], lambda _: waiting.report()),
}


def main() -> None:
    names = list(dict.fromkeys(it for name, (rows, _) in _TABLES.items() for it in (name, *rows)))
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=names,
        default=names,
        metavar="NAME",
        help=f"run these tables or rows: {', '.join(names)}",
    )
    chosen = parser.parse_args().only
    print(machine.describe(), flush=True)
    for name, (rows, measure) in _TABLES.items():
        if keys := [key for key in rows if {name, key} & {*chosen}]:
            try:
                print(f"\n{measure(keys)}", flush=True)
            except RuntimeError as reason:
                sys.exit(f"{name}: {reason}")


if __name__ == "__main__":
    main()
