"""From an .xlsx workbook to a grid."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import cache
from itertools import starmap
from typing import Any

from corobeam import InputError
from corobench.tables import limits
from corobench.tables.grid import COMMENT, INVISIBLE, Comment, Grid, Row, listed, quoted
from corobench.tables.notation import Stored, is_number

_SHEET_ROWS = 1_048_576  # Excel's own limit; formatting alone can fill a sheet down to it
_REMEDY = "save it as .xlsx, not Strict Open XML and without a password, or as CSV"
_VALUE = re.compile(rb"</v>(?<!></v>)")
_UNCALCULATED = re.compile(
    rb"""fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false)"""
)


class _Calculated(Stored):
    """A formula's value, other than 0."""

    __slots__ = ()


class _Zero(str):
    """A formula whose value is 0, in a workbook that says that it has not been calculated."""

    __slots__ = ()


def is_workbook(content: bytes) -> bool:
    """Whether a file starts as a zip archive or as an old Office file, whatever its name."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_grid(content: bytes, sheet: str | None) -> Grid:
    """The grid of the named sheet, or of the only visible one that holds numbers."""
    try:
        _check_size(content)
        with warnings.catch_warnings(action="ignore"), closing(_open(content)) as book:
            name = _choose_sheet(book, content, sheet)
            return _with_true_zeros(Grid.gather(_rows(book, content, name), None))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        raise InputError(f"this is not an .xlsx workbook that can be read; {_REMEDY}") from error


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a part's stated size, so these sums can be trusted.
        sizes = [(part.filename, part.file_size) for part in archive.infolist()]
        unpacked = sum(size for _, size in sizes)
        loaded = sum(size for name, size in sizes if "/worksheets/" not in name and ".xml" in name)
        limits.require(unpacked, limits.MAX_UNPACKED_BYTES, "bytes in the unpacked workbook")
        limits.require(loaded, limits.MAX_LOADED_BYTES, "bytes of styles and text in the workbook")
        # Reading up to the limit takes many seconds, in vain if every sheet is past it.
        sheets = (archive.read(name) for name, _ in sizes if "/worksheets/" in name)
        counts = (sum(1 for _ in _VALUE.finditer(it)) for it in sheets)
        limits.require(min(filter(None, counts), default=0), limits.MAX_CELLS, "cells")


def _open(content: bytes, *, values: bool = False) -> Any:
    from openpyxl import load_workbook  # slow to import, and seldom needed

    return load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)


def _choose_sheet(book: Any, content: bytes, wanted: str | None) -> str:
    names: list[str] = [sheet.title for sheet in book.worksheets]
    if not names:  # openpyxl finds none in Strict Open XML
        raise InputError(f"the workbook has no sheet of cells that can be read; {_REMEDY}")
    if wanted is not None:
        found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        fault = f"there is no single sheet {quoted(wanted)}"
    else:
        found = [name for name in names if book[name].sheet_state == "visible"] or names
        if len(found) > 1:
            found = [name for name in found if _has_numbers(book, content, name)] or found[:1]
        fault, names = "several sheets hold numbers", found
    if len(found) != 1:
        remedy = f'set sheet = "..." to one of {listed(map(quoted, names))}'
        raise InputError(f"{fault}; {remedy}" + ", or hide the others" * (wanted is None))
    return found[0]


def _has_numbers(book: Any, content: bytes, name: str) -> bool:
    rows = (row for row in _rows(book, content, name) if isinstance(row, Row))
    return any(is_number(cell) or cell.startswith("=") for row in rows for cell in row.cells)


def _rows(book: Any, content: bytes, name: str) -> Iterator[Row | Comment]:
    # openpyxl gives formulas or their stored values, never both. The values alone would show a
    # formula that was never calculated as an empty cell, and its row would be lost.
    value_rows = cache(lambda: _sheet_rows(_open(content, values=True)[name]))
    uncalculated = _says_uncalculated(content)
    arrays: dict[int, tuple[int, str]] = {}  # by column, an array formula's last row and its text
    for number, cells in _sheet_rows(book[name]):
        texts = [_text(cell.value) for cell in cells]
        own = {at: cell.value for at, cell in enumerate(cells) if cell.data_type == "f"}
        for formula in own.values():
            arrays |= _filled_by(formula)
        arrays = {at: array for at, array in arrays.items() if array[0] >= number}
        if formulas := own | {at: text for at, (_, text) in arrays.items() if at < len(cells)}:
            values = next(row for line, row in value_rows() if line == number)
            for at, formula in formulas.items():
                texts[at] = _result(str(formula), values[at], uncalculated)
        while texts and not texts[-1]:
            texts.pop()
        if texts and (mark := COMMENT.match(texts[0])):
            texts[0] = texts[0][mark.end() :].strip()
            yield Comment(", ".join(filter(None, texts)), Row(number, tuple(texts)))
        elif texts:
            yield Row(number, tuple(texts))


def _says_uncalculated(content: bytes) -> bool:
    # Read from the XML, since openpyxl takes an absent fullCalcOnLoad for one that is set.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        return any(_UNCALCULATED.search(archive.read(name)) for name in parts)


def _filled_by(formula: Any) -> dict[int, tuple[int, str]]:
    """An array formula stands in its first cell alone; the others look like typed numbers."""
    from openpyxl.utils import range_boundaries

    if isinstance(formula, str):
        return {}
    left, _, right, bottom = (bound or 0 for bound in range_boundaries(formula.ref))
    return dict.fromkeys(range(left - 1, right), (bottom, getattr(formula, "text", "=TABLE()")))


def _result(formula: str, cell: Any, uncalculated: bool) -> str:
    if cell.value is None and cell.data_type == "n":
        return formula
    text = _text(cell.value)
    if not (uncalculated and isinstance(text, Stored)):
        return text
    return _Calculated(text) if cell.value else _Zero(formula)


def _with_true_zeros(grid: Grid) -> Grid:
    """XlsxWriter stores 0 for a formula unless it is given the value, so a 0 counts only in a
    column in which other formulas have values."""
    given = {at for row in grid.rows for at, it in enumerate(row.cells) if type(it) is _Calculated}

    def settled(at: int, cell: str) -> str:
        return Stored(0) if at in given and isinstance(cell, _Zero) else cell

    rows = (Row(row.line, tuple(starmap(settled, enumerate(row.cells)))) for row in grid.rows)
    return replace(grid, rows=tuple(rows)) if given else grid


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # some programs state too small a size, which would cut rows off
    visited = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        visited += len(cells)
        limits.require(number, _SHEET_ROWS, "rows in the sheet")
        limits.require(visited, 4 * limits.MAX_CELLS, "cells, counting the empty ones", number)
        yield number, cells


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(value)
    return "" if value is None else INVISIBLE.sub("", str(value)).strip()
