"""Where the entries of a sparse factor L lie, when it is stored in dense panels (supernodes).

A panel is some consecutive columns that share their rows, and those rows start with its own
columns. It is stored column by column. Rows and columns are numbered in the order of elimination.
"""

import numpy as np
from scipy import sparse

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled, uint
from corobeam.errors import InputError
from corobeam.structure.dissection import dissection

MAX_FACTOR_ENTRIES = 500_000_000
# A wider panel falls out of the processor's cache, and wastes more above its diagonal.
_WIDEST = 96
#: The columns of `Panels.table`: where each panel starts among the columns, in `rows` and in L.
COLUMN, ROW, ENTRY = range(3)


class Panels:
    def __init__(self, points: Integers, links: Integers) -> None:
        """`points` has each freedom's point, or −1 if it is coupled to no other freedom.

        Points are coupled where they are a pair in `links`.
        """
        coupled = points >= 0
        weights = np.bincount(points[coupled], minlength=links.max(initial=0) + 1)
        links = links[(weights[links] > 0).all(axis=1)]
        both_ways = np.ones(links.size, bool), (links.ravel(), links[:, ::-1].ravel())
        graph = sparse.csr_array(both_ways, (len(weights),) * 2)
        starts, linked = graph.indptr.astype(int), graph.indices.astype(int)
        order, begins = dissection(starts, linked, weights)
        place = _inverse(order)
        #: The freedoms in the order of elimination, with those that no panel holds last.
        self.order = np.argsort(np.where(coupled, place[points], len(place)), kind="stable")
        self.rank = _inverse(self.order)

        columns = np.r_[0, np.cumsum(weights[order])]
        inside = columns[:-1] - np.maximum.accumulate(columns[:-1] * begins)
        begins[1:] |= np.diff(inside // _WIDEST) > 0
        panel, firsts = np.cumsum(begins) - 1, columns[np.r_[begins, True]]
        #: The panel of each column.
        self.holder = np.repeat(panel, weights[order])

        def list_rows(ends: Integers, rows: Integers) -> None:
            parent, latest = np.full((2, len(ends)), -1)
            _list_rows(starts, place[linked], order, panel, columns, parent, latest, ends, rows)

        heights = np.zeros(len(firsts) - 1, int)
        list_rows(heights, heights[:0])
        tops, entries = (np.r_[0, np.cumsum(heights * it)] for it in (1, np.diff(firsts)))
        self.table, self.tallest = np.column_stack([firsts, tops, entries]), int(heights.max())
        self.entries = int(entries[-1])
        if self.entries > MAX_FACTOR_ENTRIES:
            raise InputError(
                f"members: the factorised stiffness would take {8e-9 * self.entries:,.1f} GB, and "
                f"the limit is {8e-9 * MAX_FACTOR_ENTRIES:g} GB; use fewer members"
            )
        self.rows = np.empty(tops[-1], int)
        list_rows(tops[:-1], self.rows)

    def places(self, first: Integers, second: Integers) -> Integers:
        """Where L holds the entry of each pair of coupled freedoms."""
        places = np.empty(len(first), int)
        _find(self.table, self.rows, self.holder, self.rank[first], self.rank[second], places)
        return places

    def add(self, L: Floats, dofs: Integers, elements: Floats) -> None:
        """Add the element matrices to L, but for the freedoms that no panel holds."""
        _add(self.table, self.rows, self.holder, self.rank, dofs, elements, L)


def _inverse(order: Integers) -> Integers:
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    return rank


@compiled
def _list_rows(
    starts: Integers,
    linked: Integers,
    order: Integers,
    panel: Integers,
    columns: Integers,
    parent: Integers,
    latest: Integers,
    ends: Integers,
    rows: Integers,
) -> None:
    """Give each point's rows to its own panel, to its earlier neighbours', and to their ancestors.

    A panel's parent is the first that it changes. If `rows` is empty, they are only counted.
    """
    for i in range(len(order)):
        first, last = starts[order[i]], starts[order[i] + 1]
        for link in range(first, last + 1):
            j = linked[link] if link < last else i
            s = panel[j]
            while j <= i and latest[s] != i:
                for row in range(columns[i], columns[i + 1] if len(rows) else 0):
                    rows[uint(ends[s] + row - columns[i])] = row
                latest[s], ends[s] = i, ends[s] + columns[i + 1] - columns[i]
                if s != panel[i]:
                    if parent[s] < 0:
                        parent[s] = panel[i]
                    s = parent[s]


@compiled
def _place(table: Integers, rows: Integers, holder: Integers, i: int, j: int) -> int:
    """Of the entry in row i and column j ≤ i, by bisection if the row is not the panel's own."""
    s = holder[uint(j)]
    at = top = table[uint(s), ROW]
    span = height = table[uint(s + 1), ROW] - top
    if i < table[uint(s + 1), COLUMN]:
        at, span = top + i - table[uint(s), COLUMN], 1
    while span > 1:
        half = span >> 1
        at, span = at + half * (rows[uint(at + half)] <= i), span - half
    return int(table[uint(s), ENTRY] + (j - table[uint(s), COLUMN]) * height + at - top)


@compiled
def _find(
    table: Integers, rows: Integers, holder: Integers, i: Integers, j: Integers, places: Integers
) -> None:
    for k in range(len(places)):
        places[k] = _place(table, rows, holder, max(i[k], j[k]), min(i[k], j[k]))


@compiled
def _add(
    table: Integers,
    rows: Integers,
    holder: Integers,
    rank: Integers,
    dofs: Integers,
    elements: Floats,
    L: Floats,
) -> None:
    for e in range(len(dofs)):
        for b in range(dofs.shape[1]):
            j, above, place = rank[uint(dofs[e, b])], -2, 0
            for a in range(dofs.shape[1]):
                i = rank[uint(dofs[e, a])]
                if j <= i < len(holder):
                    place = place + 1 if i == above + 1 else _place(table, rows, holder, i, j)
                    L[uint(place)] += elements[e, a, b]
                    above = i
