"""What an error is a share of: the largest translation, rotation, force or moment."""

from typing import NamedTuple

import numpy as np

from corobeam.arcs.straightened import Straightened
from corobeam.arrays import Floats
from corobeam.model.model import Model

_FIELDS = (
    "ux uy uz axial_displacement deflection deflection_y deflection_z",
    "rx ry rz rotation rotation_y rotation_z",
    "fx fy fz N V Vy Vz",
    "mx my mz T M My Mz",
)
#: Each field's row in an array of scales.
KINDS = {field: kind for kind, fields in enumerate(_FIELDS) for field in fields.split()}
# A kind of result counts as at least this share of its counterpart (moments of forces, rotations
# of translations, and the reverse), so that one which is nil but for round-off is not compared.
_NEGLIGIBLE = 0.01
# A frame that is free to expand or to settle has only round-off for forces. They then count as at
# least this share of what its movement would bring in its stiffest member.
_UNSTRAINED = 1e-9


class Answer(NamedTuple):
    value: float
    #: The largest result of its kind. On a path, that is up to there.
    scale: float


class Gap(NamedTuple):
    """A mesh's answer, beside that of an infinitely fine one."""

    name: str
    value: float
    limit: Answer

    @property
    def error(self) -> float:
        return abs(self.value - self.limit.value) / (self.limit.scale or 1.0)


def floored(largest: Floats, model: Model) -> Floats:
    """The scales (4, states) of translations, rotations, forces and moments, from the largest."""
    frame = Straightened(model).frame
    size, prisms = frame.size, frame.prisms
    counterparts = largest[[1, 0, 3, 2]] * np.array([[size], [1 / size], [1 / size], [size]])
    scales: Floats = np.maximum(largest, _NEGLIGIBLE * counterparts)
    if frame.settlement.any() or any(it.temperature or it.misfit for it in model.loads):
        stiffness = np.max(1 / (prisms.axial * prisms.length))
        scales[2:] = np.maximum(scales[2:], _UNSTRAINED * stiffness * scales[0] * [[1], [size]])
    return scales
