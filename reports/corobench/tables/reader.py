"""The one way in: from a file to a table."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from corobeam import InputError
from corobeam.files import read_bytes, read_text
from corobench.tables import limits
from corobench.tables.alignment import check_parted, check_two_numbers, check_widths
from corobench.tables.block import Block
from corobench.tables.declared import declared_keys
from corobench.tables.delimited import text_grid, text_lines, without_comments
from corobench.tables.grid import Comment, Grid, filled_columns, listed, quoted
from corobench.tables.header import read_header, read_provenance
from corobench.tables.layout import check_first_row, data_start
from corobench.tables.notation import THOUSANDS, Notation, find_notation
from corobench.tables.programs import ansys, calculix, lsprepost, webplotdigitizer
from corobench.tables.sections import Section, sections, series_names
from corobench.tables.sideways import transposed
from corobench.tables.stacking import stacked
from corobench.tables.table import DataTable
from corobench.tables.workbook import is_workbook, workbook_grid

# Each takes a text's lines, and gives no blocks unless the text is its program's.
_LISTINGS = (ansys.blocks, calculix.blocks, lsprepost.blocks)
_DELIMITERS = {mark: mark for mark in ",;\t |:&"} | {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "space": " ",
}


def read_table(
    path: Path,
    *,
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    thousands: str | None = None,
    sheet: str | None = None,
) -> DataTable:
    """Read delimited text, a workbook or a program's export. The keys settle what it leaves open.

    A key that is not given may stand in the file, as `# decimal: ,`.
    Raises `InputError` rather than guess a number or leave out a row.
    """
    content = read_bytes(path)
    workbook, archive = is_workbook(content), webplotdigitizer.is_archive(content)
    text = "" if workbook or archive else read_text(path)
    try:
        grid = None
        if workbook:
            grid = workbook_grid(content, sheet)
            text = "\n".join(f"# {comment.text}" for comment in grid.comments)
        elif sheet is not None:
            raise InputError("this is a text file, which has no sheets; remove sheet")
        elif archive:
            text = webplotdigitizer.unpacked(content)
        own, text = declared_keys(text)
        mark = own.get("decimal") if decimal is None else decimal
        delimiter = own.get("delimiter") if delimiter is None else delimiter
        thousands = own.get("thousands") if thousands is None else thousands
        _check_keys(mark, delimiter, thousands)
        delimiter = _DELIMITERS[delimiter.lower()] if delimiter else None
        if grid is None:
            if table := _exported(path, text, Notation(mark or ".")):
                return table
            grid = text_grid(text_lines(text), delimiter, mark, thousands)
        return _table(path, grid, mark, thousands, own.get("layout"), stated=delimiter is not None)
    except InputError as error:
        raise error.within(path) from None


def _check_keys(decimal: str | None, delimiter: str | None, thousands: str | None) -> None:
    keys = (
        ("decimal", decimal, [".", ","]),
        ("delimiter", delimiter, list(_DELIMITERS)),
        ("thousands", thousands, list(THOUSANDS)),
    )
    faults = [
        f"{key} = {quoted(value)} is not known; use one of {listed(map(quoted, known))}"
        for key, value, known in keys
        if value is not None and value.lower() not in known
    ]
    if decimal and decimal == thousands:
        faults.append(f"decimal and thousands are both {quoted(decimal)}; change one")
    if faults:
        raise InputError(*faults)


def _exported(path: Path, text: str, notation: Notation) -> DataTable | None:
    """The table of a file that is in a program's own form."""
    if start := webplotdigitizer.START.search(text):
        lines, comments = without_comments(text_lines(text[: start.start()]))
        if not any(map(str.strip, lines)):
            blocks = webplotdigitizer.blocks(text, start.start())
            return _of_blocks(path, comments, blocks)
    lines, comments = without_comments(text_lines(text))
    for read in _LISTINGS:
        if blocks := [replace(block, notation=notation) for block in read(lines)]:
            top = min(block.rows[0].line for block in blocks)
            return _of_blocks(path, [it for it in comments if it.row.line < top], blocks)
    return None


def _of_blocks(path: Path, comments: Sequence[Comment], blocks: Sequence[Block]) -> DataTable:
    widths = [len(row.cells) for block in blocks for row in block.rows]
    limits.require(len(widths), limits.MAX_ROWS, "rows of data")
    limits.require(max(widths), limits.MAX_COLUMNS, "columns")
    limits.require(sum(widths), limits.MAX_CELLS, "cells")
    return DataTable(path, read_provenance(comments), stacked(blocks))


def _table(
    path: Path,
    grid: Grid,
    decimal: str | None,
    thousands: str | None,
    layout: str | None,
    *,
    stated: bool,
) -> DataTable:
    start = data_start(grid.rows) if grid.rows else 0
    if start == len(grid.rows):
        raise InputError(
            "there are no rows of numbers, so no points; check that this is the right file, "
            'or set delimiter = "..." to what parts its columns'
        )
    parts = sections(grid, start)
    rows = [row for part in parts for row in part.rows]
    limits.require(len(rows), limits.MAX_ROWS, "rows of data")
    if grid.delimiter is None or not stated:
        check_parted(rows)
    blocks = [
        _block(name, part, grid.delimiter, commas_settled=stated or bool(decimal))
        for name, part in zip(series_names(parts), parts, strict=True)
    ]
    notation = find_notation(rows, grid.delimiter, decimal, thousands)
    blocks = [replace(block, notation=notation) for block in blocks]
    provenance = read_provenance(parts[0].comments)
    if layout == "rows":
        turned = [transposed(block, stated=True) or block for block in blocks]
        return DataTable(path, provenance, stacked(turned))
    open_layout = layout is None and len(blocks) == 1 and not blocks[0].header.names
    sideways = transposed(blocks[0], stated=False) if open_layout else None
    return DataTable(path, provenance, stacked(blocks), sideways)


def _block(name: str, part: Section, delimiter: str | None, *, commas_settled: bool) -> Block:
    rows = part.rows
    header = read_header(part.above, part.comments, sorted(filled_columns(rows)), delimiter)
    if not header.names:
        check_first_row(rows)
        if delimiter == "," and not commas_settled:
            check_two_numbers(rows, titled=bool(part.above))
    check_widths(rows, len(header.names), delimiter)
    return Block(name, header, rows, gaps=part.gaps)
