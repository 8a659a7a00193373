"""Judging the path against the reference: how far it strays between the reference's points."""

from collections.abc import Sequence

import numpy as np

from corobench.judge import between, polyline
from corobench.judge.polyline import Plane
from corobench.series import Floats

# Across a longer gap, or one at which it turns more steeply, a reference may have left out a
# whole loop, and says nothing.
_LONGEST_GAP, _STEEPEST_TURN = 0.3, 1.0
# Even in line with its neighbours, a gap may hide a wave of this share of its length.
_LEAST_BOW = 0.25


def stray(points: Plane, places: Floats, path: Plane, ends: Sequence[int]) -> tuple[float, int]:
    """The furthest that a vertex lies outside the corridor of the points, and which vertex.

    `places` are where the points meet the path. At `ends` a stage ends, and the path may turn back.
    """
    order = np.argsort(places, kind="stable")
    points, places = points[order], places[order]
    worst, vertex = 0.0, 0
    for gap in np.flatnonzero(np.ceil(places[1:]) > np.floor(places[:-1]) + 1).tolist():
        first, last = int(places[gap]) + 1, int(np.ceil(places[gap + 1]))
        length = abs(points[gap + 1] - points[gap])
        if not 0 < length <= _LONGEST_GAP or any(first <= end < last for end in ends):
            continue
        turns = between.turns(points, gap)
        slope = max(abs(it[0]) if it else _STEEPEST_TURN for it in turns)
        if any(turns) and slope <= _STEEPEST_TURN:
            outside = polyline.distances(path[first:last], points[gap], points[gap + 1])
            outside -= length * max(slope, _LEAST_BOW)
            if outside.max() > worst:
                worst, vertex = float(outside.max()), first + int(outside.argmax())
    return worst, vertex
