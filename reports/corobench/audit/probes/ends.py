"""A specimen in the solver's co-rotational wrapper, moved by its ends.

A plane specimen is one in space that lies in z = 0, turns about z, and has half the freedoms.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

import corobeam
from corobench.audit.probes.specimen import Specimen
from corobench.subjects.plug_ins.guard import Floats, Response

_DIRECTIONS = np.radians([0, 37, 90, 151, 180, 222, 270, 328])
_Z, _SKEW = np.array([0.0, 0.0, 1.0]), np.array([2, -3, 6]) / 7
_FORCES = [f"{kind}{axis}{end}" for end in "₁₂" for kind in "FM" for axis in "xyz"]
_IN_A_PLANE = {0: "Fx₁", 1: "Fy₁", 5: "M₁", 6: "Fx₂", 7: "Fy₂", 11: "M₂"}
#: The freedom that makes each basic deformation.
_DEFORMING = [6, 5, 11, 9, 4, 10]


@dataclass(frozen=True)
class Ends:
    it: Specimen
    #: (n, 3, 3): the rows are each element's x, y and z.
    axes: Floats
    #: What it is turned about.
    axis: Floats
    #: Which of the twelve freedoms it has, each with the name of its force.
    kept: dict[int, str]

    @classmethod
    def of(cls, it: Specimen) -> Self:
        count = len(it.units)
        if it.rig.in_space:
            turns = np.random.RandomState(0).uniform(-2, 2, (count, 3))
            return cls(it, _rotation(turns), _SKEW, dict(enumerate(_FORCES)))
        return cls(it, _rotation(np.outer(np.resize(_DIRECTIONS, count), _Z)), _Z, _IN_A_PLANE)

    def force(self, index: int) -> str:
        return [*self.kept.values()][index]

    @property
    def are_moments(self) -> list[bool]:
        return [index % 6 > 2 for index in self.kept]

    @property
    def units(self) -> Floats:
        return np.where(self.are_moments, self.it.units[:, 1:2], self.it.units[:, :1])

    @property
    def _chords(self) -> Floats:
        return np.asarray(self.it.element.lengths[:, None] * self.axes[:, 0])

    def respond(self, u: Floats, state: Floats) -> Response:
        if self.it.rig.in_space:
            return corobeam.end_response(self.it.element, self._chords, u, state, self.axes[:, 1])
        return corobeam.end_response(self.it.element, self._chords[:, :2], u, state)

    def displaced(self, q: Floats, angle: float = 0.0) -> Floats:
        """Displacements that deform each element by about q, and turn it about its first node."""
        local, turn = np.zeros((len(q), 12)), _rotation(angle * self.axis)
        local[:, _DEFORMING[: q.shape[1]]] = q
        u = local.reshape(-1, 4, 3) @ self.axes
        u[:, 2] = (self._chords @ turn - self._chords) + u[:, 2] @ turn
        if self.it.rig.in_space and q.any():
            u[:, 1::2] = _composed(angle * self.axis, u[:, 1::2])
        else:  # Turns about one axis add up, through any number of whole ones.
            u[:, 1::2] += angle * self.axis
        return self._own(u)

    def shifted(self, by: Floats) -> Floats:
        """The displacements of a translation by this many of each element's lengths."""
        return self._own(self.it.element.lengths[:, None, None] * np.outer([1, 0, 1, 0], by))

    def turned(self, values: Floats, angle: float) -> Floats:
        """Displacements or forces, as vectors that are turned by this angle."""
        vectors = np.zeros((len(values), 12))
        vectors[:, [*self.kept]] = values
        return self._own(vectors.reshape(-1, 4, 3) @ _rotation(angle * self.axis))

    def built_at(self, angle: float) -> Self:
        return replace(self, axes=self.axes @ _rotation(angle * self.axis))

    def reversed(self) -> Self:
        return replace(self, axes=self.axes * [[-1], [1], [-1]])

    def _own(self, vectors: Floats) -> Floats:
        return vectors.reshape(-1, 12)[:, [*self.kept]]


def _rotation(vectors: Floats) -> Floats:
    """By Rodrigues's formula. Its rows are x, y and z when turned, so a row v turns into v @ it."""
    angle = np.linalg.norm(vectors, axis=-1)[..., None, None]
    W = np.cross(vectors[..., None, :], np.eye(3)) / np.where(angle, angle, 1)
    return np.asarray(np.eye(3) + np.sin(angle) * W + (1 - np.cos(angle)) * W @ W)


def _composed(turn: Floats, vectors: Floats) -> Floats:
    from scipy.spatial.transform import Rotation  # A plane element's audit does without it.

    both = Rotation.from_rotvec(turn) * Rotation.from_rotvec(vectors.reshape(-1, 3))
    return np.asarray(both.as_rotvec()).reshape(vectors.shape)
