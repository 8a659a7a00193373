"""Sparse LDLᵀ in dense panels, with no exchange of rows: the supernodal method."""

from collections.abc import Iterable

import numba
import numpy as np
from scipy import sparse

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled, uint
from corobeam.errors import IllConditioned
from corobeam.structure.panels import COLUMN, ENTRY, ROW, Panels
from corobeam.structure.sparse import SINGULAR, Batch, Solver, sums
from corobeam.structure.tile import COLUMNS, ROWS, take_tile


class _InPanels:
    def __init__(self, panels: Panels) -> None:
        self._panels, self._D = panels, np.empty(len(panels.order))
        self._L = np.zeros(panels.entries + ROWS + COLUMNS)
        self._integers, self._y = np.empty((2, panels.tallest), int), np.empty(panels.tallest)

    def _eliminate(self) -> None:
        it = self._panels
        _factorise(it.table, it.rows, it.holder, self._L, self._D, self._integers)

    def _forward(self, sides: Floats) -> Floats:
        """D⁻¹L⁻¹ of each side, in the order of elimination."""
        it, X = self._panels, sides.take(self._panels.order, axis=1)
        _forward(it.table, it.rows, self._L, self._D, X, self._y)
        return X

    def _backward(self, X: Floats) -> Floats:
        """L⁻ᵀ of each row of X, which is lost, in the order of the freedoms."""
        it = self._panels
        _backward(it.table, it.rows, self._L, X, self._y)
        return X.take(it.rank, axis=1)

    def solve(self, b: Floats) -> Floats:
        return self._backward(self._forward(b[None])).ravel()


class ElementFactor(_InPanels):
    """Of a diagonal and some batches of element matrices, which go straight to their places."""

    def __init__(self, panels: Panels, diagonal: Floats, batches: Iterable[Batch]) -> None:
        super().__init__(panels)
        coupled = panels.order[: len(panels.holder)]
        self._D[:] = diagonal[panels.order]
        panels.add(self._L, coupled[:, None], diagonal[coupled, None, None])
        for dofs, elements in batches:
            panels.add(self._L, dofs, elements)
        self._eliminate()
        if not self._D.all():
            raise IllConditioned(SINGULAR)


class PanelFactor(_InPanels):
    """Of an upper triangle with its whole diagonal. The first values must give no zero pivot."""

    def __init__(self, upper: sparse.csc_array) -> None:
        i, j = (it.astype(int) for it in upper.tocoo().coords)
        points = _points(i, j, upper.shape[0])
        between = (points[i] != points[j]).nonzero()
        super().__init__(Panels(points, np.column_stack([points[i[between]], points[j[between]]])))
        self._alone = np.flatnonzero(points[i] < 0)
        # The diagonals that no panel holds go to a spare entry.
        self._places, held = np.full(len(i), -1), points[i] >= 0
        self._places[held] = self._panels.places(i[held], j[held])
        self.update(upper)
        if not self._D.all():
            raise IllConditioned(SINGULAR)

    def update(self, upper: sparse.csc_array) -> None:
        self._L.fill(0)
        self._L[self._places] = upper.data
        self._D[len(self._panels.holder) :] = upper.data[self._alone]
        self._eliminate()

    def solve_both(self, sides: Floats) -> tuple[Floats, Floats]:
        solved = self._backward(self._forward(sides))
        return solved[0], solved[1]

    def pivots(self) -> Floats:
        return self._D[self._panels.rank]

    def halves(self) -> tuple[Solver, Solver]:
        """G⁻¹ and G⁻ᵀ, with G Gᵀ the matrix, which must be positive definite."""
        root = np.sqrt(self._D)
        return (
            lambda b: root * self._forward(b[None]).ravel(),
            lambda y: self._backward(y[None] / root).ravel(),
        )


def _points(i: Integers, j: Integers, size: int) -> Integers:
    """Freedoms that have the same pattern make a point. A sum of random tags tells patterns apart.

    Should two sums meet by chance, the factor only stores some more zeros.
    """
    tags = np.random.default_rng(0).integers(1, 2**32, size).astype(float)
    others = sums(i, tags[j], size) + sums(j, tags[i], size) - 2 * tags
    coupled, points = others > 0, np.full(size, -1)
    _, first, kind = np.unique((others + tags)[coupled], return_index=True, return_inverse=True)
    points[coupled] = first.argsort().argsort()[kind]
    return points


