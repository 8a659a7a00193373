"""How far each publication lies from the independent solution."""

import math
from collections.abc import Sequence

from corobench.render.figures.chart import chart
from corobench.render.figures.palette import BLUE, GREEN, GREY, VERMILION
from corobench.render.figures.plot import Axis, Look, Marker, Plot, rows_axis

_LOOKS = {
    "digitized": (VERMILION, "circle"),
    "published": (BLUE, "square"),
    "experiment": (GREEN, "up"),
}
_LEAST_POWER, _MOST_ROWS = -6, 40


def distances_figure(rows: Sequence[tuple[str, str, float]], ceiling: float) -> str:
    """Rows are (name, kind, distance), from the top down."""
    rows = rows[:_MOST_ROWS]
    powers = [math.log10(min(max(it, 10.0**_LEAST_POWER), 1.0)) for *_, it in rows]
    shown = range(_LEAST_POWER, max(math.ceil(max(powers)), -1) + 1)
    ticks = {float(it): f"{'≤ ' * (it == _LEAST_POWER)}{10.0 ** (it + 2):g} %" for it in shown}
    plot = Plot(
        Axis("Largest distance from the independent solution", ticks=ticks),
        rows_axis([name for name, *_ in rows], 50),
    )
    for row, ((_, kind, _), power) in enumerate(zip(rows, powers, strict=True)):
        colour, shape = _LOOKS.get(kind, (GREY, "diamond"))
        plot.add(power, row, Look(marker=Marker(shape, 5.5, colour, colour, 1)), kind)
    plot.add([math.log10(ceiling)] * 2, [-1, len(rows)], Look(GREY, "--", 1.2), "the ceiling")
    return chart(plot, 8.6, 0.21 * len(rows))
