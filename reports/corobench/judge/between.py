"""Where a curve may lie between the points at which it is known.

Points are complex numbers x + iy, with both axes scaled alike.
"""

import math
from collections.abc import Iterable

import numpy as np
from numpy.polynomial import Polynomial

from corobench.judge.polyline import Plane
from corobench.series import Floats

# A neighbour nearer than this share of a chord shows its own rounding, and not a direction.
_NEAREST = 0.25
# Where there is no other, one as near as this must do.
_NEAREST_OF_ALL = 0.002
_MOST_NEIGHBOURS = 100
# The slope that stands for a right angle or worse.
_STEEPEST = 6.0
# A chord of this share of the range, with a turn of this slope at an end, may skip a whole wave.
_LONG, _SHARP = 0.12, 0.1
# A corner meets the bound exactly, and the bound is taken square to the chord.
_MARGIN = 1.5
# A parabola through three points falls short of a corner between two of them by this factor.
_CORNER = 4.0


def turns(points: Plane, row: int, nearest: float = _NEAREST) -> list[tuple[float, float] | None]:
    """At each end of a chord: the slope off it at which the curve arrives, and from how far.

    A slope is positive if the curve, carried straight on, would pass to the chord's left.
    """
    start, chord = points[row], points[row + 1] - points[row]
    before = (points[max(row - _MOST_NEIGHBOURS, 0) : row][::-1] - start) / chord
    after = (1 - (points[row + 2 :][:_MOST_NEIGHBOURS] - start) / chord).conj()
    return [_turn(before.tolist(), nearest), _turn(after.tolist(), nearest)]


def _turn(neighbours: Iterable[complex], nearest: float) -> tuple[float, float] | None:
    for it in neighbours:
        if abs(it) >= nearest:
            return -it.imag / max(-it.real, abs(it.imag) / _STEEPEST, 1e-9), max(-it.real, 0.0)
    return None


def bow(points: Plane, place: float) -> tuple[float, float]:
    """The least and the greatest distance of the curve to the left of its chord, at a place.

    A curve that bends one way lies between its chord and its neighbours carried straight on.
    Where the bend changes sense, twice the bow of the parabola through each neighbour is allowed.
    """
    row, share = int(place), place % 1
    if not share or not (length := abs(points[row + 1] - points[row])):
        return 0.0, 0.0
    sides = list(zip(turns(points, row), (share, 1 - share), strict=True))
    known = [(*turn, along) for turn, along in sides if turn]
    if not known or (length > _LONG and _has_a_sharp_end(points, row)):
        return -math.inf, math.inf
    bows = [0.0, *(2 * slope * share * (1 - share) / (1 + far) for slope, far, _ in known)]
    carried = [slope * along for slope, _, along in known]
    if min(carried) * max(carried) > 0:
        bows.append(_MARGIN * min(carried, key=abs))
    # Where the turns are sharp, the neighbours do not even show which way it bends.
    unseen = min(max(slope**2 for slope, *_ in known), 1.0) * share * (1 - share)
    return length * (min(bows) - unseen), length * (max(bows) + unseen)


def _has_a_sharp_end(points: Plane, row: int) -> bool:
    """Past a knee, one step may be far longer than all of the path before it."""
    ends = zip(turns(points, row), turns(points, row, _NEAREST_OF_ALL), strict=True)
    return any(abs(turn[0]) > _SHARP for far, near in ends if (turn := far or near))


def summit(along: Floats, heights: Floats, row: int) -> tuple[float, float, float]:
    """How much higher than its highest row a curve may go, and between which places it does."""
    distinct = np.flatnonzero(np.diff(along, prepend=-np.inf) > 0)
    middle = int(np.searchsorted(distinct, row, "right")) - 1
    if not 0 < middle < len(distinct) - 1:
        return 0.0, along[row], along[row]
    t, h = along[distinct] - along[row], heights[distinct] - heights[row]
    first, last = t[middle - 1], t[middle + 1]
    gain, offsets = 0.0, [0.0]
    for before, after in ((1, 1), (2, 1), (1, 2)):
        window = slice(max(middle - before, 0), middle + after + 1)
        fit, _ = Polynomial.fit(t[window], h[window], len(t[window]) - 1, full=True)
        flat = [it.real for it in fit.deriv().roots() if not it.imag and first < it.real < last]
        top = max([0.0, *flat], key=fit)
        gain, offsets = max(gain, float(fit(top))), [*offsets, float(top)]
    low, high = np.clip([_CORNER * min(offsets), _CORNER * max(offsets)], first, last)
    return _CORNER * gain, along[row] + low, along[row] + high
