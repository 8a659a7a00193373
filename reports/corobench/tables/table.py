"""A table that has been read, and which of its blocks a name or a curve is taken from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np

from corobeam import InputError
from corobench.tables.block import Block, Columns, Floats, Points
from corobench.tables.grid import listed, quoted
from corobench.tables.names import matches
from corobench.tables.sideways import runs_sideways
from corobench.tables.stacking import curves

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class DataTable:
    """At least one row of data. Only the columns that are asked for need to hold numbers."""

    path: Path
    provenance: Mapping[str, str]
    _blocks: tuple[Block, ...] = field(repr=False)  # series, one below the other
    _sideways: Block | None = field(default=None, repr=False)  # if its rows may be the series

    @property
    def names(self) -> tuple[str, ...]:
        """The columns' names, with their units; empty if there is no header."""
        if len(self._blocks) > 1:
            return (*dict.fromkeys(name for it in self._blocks for name in it.header.names),)
        if self._sideways and len(self._sideways.rows) >= len(self._sideways.columns):
            return self._sideways.header.names
        return self._blocks[0].header.names

    def column(self, name: str) -> Floats | None:
        """A value for every row, NaN and infinity included; None if no column has the name."""
        return self._take(name, Block.column)

    def single(self, name: str) -> float | None:
        """The one number of a column, in one row or repeated; None if it is absent or empty."""
        return self._take(name, Block.single)

    def written(self, name: str) -> list[str] | None:
        """The digits of a column's filled cells, in Python's syntax: 1,250D+02 is 1.250e+02."""
        return self._take(name, Block.written)

    def pair(self, columns: Columns | None = None, series: str | None = None) -> Points:
        """The curve in two columns, chosen by name or by number from 1, or in a named series.

        With both given, `columns` chooses among the columns of that series.
        """
        with self._naming_the_file():
            if self._sideways and runs_sideways(self._sideways, columns, series):
                return self._sideways.pair(columns, series)
            blocks: Sequence[Block] = curves(self._blocks, columns)
            if series is not None:
                blocks, series = _in_series(blocks, series)
            if len(blocks) == 1:
                return blocks[0].pair(columns, series)
            if columns and isinstance(columns[0], str) and isinstance(columns[1], str):
                return _named_pair(blocks, columns[0], columns[1])
            raise _several(blocks)

    def _take(self, name: str, read: Callable[[Block, int], T]) -> T | None:
        with self._naming_the_file():
            blocks = [self._sideways] if self._sideways else self._blocks
            found = [(it, index) for it in blocks if (index := it.find(name)) is not None]
            repeated = len(found) > 1 and any(index != it.columns[0] for it, index in found)
            # Columns that are asked for one by one must belong together, row for row.
            if repeated or (found and not _in_step(blocks)):
                raise _several([it for it, _ in found] if repeated else blocks, "keep one of")
            return read(*found[0]) if found else None

    @contextmanager
    def _naming_the_file(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise error.within(self.path) from None


def _in_series(blocks: Sequence[Block], series: str) -> tuple[list[Block], str | None]:
    """The blocks that a series' name leaves, and the name if it is still to be found in them."""
    if named := [blocks[index] for index in matches(series, [it.name for it in blocks])]:
        return named, None
    if having := [it for it in blocks if it.has_series(series)]:
        return having, series
    words = set(series.casefold().split())
    if named := [it for it in blocks if words and words <= set(it.name.casefold().split())]:
        return named, None
    if len(blocks) == 1 and not blocks[0].name:
        return [*blocks], series
    raise InputError(f"there is no series {quoted(series)}; set series to one of {_names(blocks)}")


def _named_pair(blocks: Sequence[Block], x: str, y: str) -> Points:
    """The curve in the one block that has both names, or in two that are given at the same x."""
    with_x, with_y = ([it for it in blocks if it.find(name) is not None] for name in (x, y))
    for name, having in ((x, with_x), (y, with_y)):
        if not having:
            known = dict.fromkeys(quoted(name) for it in blocks for name in it.header.names)
            if not known:
                raise _several(blocks)
            raise InputError(
                f"there is no column {quoted(name)}; set columns to two of {listed(known)}"
            )
    if both := [*filter(set(with_y).__contains__, with_x)]:
        if len(both) > 1:
            raise _several(both)
        return both[0].pair((x, y))
    for name, having in ((x, with_x), (y, with_y)):
        if len(having) > 1:
            own = [names[it.find(name) or 0] for it in having for names in it.header.aliases[:1]]
            remedy = f"use one of {listed(map(quoted, own))}" if len({*own}) > 1 else "keep one"
            raise InputError(f"{quoted(name)} is a column of {_names(having)}; {remedy}")
    if not _in_step(with_x + with_y):
        raise InputError(
            f"{quoted(x)} and {quoted(y)} are in series whose first columns differ, so their rows "
            "cannot be paired; export both at the same steps"
        )
    first, second = with_x[0].pair(None, x), with_y[0].pair(None, y)
    shared, other = np.isin(first.x, second.x), np.isin(second.x, first.x)
    return Points(first.y[shared], second.y[other], second.lines[other])


def _in_step(blocks: Sequence[Block]) -> bool:
    """Whether blocks have the same first column."""
    first, *others = blocks
    steps = first.values(first.columns[0]) if others else np.empty(0)
    return all(np.array_equal(it.values(it.columns[0]), steps) for it in others)


def _several(blocks: Sequence[Block], remedy: str = 'set series = "..." to one of') -> InputError:
    first, second = blocks[:2]
    fault = f"there are several series; {remedy} {_names(blocks)}"
    end, start = first.rows[-1].line, second.rows[0].line
    if second.may_continue:
        fault += f", or, if they are one, remove what stands between lines {end} and {start}"
    return InputError(fault)


def _names(blocks: Sequence[Block]) -> str:
    return listed(quoted(block.name) for block in blocks)
