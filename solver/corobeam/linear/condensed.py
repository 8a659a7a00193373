"""Members with releases and end springs, condensed in the basic system.

Such a member takes as its basic forces those at the softest freedoms of its ends, the pivots. A
release is then a basic force that the loads alone decide, and a soft spring cancels no digit. With
C the springs' flexibilities and p = Bᵀf − shares the end forces, the ends slip by s = −C p, and

    B (u + s) = F f + q₀,   so   f = f₀ + k B u,   k = (F + B C Bᵀ)⁻¹ on the forces not released.
"""

from typing import NamedTuple

import numpy as np

from corobeam.arrays import Floats, Integers
from corobeam.structure.frame import Frame
from corobeam.structure.loading import Loading
from corobeam.structure.prismatic import Basic, times

# The freedoms (along, across, turn) of each three basic forces, by the freedoms of a node.
_TRIPLES = {3: [(0, 1, 2)], 6: [(0, 1, 5), (3, 2, 4)]}


class Held(NamedTuple):
    """What a loading does to the members while their nodes are held."""

    f: Floats
    q0: Floats
    shares: Floats
    inside: Floats  # the mean N, less that at the last end
    mean: Floats  # the mean N, if taut


class Condensed(Basic):
    """A frame's whole members. Those with no releases or springs are as in `Basic`."""

    def __init__(self, frame: Frame, kept: Floats | None = None) -> None:
        super().__init__(frame.prisms, frame.freedoms, frame.angle[frame.ends])
        self._rows = np.array(list(frame.joints), int)
        if frame.joints:
            self._condense(np.reshape(list(frame.joints.values()), (len(self._rows), -1)))
        #: The share of its stiffness, and of its mean force, that each keeps: less if it is slack.
        self.kept = np.ones(len(self.k)) if kept is None else kept
        self._taut, self._sign = self.k, self.local_B[:, 0, self.size]
        if kept is not None:
            self.k = self.k * kept[:, None, None]

    def _condense(self, stiffness: Floats) -> None:
        rows = self._rows
        C = np.divide(1, stiffness, out=np.full_like(stiffness, np.inf), where=stiffness > 0)
        B = self.local_B[rows]
        pivots = _pivots(C * np.abs(B).max(axis=1) ** 2)
        #: Picks the pivot of each basic force from the ends' freedoms.
        self._pick = np.eye(2 * self.size)[pivots]
        #: To the new basic deformations. It holds only 0 and ±1, so that zeros stay exact.
        self._T = np.linalg.inv(np.sign(B @ self._pick.mT))
        self.local_B[rows] = B = self._T @ B
        self.B = self.in_support_axes(self.local_B)
        self._lever = np.sum(B * self._pick, axis=2)
        self._slips, self._C = C > 0, np.where(stiffness > 0, C, 0.0)
        self._released = times(self._pick, stiffness == 0) > 0
        self._F = self._T @ self._flexibility()[rows] @ self._T.mT
        self._in_series = self._F + (B * self._C[:, None]) @ B.mT

        acting = ~self._released & ~(self.prisms.truss[rows, None] & (np.arange(self.size) > 0))
        pairs = acting[:, :, None] & acting[:, None]
        k = np.linalg.inv(np.where(pairs, self._in_series, np.eye(self.size))) * pairs
        self.k[rows] = (k + k.mT) / 2

    def _flexibility(self) -> Floats:
        prisms, L = self.prisms, self.prisms.length
        F = np.zeros_like(self.k)
        for plane, along in enumerate((prisms.axial, prisms.torsional)[: self.size // 3]):
            turns = slice(3 * plane + 1, 3 * plane + 3)
            F[:, 3 * plane, 3 * plane] = L * along
            F[:, turns, turns] = np.multiply.outer(L * prisms.bending[:, plane], [[2, -1], [-1, 2]])
            F[:, turns, turns] /= 6
            F[:, turns, turns] += (prisms.shear[:, plane] / L)[:, None, None]
        return F

    def held(self, loading: Loading) -> Held:
        prisms, rows, k = self.prisms, self._rows, self._taut
        q0, shares = self.simply_supported(loading.on_pieces(prisms.length, np.ones(len(k), int)))
        inside = q0[:, 0] / (prisms.length * prisms.axial)
        q0 += self.strained(loading.strains)
        f = -times(k, q0)
        if len(rows):
            known = self._released * times(self._pick, shares[rows]) / self._lever
            q = times(self._T, q0[rows]) - times(self.local_B[rows], self._C * shares[rows])
            f[rows] = known - times(k[rows], q + times(self._in_series, known))
        mean = self._sign * f[:, 0] + inside
        f[:, 0] -= (1 - self.kept) * self._sign * mean
        return Held(f, q0, shares, inside, mean)

    def if_taut(self, nodes: Floats, f: Floats, held: Held) -> tuple[Floats, Floats]:
        """The mean N that each member would have if taut, and the stretch that it does not feel."""
        k, N = self._taut[:, 0, 0], self._sign * f[:, 0] + held.inside
        stretch, slack = nodes[:, self.size] - nodes[:, 0], self.kept < 1
        N = np.where(slack, held.mean + k * stretch, N)
        return N, (1 - self.kept) * N / np.where(slack, k, 1.0)

    def own_ends(self, nodes: Floats, f: Floats, held: Held, slack: Floats) -> Floats:
        """The displacements u + s of the members' own ends, from those of their nodes."""
        ends, rows = nodes.copy(), self._rows
        if len(rows):
            s = -self._C * self.end_forces(f, held.shares)[rows] * (1 - self._pick.sum(axis=1))
            q0 = held.q0[rows] + np.outer(slack[rows], np.arange(self.size) == 0)
            q = times(self._F, f[rows]) + times(self._T, q0)
            gap = q - times(self.local_B[rows], nodes[rows] + s)
            ends[rows] += s + self._slips * times(self._pick.mT, gap / self._lever)
        return ends


def _pivots(softness: Floats) -> Integers:
    """For N and T the softer end. For each plane of bending, the softest two of V, M₁ and M₂."""
    count, size = len(softness), softness.shape[1] // 2
    softer = np.arange(size) + size * softness.reshape(count, 2, size).argmax(axis=1)
    columns = []
    for along, across, turn in _TRIPLES[size]:
        three = np.column_stack([softer[:, across], np.full((count, 2), [turn, turn + size])])
        order = np.take_along_axis(softness, three, axis=1).argsort(axis=1, kind="stable")
        columns += [softer[:, [along]], np.take_along_axis(three, order[:, 1:], axis=1)]
    return np.hstack(columns)
