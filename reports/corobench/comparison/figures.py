"""A frame's true error against its freedoms, and against run time."""

import math
from collections.abc import Mapping

from corobench.comparison.records import Frame
from corobench.render.figures.convergence import log_log

#: By formulation: the error at each cost.
Series = Mapping[str, Mapping[float, float]]


def freedoms_figure(frame: Frame) -> str:
    series = {
        name: {float(mesh.freedoms): mesh.error for mesh in meshes.values()}
        for name, meshes in frame.meshes.items()
    }
    return _figure(frame, series, "Freedoms")


def timing_figure(frame: Frame, seconds: Mapping[str, Mapping[int, float]]) -> str:
    series = {
        name: {1000 * time: frame.meshes[name][elements].error for elements, time in it.items()}
        for name, it in seconds.items()
    }
    return _figure(frame, series, "Run time of the whole path (ms)")


def _figure(frame: Frame, series: Series, label: str) -> str:
    """Both figures of a frame have the same axis of errors, so that they can be read across."""
    errors = [max(it.error, frame.noise) for row in frame.meshes.values() for it in row.values()]
    costs = [it for points in series.values() for it in points] or [1.0]
    shown = {
        name: {cost: max(error, frame.noise) for cost, error in points.items()}
        for name, points in series.items()
    }
    ticks = _round_numbers(min(costs), max(costs))
    return log_log(shown, (label, "True relative error"), ticks, errors, (4.9, 2.5))


def _round_numbers(least: float, greatest: float) -> list[float]:
    """Those of the series 1, 2, 5, 10, ... that just enclose a range."""
    powers = range(math.floor(math.log10(least)) - 1, math.floor(math.log10(greatest)) + 2)
    series = [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
    first, last = max(it for it in series if it <= least), min(it for it in series if it > greatest)
    return [it for it in series if first <= it <= last]