@compiled
def _factorise(
    table: Integers, rows: Integers, holder: Integers, L: Floats, D: Floats, integers: Integers
) -> None:
    """Each panel in turn becomes its part of L, and takes L D Lᵀ off the later ones."""
    within, run = integers[0], integers[1]
    for s in range(len(table) - 1):
        d, top, A = table[s, COLUMN], table[s, ROW], table[s, ENTRY]
        w, m = table[s + 1, COLUMN] - d, table[s + 1, ROW] - top
        _factorise_panel(L, D, d, A, w, m)
        a = w
        while a < m:
            # Rows a to b are columns of panel t. Each row from a on lies `within` that panel, and
            # starts a `run` of rows that follow each other there too.
            t = holder[rows[top + a]]
            start, height = table[t, ROW], table[t + 1, ROW] - table[t, ROW]
            at, b = rows[top + a] - table[t, COLUMN], a
            for i in range(a, m):
                while rows[uint(start + at)] != rows[uint(top + i)]:
                    at += 1
                within[uint(i)] = at
                b += at < table[t + 1, COLUMN] - table[t, COLUMN]
            length = 0
            for i in range(m - 1, a - 1, -1):
                length = length + 1 if within[uint(i)] == at - 1 else 1
                run[uint(i)], at = length, within[uint(i)]
            i = a
            while i < m:
                h, j = min(ROWS, run[uint(i)]), a
                while j < min(b, i + h):
                    n = min(COLUMNS, run[uint(j)], b - j)
                    C = table[t, ENTRY] + within[uint(j)] * height + within[uint(i)]
                    take_tile(L, D, (h, n, w, d, A + i, A + j, m, C, height))
                    j += n
                i += h
            a = b


@compiled
def _factorise_panel(L: Floats, D: Floats, d: int, A: int, w: int, m: int) -> None:
    """Dⱼ Lᵢⱼ = Aᵢⱼ − Σₖ Lᵢₖ Dₖ Lⱼₖ, for w columns of m rows that start at A.

    The sum over earlier strips of columns is taken for a whole strip at once.
    """
    for a in range(0, w, COLUMNS):
        n, strip = min(COLUMNS, w - a), A + a * m
        for i in range(a, m if a else 0, ROWS):
            take_tile(L, D, (min(ROWS, m - i), n, a, d, A + i, A + a, m, strip + i, m))
        for j in range(a, a + n):
            column = A + j * m
            for i in range(j, m if j > a else 0, ROWS):
                h = min(ROWS, m - i)
                take_tile(L, D, (h, 1, j - a, d + a, strip + i, strip + j, m, column + i, m))
            D[uint(d + j)] = pivot = L[uint(column + j)]
            inverse = 1 / pivot if pivot else 0.0
            for i in range(uint(column + j + 1), uint(column + m)):
                L[i] *= inverse


@compiled
def _forward(table: Integers, rows: Integers, L: Floats, D: Floats, X: Floats, y: Floats) -> None:
    """y holds one side's entries at the rows of one panel."""
    for s in range(len(table) - 1):
        top, w = table[s, ROW], table[s + 1, COLUMN] - table[s, COLUMN]
        m = table[s + 1, ROW] - top
        for side in range(len(X)):
            for i in range(m):
                y[i] = X[side, uint(rows[uint(top + i)])]
            for j in range(w):
                known, column = y[j], uint(table[s, ENTRY] + j * m)
                for i in range(uint(j + 1), uint(m)):
                    y[i] -= L[column + i] * known
            for i in range(m):
                X[side, uint(rows[uint(top + i)])] = y[i]
    for side in range(len(X)):
        for i in range(len(D)):
            X[side, i] /= D[i]


@compiled
def _backward(table: Integers, rows: Integers, L: Floats, X: Floats, y: Floats) -> None:
    for s in range(len(table) - 2, -1, -1):
        top, w = table[s, ROW], table[s + 1, COLUMN] - table[s, COLUMN]
        m = table[s + 1, ROW] - top
        for side in range(len(X)):
            for i in range(m):
                y[i] = X[side, uint(rows[uint(top + i)])]
            for j in range(w - 1, -1, -1):
                y[uint(j)] -= _dot(L, table[s, ENTRY] + j * m, y, j + 1, m)
                X[side, uint(table[s, COLUMN] + j)] = y[uint(j)]


# It may add in any order, and so can use vectors.
@numba.njit(fastmath={"reassoc", "contract"})  # type: ignore[untyped-decorator]
def _dot(L: Floats, column: int, y: Floats, first: int, last: int) -> float:
    total = 0.0
    for i in range(uint(first), uint(last)):
        total += L[uint(column) + i] * y[i]
    return total
