"""LDLᵀ of a matrix whose band is narrow, as that of a chain of elements is.

It needs no indirect addresses, and its pivots cost nothing to read.
"""

import numpy as np
from scipy import sparse

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled_in_place, uint
from corobeam.errors import InputError
from corobeam.structure.sparse import SINGULAR, Band

#: A chain of elements has a band of 5 in the plane, and of 11 in space. The kernels are compiled
#: for each of these, so that their loops unroll. A narrower band is padded, and on a wider one
#: dense panels do less work.
WIDTHS = (5, 12)
#: A width as the length of a tuple, which numba knows when it compiles.
Width = tuple[int, ...]


class BandFactor:
    def __init__(self, upper: sparse.csc_array, band: Band) -> None:
        n, w = len(band.order), next(it for it in WIDTHS if it >= band.width)
        self._order, self._width = band.order, (0,) * w
        # Each row ends on its diagonal. Rows of zeros come first and last, to complete the band.
        self._rows, self._x = np.zeros((w + n + w) * (w + 1)), np.zeros((w + n + w, 2))
        self._places = (w + band.rows) * (w + 1) + w - (band.rows - band.columns)
        self._D, self._g, self._solved = np.empty(n), np.empty(w), np.empty((2, n))
        self._solutions = self._solved[0], self._solved[1]
        self.update(upper)
        if not self._D.all():
            raise InputError(SINGULAR)

    def update(self, upper: sparse.csc_array) -> None:
        _factorise(self._rows, self._D, self._g, upper.data, self._places, self._order, self._width)

    def solve_both(self, sides: Floats) -> tuple[Floats, Floats]:
        """The next call overwrites these solutions."""
        _substitute(self._solved, self._x, sides, self._rows, self._order, self._width)
        return self._solutions

    def pivots(self) -> Floats:
        return self._D


@compiled_in_place
def _factorise(
    A: Floats, D: Floats, g: Floats, values: Floats, places: Integers, order: Integers, width: Width
) -> None:
    """Row by row: gⱼ = Aᵢⱼ − Σₖ gₖ Lⱼₖ,  Lᵢⱼ = gⱼ/Dⱼ,  Dᵢ = Aᵢᵢ − Σⱼ gⱼ Lᵢⱼ. A becomes (L, 1/D)."""
    w = len(width)
    A[:] = 0
    for entry in range(len(values)):
        A[uint(places[entry])] = values[entry]
    for i in range(len(order)):
        row = (w + i) * (w + 1)
        pivot = A[uint(row + w)]
        for j in range(w):
            above, total = (i + j) * (w + 1), A[uint(row + j)]
            for k in range(j):
                total -= g[k] * A[uint(above + w - j + k)]
            L = total * A[uint(above + w)]
            g[j], A[uint(row + j)] = total, L
            pivot -= total * L
        A[uint(row + w)], D[uint(order[i])] = 1 / pivot if pivot else 0.0, pivot


@compiled_in_place
def _substitute(
    solved: Floats, x: Floats, sides: Floats, A: Floats, order: Integers, width: Width
) -> None:
    """Apply L⁻ᵀD⁻¹L⁻¹. Each row waits for the last, so a second vector costs little."""
    n, w = len(order), len(width)
    for i in range(n):
        row, p, q = (w + i) * (w + 1), sides[0, uint(order[i])], sides[1, uint(order[i])]
        for j in range(w):
            p -= A[uint(row + j)] * x[uint(i + j), 0]
            q -= A[uint(row + j)] * x[uint(i + j), 1]
        x[uint(w + i), 0], x[uint(w + i), 1] = p, q
    for i in range(w + n - 1, w - 1, -1):
        inverse, freedom = A[uint(i * (w + 1) + w)], uint(order[uint(i - w)])
        p, q = x[uint(i), 0] * inverse, x[uint(i), 1] * inverse
        for j in range(w):
            below = i + w - j
            p -= A[uint(below * (w + 1) + j)] * x[uint(below), 0]
            q -= A[uint(below * (w + 1) + j)] * x[uint(below), 1]
        solved[0, freedom], solved[1, freedom] = x[uint(i), 0], x[uint(i), 1] = p, q
