"""Plots two to a row over one legend, as SVG. matplotlib's figures take twenty times as long.

Points are complex numbers x + iy, in points from the page's top left corner.
"""

import functools
import math
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
from matplotlib.ticker import MaxNLocator

from corobench.render.figures import svg
from corobench.render.figures.palette import GREY, INK
from corobench.render.figures.plot import Axis, Look, Plot, Window
from corobench.render.figures.svg import POINTS, Plane
from corobench.render.formatting import minus, shortened
from corobench.render.templating import page
from corobench.series import Floats

# The room round a plot. That on its left grows with the labels of its ticks.
_LEFT, _RIGHT, _TOP, _BELOW = 57.6, 16, 15.8, 37.4
# From an axis to the labels of its ticks; and the height of a row of text.
_TICK, _ROW = 7, 14
# In a legend: the length of an entry's sample, the room that it takes, and that between columns.
_SAMPLE, _KEY, _GAP = 18, 25, 18


@dataclass(frozen=True)
class Box:
    """A plot in its place."""

    plot: Plot
    windows: tuple[Window, Window]
    left: float
    right: float
    top: float
    bottom: float

    def __call__(self, x: Floats, y: Floats) -> Plane:
        across, up = self.windows
        return _spread(x, across, self.left, self.right) + 1j * _spread(
            y, up, self.bottom, self.top
        )

    def x_ticks(self) -> dict[float, str]:
        """As many as leave room between their labels."""
        for steps in range(self.plot.x.steps, 0, -1):
            ticks = _ticks(self.plot.x, self.windows[0], steps, self.left, self.right)
            pairs = pairwise((at, _width(text) / 2) for at, text in ticks.items())
            if all(b - a > before + after + 6 for (a, before), (b, after) in pairs):
                break
        return ticks

    def y_ticks(self) -> dict[float, str]:
        return _ticks(self.plot.y, self.windows[1], self.plot.y.steps, self.bottom, self.top)

    def labels(self) -> tuple[str, str, float]:
        """Those of the axes, and how far to the left that of y stands."""
        across = _fitted(self.plot.x.label, self.right - self.left + 2 * _RIGHT)
        up = _fitted(self.plot.y.label, self.bottom - self.top + 2 * _TOP)
        return across, up, _indent(self.plot)

    def drawn(self) -> Iterator[tuple[Look, str, list[complex]]]:
        """Each series' look, its line and the spots of its markers, as far as they are inside."""
        edges = self.left, self.top, self.right, self.bottom
        for x, y, look in sorted(self.plot.series, key=lambda it: it[2].layer):
            points = self(x, y)
            x, y = points.real, points.imag
            inside = (x >= self.left) & (x <= self.right) & (y >= self.top) & (y <= self.bottom)
            line = svg.clipped(points, edges) if look.colour else ""
            yield look, line, points[inside].tolist() if look.marker else []


class Chart:
    def __init__(
        self, plots: Sequence[Plot], width: float, height: float, legend: Mapping[str, Look]
    ) -> None:
        """In inches: the `width` of the whole, and the `height` of one plot."""
        self.width, across = POINTS * width, min(len(plots), 2)
        lefts = [max(map(_margin, plots[n::2])) for n in range(across)]
        wide, tall = (self.width - sum(lefts)) / across - _RIGHT, POINTS * height
        self.boxes = []
        for n, plot in enumerate(plots):
            left = lefts[0] + n % 2 * (wide + _RIGHT + lefts[-1])
            top = _TOP + n // 2 * (_TOP + tall + _BELOW)
            self.boxes.append(Box(plot, plot.windows(), left, left + wide, top, top + tall))
        foot = self.boxes[-1].bottom + _BELOW
        self._legend = list(_legend(legend, self.width, foot + _ROW / 2))
        self.height = max((at.imag + _ROW for *_, at in self._legend), default=foot)

    def svg(self) -> str:
        samples = [
            (look, svg.polyline(at + np.array([0, _SAMPLE])), [at + _SAMPLE / 2])
            for _, look, at in self._legend
        ]
        drawn = [*(it for box in self.boxes for it in box.drawn()), *samples]
        markers = dict.fromkeys(look.marker for look, *_ in drawn if look.marker)
        return page(
            "chart.svg",
            chart=self,
            drawn=drawn,
            markers={it: f"m{n}" for n, it in enumerate(markers)},
            outline=svg.marker,
            legend=[(name, at + _KEY) for name, _, at in self._legend],
            tick=_TICK,
            ink=INK,
            grey=GREY,
        )


