"""Matching points to a polyline that may double back in both x and y.

Points and vertices are complex numbers x + iy. A place on the polyline is a fractional index.
"""

import math

import numpy as np
from numpy.typing import NDArray

from corobench.series import Floats

Plane = NDArray[np.complex128]
_Segments = list[tuple[complex, complex, float]]


def plane(x: Floats, y: Floats, width: float, height: float) -> Plane:
    return np.asarray(x / width + 1j * y / height, complex)


def distances(points: Plane, start: complex, end: complex) -> Floats:
    """From one segment."""
    shares = ((points - start) / (end - start)).real.clip(0, 1)
    return np.asarray(np.abs(points - start - shares * (end - start)))


def at(path: Plane, places: Floats) -> Plane:
    return np.interp(places, np.arange(len(path)), path)


def nearest(points: Plane, path: Plane) -> Floats:
    """The place of each point's nearest one."""
    closest = _Closest(path)
    return np.array([closest(point, 0.0, len(path) - 1.0) for point in points.tolist()])


def in_order(points: Plane, path: Plane) -> Floats:
    """Places that never go backwards, and that make the largest distance as small as can be.

    Whether a distance can be met is found by a single walk along the path, in which each point
    takes the earliest place that is near enough. Bisection then finds the least such distance.
    """
    if len(path) < 2:
        return np.zeros(len(points))
    forwards, targets = _segments(path), points.tolist()
    low, high = 0.0, 1.001 * float(np.abs(points - path[0]).max()) + 1e-300
    earliest = [0.0] * len(targets)
    for _ in range(200):
        if high - low <= 1e-7 * high + 1e-15:
            break
        middle = (low + high) / 2
        if places := _walk(targets, forwards, middle):
            high, earliest = middle, places
        else:
            low = middle
    # Each point now moves to its nearest place, as far as that leaves room for those after it.
    from_end = _walk(targets[::-1], _segments(path[::-1]), high * (1 + 1e-9) + 1e-14)
    latest = [len(path) - 1 - place for place in from_end[::-1]] or earliest
    closest, place, matched = _Closest(path), 0.0, []
    for point, first, last in zip(targets, earliest, latest, strict=True):
        start = max(first, place)
        place = closest(point, start, max(start, last))
        matched.append(place)
    return np.array(matched)


def _segments(path: Plane) -> _Segments:
    """Each segment's start, the rotation that lays it along x, and its length."""
    steps = np.diff(path)
    turns = np.exp(-1j * np.angle(steps))
    return list(zip(path[:-1].tolist(), turns.tolist(), np.abs(steps).tolist(), strict=True))


def _walk(points: list[complex], segments: _Segments, radius: float) -> list[float]:
    """The earliest places in order that are within the radius, or nothing if there are none."""
    places, index, along = [], 0, 0.0
    for point in points:
        while True:
            start, turn, length = segments[index]
            offset = (point - start) * turn
            if abs(offset.imag) <= radius:
                half = math.sqrt((radius - offset.imag) * (radius + offset.imag))
                first = max(along, offset.real - half)
                if first <= min(length, offset.real + half):
                    break
            index, along = index + 1, 0.0
            if index == len(segments):
                return []
        along = first
        places.append(index + (along / length if length else 0.0))
    return places


class _Closest:
    """The place nearest to a point, between two places."""

    def __init__(self, path: Plane) -> None:
        self._starts, self._steps = path, np.append(np.diff(path), 0)
        squared = np.abs(self._steps) ** 2
        self._inverse = self._steps.conj() / np.where(squared > 1e-300, squared, 1.0)

    def __call__(self, point: complex, first: float, last: float) -> float:
        rows = slice(int(first), int(last) + 1)
        offsets = point - self._starts[rows]
        shares = (offsets * self._inverse[rows]).real.clip(0, 1)
        shares[-1] = min(shares[-1], last % 1)
        shares[0] = max(shares[0], first % 1)
        misses = offsets - shares * self._steps[rows]
        best = int(np.argmin(misses.real**2 + misses.imag**2))
        return rows.start + best + float(shares[best])
