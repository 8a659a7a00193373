"""Deformed meshes: the states of a path, or buckling modes."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from corobeam import Model, Shapes
from corobench.render.figures.lines import unit
from corobench.render.figures.mesh_parts import MeshParts, draw_slips
from corobench.render.figures.palette import BLUE, FAINT, LINES
from corobench.render.figures.plastic_hinges import draw_formed
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.strain_scale import StrainScale
from corobench.render.figures.supports import draw_moved_supports
from corobench.render.figures.svg import Plane
from corobench.render.formatting import round_down

#: Half the depth at which sections are drawn, as a share of the frame's size.
HALF_DEPTH = 0.022
_ROUND_OFF = 1e-14


def size(shapes: Shapes) -> float:
    return float(np.ptp(shapes.coordinates, axis=0).max())


def dot_size(shapes: Shapes) -> float:
    """In points. A bar's one fibre must show from under its line."""
    return 0.75 * shapes.coordinates.shape[1] if shapes.fibres[:, 2].any() else 5.0


def magnification(shapes: Shapes) -> float:
    """1, unless the path moves too little to be seen."""
    lengths = np.abs(np.diff((shapes.coordinates @ [1, 1j])[shapes.elements]))
    # A member of one element may bend between nodes that stay where they are.
    bows = np.nan_to_num(np.abs(np.diff(shapes.rotations))) * lengths / 8
    return enlargement(float(max(np.abs(shapes.translations).max(), bows.max())) / size(shapes))


def enlargement(share: float) -> float:
    """What makes a movement of this share of the frame's size plain to see."""
    return round_down(0.15 / share) if _ROUND_OFF < share < 0.06 else 1.0


def bent(shapes: Shapes, state: int, factor: float, linear: bool = False) -> tuple[Plane, Plane]:
    """Each element's ends (elements, 2), and the slopes of its ends against its chord."""
    start = (shapes.coordinates @ [1, 1j])[shapes.elements]
    moves = (shapes.translations[state] @ [1, 1j])[shapes.elements]
    stretch = np.diff(moves) / np.diff(start)
    turn = stretch.imag if linear else np.angle(1 + stretch)
    slopes = shapes.rotations[state] - turn
    slopes = slopes if linear else (slopes + np.pi) % (2 * np.pi) - np.pi
    return start + factor * moves, factor * np.nan_to_num(slopes)


def bent_parts(parts: MeshParts, shapes: Shapes, state: int, factor: float) -> tuple[Plane, Plane]:
    """As `bent`, in the theory of the model's analysis, and with its bows."""
    analysis = parts.model.analysis
    linear = analysis.type == "buckling" or analysis.geometry == "small"
    ends, slopes = bent(shapes, state, factor, linear)
    return ends, slopes + parts.curved


def _along(ends: Plane, slopes: Plane | NDArray[np.float64], xi: NDArray[np.float64]) -> Plane:
    """Hermite's cubic through each element."""
    bow = xi * (1 - xi) * ((1 - xi) * slopes[:, :1] - xi * slopes[:, 1:])
    return np.asarray(ends[:, :1] + np.diff(ends) * (xi + 1j * bow))


