"""Tables as CSV files."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from corobench.render import formatting

_ROWS_AT_A_TIME = 5000


def to_csv(
    table: pd.DataFrame, provenance: Mapping[str, str] | None = None, digits: int = 12
) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    # A spreadsheet parts a comment into cells too, so a formula may start after any separator.
    comments = (
        re.sub(
            r"""(?<=[,;\t])[\s"]*(?=[=+@-])""", r" '", formatting.printable(" ".join(words.split()))
        )
        for key, text in (provenance or {}).items()
        if (words := text and f"# {key}: {text}")
    )
    header = ",".join(map(_text, table.columns))
    return "".join((*(f"{it}\n" for it in (*comments, header)), *_rows(table, f"%.{digits}g")))


def _rows(table: pd.DataFrame, number: str) -> Iterator[str]:
    """One format for a whole row is several times as fast as pandas's way."""
    columns = [_column(table.iloc[:, it], number) for it in range(table.shape[1])]
    line = ",".join(form for form, _ in columns) + "\n"
    for start in range(0, len(table), _ROWS_AT_A_TIME):
        some = (cells[start : start + _ROWS_AT_A_TIME].tolist() for _, cells in columns)
        yield "".join(map(line.__mod__, zip(*some, strict=True)))


def _column(column: "pd.Series[Any]", number: str) -> tuple[str, NDArray[Any]]:
    """A format, and the cells that it takes."""
    numeric = column.dtype.kind == "f"
    if numeric and not column.hasnans:
        return number, column.to_numpy()
    codes, distinct = pd.factorize(column)  # An empty cell has the code -1.
    texts = [number % it if numeric else _text(it) for it in distinct.tolist()]
    return "%s", np.array([*texts, ""], object)[codes]


def _text(cell: object) -> str:
    if not isinstance(cell, str):
        return str(cell)
    inert = "'" * cell.lstrip().startswith(tuple("=+-@")) + formatting.printable(cell)
    return '"' + inert.replace('"', '""') + '"' if re.search('[,"]', inert) else inert
