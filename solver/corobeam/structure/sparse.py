"""A symmetric sparse matrix with a fixed pattern, and the factorisation that needs no compiler.

That serves the linear and buckling analyses of small frames. Large ones, and paths, have theirs in
`panel_factor`; or in `band`, for a chain.
"""

from collections.abc import Callable

import numpy as np
import qdldl
from scipy import sparse

from corobeam.arrays import Flags, Floats, Integers
from corobeam.errors import IllConditioned

Solver = Callable[[Floats], Floats]
#: Some elements' freedoms (elements, n), and their matrices (elements, n, n).
Batch = tuple[Integers, Floats]
# With less branching than this, qdldl takes less time than importing numba for the panels does.
_MUCH_BRANCHING = 10_000
SINGULAR = (
    "members: the stiffness is so ill-conditioned that round-off leaves it singular; use fewer "
    "elements, or check the units of the lengths and the sections"
)


class Pattern:
    """Where each entry of the element matrices goes in the upper triangle of the whole.

    A held freedom keeps only its diagonal, so freedoms need no renumbering. Entries that are not
    wanted go to a spare slot after the last. With `lower`, the lower triangle is kept too.
    """

    def __init__(self, dofs: Integers, held: Flags, *, lower: bool = False) -> None:
        self.held, size = held, len(held)
        rows, columns, free = dofs[:, :, None], dofs[:, None, :], ~held[dofs]
        wanted = ((rows <= columns) | lower) & free[:, :, None] & free[:, None, :]
        keys = np.concatenate([np.arange(size) * (size + 1), (columns * size + rows)[wanted]])
        # With the index comes a merge sort, which is faster on keys that are partly in order.
        entries, _, slots = np.unique(keys, return_index=True, return_inverse=True)
        self.count, self.diagonal = len(entries), slots[:size]
        self.slots = np.full(wanted.shape, self.count)
        self.slots[wanted] = slots[size:]
        self._rows = entries % size
        self._starts = np.searchsorted(entries, np.arange(size + 1) * size)

    def matrix(self, elements: Floats, diagonal: Floats) -> sparse.csc_array:
        """The kept entries of the sum of the element matrices and a diagonal."""
        values = sums(self.slots, elements, self.count + 1)[:-1]
        values[self.diagonal] += diagonal
        return sparse.csc_array((values, self._rows, self._starts), shape=(len(self.held),) * 2)


def sums(places: Integers, values: Floats, count: int) -> Floats:
    """The total of the values at each of `count` places."""
    return np.asarray(np.bincount(places.ravel(), values.ravel(), count), float)


def symmetric(upper: sparse.csc_array) -> sparse.csc_array:
    return sparse.csc_array(upper + sparse.triu(upper, 1).T)


class Band:
    """The freedoms of an upper triangle in the reverse Cuthill–McKee order."""

    def __init__(self, upper: sparse.csc_array) -> None:
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        links = upper.copy()
        links.data[:] = 1  # SciPy would drop the entries that are zero for now.
        self.order: Integers = reverse_cuthill_mckee(links).astype(np.int64)
        rank = np.argsort(self.order)
        i, j = rank[upper.indices], np.repeat(rank, np.diff(upper.indptr))
        #: Where each value goes in the reordered lower triangle.
        self.rows, self.columns = np.maximum(i, j), np.minimum(i, j)
        self.width = int((self.rows - self.columns).max())


def needs_panels(ends: Integers, per_node: int) -> bool:
    """Whether a frame is too large for `Factor`. Chains cause no fill, however long they are."""
    return bool(per_node * (np.bincount(ends.ravel()) - 2).clip(0).sum() > _MUCH_BRANCHING)


class Factor:
    """LDLᵀ of an upper triangle, by qdldl. The first values must give no zero pivot."""

    def __init__(self, upper: sparse.csc_array) -> None:
        try:
            self._ldl = qdldl.Solver(upper, upper=True)
        except RuntimeError:
            raise IllConditioned(SINGULAR) from None
        self.solve: Solver = self._ldl.solve

    def update(self, upper: sparse.csc_array) -> None:
        """Factorise new values. qdldl takes their pattern on trust, so it must be the first one."""
        self._ldl.update(upper, upper=True)

    def pivots(self) -> Floats:
        """Each freedom's entry of D. An update stops at a zero, and those after it are stale."""
        _, D, order = self._ldl.factors()
        pivots = np.empty(len(D))
        pivots[order] = D
        return pivots

    def halves(self) -> tuple[Solver, Solver]:
        """G⁻¹ and G⁻ᵀ, with G Gᵀ the matrix, which must be positive definite."""
        L, D, order = self._ldl.factors()
        unit = sparse.csr_array(L) + sparse.eye_array(len(D))
        G = sparse.csr_array(unit @ sparse.diags_array(np.sqrt(D)))[np.argsort(order)]
        return lambda b: G.T @ self.solve(b), lambda y: self.solve(G @ y)
