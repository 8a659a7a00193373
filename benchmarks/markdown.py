"""Figures as Markdown, with no more digits than a timing has."""

import math
import re
from collections.abc import Iterable, Sequence


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (heads, *rows)]
    return "\n".join([lines[0], "|---" * len(heads) + "|", *lines[1:]])


def duration(seconds: float) -> str:
    units = (("s", 1.0), ("ms", 1e3), ("µs", 1e6), ("ns", 1e9))
    unit, scale = next((it for it in units if seconds * it[1] >= 1), units[-1])
    value = seconds * scale
    return f"{value:.{0 if value >= 10 else 1}f} {unit}"


def megabytes(count: float) -> str:
    return "not measured" if math.isnan(count) else f"{count / 1e6:,.0f} MB"


def with_part(page: str, name: str, text: str) -> str:
    """The page, with this text in place of what lies between the part's two markers."""
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    page, count = re.subn(f"(?s){start}.*?{end}", lambda _: f"{start}\n\n{text}\n\n{end}", page)
    if count != 1:
        raise RuntimeError(f"the page needs one {start} and, after it, one {end}")
    return page
