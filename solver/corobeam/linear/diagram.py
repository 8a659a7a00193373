"""Forces, deflections and stresses along one member, as piecewise polynomials."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from corobeam.arrays import Floats
from corobeam.files.faults import suggest
from corobeam.linear.curves import Curves, OuterStress
from corobeam.linear.stack import Stack

Field = PPoly | OuterStress[PPoly]


@dataclass(frozen=True)
class Diagram:
    """The results along a member. Distances run from its first node, before any strain."""

    length: float
    #: The member's x, y and z axes, as rows in global axes.
    axes: Floats
    #: The ends, and where the loads change. A field may have more pieces, and jumps only here.
    _breaks: Floats
    _fields: Mapping[str, Field]
    #: The share of a field below which its values cannot be told apart.
    _noise: float = 0.0
    #: The length in which the fields take distances, lest high powers overflow. A power of 2.
    _unit: float = 1.0
    #: On a path in space, the rotation vector's x component. An arc needs it to turn the others.
    _twist: PPoly | None = None

    @property
    def fields(self) -> tuple[str, ...]:
        """The names that `at`, `sample` and `extremes` take for this member."""
        return tuple(self._fields)

    def _field(self, name: str) -> Field:
        if name not in self._fields:
            raise KeyError(f"this member has no {name!r}; {suggest(name, self._fields)}")
        return self._fields[name]

    def at(self, field: str, x: ArrayLike) -> Floats:
        """The value at distances x. At a point load it is the value just beyond the load."""
        x = np.asarray(x, float)
        if not np.all((x >= 0) & (x <= self.length * (1 + 1e-6))):
            raise ValueError(f"distances along this member run from 0 to {self.length:.9g}")
        return np.asarray(self._field(field)(np.minimum(x, self.length) / self._unit), float)

    def sample(self, field: str, count: int = 21) -> tuple[Floats, Floats]:
        """About `count` distances with their values, and both sides of every jump."""
        x = Stack(np.array([self.length]), self._breaks[None], {}).samples(count).imag.copy()
        return x, self.at(field, x)

    def extremes(self, field: str) -> tuple[tuple[float, float], tuple[float, float]]:
        """The (distance, value) of the least value, and of the greatest."""
        least, greatest = self._stack(field).extremes(field)[0].tolist()
        return (least[0], least[1]), (greatest[0], greatest[1])

    def _stack(self, *fields: str) -> Stack:
        """Of this member alone, by default with all of its fields."""
        curves = {name: _stacked(self._field(name)) for name in fields or self._fields}
        return Stack(np.array([self.length]), self._breaks[None], curves, self._noise, self._unit)


def _stacked(field: Field) -> Curves | OuterStress[Curves]:
    if isinstance(field, PPoly):
        return Curves.of(field)
    mean, about_z, about_y = map(Curves.of, (field.mean, field.about_z, field.about_y))
    return OuterStress(mean, about_z, about_y, field.round, field.sign)


def without_stresses(diagram: Diagram) -> Diagram:
    kept = {name: field for name, field in diagram._fields.items() if "stress" not in name}
    return replace(diagram, _fields=kept)
