"""The data of SVG paths, with no more bytes than can be seen. A report has a thousand figures."""

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray

#: Points x + iy.
Plane = NDArray[np.complex128]
POINTS = 72  # to the inch
#: In points. A tenth of one is an eighth of a pixel.
_UNSEEN = 0.05
_TRIANGLE, _SQUARE = np.array([-1j, -1 + 1j, 1 + 1j]), np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
_PLUS = np.outer([1, 1j, -1, -1j], [3 - 1j, 3 + 1j, 1 + 1j]).ravel() / 3
#: The corners of each marker, for a size of 2.
_MARKERS = {
    "square": _SQUARE,
    "diamond": _SQUARE * 1j**0.5,
    "up": _TRIANGLE,
    "down": -_TRIANGLE,
    "left": -1j * _TRIANGLE,
    "right": 1j * _TRIANGLE,
    "plus": _PLUS,
    "cross": 1.05 * _PLUS * 1j**0.5,
    "pentagon": -1j * np.exp(0.4j * np.pi * np.arange(5)),
}


def polyline(points: Plane) -> str:
    """The data of a path through the points, without those that lie in line."""
    return _joined(_cleaned(points)[0] if len(points) > 5 else points)


def clipped(points: Plane, edges: tuple[float, float, float, float]) -> str:
    """As `polyline`, for the parts that are finite and within the left, top, right and bottom."""
    kept, starts = _cleaned(points, edges)
    return "".join(_joined(it) for it in np.split(kept, starts) if len(it) > 1)


def _cleaned(
    points: Plane, edges: tuple[float, float, float, float] | None = None
) -> tuple[Plane, NDArray[np.intp]]:
    """The points that can be seen, and those at which a part starts."""
    path = Path(np.column_stack([points.real, points.imag]))
    path.should_simplify, path.simplify_threshold = True, _UNSEEN
    path = path.cleaned(remove_nans=bool(edges), clip=edges, simplify=True)
    return np.asarray(path.vertices)[:-1] @ [1, 1j], np.flatnonzero(path.codes == Path.MOVETO)


def _joined(points: Plane) -> str:
    first, *steps = _steps(points)
    return f"M{_numbers([first])}l{_numbers([it for it in steps if it] or [0j])}"


def marker(shape: str, size: float) -> str:
    """The data of a closed path round the origin."""
    r = size / 2
    if shape == "circle":
        return f"M{r:g} 0A{r:g} {r:g} 0 0 0-{r:g} 0A{r:g} {r:g} 0 0 0 {r:g} 0z"
    return "M" + " ".join(f"{it.real:z.2f} {it.imag:z.2f}" for it in r * _MARKERS[shape]) + "z"


def dots(points: Plane) -> str:
    """The data of a path whose round caps are dots."""
    return "".join(f"m{_numbers([it])}h0" for it in _steps(points))


def _steps(points: Plane) -> list[complex]:
    """From each point to the next, in tenths. Rounding comes first, so that it does not add up."""
    rounded: list[complex] = (10 * points).round().tolist()
    return [b - a for a, b in zip([0j, *rounded], rounded, strict=False)]


def _numbers(tenths: list[complex]) -> str:
    text = " ".join(f"{it.real / 10 + 0:g} {it.imag / 10 + 0:g}" for it in tenths)
    return text.replace("-0.", "-.").replace(" 0.", " .").replace(" -", "-")
