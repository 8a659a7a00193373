"""A file as rows of text cells, before any of them has a meaning."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from corobench.tables import limits

# A spreadsheet's error values, and its mark for a narrow column, start with # and are data.
ERROR_VALUE = r"\#(?:N/A|NV|[A-ZÀ-Ü/0¡¿]+[!?]|\#{2,}(?=[,;\t] *[-\d]))"
COMMENT = re.compile(rf"(?!{ERROR_VALUE})(?:\#+|%+|//+|```)")
NO_VALUE = "NoValue"  # Abaqus's mark where a series has no point at an x
INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


@dataclass(frozen=True, slots=True)
class Row:
    """Trimmed cells, and their line in a file or their row in a sheet."""

    line: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True, slots=True)
class Comment:
    """A comment without its mark: whole, and as cells in case it is the header."""

    text: str
    row: Row


@dataclass(frozen=True)
class Grid:
    """The rows that hold something. A workbook's grid has no delimiter."""

    rows: tuple[Row, ...]
    comments: tuple[Comment, ...]
    delimiter: str | None

    @classmethod
    def gather(cls, items: Iterable[Row | Comment], delimiter: str | None) -> "Grid":
        """Collect rows as they are read, and stop at the first that passes a limit."""
        rows: list[Row] = []
        comments: list[Comment] = []
        cells = 0
        for count, item in enumerate(items, 1):
            row = item if isinstance(item, Row) else item.row
            cells += len(row.cells)
            limits.require(cells, limits.MAX_CELLS, "cells", row.line)
            limits.require(count, limits.MAX_LINES, "lines", row.line)
            if isinstance(item, Comment):
                comments.append(item)
            elif any(row.cells):
                limits.require(len(row.cells), limits.MAX_COLUMNS, "columns", row.line)
                rows.append(row)
        return cls(tuple(rows), tuple(comments), delimiter)


def filled_columns(rows: Iterable[Row]) -> set[int]:
    return {index for row in rows for index, cell in enumerate(row.cells) if cell}


def quoted(text: str) -> str:
    """A file's text for a message: short, on one line, and with control characters spelt out."""
    short = text if len(text) <= 60 else text[:57] + "..."
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in short) + '"'


def listed(items: Iterable[str], most: int = 20) -> str:
    """Items for a message, cut short if there are many."""
    every = list(items)
    return ", ".join(every[:most]) + (f" and {len(every) - most} more" if every[most:] else "")
