"""Old results and new ones, overlaid, and how far apart they are."""

from collections.abc import Sequence

import numpy as np

from corobench.judge.drift import Change
from corobench.render.figures.chart import Chart
from corobench.render.figures.palette import BLUE, FAINT, GREY, VERMILION
from corobench.render.figures.plot import Axis, Look, Marker, Plot, rows_axis

_MOST = 14
_OLD = Look(marker=Marker("circle", 8, edge_width=1))
_NEW = Look(marker=Marker("cross", 6, BLUE, "none"))
_TOLERANCE = Look(FAINT, width=13, layer=1)


def drift_figure(changes: Sequence[Change], worst: Change) -> str:
    """The worst quantity along the path. Where there is no path, the values that moved most."""
    key = (worst.variant, worst.quantity)
    shown = [it for it in changes if (it.variant, it.quantity) == key]
    if along := len(shown) > 3:
        start = max(min(shown.index(worst) - _MOST // 2, len(shown) - _MOST), 0)
        shown = shown[start : start + _MOST]
    else:
        shown = sorted(changes, key=lambda it: -np.nan_to_num(abs(it.size), nan=np.inf))[:_MOST]
    rows, unit = np.arange(len(shown)), np.array([1.0 if along else it.range for it in shown])
    values = Plot(
        Axis(worst.quantity if along else "Value over its range", steps=5),
        rows_axis([it.place if along else it.quantity for it in shown], 36),
    )
    values.add([it.old for it in shown] / unit, rows, _OLD, "Baseline")
    values.add([it.new for it in shown] / unit, rows, _NEW, "This run")
    moves = Plot(Axis("Change over the range", steps=5), rows_axis([""] * len(shown), 1))
    for row, it in enumerate(shown):
        moves.add([-it.tolerance, it.tolerance], [row, row], _TOLERANCE, "Tolerance")
        moves.add([0, it.size], [row, row], Look(VERMILION if it.moved else GREY, width=8))
    return Chart([values, moves], 8.6, 0.1 + 0.22 * len(shown), values.named | moves.named).svg()
