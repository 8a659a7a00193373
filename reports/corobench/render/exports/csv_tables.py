"""Tables as CSV files."""

import functools
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from corobench.render import formatting


def to_csv(
    table: pd.DataFrame, provenance: Mapping[str, str] | None = None, digits: int = 12
) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    number = f"%.{digits}g"
    columns = [_column(table.iloc[:, it], number) for it in range(table.shape[1])]
    line = ",".join(form for form, _ in columns) + "\n"
    rows = map(line.__mod__, zip(*(cells for _, cells in columns), strict=True))
    # A spreadsheet parts a comment into cells too, so a formula may start after any separator.
    comments = (
        re.sub(
            r"""(?<=[,;\t])[\s"]*(?=[=+@-])""", r" '", formatting.printable(" ".join(words.split()))
        )
        for key, text in (provenance or {}).items()
        if (words := text and f"# {key}: {text}")
    )
    header = ",".join(_text(str(it)) for it in table.columns)
    return "".join(f"{it}\n" for it in (*comments, header)) + "".join(rows)


def _column(column: "pd.Series[Any]", number: str) -> tuple[str, list[Any]]:
    """A format and its cells. One format for a whole row is many times as fast as pandas's way."""
    cells, empty = column.tolist(), column.isna().tolist()
    if column.dtype.kind == "f" and not any(empty):
        return number, cells
    form, text = number if column.dtype.kind == "f" else "%s", functools.cache(_text)
    return "%s", [
        "" if absent else text(it) if isinstance(it, str) else form % (it,)
        for it, absent in zip(cells, empty, strict=True)
    ]


def _text(cell: str) -> str:
    inert = "'" * cell.lstrip().startswith(tuple("=+-@")) + formatting.printable(cell)
    return '"' + inert.replace('"', '""') + '"' if re.search('[,"]', inert) else inert
