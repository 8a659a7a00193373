"""A `Result` from another program's rows, with nothing but what those rows show."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from corobeam import CriticalPoint, Model, Result
from corobench.case.records import LARGE_DISPLACEMENT
from corobench.case.settings import goals, is_plastic
from corobench.series import Floats, crossing, value_at
from corobench.subjects.digits import Rounding

# A peak of a plastic path counts if the load falls back by this share of the largest so far.
_RIPPLE = 0.01
# Less than this share is round-off.
_NOISE = 1e-6
# Six printed digits may leave a row this far short of its goal.
_SLACK = 5e-6
# No quantity has this name.
_ROW = ""


@dataclass(frozen=True, kw_only=True)
class Sampled(Result):
    """A result that is known only at some rows, and to some digits."""

    #: As they were given, those past the end included.
    rows: Mapping[str, Floats]
    #: The fractional row of each point of the path.
    places: Floats
    #: The quantity that ends each stage.
    goals: tuple[str, ...] = ()
    rounding: Rounding = field(default_factory=Rounding)
    #: That of a path. The other analyses have only one.
    theory: str = LARGE_DISPLACEMENT

    def row_of(self, index: float) -> float:
        return value_at(self.places, index)

    def stage_around(self, row: float) -> slice:
        """The rows between which the path is smooth, as far as its stages show."""
        ends = np.ceil(self.places[list(self.stage_ends)]).astype(int)
        last = min(ends[ends >= row], default=int(np.ceil(self.places[-1])))
        return slice(int(max(ends[ends < row], default=0)), int(last) + 1)


def sampled_values(columns: Mapping[str, Floats], rounding: Rounding) -> Sampled:
    """Rows that are no path."""
    places = np.arange(max(map(len, columns.values()), default=1), dtype=float)
    return Sampled(
        status="complete", path=dict(columns), rows=columns, places=places, rounding=rounding
    )


def sampled_path(
    model: Model, columns: Mapping[str, Floats], message: str = "", rounding: Rounding | None = None
) -> Sampled:
    """The rows up to the model's `until`, with a row interpolated where each stage ends."""
    given = sampled_values(columns, rounding or Rounding())
    path, ends = {**columns, _ROW: given.places}, list[int]()
    for stage in model.analysis.until:
        [(name, goal)] = stage.items()
        if name not in path:
            message = message or f"there is no column {name}, which says where the path ends"
            break
        errors = given.rounding.errors.get(name, np.zeros(len(given.places)))
        slack = np.minimum(errors[path[_ROW].astype(int)], given.rounding.most * abs(goal))
        index = _arrival(path[name], goal, ends[-1] if ends else 0, slack)
        if index is None:
            message = message or _shortfall(name, path[name], goal)
            break
        if index % 1:
            path = {
                key: np.insert(it, int(index) + 1, value_at(it, index)) for key, it in path.items()
            }
        ends.append(int(np.ceil(index)))
        path[name] = np.concatenate([path[name][: ends[-1]], [goal], path[name][ends[-1] + 1 :]])
    if len(ends) == len(model.analysis.until):
        path = {key: series[: ends[-1] + 1] for key, series in path.items()}
    loads = path.get("load_factor", np.empty(0))
    depths = (_RIPPLE if is_plastic(model) else _NOISE) * np.fmax.accumulate(np.abs(loads))
    limits = tuple(
        CriticalPoint(kind="limit", load_factor=float(loads[row]), displacements={}, step=row)
        for first, last in pairwise(
            sorted({0, *ends, max(len(loads) - 1, 0)}) if len(loads) else ()
        )
        for row in _peaks(loads.tolist(), depths.tolist(), first, last)
    )
    return replace(
        given,
        status="incomplete" if message else "complete",
        message=message,
        places=path.pop(_ROW),
        goals=goals(model),
        path=path,
        stage_ends=tuple(ends),
        critical_points=limits,
    )


def _arrival(series: Floats, goal: float, start: int, rounding: Floats) -> float | None:
    """Where a series first has a value, or else comes within its printed digits of it."""
    series = np.where(np.isfinite(series), series, np.nan)
    exact = crossing(series, goal, start, slack=0)
    scale = abs(goal) or np.fmax.accumulate(np.abs(series))[start:]
    slack = np.maximum(_SLACK * scale, rounding[start:])
    near = start + np.flatnonzero(np.abs(series[start:] - goal) <= slack)
    if len(near) and (exact is None or np.searchsorted(near, exact) < np.ceil(exact) - near[0]):
        run = near[near - np.arange(len(near)) == near[0]]  # It turns back before it gets there.
        return float(run[np.abs(series[run] - goal).argmin()])
    return exact


def _shortfall(name: str, series: Floats, goal: float) -> str:
    fault = f"the path stops at {name} = {series[-1]:.6g}, short of {goal:g}"
    if len(series) > 1 and not series.any():
        return f"{name} is zero in every row, and should reach {goal:g}; print significant digits"
    flipped = goal and _arrival(-series, goal, 0, np.zeros(len(series))) is not None
    return fault + "; its sign seems to be flipped" * bool(flipped)


def _peaks(loads: list[float], depths: list[float], first: int, last: int) -> Iterator[int]:
    """Each extreme that the load falls back from by `depths`, and one that stands at the end."""
    sense, best, ties = 0, first, 0
    for row in range(first + 1, last + 1):
        change = loads[row] - loads[best]
        if not sense and abs(change) > depths[row]:
            sense = 1 if change > 0 else -1
        if sense * change > 0:
            best, ties = row, 0
        elif sense and not change:  # Few printed digits flatten a peak. Take the middle.
            ties += row == best + ties + 1
        elif sense * change < -depths[row]:
            yield best + ties // 2
            sense, best, ties = -sense, row, 0
    if sense * (loads[best] - loads[last]) > _NOISE * abs(loads[best]):
        yield best + ties // 2
