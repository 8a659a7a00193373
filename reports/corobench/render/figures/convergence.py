"""Errors against a setting or a cost, on logarithmic axes."""

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import cycle

import numpy as np

from corobench.render.figures.chart import chart
from corobench.render.figures.palette import LINES
from corobench.render.figures.plot import SHAPES, Axis, Look, Marker, Plot
from corobench.render.formatting import power_of_ten


def log_log(
    series: Mapping[str, Mapping[float, float]],
    labels: tuple[str, str],
    ticks: Iterable[float] = (),
    errors: Collection[float] = (),
    size: tuple[float, float] = (4.4, 2.7),
) -> str:
    """Each series maps a setting to a positive error.

    By default there is a tick at each setting, and the `errors` that are spanned are those drawn.
    """
    ticks = ticks or sorted({setting for points in series.values() for setting in points})
    errors = errors or [error for points in series.values() for error in points.values()]
    low, high = math.floor(math.log10(min(errors))), math.floor(math.log10(max(errors))) + 1
    powers = range(high, low - 1, -1 - (high - low) // 10)
    plot = Plot(
        Axis(labels[0], ticks={math.log10(it): f"{it:g}" for it in ticks}),
        Axis(labels[1], (low - 0.1, high + 0.1), {it: power_of_ten(it) for it in powers}),
    )
    for (name, points), (colour, dash), shape in zip(series.items(), cycle(LINES), cycle(SHAPES)):
        look = Look(colour, dash, 1.3, marker=Marker(shape, 4.5, colour, colour, 1))
        plot.add(np.log10(list(points)), np.log10(list(points.values())), look, name)
    return chart(plot, *size)
