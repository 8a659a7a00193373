"""Finding rows that run back over a path, which no reference is needed to see."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from corobeam import Model, Result
from corobench.case.scales import scales
from corobench.series import LARGEST, Floats
from corobench.subjects.sampled import Sampled

# Two stretches are the same if they lie within this share of each quantity's size.
_WIDTH = 0.01
# A path retraces itself if it does so for this many widths. One that only crosses itself, at more
# than 24°, or turns a corner of more than 12°, does not.
_LEAST_RUN = 5
# A path that is longer than this many times its size is looked at only so far.
_LONGEST = 50
# A lone row is this many times as far from its neighbours as they are from each other.
_LEAP = 3
# At a turn, it is off the other path by this share of its leap, which no error of a mesh explains.
_ASTRAY = 0.1
# No one step of unloading comes back from this far.
_FAR = 0.5
_SAMPLES = 4  # to a width


def retracings(
    result: Sampled, witness: Result, model: Model, names: Sequence[str]
) -> Iterator[str]:
    """Within a stage, a frame does not pass through the same states twice.

    A few columns are only a shadow of the state, and a right path's shadow may double back. So a
    place is excused where that of `witness`, another solution of the model, does the same.
    """
    names = [name for name in names if name in result.rows and name in witness.path]
    if not (names and result.status == witness.status == "complete"):
        return
    ends = np.ceil(result.places[[0, *result.stage_ends]]).astype(int).tolist()
    sizes = {name: float(np.abs(it).max()) for name, it in witness.path.items()}
    sizes |= {name: float(np.abs(result.rows[name][: ends[-1] + 1]).max()) for name in names}
    if not all(it < LARGEST for it in sizes.values()):
        return
    sizes = scales(sizes, model)
    whole = np.column_stack([result.rows[it] for it in names])
    whole = np.where(np.abs(whole) < LARGEST, whole, np.nan) / [sizes[it] for it in names]
    # A stray row may seem to reach the goal, which the next two rows then show.
    own = whole[: ends[-1] + 3]
    other = np.column_stack([witness.path[it] / sizes[it] for it in names])

    def point(row: int) -> str:
        at = ", ".join(f"{name} = {result.rows[name][row]:.6g}" for name in names[:2])
        return f"point {row + 1} ({at})"

    if (row := _second_run(whole, ends[-1])) is not None:
        yield f"a second run starts at {point(row)}, after the first has ended; keep only one"
        return
    if (row := _lone_row(own, other)) is not None:
        yield f"the path leaps to {point(row)} and straight back; look for a stray row"
        return
    for (a, b), (c, d) in zip(pairwise(ends), pairwise((0, *witness.stage_ends)), strict=False):
        if (row := _retraced(own[a : b + 1], other[c : d + 1])) is not None:
            yield (
                f"the path runs back over itself near {point(a + row)}, and the case does not; "
                "give one run, with its steps in order and no stray row"
            )


def _second_run(states: Floats, end: int) -> int | None:
    """A leap back to the first row from past the end, as in a file that was appended to."""
    away = np.linalg.norm(states[end:-1] - states[0], axis=1)
    leaps = np.flatnonzero((away[1:] <= _WIDTH) & (away[:-1] > _FAR))
    return end + 1 + int(leaps[0]) if len(leaps) else None


def _lone_row(own: Floats, other: Floats) -> int | None:
    """A row far from two neighbours that are close together, and off the other path.

    Where the path turns back or ends, a right row may be so too, if it overshoots its goal by a
    step. So there the leap must also dwarf the steps beside it, and lead well off the other path.
    """
    steps = np.diff(own, axis=0, prepend=np.nan, append=np.nan)
    lengths = np.linalg.norm(steps, axis=1)
    leaps = np.minimum(lengths[1:-2], lengths[2:-1])
    gaps = np.linalg.norm(steps[1:-2] + steps[2:-1], axis=1)
    onward = (steps[:-3] * steps[3:]).sum(axis=1) >= 0
    sudden = leaps > _LEAP * np.fmax(lengths[:-3], lengths[3:])
    lone = np.flatnonzero((onward | sudden) & (leaps > np.maximum(_LEAP * gaps, _WIDTH)))
    if not len(lone):
        return None
    away = np.asarray(KDTree(_overlaps(other, _WIDTH)[0]).query(own[1 + lone])[0])
    off = away > np.maximum(_WIDTH, (_ASTRAY * leaps * ~onward)[lone])
    return 1 + int(lone[off][0]) if off.any() else None


def _retraced(own: Floats, other: Floats) -> int | None:
    points, rows, again = _overlaps(own, _WIDTH)
    if not again.any():
        return None
    theirs, _, doubled = _overlaps(other, 2 * _WIDTH)
    again &= KDTree(theirs[doubled]).query(points)[0] > _LEAST_RUN * _WIDTH
    starts, stops = np.flatnonzero(np.diff(again, prepend=False, append=False)).reshape(-1, 2).T
    long = starts[stops - starts >= _SAMPLES * _LEAST_RUN]
    return round(rows[long[0]]) if len(long) else None


def _overlaps(states: Floats, width: float) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Evenly spaced points, the row of each, and whether the path was there before."""
    kept, listed = [0], states.tolist()
    for row, state in enumerate(listed):  # Without this, noise would count as distance covered.
        if math.dist(state, listed[kept[-1]]) > width / 2:
            kept.append(row)
    lengths = np.linalg.norm(np.diff(states[kept], axis=0), axis=1)
    along = np.concatenate([[0.0], np.cumsum(lengths)])
    even = np.arange(0, min(along[-1], _LONGEST) + width / 100, width / _SAMPLES)
    points = np.column_stack([np.interp(even, along, it) for it in states[kept].T])
    earlier, later = KDTree(points).query_pairs(width, output_type="ndarray").T
    again = np.zeros(len(points), bool)
    again[later[even[later] - even[earlier] > 3 * width]] = True
    return points, np.interp(even, along, kept), again
