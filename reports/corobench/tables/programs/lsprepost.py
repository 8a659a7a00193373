"""LS-PrePost's curve files, and its XY pairs, in which a count stands above each curve."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise, takewhile

from corobeam import InputError
from corobench.tables.alignment import check_widths
from corobench.tables.block import Block
from corobench.tables.dialect import SPACES
from corobench.tables.grid import Row, quoted
from corobench.tables.header import Header
from corobench.tables.notation import is_number
from corobench.tables.programs import fortran

_COUNT = re.compile(r"#\s*+pts\s*+=\s*+(\d{1,9})\s*+$")
_NOT_DATA = re.compile(r"\s*+(?:$|\* |endcurve\s*+$)", re.IGNORECASE)


def blocks(lines: Sequence[str]) -> list[Block]:
    """A block for each curve."""
    top = next((at for at, line in enumerate(lines) if line.strip()), 0)
    if lines[top].strip().casefold() == "curveplot":
        return _curves(lines, top)
    return _pairs(lines) if lines[top].strip().isdecimal() else []


def _curves(lines: Sequence[str], top: int) -> list[Block]:
    counts = {at: found for at, line in enumerate(lines) if (found := _COUNT.search(line))}
    # Below the first line stand the title, the names of the two axes, and the legend's title.
    labels = [line.strip() for line in lines[top + 2 : min(counts, default=0)]]
    x, y = [*labels, "", ""][:2]
    curves = []
    for start, end in pairwise([*counts, len(lines)]):
        name, count = lines[start][: counts[start].start()].strip(), int(counts[start][1])
        body = enumerate(lines[start + 1 : end], start + 2)
        rows = [Row(at, fortran.cells(line)) for at, line in body if not _NOT_DATA.match(line)]
        if len(rows) != count:
            raise InputError(
                f"line {start + 1}: the curve {quoted(name)} has {len(rows)} rows and says "
                f"#pts={count}; export it again, or correct the count"
            )
        if rows:
            check_widths(rows, 2, SPACES)
            curves.append(Block(name, Header((x, y), ((x, name),)), (*rows,)))
    return curves


def _pairs(lines: Sequence[str]) -> list[Block]:
    """Nothing, unless every count is right."""
    rows = (Row(at, fortran.cells(line)) for at, line in enumerate(lines, 1) if line.strip())
    curves: list[Block] = []
    for above in rows:
        text = " ".join(above.cells)
        count = int(text) if text.isdecimal() and len(text) < 10 else 0
        points = tuple(takewhile(_is_point, islice(rows, count)))
        if count < 2 or len(points) < count:
            return []
        curves.append(Block(str(len(curves) + 1), Header(), points))
    return curves


def _is_point(row: Row) -> bool:
    return len(row.cells) == 2 and all(map(is_number, row.cells))
