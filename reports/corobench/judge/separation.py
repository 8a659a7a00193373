"""How far apart two computed paths lie, all along their length."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from corobench.judge import polyline
from corobench.judge.polyline import Plane
from corobench.series import Floats

#: A smaller share of the range may be only the error of interpolating between steps.
RESOLUTION = 1e-4
# A step is cut into this many pieces, or into fewer if that would give a path more than so many.
_PIECES, _MOST_PIECES = 8, 4000
Path = tuple[Floats, Floats]


@dataclass(frozen=True)
class Separation:
    #: Places on the base path, as shares of its length.
    along: Floats
    #: The other path's distance at each, with each axis scaled by the base path's range.
    distances: Floats

    @property
    def largest(self) -> float:
        return float(self.distances.max())


def separation(path: Path, base: Path) -> Separation:
    """Each path's points are matched in order to the other, so that neither can hide a loop.

    Two paths that stop at the same deflection on a steep branch stop at very different loads,
    though they coincide. So what one runs on past the end of the other does not count.
    """
    ours, theirs = (_distinct(polyline.plane(*it, *_ranges(base))) for it in (path, base))
    pieces = max(1, min(_PIECES, _MOST_PIECES // min(len(ours), len(theirs))))
    our_line, their_line = _smooth(ours, pieces), _smooth(theirs, pieces)
    our_match, their_match = _matcher(ours, their_line), _matcher(theirs, our_line)
    (places, away), (back, home) = our_match(len(ours)), their_match(len(theirs))
    if away.max() <= home.max():  # Ours can be followed to its end.
        back, home = their_match(int(places[-1] / pieces) + 1)
    else:
        places, away = our_match(int(back[-1] / pieces) + 1)
    lengths = _lengths(their_line)
    every = np.concatenate([places, pieces * np.arange(len(home))], dtype=float)
    along, order = np.interp(every, np.arange(len(lengths)), lengths), np.argsort(every)
    return Separation(along[order], np.concatenate([away, home])[order])


def at_shares(path: Path, shares: Floats) -> Path:
    """The points that lie these shares of the way along a path."""
    lengths = _lengths(polyline.plane(*path, *_ranges(path)))
    return np.interp(shares, lengths, path[0]), np.interp(shares, lengths, path[1])


def _ranges(path: Path) -> tuple[float, float]:
    return float(np.ptp(path[0])) or 1.0, float(np.ptp(path[1])) or 1.0


def _lengths(line: Plane) -> Floats:
    lengths = np.concatenate([[0.0], np.cumsum(np.abs(np.diff(line)))])
    return np.asarray(lengths / (lengths[-1] or 1.0))


def _distinct(points: Plane) -> Plane:
    return np.asarray(points[np.append(True, np.abs(np.diff(points)) > 1e-12)])


def _matcher(points: Plane, line: Plane) -> Callable[[int], tuple[Floats, Floats]]:
    """For the first so many points: places on the line that never go backwards, and distances."""
    # Nearest places that are in order cannot be bettered, and on a short path are found sooner.
    nearest = polyline.nearest(points, line) if len(line) <= _MOST_PIECES else None

    @cache
    def match(count: int) -> tuple[Floats, Floats]:
        places = None if nearest is None else nearest[:count]
        if places is None or (np.diff(places) < 0).any():
            places = polyline.in_order(points[:count], line)
        return places, np.abs(polyline.at(line, places) - points[:count])

    return match


def _smooth(points: Plane, pieces: int) -> Plane:
    """Each step as several pieces of a curve, since chords would hide a fine mesh's error.

    A step bends as the gentler of its two ends does. So a corner, where a fibre yields or the
    load reverses, stays a corner, and the straight steps beside it stay straight.
    """
    if len(points) < 2:
        return points
    steps = np.diff(points)
    sizes = np.abs(steps)
    curvatures = 2 * np.angle(steps[1:] / steps[:-1]) / (sizes[1:] + sizes[:-1])
    ends = np.pad(curvatures, 1, "reflect") if len(curvatures) > 1 else np.zeros(len(points))
    before, after = ends[:-1], ends[1:]
    # The harmonic mean: the plain mean where the two are alike, and small where either is.
    product = np.maximum(before * after, 0)
    bend = 2 * product / np.where(product > 0, before + after, 1) * sizes
    share = np.arange(pieces) / pieces
    arcs = share - 0.5j * bend[:, None] * share * (1 - share)
    return np.append(points[:-1, None] + steps[:, None] * arcs, points[-1])
