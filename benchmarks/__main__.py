"""Print the tables of docs/performance.md. Answers that disagree end the run with status 1."""

import argparse
import sys
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from benchmarks import growth, machine, side_by_side, steel, waiting
from benchmarks.markdown import with_part

PAGE = Path(__file__).parents[1] / "docs/performance.md"
#: Each part of the page, the names of its rows, and what measures some of those.
PARTS: dict[str, tuple[Collection[str], Callable[[Sequence[str]], str]]] = {
    "paths": (side_by_side.PATHS, side_by_side.paths),
    "linear": (side_by_side.FRAMES, side_by_side.frames),
    "steel": (steel.ACCURACIES, steel.report),
    "growth": (growth.ROWS, growth.report),
    "waiting": (waiting.ROWS, waiting.report),
}
_GROUPS = {name: [*rows] for name, (rows, _) in PARTS.items()}
_GROUPS["side_by_side"] = _GROUPS["paths"] + _GROUPS["linear"] + _GROUPS["steel"]
_QUICK = ("lee-20", "lee-320", "elastic-320", "elastic-20", "bend", "plane-10k", "start")


def main() -> None:
    options = _options()
    chosen = {row for name in options.only for row in _GROUPS.get(name, [name])}
    if options.quick:
        chosen &= {*_QUICK}
    _show("machine", machine.describe(), write=options.write)
    for name, (rows, measure) in PARTS.items():
        if keys := [key for key in rows if key in chosen]:
            try:
                _show(name, measure(keys), write=options.write and len(keys) == len(rows))
            except RuntimeError as reason:
                sys.exit(f"{name}: {reason}")


def _options() -> argparse.Namespace:
    names = [*_GROUPS, *(row for name in PARTS for row in _GROUPS[name])]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=names,
        default=PARTS,
        metavar="NAME",
        help=f"run these parts or rows: {', '.join(names)}",
    )
    parser.add_argument("--quick", action="store_true", help="skip the slow rows")
    parser.add_argument(
        "--write", action="store_true", help="put each part that is run whole into the page"
    )
    return parser.parse_args()


def _show(name: str, text: str, *, write: bool) -> None:
    print(text, end="\n\n", flush=True)
    if write:
        PAGE.write_text(with_part(PAGE.read_text("utf-8"), name, text), "utf-8")


if __name__ == "__main__":
    main()
