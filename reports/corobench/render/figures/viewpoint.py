"""From where a frame in space is seen."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from corobeam import Model
from corobench.render.figures.sketch import Y_UP, Z_UP
from corobench.render.figures.svg import Plane
from corobench.series import Floats

# In degrees. The first is near that of the model's drawing. None lines up a regular polygon.
_AZIMUTHS = (37, 22, 52, 68, -37, -52, -22)
_ELEVATIONS = (24, 38)
# Another view must be this much better than the first.
_BETTER = 1.1


def upright(model: Model) -> Floats:
    """With z up if the frame stands on a level of z, or else if that is how it is loaded."""
    if not model.in_space:
        return Y_UP
    nodes = np.array(list(model.nodes.values()))
    feet = np.reshape([model.nodes[it] for it in model.supports], (-1, 3))
    _, on_y, on_z = (feet - nodes.min(axis=0) < 1e-6 * np.ptp(nodes, axis=0)).all(axis=0)
    if len(feet) > 1 and on_y != on_z:
        return Z_UP if on_z else Y_UP
    forces = np.zeros(3)
    for load in model.loads:
        if load.gravity:
            return Z_UP if np.abs(load.gravity).argmax() == 2 else Y_UP
        if load.q is None:
            forces += np.abs(load.forces[:3]) * (load.axes != "member")
        elif load.member is not None and load.direction in "xyz":
            length = model.centre_line(load.member).length
            forces["xyz".index(load.direction)] += length * max(
                abs(q) for _, q in load.profile(length)
            )
    return Z_UP if forces[2] > forces[:2].sum() else Y_UP


@dataclass(frozen=True)
class Viewpoint:
    """A parallel projection. Angles are in degrees, from the front and from the level."""

    upright: Floats
    azimuth: float
    elevation: float

    @property
    def axes(self) -> Plane:
        """Where a unit step along each global axis goes on the page."""
        a, e = np.radians([self.azimuth, self.elevation])
        right, near = np.array([np.cos(a), 0, -np.sin(a)]), np.array([np.sin(a), 0, np.cos(a)])
        return np.asarray((right + 1j * (np.cos(e) * Y_UP[1] - np.sin(e) * near)) @ self.upright)

    @classmethod
    def best(cls, model: Model, tangents: Floats, moves: Floats) -> Self:
        """That which shortens the members least, and shows most of their movement across them.

        Both arrays are (states, places, 3).
        """

        def merit(view: Self) -> float:
            along = tangents @ view.axes
            across = np.imag(moves @ view.axes * np.exp(-1j * np.angle(along)))
            return float(np.sqrt(np.mean(across**2) * np.quantile(np.abs(along), 0.2)))

        up = upright(model)
        first, *others = (cls(up, *it) for it in product(_AZIMUTHS, _ELEVATIONS))
        other = max(others, key=merit)
        return other if merit(other) > _BETTER * merit(first) else first
