"""A drawing to scale, with labels that keep clear of what is drawn.

Points are complex numbers x + iy, in inches on the page.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from corobench.render.figures import svg
from corobench.render.figures.lines import unit, walked
from corobench.render.figures.palette import DASHES, GREY, INK
from corobench.render.figures.svg import POINTS, Plane
from corobench.render.formatting import shortened
from corobench.render.templating import page

# Where a unit step along each global axis goes on the page.
_PLANE, _SPACE = np.array([1, 1j, 0]), np.array([0.92 - 0.22j, 1j, -0.62 - 0.36j])
#: A frame's own directions, as rows in global axes: to the right, up, and to the front.
Y_UP, Z_UP = np.eye(3), np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])
_CHARACTER, _LINE = 0.074, 0.15
#: The ends of a symbol in a key, from its middle.
SAMPLE = np.array([-0.18, 0.18])


class View:
    """From model coordinates to the page, so that the given points fit a width and a height."""

    def __init__(
        self, points: ArrayLike, width: float, height: float,
        upright: NDArray[np.float64] = Y_UP, axes: Plane | None = None,
    ) -> None:  # fmt: skip
        points, self.upright = np.asarray(points, float), upright
        usual = _SPACE @ upright if points.shape[-1] == 3 else _PLANE
        self._axes = usual if axes is None else axes
        self.scale = 1.0
        seen = self(points)
        self.scale = 1 / (max(np.ptp(seen.real) / width, np.ptp(seen.imag) / height) or 1.0)

    def __call__(self, points: ArrayLike) -> Plane:
        points = np.asarray(points, float)
        return np.asarray(self.scale * (points @ self._axes[: points.shape[-1]]))

    def direction(self, vector: ArrayLike) -> complex:
        seen = complex(self(vector))
        return seen / abs(seen) if seen else 1j

    def directions(self, vectors: ArrayLike) -> Plane:
        return unit(self(vectors))


class Sketch:
    def __init__(self) -> None:
        self._lines: dict[tuple[str, float, str], list[Plane]] = defaultdict(list)
        self._areas: dict[tuple[str, str, float], list[Plane]] = defaultdict(list)
        self._dots: dict[tuple[str, str, float], list[Plane]] = defaultdict(list)
        self._wanted: list[tuple[str, complex, complex, str, bool]] = []
        self._texts: list[tuple[str, complex, str]] = []
        self._bounds: list[Plane] = []
        self._captions: list[tuple[str, complex]] = []
        #: The words for each symbol that is not obvious, and what draws it about a point.
        self.key: dict[str, Callable[[complex], None]] = {}

    def line(
        self, points: ArrayLike, colour: str = INK, width: float = 0.8, dash: str = "-"
    ) -> None:
        self._lines[colour, width, dash].append(np.asarray(points, complex))

    def area(self, points: ArrayLike, fill: str, edge: str, alpha: float = 1.0) -> None:
        self._areas[fill, edge, alpha].append(np.asarray(points, complex))

    def dots(self, points: ArrayLike, size: float, fill: str = INK, edge: str = INK) -> None:
        self._dots[fill, edge, size].append(np.atleast_1d(np.asarray(points, complex)))

    def arrow(
        self,
        points: ArrayLike,
        colour: str,
        width: float = 1.3,
        head: float = 0.1,
        hollow: bool = False,
    ) -> None:
        """A line with a head at its last point."""
        *shaft, tip = np.asarray(points, complex)
        back = (shaft[-1] - tip) / (abs(shaft[-1] - tip) or 1.0) * head
        self.line([*(it for it in shaft if abs(it - tip) > head), tip + back], colour, width)
        corners = [tip, tip + back * (1 + 0.33j), tip + back * (1 - 0.33j)]
        self.area(corners, "white" if hollow else colour, colour)

    def label(
        self,
        text: str,
        near: complex,
        towards: complex = 1j,
        colour: str = INK,
        optional: bool = False,
    ) -> None:
        """Put text beside a point: in the given direction if there is room, or else in another.

        An `optional` one is left out if there is room in none.
        """
        self._wanted.append((shortened(text, 24), near, towards, colour, optional))

    def explain_line(self, words: str, colour: str, width: float, dash: str = "-") -> None:
        self.key[words] = lambda at: self.line(at + SAMPLE, colour, width, dash)

    def draw_key(self, least_width: float = 3.6) -> None:
        """In rows below all that is drawn."""
        if not self.key:
            return
        self.place_labels()
        low, high = self.extent()
        at, right = low - 0.22j, max(high.real, low.real + least_width)
        for words, draw in list(self.key.items()):
            width = np.ptp(SAMPLE) + 0.08 + len(words) * _CHARACTER
            if at.real > low.real and at.real + width > right:
                at = complex(low.real, at.imag - 0.22)
            draw(at + SAMPLE[1])
            self._captions.append((words, at + np.ptp(SAMPLE) + 0.08))
            self.cover([at + 0.5j * _LINE, at + width - 0.5j * _LINE])
            at += width + 0.08

    def cover(self, points: ArrayLike) -> None:
        """Take these points into the frame, so that several sketches can share one."""
        self._bounds.append(np.ravel(np.asarray(points, complex)))

    def strokes(self, without: str = "") -> list[Plane]:
        """The lines, but for those of one colour, and the outlines of the areas."""
        lines = [it for style, group in self._lines.items() if style[0] != without for it in group]
        return lines + [np.append(it, it[0]) for group in self._areas.values() for it in group]

    def has_line_at(self, point: complex) -> bool:
        lines = (line for group in self._lines.values() for line in group)
        return any(np.abs(_dense(line) - point).min() < 0.03 for line in lines)

    def extent(self) -> tuple[complex, complex]:
        dots = (it for group in self._dots.values() for it in group)
        every = np.concatenate([*self.strokes(), *self._bounds, *dots])
        x, y = every.real, every.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    def place_labels(self) -> None:
        if not self._wanted:
            return
        taken = np.concatenate(
            [*map(_dense, self.strokes()), *(_box(*it[:2]) for it in self._texts)]
        )
        turns = np.exp(
            1j * np.pi / 8 * np.array([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8])
        )
        for text, near, towards, colour, optional in self._wanted:
            half = complex(len(text) * _CHARACTER, _LINE) / 2
            ways = towards / abs(towards) * turns
            edge = np.minimum(
                half.real / (abs(ways.real) + 1e-9), half.imag / (abs(ways.imag) + 1e-9)
            )
            spots = np.ravel(near + ways * (edge + np.array([[0.07], [0.15], [0.26], [0.4]])))
            offsets = (
                np.append(taken[abs(taken - near) < 2 * abs(half) + 0.6], near) - spots[:, None]
            )
            room = np.maximum(abs(offsets.real) - half.real, abs(offsets.imag) - half.imag).min(
                axis=1
            )
            if optional and room.max() < 0.01:
                continue
            spot = complex(spots[np.argmax(np.minimum(room, 0.035))])
            self._texts.append((text, spot, colour))
            self.cover(_box(text, spot))
            taken = np.concatenate([taken, _box(text, spot)])
        self._wanted = []

    def svg(self) -> str:
        self.place_labels()
        low, high = self.extent()
        low, high = low - (0.08 + 0.08j), high + (0.08 + 0.08j)
        size = POINTS * (high - low)

        def on_page(points: ArrayLike) -> Plane:
            return np.asarray(POINTS * np.conj(np.subtract(points, low.real + 1j * high.imag)))

        def joined(strokes: list[Plane]) -> list[str]:
            return [svg.polyline(on_page(it)) for it in strokes]

        return page(
            "sketch.svg",
            width=round(size.real, 1),
            height=round(size.imag, 1),
            areas=[(style, joined(areas)) for style, areas in self._areas.items()],
            lines=[
                (colour, width, [round(width * it, 1) for it in DASHES[dash]], "".join(joined(it)))
                for (colour, width, dash), it in self._lines.items()
            ],
            dots=[
                (colour, diameter, svg.dots(on_page(np.concatenate(it))))
                for (fill, edge, size), it in self._dots.items()
                for colour, diameter in _discs(fill, edge, size)
            ],
            grey=GREY,
            captions=[(text, complex(on_page(spot))) for text, spot in self._captions],
            texts=[(text, complex(on_page(spot)), colour) for text, spot, colour in self._texts],
        )


def _discs(fill: str, edge: str, size: float) -> list[tuple[str, float]]:
    """A dot with an edge is one disc on another."""
    if edge == "none":
        return [(fill, size)]
    return [(edge, size + 1)] + [(fill, size - 1)] * (fill != edge)


def _dense(stroke: Plane) -> Plane:
    along = walked(stroke)
    return np.interp(np.linspace(0, along[-1], int(along[-1] / 0.04) + 2), along, stroke)


def _box(text: str, centre: complex) -> Plane:
    x = np.linspace(-1, 1, 2 * len(text) + 1) * len(text) * _CHARACTER / 2
    return np.ravel(centre + x + 1j * _LINE / 2 * np.array([[-1], [0], [1]]))
