"""What a plot shows, in the units of its data. A `Chart` lays it out on the page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from corobench.render.figures.palette import DASHES, INK
from corobench.render.formatting import shortened
from corobench.series import Floats

#: The least and the greatest value that an axis shows.
Window = tuple[float, float]
#: For series that differ only by their markers.
SHAPES = ("circle", "square", "up", "down", "plus", "left", "right")


@dataclass(frozen=True)
class Marker:
    shape: str
    #: In points, as is every size.
    size: float
    fill: str = "none"
    edge: str = INK
    edge_width: float = 0.7


@dataclass(frozen=True)
class Look:
    """A line if it has a colour, with a marker at each point if it has one."""

    colour: str = ""
    dash: str = "-"
    width: float = 1.6
    opacity: float = 1.0
    marker: Marker | None = None
    #: A higher layer covers a lower one.
    layer: float = 2

    @property
    def dashes(self) -> list[float]:
        return [round(self.width * it, 1) for it in DASHES[self.dash]]


@dataclass
class Axis:
    label: str = ""
    #: By default all of the data and the ticks. It may run backwards.
    window: Window | None = None
    #: By default round numbers, with at most `steps` steps between them.
    ticks: Mapping[float, str] | None = None
    steps: int = 9


def rows_axis(names: Sequence[str], most: int) -> Axis:
    """A row for each name from the top down, at 0, 1, 2, ..., with at `most` so many characters."""
    ticks = {float(row): shortened(name, most) for row, name in enumerate(names)}
    return Axis("", (len(names) - 0.4, -0.6), ticks)


@dataclass
class Plot:
    x: Axis
    y: Axis
    series: list[tuple[Floats, Floats, Look]] = field(default_factory=list)
    #: The legend's entries.
    named: dict[str, Look] = field(default_factory=dict)

    def add(self, x: ArrayLike, y: ArrayLike, look: Look, name: str = "") -> None:
        """A line breaks at a value that is not finite."""
        across, up = (np.atleast_1d(np.asarray(it, float)) for it in (x, y))
        sound = (np.abs(across) < 1e100) & (np.abs(up) < 1e100)
        self.series.append((np.where(sound, across, np.nan), np.where(sound, up, np.nan), look))
        if name:
            self.named[name] = look

    def windows(self) -> tuple[Window, Window]:
        across, up = [it[0] for it in self.series], [it[1] for it in self.series]
        return self.x.window or _around(across, self.x), self.y.window or _around(up, self.y)


def _around(series: list[Floats], axis: Axis) -> Window:
    values = np.concatenate([[], *series])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    flat = math.isclose(low, high, rel_tol=1e-12, abs_tol=1e-100)
    margin = 0.05 * ((abs(high) if abs(high) > 1e-100 else 1.0) if flat else high - low)
    return min([low - margin, *(axis.ticks or ())]), max([high + margin, *(axis.ticks or ())])
