"""Plots of paths, and of the distances between them, two to a row over one legend."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from corobench.judge.separation import RESOLUTION, Separation, at_shares
from corobench.render.figures.chart import Chart
from corobench.render.figures.palette import INK, LINES, SKY
from corobench.render.figures.paths import BACKGROUND, Curve, Dots, mark_critical_points
from corobench.render.figures.plot import SHAPES, Axis, Look, Marker, Plot, Window

# Seven colours and five dashes, so that 35 lines differ.
_COLOURS = (*(colour for colour, _ in LINES), SKY, INK)
_MOST_POINTS = 45  # More would hide the path.
_QUARTERS, _QUARTER = np.array([0.25, 0.5, 0.75]), Look(marker=Marker("circle", 4, INK), layer=4)


@dataclass(frozen=True)
class Paths:
    labels: tuple[str, str]
    lines: Sequence[Curve]
    marks: Sequence[Dots] = ()
    window: Window | None = None


@dataclass(frozen=True)
class Distances:
    #: By the name of a line.
    separations: dict[str, Separation]
    #: A share of the range that is marked across the plot.
    threshold: float | None = None


Panel = Paths | Distances


def panels_figure(panels: Sequence[Panel]) -> str:
    """Lines or marks of one name look alike in all panels."""
    paths = [it for it in panels if isinstance(it, Paths)]
    lines = dict.fromkeys(it.name for panel in paths for it in panel.lines if not it.background)
    marks = dict.fromkeys(it.name for panel in paths for it in panel.marks)
    looks = {
        name: Look(colour, dash, 1.4)
        for name, colour, (_, dash) in zip(lines, cycle(_COLOURS), cycle(LINES))
    }
    dots = {name: Look(marker=Marker(it, 4), layer=3) for name, it in zip(marks, cycle(SHAPES))}
    plots = [
        _paths(it, looks, dots) if isinstance(it, Paths) else _distances(it, looks) for it in panels
    ]
    legend = looks | dots | {name: look for it in plots for name, look in it.named.items()}
    return Chart(plots, 9.6, 2.7, legend).svg()


def _paths(panel: Paths, looks: dict[str, Look], dots: dict[str, Look]) -> Plot:
    plot = Plot(Axis(panel.labels[0], steps=5), Axis(panel.labels[1], steps=6))
    for line in panel.lines:
        plot.add(line.x, line.y, BACKGROUND if line.background else looks[line.name], line.name)
        if line.quartered:
            plot.add(*at_shares((line.x, line.y), _QUARTERS), _QUARTER)
        mark_critical_points(plot, line)
    if window := panel.window:
        shown = [it.x[(window[0] <= it.y) & (it.y <= window[1])] for it in panel.lines]
        if len(seen := np.concatenate(shown)) and (margin := 0.04 * np.ptp(seen)):
            plot.x.window, plot.y.window = (seen.min() - margin, seen.max() + margin), window
    for it in panel.marks:
        some = slice(None, None, 1 + (len(it.x) - 1) // _MOST_POINTS)
        plot.add(it.x[some], it.y[some], dots[it.name], it.name)
    return plot


def _distances(panel: Distances, looks: dict[str, Look]) -> Plot:
    largest = max(
        panel.threshold or 10 * RESOLUTION, *(it.largest for it in panel.separations.values())
    )
    low, high = round(math.log10(RESOLUTION)), math.floor(math.log10(largest)) + 1
    powers = range(low, high + 1, 1 + (high - low) // 8)
    percents = {float(it): f"{'≤ ' * (it == low)}{100 * 10.0**it:g}" for it in powers}
    plot = Plot(
        Axis("Way along the path (%)", (0, 100), {it: str(it) for it in range(0, 101, 25)}),
        Axis("Distance (% of the range)", (low - 0.08, high + 0.08), percents),
    )
    for name, it in panel.separations.items():
        plot.add(100 * it.along, np.log10(np.maximum(it.distances, RESOLUTION)), looks[name])
    if panel.threshold:
        plot.add([0, 100], [math.log10(panel.threshold)] * 2, Look(INK, width=0.7))
    return plot
