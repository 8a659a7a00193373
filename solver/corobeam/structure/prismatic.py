"""Exact linear mechanics of a prismatic piece, in the basic system of a simply supported beam.

The basic deformations are q = (ū, θ̄z₁, θ̄z₂) and, in space, also (twist, θ̄y₁, θ̄y₂). The basic forces
are f = k (q − q₀), where q₀ is what the piece's own loads do to it.
"""

from functools import cached_property

import numpy as np

from corobeam.arrays import Floats, Integers
from corobeam.structure.frame import Prisms, turn
from corobeam.structure.loading import PointLoads
from corobeam.structure.sparse import sums

_BENDING = (slice(1, 3), slice(4, 6))


class Basic:
    """The matrices of all pieces, for the given freedoms and the `angles` of their ends' axes."""

    def __init__(self, prisms: Prisms, freedoms: Integers, angles: Floats) -> None:
        self.prisms, self.size = prisms, len(freedoms)
        self._columns = np.concatenate([freedoms, freedoms + 6])
        self._angles = angles
        self.local_B = self._compatibility()
        self.B = self.in_support_axes(self.local_B)
        self.k = self._stiffness()

    def in_support_axes(self, on_ends: Floats) -> Floats:
        """Rows (pieces, ..., freedoms) of forces or movements, from each piece's own axes."""
        # A plane node's (ux, uy, rz) turns as one vector, and a space node's freedoms as two.
        turned = on_ends.reshape(len(on_ends), -1, 3) @ self.prisms.axes
        return self._about_z(turned, -self._angles).reshape(on_ends.shape)

    def in_own_axes(self, on_ends: Floats) -> Floats:
        vectors = self._about_z(on_ends, self._angles).reshape(len(on_ends), -1, 3)
        return np.asarray(vectors @ self.prisms.axes.mT).reshape(on_ends.shape)

    def _about_z(self, on_ends: Floats, angles: Floats) -> Floats:
        by_end = on_ends.reshape(len(on_ends), -1, 2, self.size)
        return turn(by_end, angles[:, None]) if angles.any() else on_ends

    @cached_property
    def rotation(self) -> Floats:
        """The matrix of `in_own_axes`."""
        return self.in_support_axes(np.tile(np.eye(2 * self.size), (len(self.k), 1, 1)))

    def _compatibility(self) -> Floats:
        plain, by_length = np.zeros((6, 12)), np.zeros((6, 12))
        plain[0, [0, 6]] = plain[3, [3, 9]] = -1, 1
        plain[1, 5] = plain[2, 11] = plain[4, 4] = plain[5, 10] = 1
        by_length[1:3, [1, 7]], by_length[4:6, [2, 8]] = (1, -1), (-1, 1)
        used = np.ix_(np.arange(self.size), self._columns)
        B: Floats = by_length[used] / self.prisms.length[:, None, None]
        B += plain[used]
        return B

    def _stiffness(self) -> Floats:
        prisms, L = self.prisms, self.prisms.length
        k = np.zeros((len(L), self.size, self.size))
        k[:, 0, 0] = 1 / (L * prisms.axial)
        if self.size == 6:
            np.divide(1, L * prisms.torsional, out=k[:, 3, 3], where=~prisms.truss)
        rigid = ~prisms.hinged
        both = rigid.all(axis=1)
        for plane, rows in enumerate(_BENDING[: self.size // 3]):
            flexure = np.where(prisms.truss, 1.0, L * prisms.bending[:, plane])  # L/EI
            phi = 12 * prisms.shear[:, plane] / (L * flexure)
            near = np.where(both, (4 + phi) / (1 + phi), 12 / (4 + phi)) / flexure
            far = both * (2 - phi) / (1 + phi) / flexure
            block = k[:, rows, rows]
            block[:, 0, 0], block[:, 1, 1] = near * rigid[:, 0], near * rigid[:, 1]
            block[:, 0, 1] = block[:, 1, 0] = far
        return k

    def stiffness(self) -> Floats:
        """K = BᵀkB of each piece."""
        return self.B.mT @ self.k @ self.B

    def fixed_end(self, loads: PointLoads) -> tuple[Floats, Floats]:
        """The basic forces −k q₀ with the ends held, and the loads' simple shares at the ends."""
        q0, shares = self.simply_supported(loads)
        return -times(self.k, q0), shares

    def strained(self, strains: Floats) -> Floats:
        """q₀ = (εL, −κL/2, κL/2), from each piece's free strain and curvature (ε, κ)."""
        q0 = np.zeros((len(strains), self.size))
        q0[:, :3] = strains[:, [0, 1, 1]] * [1, -0.5, 0.5] * self.prisms.length[:, None]
        return q0

    def simply_supported(self, loads: PointLoads) -> tuple[Floats, Floats]:
        """The loads' q₀, and their simple shares at the ends."""
        prisms, piece = self.prisms, loads.piece
        L, a = prisms.length[piece], loads.at
        b = L - a
        Fx, Fy, Fz, Cx, Cy, Cz = loads.forces.T
        q0 = [Fx * a * prisms.axial[piece]]
        for plane, (F, C) in enumerate(((Fy, Cz), (-Fz, Cy))[: self.size // 3]):
            flexure = prisms.bending[piece, plane] / (6 * L)
            slip = C * prisms.shear[piece, plane] / L
            q0 += [Cx * a * prisms.torsional[piece]] * plane
            q0.append(flexure * (F * a * b * (L + b) + C * (3 * b**2 - L**2)) + slip)
            q0.append(flexure * (-F * a * b * (L + a) + C * (3 * a**2 - L**2)) + slip)
        shares = np.zeros((12, len(a)))
        shares[:4] = Fx, (Fy * b - Cz) / L, (Fz * b + Cy) / L, Cx
        shares[7:9] = (Fy * a + Cz) / L, (Fz * a - Cy) / L

        def total(rows: Floats) -> Floats:
            return np.column_stack([sums(piece, row, len(prisms.length)) for row in rows])

        return total(np.array(q0)), total(shares[self._columns])

    def end_forces(self, f: Floats, shares: Floats) -> Floats:
        """What the nodes exert on each piece, in the piece's axes."""
        return times(self.local_B.mT, f) - shares


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix times its vector."""
    product: Floats = np.einsum("...ij,...j->...i", matrices, vectors)
    return product


def section_forces(end_forces: Floats) -> Floats:
    """From what the nodes exert (..., end, freedom) to (N, V, M), or (N, Vy, Vz, T, My, Mz).

    N is positive in tension and M where it sags, and V = dM/dx.
    """
    at_start = np.array([-1.0, 1, -1] if end_forces.shape[-1] == 3 else [-1.0, 1, 1, -1, -1, -1])
    signs: Floats = np.array([at_start, -at_start])
    return end_forces * signs + 0.0
