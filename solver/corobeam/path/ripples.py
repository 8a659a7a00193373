"""Telling a plastic frame's peaks from the ripples that single fibres make as they yield."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from corobeam.arrays import Floats
from corobeam.result import CriticalPoint

# A peak counts once the load has fallen back from it by this share of the largest load so far.
# The deepest ripple measured on the classic frames is 0.6 %, and the shallowest snap 7.7 %.
RIPPLE = 0.01
# The load on a perfectly plastic plateau wanders by less than this share, with no peak.
_PLATEAU = 1e-7


def true_limits(
    points: list[CriticalPoint], load_factor: Floats, stage_ends: list[int]
) -> list[CriticalPoint]:
    """The critical points, less the limit points that are ripples."""
    kept = {index for index, point in enumerate(points) if point.kind == "bifurcation"}
    for first, last in pairwise(sorted({0, *stage_ends, len(load_factor) - 1})):
        limits = [
            index
            for index, point in enumerate(points)
            if point.kind == "limit" and first < point.step <= last
        ]
        # One that ends the path, as under load control, counts however flat the path was before it.
        if limits and points[limits[0]].step == len(load_factor) - 1:
            kept.add(limits[0])
        for peak in _peaks(load_factor, first, last) if limits else ():
            nearest = min(limits, key=lambda index: abs(points[index].step - peak))
            if peak < last or points[nearest].step == last:
                kept.add(nearest)
    return [point for index, point in enumerate(points) if index in kept]


def _peaks(load_factor: Floats, first: int, last: int) -> Iterator[int]:
    """Each extreme that the load falls back from, and the one that stands when the stage ends."""
    largest = np.maximum.accumulate(np.abs(load_factor))
    depth = RIPPLE * largest
    sense, best = np.sign(load_factor[first + 1] - load_factor[first]), first
    for index in range(first + 1, last + 1):
        gain = sense * (load_factor[index] - load_factor[best])
        if gain < -depth[index]:
            yield best
            sense, best = -sense, index
        elif gain > 0:
            best = index
    if best == last or abs(load_factor[best] - load_factor[last]) > _PLATEAU * largest[last]:
        yield best