def chart(plot: Plot, width: float, height: float) -> str:
    """One plot, with its own legend."""
    return Chart([plot], width, height, plot.named).svg()


def _legend(
    entries: Mapping[str, Look], width: float, top: float
) -> Iterator[tuple[str, Look, complex]]:
    """In as few rows as fit, down each column in turn."""
    named = [(_fitted(name, width - _KEY - _GAP), look) for name, look in entries.items()]
    for rows in range(1, len(named) + 1):
        columns = [named[it : it + rows] for it in range(0, len(named), rows)]
        widths = [_KEY + max(_width(name) for name, _ in it) + _GAP for it in columns]
        if sum(widths) <= width or len(columns) == 1:
            left = (width - sum(widths) + _GAP) / 2
            for n, column in enumerate(columns):
                for row, (name, look) in enumerate(column):
                    yield name, look, complex(left + sum(widths[:n]), top + row * _ROW)
            return


def _spread(values: Floats, window: Window, start: float, end: float) -> Floats:
    return start + (end - start) * (values - window[0]) / (window[1] - window[0])


def _ticks(axis: Axis, window: Window, steps: int, start: float, end: float) -> dict[float, str]:
    """By their places on the page."""
    ticks = _round_numbers(window, steps) if axis.ticks is None else axis.ticks
    spots = _spread(np.array(list(ticks), float), window, start, end)
    return dict(zip(spots.tolist(), ticks.values(), strict=True))


def _round_numbers(window: Window, steps: int) -> dict[float, str]:
    """With the same decimals, and a power of ten if they would be long without it."""
    values = np.array(MaxNLocator(steps, steps=[1, 2, 2.5, 5, 10]).tick_values(*window))
    step, power = values[1] - values[0], math.floor(math.log10(np.abs(window).max()))
    values = values[(window[0] <= values) & (values <= window[1])]
    power = 0 if -5 < power < 6 else power
    step, shown = step / 10.0**power, values / 10.0**power
    decimals = next(it for it in count() if abs(round(step, it) - step) < 0.01 * step)
    texts = (f"{it:z.{decimals}f}e{power}" if power else f"{it:z.{decimals}f}" for it in shown)
    return {
        value: "0" if power and abs(it) < step / 2 else minus(text)
        for value, it, text in zip(values.tolist(), shown, texts, strict=True)
    }


def _margin(plot: Plot) -> float:
    return max(_LEFT, _indent(plot) + _ROW) if plot.y.label else _indent(plot)


def _indent(plot: Plot) -> float:
    """The room that the ticks of y take."""
    texts = _ticks(plot.y, plot.windows()[1], plot.y.steps, 0, 1).values()
    return _TICK + max(map(_width, texts), default=0) + 6


def _fitted(text: str, room: float) -> str:
    """Cut short if it must be."""
    cuts = (shortened(text, most) for most in range(int(room / 3), 0, -1))
    return next(it for it in cuts if _width(it) <= room)


def _width(text: str) -> float:
    """About that in DejaVu Sans, the widest font that is named, at 9 points."""
    return sum(map(_advance, text))


@functools.cache
def _advance(character: str) -> float:
    if character in " .,:;'()-Iijlfrt":
        return 3.4
    if character in "mwMW%@…" or unicodedata.east_asian_width(character) in ("W", "F"):
        return 9.0
    return 5.7 if character.islower() or character.isdigit() else 6.8
