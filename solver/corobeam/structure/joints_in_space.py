"""Ends of a space mesh's elements whose attitude is made of angles, and is no freedom of its own.

A node whose rotation is partly held, or sprung, has three angles s. They are its rotation vector,
or at a fork the turns about the held axis, about the normal, and about the section's y axis:

    R_node = exp(A₁s) exp(A₂s) exp(A₃s)

An end with a hinge, a release or a spring slips against its node, as in the plane:

    R = R_node exp(E sθ),    x = x_node + R E s,    with E the member's axes
"""

import numpy as np

from corobeam.arrays import Flags, Floats, Integers
from corobeam.structure import rotations
from corobeam.structure.frame import Frame, turn
from corobeam.structure.prismatic import times

# Of an end's twelve variables, the node's six and the slip's, those on which J depends.
_BENT = np.arange(3, 12)


class JointsInSpace:
    def __init__(
        self, dofs: Integers, nodes: Integers, axes: Floats, angles: Flags, A: Floats, scalars: int
    ) -> None:
        """The ends are at the points `nodes`, in whose own axes the member has these `axes`.

        A point that has `angles` has them about the axes A. The scalar parts of the points'
        quaternions are the freedoms from `scalars` on.
        """
        slips = dofs[:, ::6] != 6 * nodes
        self._element, end = np.nonzero(slips | angles[nodes])
        self.any, self._scalars = bool(len(end)), scalars
        self._node, self._slips = nodes[self._element, end], slips[self._element, end, None]
        self._own = 6 * end[:, None] + np.arange(6)
        self._dofs = np.c_[
            6 * self._node[:, None] + np.arange(6), dofs[self._element[:, None], self._own]
        ]
        self._E, self._A = axes[self._element, end].mT, A[self._node].swapaxes(0, 1)
        self._A, self._angles = self._A[self._A.any(axis=(1, 2, 3))], angles[self._node, None]
        #: The freedoms that move each element: its own twelve, and with any slips its nodes' too.
        self.links: Integers = np.tile(dofs, 1 + slips.any())
        # An end that does not slip has no use for its last six columns, and sends them to a spare.
        at_node = self._own + 12 * self._slips
        self._columns = np.c_[at_node, np.where(self._slips, self._own, self.links.shape[1])]
        self.links[self._element[:, None], at_node] = self._dofs[:, :6]
        #: One end at each node carries the moment that is applied there.
        self._carries = np.zeros((len(end), 1))
        self._carries[np.unique(self._node, return_index=True)[1]] = 1

    def _variables(self, u: Floats) -> tuple[Floats, Floats]:
        """Each end's twelve, and its node's quaternion, where that is a freedom."""
        v = u[..., self._dofs] * np.where(np.arange(12) < 6, True, self._slips)
        q = np.concatenate([v[..., 3:6], 2 + u[..., self._scalars + self._node, None]], axis=-1)
        return v, rotations.unit(q)

    def _move(self, v: Floats, q: Floats) -> tuple[Floats, Floats, Floats]:
        """The end's quaternion, the arm from its node, and J, from δv to its movement and spin."""
        node, spin = np.array([0.0, 0.0, 0.0, 1.0]), np.zeros((3, 3))
        angles = [*(times(A, v[..., 3:6]) for A in self._A), times(self._E, v[..., 9:])]
        (*turns, slip), (*rates, T) = rotations.exponential(np.array(angles))
        for A, turned, rate in zip(self._A, turns, rates, strict=True):
            spin = spin + rotations.matrix(node) @ rate @ A
            node = rotations.product(node, turned)
        node = np.where(self._angles, node, q)
        end = rotations.product(node, slip)
        axes = rotations.matrix(end) @ self._E
        arm = times(axes, v[..., 6:9])
        J = np.zeros((*v.shape[:-1], 6, 12), v.dtype)
        J[..., 3:, 3:6] = np.where(self._angles[..., None], spin, np.eye(3))
        J[..., 3:, 9:] = rotations.matrix(node) @ T @ self._E
        J[..., :3, :] = -rotations.skew(arm) @ J[..., 3:, :]
        J[..., :3, :3], J[..., :3, 6:9] = np.eye(3), axes
        return end, arm, J

    def place(self, u: Floats, turns: bool = False) -> Floats:
        """States (..., freedoms) in which each of these ends has its own movement and attitude."""
        if not self.any:
            return u
        x, (v, q), own = u.copy(), self._variables(u if turns else 0 * u), self._dofs[:, 6:]
        end, arm, J = self._move(v, q)
        if turns:
            x[..., own] = np.concatenate([v[..., :3] + arm, 2 * end[..., :3]], axis=-1)
            x[..., self._scalars + own[:, 0] // 6] = 2 * end[..., 3] - 2
        else:
            x[..., own] = times(J, self._variables(u)[0])
        return x

    def carry(
        self, u: Floats, F: Floats, K: Floats, turns: bool, applied: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """From the elements' ends to their `links`: JᵀF and JᵀKJ + ∂(Jᵀ)F/∂u.

        F is (sets, elements, 12), and its first set is the force that acts. `applied` are the dead
        loads (sets, points, 6). What their moments do on the angles, beyond M itself, is taken off.
        """
        if not self.any:
            return F, K
        e, columns, width = self._element[:, None], self._columns, self.links.shape[1]
        v, q = self._variables(u if turns else 0 * u)
        steps = 1j * rotations.STEP * np.eye(12)[_BENT, None] * turns
        stepped = self._move(v + steps, rotations.spun(q, steps[..., 3:6]))[2]
        J = np.tile(np.eye(12, width + 1), (len(K), 1, 1))
        J[e, self._own, self._own] = 0
        J[e[..., None], self._own[..., None], columns[:, None]] = stepped[0].real
        M = 0 * F[:, e, self._own[:, 3:]] if applied is None else applied[:, self._node, 3:]
        M, spin = M * self._carries, stepped[..., 3:, 3:6]
        change = times(stepped.mT, F[0, e, self._own])
        change[..., 3:6] -= times(spin.mT, M[0])
        F, K = times(J.mT, F), J.mT @ K @ J
        F[:, e, columns[:, 3:6]] -= times(spin[0].real.mT, M) - M
        K[e[..., None], columns[..., None], columns[:, None, _BENT]] += (
            change.imag.transpose(1, 2, 0) / rotations.STEP
        )
        return F[..., :-1], K[:, :-1, :-1]

    def linked(self, K: Floats) -> Floats:
        """The elements' stiffness on their `links`, at rest."""
        at_rest = np.zeros(2 * self._scalars)
        return self.carry(at_rest, np.zeros((1, len(K), 12)), K, False)[1]


def axes_of_angles(frame: Frame) -> Floats:
    """A₁, A₂ and A₃ of each node.

    A fork restrains one rotation, and keeps the section's y axis in the plane of that axis. A node
    whose beams have no such axis in common has a rotation vector instead.
    """
    A = np.zeros((len(frame.nodes), 3, 3, 3))
    A[:, 0] = np.eye(3)
    restrained = (frame.fixed | (frame.springs > 0))[:, 3:]
    for node in np.flatnonzero(restrained.sum(axis=1) == 1):
        a, beams = restrained[node] * 1.0, (frame.ends == node).any(axis=1) & ~frame.prisms.truss
        y = turn(frame.prisms.axes[beams, 1], -frame.angle[node, None]) * (1 - a)
        values, vectors = np.linalg.eigh(y.T @ y)
        if values[2] > 0.25 and values[1] < 1e-12:
            b = vectors[:, 2]
            A[node] = [np.outer(it, it) for it in (a, np.cross(a, b), b)]
    return A
