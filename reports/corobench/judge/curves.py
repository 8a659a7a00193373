"""How far a reference and a computed path lie apart, and the familiar reasons why."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from corobench.case.records import CurveCheck
from corobench.judge import corridor, polyline
from corobench.judge.records import Match
from corobench.series import Floats, crossing, value_at

# A hint is tried on this many of the points, so that a long curve fails as fast as it passes.
_HINT_POINTS = 200
# Points that are further than this from the path do not show which part of it they are.
_UNRELATED = 0.05
_FACTORS = (1000, 100, 10, 1e6, 1e9)


def match(check: CurveCheck, x: Floats, y: Floats, stage_ends: Sequence[int]) -> Match:
    """The reference against the path, and then the path against the reference."""
    reference = check.points
    if check.matching == "table":
        crossings = [crossing(x, goal) for goal in reference.x.tolist()]
        places = np.array([np.nan if it is None else it for it in crossings])
        computed = np.array([np.nan if it is None else value_at(y, it) for it in crossings])
        found = Match(
            reference.x, computed, np.abs(computed - reference.y) / check.scale[1], places
        )
    else:
        found = _by_distance(
            reference.x, reference.y, x, y, check.matching == "ordered", check.scale
        )
    if not found.errors.max() <= max(check.tolerance, _UNRELATED):
        return found
    points, path = (
        polyline.plane(*it, *check.scale) for it in ((reference.x, reference.y), (x, y))
    )
    stray, vertex = corridor.stray(points, found.places, path, stage_ends)
    return replace(found, stray=stray, stray_at=vertex)


def _by_distance(
    ref_x: Floats,
    ref_y: Floats,
    x: Floats,
    y: Floats,
    ordered: bool,
    scale: tuple[float, float] | None = None,
) -> Match:
    """By default, each axis is scaled by the points' range, or by their size if they have none."""
    width, height = scale or (np.ptp(it) or abs(it[0]) or 1.0 for it in (ref_x, ref_y))
    points, path = polyline.plane(ref_x, ref_y, width, height), polyline.plane(x, y, width, height)
    places = (polyline.in_order if ordered else polyline.nearest)(points, path)
    met = polyline.at(path, places)
    return Match(met.real * width, met.imag * height, np.abs(met - points), places)


def hint(check: CurveCheck, x: Floats, y: Floats, found: Match) -> str:
    """For a failed check: the slip that would explain it, if there is one."""
    reference, ordered = check.points, check.matching == "ordered"
    if found.strays:
        at = f"{check.x.text} = {x[found.stray_at]:.6g}, {check.y.text} = {y[found.stray_at]:.6g}"
        return f"point {found.stray_at + 1} of the path ({at}) lies off the reference"
    # A slip is named if mending it passes the check, or takes away nearly all of the error.
    good = max(check.tolerance, min(np.nanmax([*found.errors, 0]) / 5, _UNRELATED))
    if ordered:
        loose = _by_distance(reference.x, reference.y, x, y, False, check.scale)
        if loose.errors.max() <= max(check.tolerance, min(found.errors.max() / 1.2, _UNRELATED)):
            return _out_of_order(check, loose.places, found.worst)
    rows = np.unique(np.linspace(0, len(reference.x) - 1, _HINT_POINTS).astype(int))
    for text, ref_x, ref_y in _slips(check, reference.x[rows], reference.y[rows]):
        if _by_distance(ref_x, ref_y, x, y, ordered=False).errors.max() <= good:
            return text
    worst = found.worst
    at_end = np.allclose((found.x[worst], found.y[worst]), (x[-1], y[-1]), rtol=1e-9, atol=0)
    if np.isnan(found.y[worst]) if check.matching == "table" else at_end:
        return "the path ends before the reference does; take until further"
    return ""


def _out_of_order(check: CurveCheck, places: Floats, worst: int) -> str:
    back, lines = np.flatnonzero(np.diff(places) < 0), check.points.lines
    if len(back) > 0.8 * (len(places) - 1):
        return "the points run backwards along the path; reverse them, or set ordered = false"
    row = back[np.argmin(np.abs(back + 0.5 - worst))] if len(back) else max(worst - 1, 0)
    return (
        f"the points are not in path order: line {lines[row + 1]} lies before line {lines[row]}; "
        "sort them along the path, or set ordered = false"
    )


def _slips(check: CurveCheck, x: Floats, y: Floats) -> Iterator[tuple[str, Floats, Floats]]:
    if check.matching == "table" and len(x) < 3:
        return
    yield "the axes seem to be swapped; exchange x and y", y, x
    for signs, axes in (((-1, 1), "x"), ((1, -1), "y"), ((-1, -1), "x and y")):
        yield f"the sign of {axes} seems to be flipped; change it", signs[0] * x, signs[1] * y
    for factor in (f for size in _FACTORS for f in (size, 1 / size)):
        for scales, axes in (((factor, 1), "x"), ((1, factor), "y"), ((factor, factor), "x and y")):
            size = f"{factor:g} times" if factor > 1 else f"1/{1 / factor:g} of"
            text = f"in {axes} the reference seems to be {size} the result; check the units"
            yield text, x / scales[0], y / scales[1]
