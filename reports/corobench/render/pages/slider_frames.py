"""The states through which a slider moves, as its script reads them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corobeam import Shapes
from corobench.render.figures import shapes as shape_figures
from corobench.render.figures.mesh_parts import MeshParts, node_points
from corobench.render.figures.shapes_in_space import Scene
from corobench.render.figures.strain_scale import StrainScale
from corobench.series import Floats


def in_a_plane(
    parts: MeshParts, shapes: Shapes, steps: list[int], factor: float, scale: StrainScale | None
) -> dict[str, Any]:
    """In whole thousandths of the frame's size, and of a radian, with y pointing down."""
    unit = np.array([1000, -1000]) / shape_figures.size(shapes)
    start = shapes.coordinates - shapes.coordinates.min(axis=0)
    points = np.rint((start + factor * shapes.translations[steps]) * unit).astype(int)
    every = np.concatenate([start * unit, points.reshape(-1, 2)])
    slopes = np.array([shape_figures.bent_parts(parts, shapes, it, factor)[1] for it in steps])
    return {
        "box": np.rint([*(every.min(axis=0) - 50), *(np.ptp(every, axis=0) + 100)]).tolist(),
        "start": np.rint(start * unit).astype(int).ravel().tolist(),
        "curved": np.rint(1000 * parts.curved).astype(int).ravel().tolist(),
        "links": parts.links.tolist(),
        "slack": [np.flatnonzero(parts.slack[it]).tolist() for it in steps],
        "elements": shapes.elements.tolist(),
        "points": _changes(points),
        "slopes": _changes(np.rint(1000 * slopes).astype(int)),
        "dot": 1.75 * shape_figures.dot_size(shapes),
        "depth": 1000 * shape_figures.HALF_DEPTH,
        "fibres": _fibres(shapes.fibres, steps, scale) if scale else [],
    }


def in_space(
    scene: Scene, steps: list[int], factor: float, scale: StrainScale | None
) -> dict[str, Any]:
    """In whole thousandths of the frame's size, to the right, up and to the front.

    `points` are the places of the rods, the supports and the ends of the slips.
    """
    rods, upright = scene.rods, scene.viewpoint.upright
    parts, shapes, unit = rods.parts, rods.shapes, 1000 / rods.size * upright.T
    poses = [rods.pose(it, factor) for it in steps]
    floor = scene.floor(np.concatenate([rods.rest.centres, *(it.centres for it in poses)]))
    beams = [name for name, it in parts.model.members.items() if it.type == "beam"]
    wide = np.zeros(len(rods.halves), int)
    for name in beams:
        wide[rods.members[name]] = rods.wide(name)

    def whole(points: Any, origin: Any = floor[0]) -> NDArray[np.int64]:
        return np.asarray(np.rint(np.subtract(points, origin) @ unit), int)

    def rod(name: str) -> dict[str, Any]:
        own, order = rods.members[name], -1 if rods.wide(name) else 1
        found: dict[str, Any] = {"from": own[0], "to": own[-1]}
        if name in rods.ribbons:
            long, short = rods.halves[own[0], ::order]
            corners = rods.outline(name)[:, ::order] * [1, order * short / long]
            found |= {"ribs": rods.ribs(name), "outline": corners.round(2).tolist()}
        return found

    fibres = shapes.fibres
    if scale:  # As multiples of the longer spoke, and of one as long that is normal to it.
        places = rods.places(fibres)
        halves, turned = (it[places.round().astype(int)] for it in (rods.halves, wide))
        across = (fibres[:, 2:] * halves / (halves.max(axis=1)[:, None] + 1e-300)) @ [1, 1j]
        across = np.where(turned, -1j * across, across)
        fibres = np.column_stack([places, across.real, across.imag])
    supports = [node_points(parts.model)[it] for it in parts.model.supports]
    others = [*supports, *parts.links.ravel()]
    spokes = [rods.spokes(it)[np.arange(len(wide)), wide] for it in poses]
    firsts = [it[0] for it in parts.elements.values()]
    return {
        "view": [scene.viewpoint.azimuth, scene.viewpoint.elevation],
        "triad": upright.T.tolist(),
        "floor": whole(floor).tolist(),
        "shadows": scene.shadows,
        "rods": [rod(it) for it in rods.members],
        "supports": len(supports),
        "start": whole(rods.rest.centres).ravel().tolist(),
        "points": _changes(whole([[*it.centres, *it.points[others]] for it in poses])),
        "spokes": _changes(whole(spokes, 0)) if beams else [[] for _ in steps],
        "slack": [np.flatnonzero(parts.slack[it, firsts]).tolist() for it in steps],
        "dot": 1.75 * shape_figures.dot_size(shapes),
        "fibres": _fibres(fibres, steps, scale) if scale else [],
    }


def _changes(frames: NDArray[np.int64]) -> list[list[int]]:
    """From each frame to the next, as flat lists, since these numbers are short."""
    changes: list[list[int]] = np.diff(frames.reshape(len(frames), -1), axis=0, prepend=0).tolist()
    return changes


def _fibres(fibres: Floats, steps: list[int], scale: StrainScale) -> list[list[float]]:
    """The three numbers that place each fibre, and the frame in which it enters each band."""
    bands = np.maximum.accumulate([scale.bands(step) for step in steps])
    return [
        [
            *(it if it % 1 else int(it) for it in place),
            *np.searchsorted(own, np.arange(own[-1] + 1)).tolist(),
        ]
        for place, own in zip(fibres[scale.fibres].round(2).tolist(), bands.T, strict=True)
    ]
