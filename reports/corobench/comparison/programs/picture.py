"""The whole comparison in one picture: a row for each program, and a square for each case."""

import math
import textwrap
from collections.abc import Sequence
from itertools import accumulate, pairwise

from corobench.comparison.programs.grid import families
from corobench.comparison.programs.records import STATES, Entrant
from corobench.render.formatting import shortened
from corobench.render.templating import page

# In pixels: from one case to the next, between families, and a letter's width at a size of 1.
_PITCH, _GAP, _LETTER = 13, 12, 0.62
# A wider picture is shrunk to fit a page, until its names cannot be read.
_WIDEST = 900


def picture(entrants: Sequence[Entrant]) -> str:
    grouped = families(entrants)
    names = [shortened(it.name, 28) for it in entrants]
    left = round(24 + 13 * _LETTER * max(map(len, names)))
    # A family is at least as wide as each word of its heading.
    widths = [
        max(
            _PITCH * len(rows),
            *(round(11 * _LETTER * len(it)) for it in shortened(name, 30).split()),
        )
        if name.strip()
        else _PITCH * len(rows)
        for name, rows in grouped
    ]
    spans = [it + _GAP for it in widths]
    bands = _bands(spans)
    right = left + max(sum(spans[band]) for band in bands)
    headings = [
        textwrap.wrap(shortened(name, 30), int(width / 11 / _LETTER) + 1)[:2]
        for (name, _), width in zip(grouped, widths, strict=True)
    ]
    cases = {it.name: shortened(it.name, 34) for it in entrants[0].validation.cases}
    shown = [it for it in STATES if it != "failed" or any(own.count(it) for own in entrants)]
    keys = accumulate(
        (34 + round(11 * _LETTER * len(STATES[it][1]) * 0.9) for it in shown), initial=12
    )
    *places, end = keys
    blocks = list(zip(widths, headings, (rows for _, rows in grouped), strict=True))
    return page(
        "programs.svg",
        entrants=list(zip(entrants, names, strict=True)),
        bands=[
            list(zip(accumulate(spans[it], initial=left), blocks[it], strict=False)) for it in bands
        ],
        cases=cases,
        legend=[(x, it, STATES[it][1]) for x, it in zip(places, shown, strict=True)],
        pitch=_PITCH,
        left=left,
        right=right,
        width=max(right + 104, end),
        below=round(9 * _LETTER * max(map(len, cases.values()))),
    )


def _bands(spans: Sequence[int]) -> list[slice]:
    """The families in bands, one below another, that are about equally wide."""
    ends = list(accumulate(spans))
    count = math.ceil(ends[-1] / _WIDEST)
    cuts = {
        1 + min(range(len(ends)), key=lambda it: abs(ends[it] - ends[-1] * band / count))
        for band in range(1, count + 1)
    }
    return [slice(*it) for it in pairwise([0, *sorted(cuts)])]
