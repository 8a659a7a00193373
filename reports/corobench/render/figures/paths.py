"""Equilibrium paths over their reference points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle

import numpy as np

from corobeam import CriticalPoint
from corobench.case.quantity import Quantity
from corobench.case.records import CurveCheck
from corobench.render.figures.chart import Chart, chart
from corobench.render.figures.palette import GREY, INK, LINES, ORANGE, SKY, VERMILION
from corobench.render.figures.plot import SHAPES, Axis, Look, Marker, Plot
from corobench.series import Floats

BACKGROUND = Look(GREY, width=4.5, opacity=0.3, layer=1)
_CRITICAL = {
    "limit": (Look(marker=Marker("diamond", 5.5, ORANGE), layer=5), "Limit point"),
    "bifurcation": (Look(marker=Marker("cross", 7.5, ORANGE), layer=5), "Bifurcation"),
}
_TURN = Look(marker=Marker("pentagon", 8, SKY), layer=4.5)
_WORST = Look(marker=Marker("circle", 12, edge=VERMILION, edge_width=1), layer=4)
_MOST_POINTS = 150  # More would hide the path.


@dataclass(frozen=True)
class Curve:
    name: str
    x: Floats
    y: Floats
    critical_points: Sequence[CriticalPoint] = ()
    #: Drawn broad and pale, under the others, as something to compare with.
    background: bool = False
    #: The displacements on its axes, each with the (x, y) at which it turns back.
    turns: Mapping[str, Sequence[tuple[float, float]]] = field(default_factory=dict)
    #: Whether dots mark the quarters of the way along it, by which a plot of distances is read.
    quartered: bool = False


@dataclass(frozen=True)
class Dots:
    name: str
    x: Floats
    y: Floats
    #: The index of the point with the largest error, and where it meets the path.
    worst: tuple[int, float, float] | None = None

    @property
    def dense(self) -> bool:
        """Whether they are so many that they stand for a curve."""
        return len(self.x) > 45


def upright_axes(check: CurveCheck) -> tuple[Quantity, Quantity]:
    """A table is often by load, and the load is drawn upwards all the same."""
    return (check.y, check.x) if check.x.name == "load_factor" else (check.x, check.y)


def path_figure(
    curves: Sequence[Curve], references: Sequence[Dots], labels: tuple[str, str]
) -> str:
    plot = _with_curves(curves, labels)
    for dots, shape in zip(references, cycle(SHAPES)):
        every = slice(None, None, 1 + len(dots.x) // _MOST_POINTS)
        marker = Marker(shape, 2.4, INK, "none") if dots.dense else Marker(shape, 5, edge_width=0.8)
        plot.add(dots.x[every], dots.y[every], Look(marker=marker, layer=3), dots.name)
    _mark_events(plot, curves)
    _close_in(plot, curves, references)
    for dots in references:
        if dots.worst:
            index, x, y = dots.worst
            plot.add([dots.x[index], x], [dots.y[index], y], Look(VERMILION, width=0.8))
            plot.add(dots.x[index], dots.y[index], _WORST, "Worst point of a check")
    return chart(plot, 8.0, 3.7)


def marker_figure(curve: Curve, labels: tuple[str, str]) -> tuple[str, Floats]:
    """A small plot of a path, and where each point is in it, in percent from the top left."""
    plot = _with_curves([curve], labels)
    _mark_events(plot, [curve])
    small = Chart([plot], 4.4, 2.6, {})
    spots = small.boxes[0](curve.x, curve.y)
    return small.svg(), 100 * np.column_stack([spots.real / small.width, spots.imag / small.height])


def mark_critical_points(plot: Plot, curve: Curve) -> None:
    for point in curve.critical_points:
        plot.add(curve.x[point.step], curve.y[point.step], *_CRITICAL[point.kind])


def _with_curves(curves: Sequence[Curve], labels: tuple[str, str]) -> Plot:
    plot, styles = Plot(Axis(labels[0]), Axis(labels[1])), cycle(LINES)
    for it in curves:
        plot.add(it.x, it.y, BACKGROUND if it.background else Look(*next(styles)), it.name)
    return plot


def _mark_events(plot: Plot, curves: Sequence[Curve]) -> None:
    for curve in curves:
        mark_critical_points(plot, curve)
    if spots := [spot for curve in curves for spots in curve.turns.values() for spot in spots]:
        x, y = np.transpose(spots)
        plot.add(x, y, _TURN, "Turning point of a displacement")


def _close_in(plot: Plot, curves: Sequence[Curve], references: Sequence[Dots]) -> None:
    """Cut off a steep tail that would flatten the part on which the references lie."""
    references = [it for it in references if not it.dense] or references
    heights = [it.y for it in references] + [[it.worst[2]] for it in references if it.worst]
    if heights:
        low, high = np.nanmin(np.concatenate(heights)), np.nanmax(np.concatenate(heights))
        (left, right), (bottom, top) = plot.windows()
        margin = (high - low) / 8
        cut = [it.x[(it.y < low - margin) | (it.y > high + margin)] for it in curves]
        steep = all(np.ptp(it) < (right - left) / 5 for it in cut if len(it))
        if steep and top - bottom > 1.6 * (high - low) > 0:
            plot.y.window = max(bottom, low - margin), min(top, high + margin)
