"""What another program's rows leave open: their last digits, and the path between them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from corobench.case.quantity import Quantity
from corobench.judge import between, polyline, reading
from corobench.judge.records import Verdict
from corobench.series import Floats, value_at
from corobench.subjects.sampled import Sampled

_MOST_PLACES = 4
# Rows that explain a quarter of an error may have left out more than their neighbours show.
_NEARLY = 4


@dataclass(frozen=True)
class Leeway:
    """How much nearer to its reference a reading may truly be."""

    rounding: float
    spacing: float = 0.0
    #: Where a row would settle it.
    where: str = ""

    def __add__(self, other: "Leeway") -> "Leeway":
        rounding, spacing = self.rounding + other.rounding, self.spacing + other.spacing
        return Leeway(rounding, spacing, self.where or other.where)


NONE = Leeway(0.0)


def weigh(
    verdict: Verdict, errors: Floats, most: float, leeway: Callable[[int], Leeway]
) -> Verdict:
    """A failed verdict, passed if rounding explains it, and left in doubt if the rows might.

    `most` caps the allowance, and `leeway` is that of each error, both in the verdict's measure.
    """
    granted, doubts = 0.0, dict[int, str]()
    for point in np.argsort(-errors)[: np.count_nonzero(errors > verdict.tolerance)].tolist():
        found, excess = leeway(point), errors[point] - verdict.tolerance
        if excess <= (fair := min(found.rounding, most)):
            granted = max(granted, fair)
        elif excess <= found.rounding + found.spacing:
            doubts[point] = found.where * bool(excess > found.rounding)
        else:
            hint = f"the rows are also far apart there; add some {found.where}"
            return replace(verdict, hint=hint * bool(excess < _NEARLY * found.spacing))
    if not doubts:
        return replace(verdict, tolerance=verdict.tolerance + granted, rounding=granted)
    if not (places := list(dict.fromkeys(doubts[it] for it in sorted(doubts) if doubts[it]))):
        doubt = "the file's decimals leave too few digits to decide; print six significant ones"
        return replace(verdict, doubt=doubt)
    more = f", and {len(places) - _MOST_PLACES} more places" * (len(places) > _MOST_PLACES)
    where = ", ".join(places[:_MOST_PLACES]) + more
    return replace(verdict, doubt=f"the rows are too far apart to decide; add rows {where}")


def of_value(quantity: Quantity, result: Sampled, expected: float, unit: float) -> Leeway:
    """As shares of `unit`."""
    if quantity.point and quantity.full_name in result.rows:
        return Leeway(abs(quantity.factor) * _rounding(result, quantity.full_name, 0) / unit)
    index = reading.index(quantity, result)
    if quantity.point in ("limit", "max", "min"):
        return _at_extreme(quantity, result, int(result.row_of(index)), expected, unit)
    if quantity.at:
        return at_crossing(quantity.at[0], quantity, result, index, expected, unit)
    if not result.goals:
        return Leeway(abs(quantity.factor) * _rounding(result, quantity.name, index) / unit)
    goal = result.goals[quantity.number - 1]  # The last stage's, for the final state.
    return at_crossing(Quantity(goal, 1.0, goal), quantity, result, index, expected, unit)


def around(quantity: Quantity, result: Sampled, value: float) -> Leeway:
    """Of a value that has been read: on its wider side, and in its own units."""
    sides = (of_value(quantity, result, value + it * (abs(value) or 1.0), 1.0) for it in (-1, 1))
    return max(sides, key=lambda it: it.spacing)


def at_crossing(
    x: Quantity, y: Quantity, result: Sampled, index: float, expected: float, unit: float
) -> Leeway:
    """Of y, where x has a given value."""
    row = result.row_of(index)
    stage = result.stage_around(row)
    xs, ys = (it.factor * result.rows[it.name][stage] for it in (x, y))
    place, height = row - stage.start, np.ptp(ys) or 1.0
    first, last = max(int(np.ceil(place)) - 1, 0), min(int(place) + 1, len(xs) - 1)
    run, rise = xs[last] - xs[first], ys[last] - ys[first]
    rounding = abs(y.factor) * _rounding(result, y.name, row)
    where = f"at {x.name} = {value_at(result.path[x.name], index):.9g}"
    if not run:
        return Leeway(rounding / unit, where=where)
    rounding += abs(rise / run * x.factor) * _rounding(result, x.name, row)
    points = polyline.plane(xs, ys, np.ptp(xs), height)
    chord = points[last] - points[first]
    # A distance from the chord, as a difference in y.
    bows = [it * height * abs(chord) / chord.real for it in between.bow(points, place)]
    spacing = max(bows) if expected > value_at(ys, place) else -min(bows)
    return Leeway(rounding / unit, spacing / unit, where)


def at_point(
    axes: tuple[Quantity, Quantity],
    scale: tuple[float, float],
    result: Sampled,
    index: float,
    point: complex,
) -> Leeway:
    """Of the distance from a point to the path, both scaled as a curve's are."""
    row, x = result.row_of(index), axes[0]
    stage = result.stage_around(row)
    xs, ys = (it.factor * result.rows[it.name][stage] for it in axes)
    points, place = polyline.plane(xs, ys, *scale), row - stage.start
    errors = [abs(it.factor) * _rounding(result, it.name, row) for it in axes]
    rounding = float(np.hypot(*np.divide(errors, scale)))
    if not place % 1:
        return Leeway(rounding)
    start, end = points[int(place) :][:2]
    low, high = between.bow(points, place)
    on_the_left = ((point - start) * (end - start).conjugate()).imag > 0
    ends = (result.rows[x.name][int(row)], result.rows[x.name][int(row) + 1])
    where = "between {} = {:.6g} and {:.6g}".format(x.name, *ends)
    return Leeway(rounding, high if on_the_left else -low, where)


