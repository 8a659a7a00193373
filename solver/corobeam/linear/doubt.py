"""Judging a solution's forces where they act, so that a large load elsewhere hides nothing.

A node is in doubt by what is out of balance there, and by what round-off can lock into its members.
Every size here is a force: a moment counts as the force that exerts it across the whole frame.
"""

from functools import reduce

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.structure.frame import Frame
from corobeam.structure.sparse import sums

#: The share of a displacement or a force that round-off may decide.
MOST_BLUR = 1e-3
#: The share of the frame's largest force below which round-off may be all there is.
NOISE = 1e-11
# Refinement has stalled if it leaves more than this share of a node's forces out of balance.
_BALANCED = 1e-9
# A member surely carries something if its doubt is a smaller share of its force than this.
_SURE = 1e-5


def levers(frame: Frame, nodes: int) -> Floats:
    """What to divide the force on each freedom of so many nodes by."""
    return np.tile(np.where(frame.freedoms >= 3, frame.size, 1.0), nodes)


def sizes(frame: Frame, forces: Floats, ends: int = 1) -> Floats:
    """The largest force on each node, or on the two `ends` of each member."""
    lever = levers(frame, ends)
    return np.asarray(reduce(np.maximum, np.abs(forces.reshape(-1, len(lever)) / lever).T))


class Doubt:
    """Of a solution with these sizes: of each member's forces, and of what acts on each node."""

    def __init__(self, frame: Frame, members: Floats, loads: Floats, residual: Floats) -> None:
        self._ends, self._members, self._loaded = frame.ends, members, loads > 0
        self._carried = np.maximum(loads, self._at_nodes(members) / 2)
        self._residual = residual + 1e-16 * self._carried
        self._largest = max(members.max(), loads.max())

    def _at_nodes(self, of_members: Floats) -> Floats:
        return sums(self._ends, of_members.repeat(2), len(self._loaded))

    def _beyond(self, locked_in: Floats, carried: Floats, terms: Floats) -> Flags:
        floor = NOISE * self._largest
        # A short member's shear is the small difference of its moments, and has their round-off.
        rounding = np.minimum(1e-15 * terms, MOST_BLUR / 2 * self._carried)
        unbalanced = self._residual > _BALANCED * self._carried + rounding + floor
        return np.asarray(unbalanced | (locked_in > MOST_BLUR * carried + floor))

    def is_small(self, locked_in: Floats) -> bool:
        """Whether every node would pass, even with this much locked into its members."""
        return not self._beyond(locked_in, self._carried, self._carried).any()

    def nodes(self, locked_in: Floats, terms: Floats) -> Flags:
        """Those whose forces round-off may decide, given what it can lock into each member.

        At a node that may carry nothing, that is judged by the frame's largest force.
        `terms` are the sizes of all that was added up at each node.
        """
        doubt = locked_in + self._residual[self._ends].max(axis=1)
        sure = doubt < _SURE * self._members
        sure &= self._members > NOISE * self._largest
        carries = self._loaded | (self._at_nodes(sure * 1.0) > 0)
        carried = np.where(carries, self._carried, self._largest)
        return self._beyond(self._at_nodes(locked_in) / 2, carried, terms)