def _sketches(
    parts: MeshParts,
    shapes: Shapes,
    factors: Sequence[tuple[int, float]],
    scale: StrainScale | None = None,
) -> list[str]:
    """Of these states, each with its magnification."""
    model, xi = parts.model, np.linspace(0, 1, 9 if len(shapes.elements) <= 30 else 2)
    points = np.asarray(shapes.coordinates @ [1, 1j], complex)
    start = _along(points[shapes.elements], parts.curved, xi)
    states = [bent_parts(parts, shapes, *it) for it in factors]
    lines = [_along(ends, slopes, xi) for ends, slopes in states]
    every = np.concatenate([start.ravel(), *(it.ravel() for it in lines)])
    # Four fit in a row of the page, or two if they are flat.
    width = 3.8 if np.ptp(every.imag) < 0.25 * np.ptp(every.real) else 1.9
    view = View(np.column_stack([every.real, every.imag]), width, 2.0)
    drawn = []
    for (state, factor), (ends, slopes), line in zip(factors, states, lines, strict=True):
        sketch, slack = Sketch(), parts.slack[state]
        sketch.cover(view.scale * every)
        for elements, colour, weight, dash in (
            (start, FAINT, 1.2, "-"),
            (line[slack], BLUE, 0.9, "--"),
            (line[~slack], BLUE, 1.6, "-"),
        ):
            for chain in _chains(elements) if len(elements) else ():
                sketch.line(view.scale * chain, colour, weight, dash)
        moves = view.scale * factor * (shapes.translations[state] @ [1, 1j])
        draw_moved_supports(sketch, model, view, 0.1, dict(zip(model.nodes, moves, strict=False)))
        draw_slips(sketch, (view.scale * points + moves)[parts.links])
        parts.draw_followers(sketch, state, view.scale * points + moves, view.scale * line)
        draw_formed(sketch, parts, state, view.scale * line)
        if scale:
            element, along, height = shapes.fibres[scale.fibres].T
            own = ends[element.astype(int)]
            normal = 1j * unit(np.diff(own)[:, 0]) * HALF_DEPTH * size(shapes)
            centres = _along(own, slopes[element.astype(int)], along[:, None])[:, 0]
            spots, bands = view.scale * (centres + normal * height), scale.bands(state)
            for band, colour in enumerate(scale.colours):
                if band in bands:
                    sketch.dots(spots[bands == band], dot_size(shapes), colour, "none")
        drawn.append(sketch.svg())
    return drawn


def _chains(elements: Plane) -> list[Plane]:
    """Elements that follow one another, joined into one line."""
    gaps = np.abs(elements[1:, 0] - elements[:-1, -1]) > 1e-9 * np.abs(elements).max()
    return [np.append(it[0, 0], it[:, 1:]) for it in np.split(elements, np.flatnonzero(gaps) + 1)]


def path_states(
    parts: MeshParts, shapes: Shapes, steps: Sequence[int], scale: StrainScale | None
) -> list[str]:
    factor = magnification(shapes)
    return _sketches(parts, shapes, [(it, factor) for it in steps], scale)


def superposed(model: Model, shapes: Shapes, labels: Mapping[int, str], node: str) -> str:
    """Several states of a path in one drawing, to true scale, each labelled at a node."""
    start = np.asarray(shapes.coordinates @ [1, 1j], complex)[shapes.elements]
    states = {step: bent(shapes, step, 1.0) for step in labels}
    lines = [_along(*it, np.linspace(0, 1, 9)) for it in states.values()]
    every = np.concatenate([start.ravel(), *(it.ravel() for it in lines)])
    view, sketch = View(np.column_stack([every.real, every.imag]), 6.0, 4.6), Sketch()
    for chain in _chains(start):
        sketch.line(view.scale * chain, FAINT, 2.0)
    draw_moved_supports(sketch, model, view, 0.14, {})
    end = np.abs(start - complex(*model.nodes[node])).argmin()
    for (step, (ends, _)), line, (colour, _) in zip(states.items(), lines, cycle(LINES)):
        for chain in _chains(line):
            sketch.line(view.scale * chain, colour, 1.5)
        sketch.dots(view.scale * ends.flat[end], 5, colour, colour)
        sketch.label(labels[step], view.scale * ends.flat[end], -1j, colour)
    return sketch.svg()


def modes(parts: MeshParts, shapes: Shapes) -> list[str]:
    states = []
    for mode in range(len(shapes.translations)):
        _, slopes = bent(shapes, mode, 1.0, linear=True)
        bow = np.abs(slopes * np.diff((shapes.coordinates @ [1, 1j])[shapes.elements])).max() / 4
        factor = 0.1 * size(shapes) / max(np.abs(shapes.translations[mode]).max(), bow)
        states.append((mode, factor))
    return _sketches(parts, shapes, states)