def _at_extreme(
    quantity: Quantity, result: Sampled, row: int, expected: float, unit: float
) -> Leeway:
    peaked = "load_factor" if quantity.point == "limit" else quantity.name
    stage = result.stage_around(row)
    rows = {name: it[stage] for name, it in result.rows.items()}
    heights, values, top = rows[peaked], quantity.factor * rows[quantity.name], row - stage.start
    steps = [np.diff(it) / (np.ptp(it) or 1.0) for name, it in rows.items() if name != peaked]
    lengths = np.linalg.norm(steps, axis=0) if steps else np.ones(len(heights) - 1)
    along = np.concatenate([[0.0], np.cumsum(lengths)])
    # Rounding flattens a peak, and it may be at any of the rows that then tie.
    lower = np.flatnonzero(heights != heights[top])
    first, last = lower[lower < top].max(initial=-1), lower[lower > top].min(initial=len(heights))
    sense = np.sign(heights[top] - heights[first if first >= 0 else min(last, len(heights) - 1)])
    gain, start, end = between.summit(along, sense * heights, top)
    if quantity.name == peaked:
        possible = values[top] + np.array([0.0, quantity.factor * sense * gain])
    else:
        possible = np.interp([start, end, along[first + 1], along[last - 1]], along, values)
    spacing = (np.sign(expected - values[top]) * (possible - values[top])).max()
    name = next((it for it in (*result.goals, *rows) if it != peaked and it in rows), peaked)
    ends = rows[name][[max(first, 0), min(last, len(heights) - 1)]]
    where = "between {} = {:.6g} and {:.6g}".format(name, *ends)
    rounding = abs(quantity.factor) * _rounding(result, quantity.name, row)
    return Leeway(
        rounding / unit, max(spacing, 0.0) / unit, f"{where}, or a column {quantity.full_name}"
    )


def _rounding(result: Sampled, name: str, row: float) -> float:
    errors = result.rounding.errors.get(name)
    return 0.0 if errors is None else value_at(errors, row)
