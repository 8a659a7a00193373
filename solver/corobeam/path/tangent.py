"""The factorised tangent stiffness, which may be indefinite or singular."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.errors import Rejected
from corobeam.structure.band import WIDTHS, BandFactor
from corobeam.structure.panel_factor import PanelFactor
from corobeam.structure.sparse import Band, symmetric
from corobeam.structure.unsymmetric import UnsymmetricFactor

# A pivot this many times its first diagonal shows that an earlier one was too small.
_GROWTH = 1e8


class Tangent:
    """A matrix whose values are changed in place. The first are positive definite.

    Of a symmetric one, only the upper triangle is given.
    """

    def __init__(self, matrix: sparse.csc_array, is_symmetric: bool) -> None:
        self._matrix, self._diagonal, self._is_symmetric = matrix, matrix.diagonal(), is_symmetric
        self._factor = _symmetric_factor(matrix) if is_symmetric else UnsymmetricFactor(matrix)
        #: Its two solutions last only until the next solve.
        self.solve_both: Callable[[Floats], tuple[Floats, Floats]] = self._factor.solve_both
        self.factorisations = 0

    def update(self) -> None:
        self._factor.update(self._matrix)
        self.solve_both = self._factor.solve_both
        self.factorisations += 1

    def solve(self, b: Floats) -> Floats:
        return self.solve_both(np.array([b, b]))[0].copy()

    def inertia(self) -> tuple[int, bool]:
        """The number of negative pivots, and whether the solves so far can be trusted.

        That number is odd where det K is negative. If K is symmetric, it is also the number of
        negative eigenvalues. No factor exchanges rows, or says that it has met a zero pivot. Where
        a pivot was too small, solving turns to LU with row exchanges until the next update.
        """
        negative, trusted = _signs(self._factor.pivots(), self._diagonal)
        if trusted:
            return negative, True
        # The nudge is at the level of round-off, and moves both factorisations off an exact zero.
        nudged = self._matrix.copy()
        nudged.setdiag(nudged.diagonal() + 1e-15 * self._diagonal)
        self._factor.update(nudged)
        try:
            pivoted = linalg.splu(symmetric(nudged) if self._is_symmetric else nudged).solve
        except RuntimeError:
            raise Rejected("the tangent is singular") from None
        self.solve_both = lambda sides: (pivoted(sides[0]), pivoted(sides[1]))
        return _signs(self._factor.pivots(), self._diagonal)[0], False


def _symmetric_factor(upper: sparse.csc_array) -> BandFactor | PanelFactor:
    band = Band(upper)
    return BandFactor(upper, band) if band.width <= WIDTHS[-1] else PanelFactor(upper)


@compiled_in_place
def _signs(pivots: Floats, diagonal: Floats) -> tuple[int, bool]:
    negative, trusted = 0, True
    for i in range(len(pivots)):
        negative += pivots[i] < 0
        trusted &= 0 < abs(pivots[i]) < _GROWTH * diagonal[i]
    return negative, trusted
