"""Lines on the page, through points x + iy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from corobench.render.figures.svg import Plane
from corobench.series import Floats


def unit(vectors: ArrayLike) -> Plane:
    """A vector of no length points to the right."""
    return np.asarray(np.exp(1j * np.angle(np.asarray(vectors, complex))))


def walked(line: Plane) -> Floats:
    """The distance to each point of a line."""
    return np.append(0, np.cumsum(np.abs(np.diff(line))))


def evenly(x: Floats, y: Floats, count: int) -> NDArray[np.intp]:
    """The indices of at most that many points, about evenly spaced along a plotted curve."""
    along = walked(np.asarray(x / (np.ptp(x) or 1) + 1j * y / (np.ptp(y) or 1), complex))
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))
