"""Rows under one header, and the columns and curves that can be taken from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from corobeam import InputError
from corobench.tables.grid import NO_VALUE, Row, filled_columns, listed, quoted
from corobench.tables.header import Header
from corobench.tables.layout import holds_remarks
from corobench.tables.names import matches
from corobench.tables.notation import Notation

Floats = NDArray[np.float64]
Columns = tuple[str | int, str | int]

_MOST_FAULTS = 10


@dataclass(frozen=True, eq=False)
class Points:
    """A curve in the file's order, with each point's line in the file or row in the sheet."""

    x: Floats
    y: Floats
    lines: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Block:
    """One series, or several side by side. It has at least one row."""

    name: str
    header: Header
    rows: tuple[Row, ...]
    notation: Notation = field(default_factory=Notation)
    # The places of the rows that follow empty lines or comments, each with its comment.
    gaps: Mapping[int, str] = field(default_factory=dict)
    may_continue: bool = False  # only its numbers part it from the block above
    # If the file's rows are the columns here, their lines. A row's own `line` then counts cells.
    across: tuple[int, ...] = ()

    @cached_property
    def columns(self) -> tuple[int, ...]:
        """Those with a name or a cell, from 0."""
        named = {index for index, name in enumerate(self.header.names) if name}
        return tuple(sorted(filled_columns(self.rows) | named))

    def find(self, name: str, among: Sequence[int] | None = None) -> int | None:
        among = self.columns if among is None else among
        for names in (self.header.names, *self.header.aliases):
            found = [among[i] for i in matches(name, [names[i] for i in among if i < len(names)])]
            if len(found) > 1:
                remedy = "set series" if self.header.series else "rename all but one"
                raise InputError(
                    f"{quoted(name)} fits columns {self._list(found)}; "
                    f"{remedy}, or choose columns by number"
                )
            if found:
                return found[0]
        return None

    def values(self, index: int) -> Floats:
        """A column's numbers, with NaN for each cell that is not one."""
        return np.array([self.notation.parse(row.cell(index)) for row in self.rows], np.float64)

    def column(self, index: int) -> Floats:
        return self._numbers(self.rows, [index], finite=False)[0]

    def single(self, index: int) -> float | None:
        [values] = self._numbers(self._filled(index), [index], finite=False)
        if len(np.unique(values)) > 1:
            raise InputError(
                f"column {self._label(index)} is for one value, and holds several; keep one"
            )
        return float(values[0]) if len(values) else None

    def written(self, index: int) -> list[str]:
        rows = self._filled(index)
        self._numbers(rows, [index], finite=False)  # refuses what is not a number
        return [digits for row in rows if (digits := self.notation.digits(row.cell(index)))]

    def pair(self, columns: Columns | None, series: str | None = None) -> Points:
        x, y = self.axes(columns, series)
        rows = [row for row in self.rows if NO_VALUE not in (row.cell(x), row.cell(y))]
        if series is not None and not self.header.series:
            # Series that share their x need not each have a point at every x.
            rows = [row for row in rows if row.cell(self._series(series)[1])]
        while rows and not rows[-1].cell(x) and not rows[-1].cell(y):
            rows.pop()  # this series is shorter than its neighbours
        if not rows:
            raise InputError(
                f"columns {self._label(x)} and {self._label(y)} hold no points; "
                "choose others with columns or series"
            )
        xs, ys = self._numbers(rows, [x, y], finite=True)
        return Points(xs, ys, np.array([self._line(row, y) for row in rows], dtype=np.int64))

    def axes(self, columns: Columns | None, series: str | None = None) -> tuple[int, int]:
        """The columns of x and y."""
        among = self.columns if series is None else self._series(series)
        if columns is None:
            x, y = self._only_two(among, series)
        else:
            x, y = (self._choose(key, among, series is not None) for key in columns)
        if x == y:
            raise InputError(f"x and y are both column {self._label(x)}; correct columns")
        return x, y

    def has_series(self, name: str) -> bool:
        """Whether a name is that of a series beside others, or of a column after the first."""
        if self.header.series:
            return bool(matches(name, [series.name for series in self.header.series]))
        return self.find(name, self.columns[1:]) is not None

    def _filled(self, index: int) -> list[Row]:
        return [row for row in self.rows if row.cell(index) not in ("", NO_VALUE)]

    def _numbers(
        self, rows: Sequence[Row], columns: Sequence[int], *, finite: bool
    ) -> list[Floats]:
        values = [[self.notation.parse(row.cell(index)) for row in rows] for index in columns]
        bad = [
            (row, index)
            for at, row in enumerate(rows)
            for index, column in zip(columns, values, strict=True)
            if (value := column[at]) is None or (finite and not math.isfinite(value))
        ]
        if bad:
            faults = [self._objection(row, index) for row, index in bad[:_MOST_FAULTS]]
            if rest := bad[_MOST_FAULTS:]:
                line = self._line(*rest[0])
                faults.append(f"line {line}: {len(rest):,} more such faults from here on")
            raise InputError(*faults)
        return [np.array(column, dtype=np.float64) for column in values]

    def _label(self, index: int) -> str:
        name = self.header.names[index] if index < len(self.header.names) else ""
        return f"{index + 1} {quoted(name)}" if name else str(index + 1)

    def _only_two(self, among: Sequence[int], series: str | None) -> Sequence[int]:
        if len(among) == 2:
            return among
        if series is None and len(self.header.series) > 1:
            raise InputError(
                f'there are several series; set series = "..." to one of {self._series_names()}'
            )
        if len(among) == 1:
            raise InputError(
                "there is one column, and a curve needs two; add the other, or set "
                'delimiter = "..." to what parts them'
            )
        numeric = list(islice((i for i in among if not holds_remarks(self.rows, i)), 3))
        if len(numeric) != 2:
            fault = f"there are {len(among)} {'rows' if self.across else 'columns'}"
            remedy = f"set columns = [x, y] to two of {self._list(among)}"
            if not (self.header.names or self.across) and len(self.rows) < len(among):
                remedy += ", or, if x and y are rows, add the line # layout: rows"
            raise InputError(f"{fault}; {remedy}")
        return numeric

    def _series(self, name: str) -> tuple[int, ...]:
        every = self.header.series
        found = matches(name, [series.name for series in every])
        if len(found) == 1:
            return every[found[0]].columns
        if found:
            remedy = "rename one, or set columns = [x, y] by number instead"
            raise InputError(f"{len(found)} series are named {quoted(name)}; {remedy}")
        if every:
            remedy = f"set series to one of {self._series_names()}"
        elif (index := self.find(name, self.columns[1:])) is not None:
            return self.columns[0], index
        else:
            remedy = f"remove series, and set columns = [x, y] to two of {self._list(self.columns)}"
        raise InputError(f"there is no series {quoted(name)}; {remedy}")

    def _choose(self, key: str | int, among: Sequence[int], in_series: bool) -> int:
        if isinstance(key, str):
            index = self.find(key, among)
        elif in_series:
            index = among[key - 1] if 1 <= key <= len(among) else None
        else:
            index = key - 1 if key - 1 in among else None
        if index is None:
            shown = quoted(key) if isinstance(key, str) else key
            choices = f"1 to {len(among)}" if in_series and shown == key else self._list(among)
            raise InputError(f"there is no column {shown}; set columns to two of {choices}")
        return index

    def _objection(self, row: Row, index: int) -> str:
        cell, remedy = row.cell(index), "or start the line with # to leave the row out"
        if not cell:
            cause = f"the cell is empty; fill it, {remedy}"
        elif self.notation.parse(cell) is None:
            cause = f"{quoted(cell)} {self.notation.objection(cell)}"
        else:
            cause = f"{quoted(cell)} is not a finite number; correct it, {remedy}"
        if self.across:
            return f"line {self.across[index]}, column {row.line}: {cause.partition(', or ')[0]}"
        return f"line {row.line}, column {self._label(index)}: {cause}"

    def _line(self, row: Row, index: int) -> int:
        return self.across[index] if self.across else row.line

    def _list(self, columns: Sequence[int]) -> str:
        return listed(map(self._label, columns))

    def _series_names(self) -> str:
        return listed(quoted(series.name) for series in self.header.series)
