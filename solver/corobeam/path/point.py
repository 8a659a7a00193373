"""A converged state, and the quantities that can be read off one."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.errors import Rejected
from corobeam.path.blocks import Blocks, History
from corobeam.structure.mesh import Mesh


class Suspect(Rejected):
    """The inertia changed with no limit point: a bifurcation, or a jump to another branch."""


class Stopped(Exception):
    """The path cannot go on. The message says why."""


@dataclass(slots=True)
class Point:
    """Stepping on from a point is what commits its history. No step changes a point."""

    u: Floats
    load_factor: float
    history: History
    #: The history of the point from which this one was reached.
    committed: History
    end_forces: Floats
    #: The path's direction (du/ds, dλ/ds), with |du/ds| = 1.
    heading: Floats
    climb: float
    stiffness: Floats
    negative_pivots: int
    #: Bergan's k = P·δu_T / δu_T·δu_T.
    current_stiffness: float
    blocks: Blocks
    iterations: int = 1
    #: The largest |u|, |λ| and force so far, by which errors are measured.
    reach: float = 0.0
    peak: float = 0.0
    force: float = 0.0
    #: False where the tangent does not tell how the path goes on: at a corner.
    smooth: bool = True

    @property
    def orientation(self) -> bool:
        """The sign of det [K, −P; du/ds, dλ/ds], which is that of det K times dλ/ds."""
        return (math.copysign(1, self.climb) > 0) == (self.negative_pivots % 2 == 0)

    @property
    def yielding(self) -> Flags:
        return self.blocks.yielding(self.history, self.committed)

    @property
    def nbytes(self) -> int:
        arrays = self.u, self.heading, self.end_forces, self.stiffness, *self.history
        return sum(it.nbytes for it in arrays)

    def ahead(self, distance: float) -> tuple[Floats, float]:
        """u and λ along the tangent."""
        return self.u + distance * self.heading, self.load_factor + distance * self.climb

    def oriented(self, orientation: bool) -> Self:
        return self if self.orientation == orientation else self.reversed()

    def reversed(self) -> Self:
        return replace(self, heading=-self.heading, climb=-self.climb)


@dataclass(frozen=True)
class Critical:
    point: Point
    kind: Literal["limit", "bifurcation"]
    mode: Floats


@dataclass(frozen=True)
class Gauge:
    """A quantity that is linear in the state: row·u + share λ."""

    name: str
    row: Floats
    share: float
    #: For a displacement, what counts as large: the frame's size, or one radian.
    unit: float = 1.0
    #: The row's two entries that may not be zero, as (index, factor, index, factor).
    terms: tuple[int, float, int, float] = (0, 0.0, 0, 0.0)

    @classmethod
    def of(cls, mesh: Mesh, name: str, reading: bool = True) -> Self:
        """For "load_factor", or for "NODE.ux" and its like, in global axes.

        A rotation in space is its `reading`, or else its part of the node's quaternion.
        """
        row = np.zeros(mesh.size)
        if name == "load_factor":
            return cls(name, row, 1.0)
        node, _, freedom = name.rpartition(".")
        index = mesh.frame.nodes[node]
        cos, sin = math.cos(mesh.angle[index]), math.sin(mesh.angle[index])
        places = mesh.read[index] if reading else mesh.per_point * index + np.arange(mesh.per_point)
        column = mesh.frame.model.freedoms.index(freedom)
        i = int(places[column - column % 3])
        j = i + (2 if freedom[1] == "z" else 1)
        row[i], row[j] = a, b = {"x": (cos, -sin), "y": (sin, cos), "z": (0.0, 1.0)}[freedom[1]]
        return cls(name, row, 0.0, 1.0 if freedom[0] == "r" else mesh.frame.size, (i, a, j, b))

    def _of(self, u: Floats) -> float:
        i, a, j, b = self.terms
        return a * u.item(i) + b * u.item(j)

    def value(self, point: Point) -> float:
        return point.load_factor if self.share else self._of(point.u)

    def rate(self, point: Point) -> float:
        return point.climb if self.share else self._of(point.heading)

    def turns(self, here: Point, there: Point) -> bool:
        return self.rate(here) * self.rate(there) < 0

    def snap(self, point: Point, goal: float) -> Point:
        """The point with the round-off taken out of this quantity."""
        if self.share:
            return replace(point, load_factor=goal)
        return replace(point, u=point.u + self.row * (goal - self.value(point)))
