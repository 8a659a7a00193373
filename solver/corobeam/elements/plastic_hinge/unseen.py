"""What the yield surface leaves out: the moment N·w of an element's own deflection from its chord.

w is the cubic of the elastic rotations, the kink of a hinge inside, and the sag between fixed ends.
"""

import numpy as np

from corobeam.arrays import Floats
from corobeam.elements.plastic_hinge.element import PlasticHinge
from corobeam.elements.plastic_hinge.surface import capacity

_T, _POWERS = np.linspace(0, 1, 9), np.arange(4)


class Unseen:
    def __init__(self, block: PlasticHinge) -> None:
        self._block, self._e, self._xi = block, block.spans.element, block.spans.along(_T)
        self._forces = _T[:, None] ** _POWERS @ block.spans.forces
        self._sag = _sag(block)
        stress = block.material._law[1]
        self._N = np.linspace(0, stress * block.section.area, 65)
        self._Mp = np.array([capacity(it, (block.solids, stress))[0] for it in self._N])

    def excess(self, q: Floats, state: Floats, levels: Floats) -> Floats:
        """The greatest Φ/Mₚ of each element, with N·w. Zero in one that has hardened."""
        block, e, xi = self._block, self._e, self._xi
        f = block.respond_loaded(q, state, levels)[0]
        z = np.column_stack([f, np.ones(len(f)), np.tile(levels, (len(f), 1))])
        N, M = np.einsum("pitj,pj->itp", self._forces, z[e]).mT
        t1, t2 = (q - state[:, :3])[e, 1:].T[..., None]
        first, last = (state[:, 1:3] - state[:, 4:])[e].T[..., None]
        kink = np.sign(first - last) * np.minimum(np.abs(first) * xi, np.abs(last) * (1 - xi))
        w = block.lengths[e, None] * (xi * (1 - xi) * (t1 * (1 - xi) - t2 * xi) + kink)
        M = M + N.mean(axis=1, keepdims=True) * (w + self._sag @ levels)
        excess = (np.abs(M) - np.interp(np.abs(N), self._N, self._Mp)).max(axis=1) / self._Mp[0]
        hardened = state.any(axis=1) & bool(block.material.tangent_modulus)
        return np.where(hardened, 0.0, np.maximum.reduceat(excess, block.spans.first[:-1]))


def _sag(block: PlasticHinge) -> Floats:
    """w (pieces, t, 2) for a unit of each level. w and w′ are zero at each end, so sums run on."""
    spans, EI = block.spans, block.material.E * block.section.inertia
    M, h = spans.forces[:, 1], np.diff(spans.xi) * block.lengths[spans.element, None]
    curve = (M[..., 4:] + M[..., :3] @ spans.fixed_end[spans.element]) / EI
    for _ in range(2):
        gains = curve * (h / np.arange(1, curve.shape[1] + 1))[..., None]
        starts = np.cumsum(gains.sum(axis=1), axis=0) - gains.sum(axis=1)
        curve = np.concatenate([starts[:, None], gains], axis=1)
    return np.asarray(_T[:, None] ** np.arange(6) @ curve)
