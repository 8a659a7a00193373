"""What a page shows of one analysis: its shapes, diagrams and tables."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from corobeam import Model, Result, Shapes
from corobench.render import formatting
from corobench.render.figures import shapes as shape_figures
from corobench.render.figures.diagrams import diagrams
from corobench.render.figures.drawing import drawing
from corobench.render.figures.lines import evenly
from corobench.render.figures.mesh_parts import MeshParts
from corobench.render.figures.paths import Curve, marker_figure
from corobench.render.figures.plastic_hinges import numbered
from corobench.render.figures.rods import Rods
from corobench.render.figures.shapes_in_space import Scene, modes
from corobench.render.figures.strain_scale import StrainScale
from corobench.render.pages import slider_frames
from corobench.render.pages.folder import Folder, Picture
from corobench.render.sheets.results import sheets
from corobench.render.sheets.sheet import Sheet

MOST_DRAWN_MEMBERS = 2000
_MOST_FRAMES, _MOST_FRAMES_IN_SPACE = 90, 48
_MOST_ANIMATED_ELEMENTS = 200


@dataclass(frozen=True)
class Slider:
    plot: Picture
    #: What the page's script needs, as JSON.
    data: dict[str, Any]


@dataclass(frozen=True)
class RunView:
    title: str
    pictures: tuple[Picture, ...] = ()
    note: str = ""
    slider: Slider | None = None
    #: Each colour of plastic strain, with its range.
    legend: tuple[tuple[str, str], ...] = ()
    #: The diagrams in which a path ends.
    final_state: tuple[Picture, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    first_order: bool = False
    hinges: Picture | None = None
    #: The states of a path in space, seen along each global axis.
    elevations: tuple[Picture, ...] = ()


def model_drawing(folder: Folder, model: Model, caption: str = "") -> Picture | None:
    if len(model.members) > MOST_DRAWN_MEMBERS:
        return None
    return folder.picture("model", caption, drawing(model))


def run_view(
    folder: Folder, title: str, model: Model, result: Result,
    plot: tuple[Curve, tuple[str, str]] | None = None,
) -> RunView:  # fmt: skip
    """`plot` is the curve along which a path's slider runs, with its axis labels."""
    view = RunView(title, sheets=tuple(sheets(model, result)))
    if len(model.members) > MOST_DRAWN_MEMBERS:
        return replace(view, note=f"Frames of over {MOST_DRAWN_MEMBERS:,} members are not drawn.")
    if model.analysis.type == "buckling" and result.shapes:
        parts = MeshParts.of(model, result, result.shapes)
        if model.in_space and len(result.buckling_factors):
            scene = modes(Rods(parts, result.shapes))
            svgs, note = scene.states(), scene.note
        else:
            svgs, note = [] if model.in_space else shape_figures.modes(parts, result.shapes), ""
        drawn = zip(result.buckling_factors, svgs, strict=True)
        pictures = [
            folder.picture("mode", f"Mode {number}: λ = {formatting.significant(factor)}", svg)
            for number, (factor, svg) in enumerate(drawn, 1)
        ]
        note = " ".join(filter(None, [note, parts.note, result.message]))
        return replace(view, pictures=tuple(pictures), note=note)
    along = [folder.picture(*it) for it in diagrams(model, result)] if result.diagrams else []
    if result.shapes and plot:
        view = replace(
            view, final_state=tuple(along), first_order=model.analysis.geometry == "small"
        )
        return _with_path(view, folder, model, result, result.shapes, plot)
    return replace(view, pictures=tuple(along))


def _with_path(
    view: RunView, folder: Folder, model: Model, result: Result, shapes: Shapes,
    plot: tuple[Curve, tuple[str, str]],
) -> RunView:  # fmt: skip
    curve, labels = plot
    events = dict.fromkeys(result.stage_ends, "End of a stage") | {len(curve.x) - 1: "End"}
    events |= {
        it.step: "Limit point" if it.kind == "limit" else "Bifurcation"
        for it in result.critical_points
    }
    chosen = _four_states(shapes, sorted(events))
    events = {it.step: "A hinge forms" for it in result.plastic_hinges} | events
    loads = formatting.column(result.path["load_factor"].tolist(), 4)
    captions = [
        f"{events[step]}: λ = {load}" if step in events else f"λ = {load}"
        for step, load in enumerate(map(formatting.minus, loads))
    ]
    scale = StrainScale(shapes) if shapes.yielded.any() else None
    parts = MeshParts.of(model, result, shapes)
    if model.in_space:
        rods = Rods(parts, shapes)
        factor = rods.magnification
        scene = Scene(rods, dict.fromkeys(chosen, factor))
        svgs, frames = scene.states(scale), partial(slider_frames.in_space, scene)
        along_axes = scene.elevations({it: captions[it].rpartition(": ")[2] for it in chosen})
        view = replace(view, elevations=tuple(folder.picture("view", *it) for it in along_axes))
        notes = scene.note, parts.note
    else:
        factor, notes = shape_figures.magnification(shapes), ("", parts.note)
        svgs = shape_figures.path_states(parts, shapes, chosen, scale)
        frames = partial(slider_frames.in_a_plane, parts, shapes)
    drawn = zip(chosen, svgs, strict=True)
    pictures = tuple(folder.picture("shape", captions[step], svg) for step, svg in drawn)

    note = "True scale." if factor == 1 else f"Displacements × {formatting.significant(factor)}."
    if scale:
        view, layered = replace(view, legend=scale.legend()), shapes.fibres[:, 2].any()
        some = f"one in {scale.every} of the " if scale.every > 1 else ""
        note += f" Dots are {some}Gauss points that have yielded" + (
            ", with the depth exaggerated." if layered and not model.in_space else "."
        )
    note = " ".join(filter(None, [note, *notes]))
    slider = None
    if len(shapes.elements) <= _MOST_ANIMATED_ELEMENTS and len(curve.x) > 1:
        most = _MOST_FRAMES_IN_SPACE if model.in_space else _MOST_FRAMES
        steps = sorted({*evenly(curve.x, curve.y, most).tolist(), *events})
        svg, spots = marker_figure(curve, labels)
        data = frames(steps, factor, scale)
        data |= {
            "spots": spots[steps].round(1).tolist(),
            "captions": [captions[it] for it in steps],
        }
        slider = Slider(folder.picture("slider", "The path", svg), data)
    if result.plastic_hinges:
        view = replace(view, hinges=folder.picture("hinges", *numbered(model, result)))
    return replace(view, pictures=pictures, note=note, slider=slider)


def _four_states(shapes: Shapes, events: list[int]) -> list[int]:
    """The last state and the first events, then those that look least like any already chosen."""
    moves, chosen = shapes.translations, {events[-1], *events[:3]}
    if shapes.rotations.ndim > 3 and np.abs(moves).max() < 1e-9 * shape_figures.size(shapes):
        moves = np.nan_to_num(shapes.rotations[:, :, 1])  # It only twists.
    while len(chosen) < min(4, len(moves) - 1):
        unlike = np.min([np.abs(moves - moves[it]).max(axis=(1, 2)) for it in (0, *chosen)], axis=0)
        if not unlike.any():
            break
        chosen.add(int(unlike.argmax()))
    return sorted(chosen)
