"""The lowest positive eigenvalues of K φ = λ A φ, for a positive definite K and any symmetric A.

The signs of the pivots of K − σA count the eigenvalues between 0 and σ. They tell how many there
are to find, and place a shift σ just below the first. The wanted modes are then those with the
largest ν in σA φ = ν (K − σA) φ, and members in tension, however slender, stay within −1 < ν < 0.
"""

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from corobeam.arrays import Floats
from corobeam.errors import InputError
from corobeam.structure.mesh import Mesh
from corobeam.structure.sparse import Factor, needs_panels, symmetric

if TYPE_CHECKING:
    from corobeam.structure.panel_factor import PanelFactor

DENSE_UP_TO = 200


def quadratic_form(upper: sparse.csc_array, modes: Floats) -> Floats:
    """φᵀAφ for each row φ."""
    return np.asarray(np.sum(modes * (symmetric(upper) @ modes.T).T, axis=1))


class Pencil:
    """K and A are upper triangles with the mesh's pattern."""

    def __init__(self, mesh: Mesh) -> None:
        self._matrix = mesh.pattern.matrix(np.zeros(mesh.pattern.slots.shape), np.ones(mesh.size))
        self._factor: Factor | PanelFactor
        if needs_panels(mesh.elements, mesh.per_point):
            from corobeam.structure import panel_factor

            self._factor = panel_factor.PanelFactor(self._matrix)
        else:
            self._factor = Factor(self._matrix)
        self.factorisations = 1

    def unstable_modes(self, values: Floats) -> int:
        """Factorise the matrix with these values, and count the pivots that are not positive."""
        self._matrix.data[:] = values
        self._factor.update(self._matrix)
        self.factorisations += 1
        return int(np.count_nonzero(~(self._factor.pivots() > 0)))

    def lowest(self, K: sparse.csc_array, A: sparse.csc_array, count: int) -> tuple[Floats, Floats]:
        """Up to `count` eigenvalues between 0 and 1, in no order, and their modes as rows."""
        size = K.shape[0]
        count = min(count, self.unstable_modes(K.data - A.data))
        if count == 0:
            return np.empty(0), np.empty((0, size))
        low, high = 1e-30, 1.0
        while high > 1.01 * low:
            middle = math.sqrt(low * high)
            low, high = (
                (low, middle) if self.unstable_modes(K.data - middle * A.data) else (middle, high)
            )
        shift = 0.99 * low
        if self.unstable_modes(K.data - shift * A.data):
            raise linalg.LinAlgError
        search = self._dense if size <= DENSE_UP_TO else self._one_by_one
        modes = search(symmetric(shift * A), count)
        return shift + 1 / quadratic_form(A, modes), modes

    def _dense(self, A: sparse.csc_array, count: int) -> Floats:
        M = symmetric(self._matrix)
        d = M.diagonal()[:, None] ** -0.5
        _, modes = linalg.eigh(d * A.toarray() * d.T, d * M.toarray() * d.T)
        return np.asarray(d * modes[:, -count:]).T

    def _one_by_one(self, A: sparse.csc_array, count: int) -> Floats:
        """Lanczos's method can miss a repeated eigenvalue, so each run finds just one more.

        It works on y = Gᵀφ, with G Gᵀ = K − σA. There modes are plainly orthogonal, whereas
        products with K would lose the digits that keep them apart on a fine mesh.
        """
        (forward, backward), size = self._factor.halves(), A.shape[0]
        found = np.empty((0, size))

        def rest(y: Floats) -> Floats:
            return y - (found @ y) @ found

        def shifted(y: Floats) -> Floats:
            # Adding y moves the many zero eigenvalues to 1, where a relative tolerance can be met.
            return rest(forward(A @ backward(rest(y)))) + y

        operator, random = LinearOperator(A.shape, shifted, dtype=float), np.random.default_rng(0)
        for _ in range(count):
            start = rest(random.standard_normal(size))
            try:
                _, y = eigsh(operator, 1, which="LA", v0=start, ncv=20, maxiter=1000, tol=1e-10)
            except ArpackError:
                raise InputError(
                    f"analysis.modes: the search for buckling mode {len(found) + 1} did not "
                    "converge; ask for fewer modes, or use fewer elements"
                ) from None
            new = rest(y[:, 0])
            found = np.vstack([found, new / np.linalg.norm(new)])
        return np.array([backward(y) for y in found])
