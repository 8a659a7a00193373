"""The axes about which a node in space is free to turn, because its members release them.

As at a hinged joint, such a rotation does not matter. Its axis need not be one of the node's own.
"""

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.linear.stability import STEADYING
from corobeam.structure.frame import Frame, turn
from corobeam.structure.prismatic import times
from corobeam.structure.sparse import Batch

# Axes are the same if the square of the angle between them is below this.
_PARALLEL = 1e-13


class ReleasedAxes:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        #: Freedoms that lie along such an axis, and those that have a part along an oblique one.
        self.whole, self.partly = np.zeros((2, frame.fixed.size), bool)
        if not (frame.joints and frame.model.in_space):
            return
        prisms = frame.prisms
        joined = np.repeat(~prisms.hinged[..., None], 3, axis=2)
        joined[..., 0] = ~prisms.truss[:, None]
        for member, stiffness in frame.joints.items():
            joined[member] &= stiffness[:, 3:] > 0
        # The torsion of a hinged member does not count: it may spin with the joint.
        free = self._normal_to(joined & ~prisms.hinged[..., None])
        whole = np.einsum("nii->ni", free) > 1 - _PARALLEL
        oblique = ~whole & (np.einsum("nii->ni", free) > _PARALLEL)
        self.whole.reshape(-1, 6)[:, 3:], self.partly.reshape(-1, 6)[:, 3:] = whole, oblique
        pairs = oblique[:, :, None] & oblique[:, None]
        self._free, self._idle = free * pairs, self._normal_to(joined) * pairs

    def _normal_to(self, joined: Flags) -> Floats:
        """For each node, the projector onto what neither these axes nor its support hold."""
        frame = self._frame
        axes = turn(frame.prisms.axes[:, None].repeat(2, axis=1), -frame.angle[frame.ends, None])
        held = np.eye(3) * (frame.fixed | (frame.springs > 0))[:, None, 3:]
        np.add.at(held, frame.ends, axes.mT @ (axes * joined[..., None]))
        values, vectors = np.linalg.eigh(held)
        return np.asarray((vectors * (values < _PARALLEL)[:, None]) @ vectors.mT)

    def springs(self, diagonal: Floats) -> list[Batch]:
        """Springs about the oblique axes, for the factorisation alone. They change no force."""
        if not self.partly.any():
            return []
        nodes = np.unique(np.flatnonzero(self.partly) // 6)
        dofs = 6 * nodes[:, None] + np.arange(3, 6)
        size = diagonal[dofs].sum(axis=1)[:, None, None]
        return [(dofs, size * (self._idle + STEADYING * self._free)[nodes])]

    def without(self, u: Floats) -> Floats:
        """The displacements, less their rotations about the oblique axes."""
        if self.partly.any():
            u = u.copy()
            rotations = u.reshape(-1, 6)[:, 3:]
            rotations -= times(self._free, rotations)
        return u
