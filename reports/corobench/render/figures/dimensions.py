"""The dimension lines of a model's drawing, and the axes of a space frame's."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from corobeam import Model
from corobench.render.figures.geometry import frame_points
from corobench.render.figures.palette import GREY
from corobench.render.figures.sketch import Sketch, View
from corobench.render.formatting import significant


def draw_dimensions(sketch: Sketch, model: Model, view: View, named: list[str]) -> None:
    low, high = sketch.extent()
    every = frame_points(model)
    load_places = list(_load_places(model))
    for axis, (origin, way) in enumerate(((1j * (low.imag - 0.15), 1), (high.real + 0.15, 1j))):
        stops = [every[:, axis].min(), every[:, axis].max()]
        joints = [*stops, *(model.nodes[node][axis] for node in named)]
        for places in (joints, [*joints, *(it[axis] for it in load_places)]):
            chain = np.sort(np.multiply(places, view.scale))
            chain = chain[np.diff(chain, prepend=-np.inf) > 1e-6]
            if len(chain) > 1 and np.diff(chain).min() > 0.33:
                stops = list(chain / view.scale)
        if (stops[-1] - stops[0]) * view.scale < 1e-6:
            continue
        for first, last in pairwise(stops):
            ends = origin + way * view.scale * np.array([first, last])
            _measure(sketch, ends, -1j * way, last - first)


def _load_places(model: Model) -> Iterator[NDArray[np.float64]]:
    """Where loads on members act, start, end or bend."""
    for load in model.loads:
        if load.member is not None and (load.q is not None or load.at is not None):
            line = model.centre_line(load.member)
            rows = [(load.at or 0, 0)] if load.q is None else load.profile(line.length)
            yield from line.points([distance for distance, _ in rows])


def draw_floor(sketch: Sketch, model: Model, view: View) -> None:
    """The outline of a space frame's plan, and its overall dimensions."""
    every = frame_points(model) @ view.upright.T
    origin, spans = complex(view(every.min(axis=0) @ view.upright)), np.ptp(every, axis=0)
    x, y, z = view(spans[:, None] * view.upright)
    sketch.line(origin + np.array([0, x, x + z, z, 0]), GREY, 0.5, ":")
    across, _, front = map(view.direction, view.upright)
    edges = ((z + 0.6 * front, x, front), (x + 0.9 * across, y, 1), (x + 0.6 * across, z, across))
    for span, (start, edge, out) in zip(spans, edges, strict=True):
        if abs(edge) > 1e-6:
            _measure(sketch, origin + start + np.array([0, edge]), out, span)


def _measure(sketch: Sketch, ends: NDArray[np.complex128], out: complex, length: float) -> None:
    sketch.line(ends, GREY, 0.6)
    for end in ends:
        sketch.line(end + out * np.array([0.045, -0.045]), GREY, 0.6)
    sketch.label(significant(length, 5), ends.mean(), out, GREY)


def draw_triad(sketch: Sketch, view: View, origin: complex) -> None:
    for name, axis in zip("xyz", np.eye(3), strict=True):
        if view(axis):
            way = view.direction(axis)
            sketch.arrow([origin, origin + 0.3 * way], GREY, 0.7, 0.06)
            sketch.label(name, origin + 0.3 * way, way, GREY)
