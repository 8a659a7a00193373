"""Refusing rows whose cells may not be the numbers, or in the columns, that were meant."""

import re
from collections.abc import Sequence

from corobeam import InputError
from corobench.tables.dialect import SPACES
from corobench.tables.grid import Row, quoted
from corobench.tables.notation import could_be_thousands, is_number

_TWO_NUMBERS = re.compile(r"\d[,;\s]++[-+.]?\d")


def check_parted(rows: Sequence[Row]) -> None:
    """Refuse lines that a spreadsheet has taken whole, each into one cell."""
    if all(len(row.cells) == 1 for row in rows):
        for row in rows:
            if _TWO_NUMBERS.search(cell := row.cells[0]) and not is_number(cell):
                raise InputError(
                    f"line {row.line}: {quoted(cell)} is all in one cell; part the cells with the "
                    "spreadsheet's Text to Columns, or use the file that it opened"
                )


def check_two_numbers(rows: Sequence[Row], titled: bool) -> None:
    """Refuse a headerless file whose only comma on each line may lie inside one number."""
    texts = [",".join(row.cells) for row in rows]
    if not all(re.fullmatch(r"\W?\d+(,\d+)?", text) for text in texts):
        return
    pairs = [(row.line, text) for row, text in zip(rows, texts, strict=True) if "," in text]
    odd = [(line, text) for line, text in pairs if re.search(r",0\d", text)]
    if odd or titled or all(could_be_thousands(text) for _, text in pairs):
        for line, text in odd or pairs:
            raise InputError(
                f'line {line}: {quoted(text)} can be one number or two; set delimiter = "," if it '
                'is two numbers, or decimal = "," or thousands = "," if one'
            )


def check_widths(rows: Sequence[Row], named: int, delimiter: str | None) -> None:
    """Refuse rows whose cells may have slipped into other columns than their own.

    `named` is the number of columns under the header, or 0. Below a header, rows may grow
    shorter, as series end; but where spaces delimit, nothing shows which cell is the missing one.
    """
    if delimiter is None:
        return
    remedy = "give each row the same number of cells"
    if delimiter == SPACES:
        remedy += ', or set thousands = " " if spaces group the digits'
    elif delimiter == ",":
        remedy += '; a number with a comma in it needs quotes, and decimal = "," or thousands = ","'
    may_shorten = named and delimiter != SPACES
    shortest = longest = rows[0]
    for row in rows:
        if named and any(map(is_number, row.cells[named:])):
            raise InputError(
                f"line {row.line}: the row has {len(row.cells)} cells and the header names "
                f"{named}; {remedy}"
            )
        for short, long in [(shortest, row)] if may_shorten else [(shortest, row), (row, longest)]:
            if any(map(is_number, long.cells[len(short.cells) :])):
                other = short if long is row else long
                raise InputError(
                    f"line {row.line}: {_described(row)} and, on line {other.line}, "
                    f"{_described(other)}; {remedy}"
                )
        shortest = row if len(row.cells) < len(shortest.cells) else shortest
        longest = row if len(row.cells) > len(longest.cells) else longest


def _described(row: Row) -> str:
    if len(row.cells) == 1:
        return f"there is only the cell {quoted(row.cells[0])}"
    return f"there are {len(row.cells)} cells"
