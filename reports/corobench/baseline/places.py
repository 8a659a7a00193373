"""Places on a path that do not depend on the steps taken to reach them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corobeam import Model, Result
from corobench.case.settings import eighths, is_plastic
from corobench.series import crossing

_MOST_CROSSINGS = 3
_MOST_STEEPNESS = 30.0


@dataclass(frozen=True, order=True)
class Place:
    index: float
    name: str
    #: The quantity whose value gives the place. A critical point has none.
    by: str = ""


def places(model: Model, result: Result) -> list[Place]:
    """The stations, the critical points and the ends of the stages, in path order."""
    found, numbers = list(_visits(model, result)), Counter[str]()
    for point in result.critical_points:
        numbers[point.kind] += 1
        found.append(Place(point.step, f"{point.kind}{numbers[point.kind]}"))
    for number, (end, [name]) in enumerate(
        zip(result.stage_ends, model.analysis.until, strict=False), 1
    ):
        found.append(Place(end, f"stage{number}", name))
    return sorted(found)


def _visits(model: Model, result: Result) -> Iterator[Place]:
    # Ripples make the number of a plastic path's crossings a matter of its steps.
    most, starts = 1 if is_plastic(model) else _MOST_CROSSINGS, (0, *result.stage_ends)
    for stage, name, value in eighths(model):
        if stage >= len(result.stage_ends):
            return
        series, start = result.path[name][: starts[stage + 1] + 1], starts[stage]
        label = f"stage{stage + 1}, " * (len(model.analysis.until) > 1) + f"{name} = {value:.10g}"
        for visit in range(1, most + 1):
            index = crossing(series, value, start)
            if index is None:
                break
            yield Place(index, f"{label}, visit {visit}" if visit > 1 else label, name)
            start = math.floor(index + 1e-6) + 1


def steepness(result: Result, place: Place) -> float:
    """How much faster than the quantity that gives a place the load or the main motion changes.

    An error across the path shows that many times larger in the values at the place.
    """
    path = result.path
    if not place.by or "load_factor" not in path or len(path["load_factor"]) < 2:
        return 1.0
    motions = [name for name in path if name.endswith((".ux", ".uy", ".uz"))] or [place.by]
    main = max(motions, key=lambda name: np.ptp(path[name]))
    row = max(math.ceil(place.index), 1)
    own, *others = (
        abs(path[name][row] - path[name][row - 1]) / (np.ptp(path[name]) or 1.0)
        for name in (place.by, "load_factor", main)
    )
    return float(np.clip(np.nan_to_num(max(others) / (own or 1e-300)), 1, _MOST_STEEPNESS))
