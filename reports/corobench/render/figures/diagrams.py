"""The deformed shape and the force diagrams of a linear result, or of a path's final state."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from corobeam import Model, Result
from corobench.render.figures.geometry import bow, frame_points, roominess, thinning
from corobench.render.figures.joints import draw_hinges
from corobench.render.figures.lines import unit
from corobench.render.figures.members import SLACK, draw_members
from corobench.render.figures.mesh_parts import draw_slips
from corobench.render.figures.palette import BLUE, FAINT, VERMILION
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.supports import draw_supports
from corobench.render.figures.svg import Plane
from corobench.render.figures.viewpoint import upright
from corobench.render.formatting import minus, round_down, significant
from corobench.render.no_force import slack_at_the_end
from corobench.render.sheets.paths import at_rest
from corobench.series import Floats

# Each field's title, and the member axis and sense in which its positive values are drawn.
_FIELDS = {
    "N": ("Axial force N, positive in tension", 1, 1),
    "V": ("Shear force V", 1, 1),
    "M": ("Bending moment M, drawn on the tension side", 1, -1),
    "Vy": ("Shear force Vy", 1, 1),
    "Vz": ("Shear force Vz", 2, 1),
    "T": ("Torque T", 1, 1),
    "My": ("Bending moment My, drawn on the tension side", 2, 1),
    "Mz": ("Bending moment Mz, drawn on the tension side", 1, -1),
}
_HEIGHT = 0.45
_MOST_LABELS = 10


@dataclass(frozen=True)
class _Member:
    """The places along a member at which its fields are drawn."""

    x: Floats
    #: On the page: the points, and (places, 3) what a unit along each member axis is there.
    axis: Plane
    axes: Plane

    def at(self, x: float) -> tuple[complex, Plane]:
        nearest = np.abs(self.x - x).argmin()
        return complex(np.interp(x, self.x, self.axis)), self.axes[nearest]


def diagrams(model: Model, result: Result) -> Iterator[tuple[str, str, str]]:
    """(name, caption, SVG) of the deformed shape, and of each force that is not zero."""
    room, along = roominess(model), dict(result.diagrams)
    width, height = (3.0, 2.0) if room == 1 else (4.2, 3.6)
    view = View(frame_points(model), width, height, upright(model))
    members = {name: _member(model, view, name, along[name]) for name in model.members}
    result, slack = replace(result, diagrams=along), set(slack_at_the_end(model, result))
    unloaded, unmoved = at_rest(model, result)
    # The states of a path in space are drawn with their sections, which this shape lacks.
    if not (unmoved or (model.in_space and result.path and result.shapes)):
        yield from _deformed(model, result, view, members, slack)
    if unloaded:
        return
    shown = [field for field in _FIELDS if field in next(iter(along.values())).fields]
    values = {f: {name: along[name].at(f, it.x) for name, it in members.items()} for f in shown}
    sizes = {f: max(float(np.abs(it).max()) for it in values[f].values()) for f in shown}
    lever = max(diagram.length for diagram in along.values())
    as_moments = {f: size * (lever if f[0] in "NV" else 1) for f, size in sizes.items()}
    for field in (f for f in shown if as_moments[f] > 1e-9 * max(as_moments.values())):
        (caption, normal, sense), sketch = _FIELDS[field], Sketch()
        draw_members(sketch, model, view, 1.3, 0.13 * (room == 1), slack)
        draw_supports(sketch, model, view, 0.11 * thinning(model))
        draw_hinges(sketch, model, view)
        peaks = []
        for name, member in members.items():
            # A bar's force is a narrow band about its axis, since the bars of a truss are close.
            bar = model.members[name].type == "truss"
            scale = sense * _HEIGHT * max(room, 0.12) / sizes[field] / (6 if bar else 1)
            heights = values[field][name] * (np.abs(values[field][name]) > 1e-9 * sizes[field])
            _fill(sketch, member.axis, scale * unit(member.axes[:, normal]), heights, bar)
            (at_min, least), (at_max, greatest) = along[name].extremes(field)
            if greatest - least < 1e-9 * sizes[field]:
                at_min = at_max = along[name].length * _clearest(members, name)
            for at, value in ((at_min, min(least, 0)), (at_max, max(greatest, 0))):
                foot, axes = member.at(at)
                rise = complex(scale * value * unit(axes[normal]))
                peaks.append((value, foot + rise, rise))
        _label_peaks(sketch, peaks, sizes[field])
        # The model's own drawing explains its symbols.
        sketch.key = {words: it for words, it in sketch.key.items() if words == SLACK}
        sketch.draw_key()
        yield field.lower(), caption, sketch.svg()


def _member(model: Model, view: View, name: str, diagram: Any) -> _Member:
    member = model.members[name]
    x = diagram.sample("N", 91 if member.through else 31 if len(model.members) <= 50 else 7)[0]
    if member.through:
        arc = model.centre_line(name)
        return _Member(x, view(arc.points(x)), view(arc.axes(x)))
    axes = view(diagram.axes)
    axis = view(model.nodes[member.nodes[0]]) + x * axes[0]
    axis += bow(model, view, name, x / diagram.length)
    return _Member(x, axis, np.broadcast_to(axes, (len(x), 3)))


def _deformed(
    model: Model, result: Result, view: View, members: Mapping[str, _Member], slack: set[str]
) -> Iterator[tuple[str, str, str]]:
    fields = ["deflection_y", "deflection_z"] if model.in_space else ["deflection"]
    moves: dict[str, Any] = {
        name: sum(
            result.diagrams[name].at(field, member.x) * member.axes[:, number]
            for number, field in enumerate(["axial_displacement", *fields])
        )
        for name, member in members.items()
    }
    # A member's end may have slipped from its node.
    slips = [
        (
            view(model.nodes[node]),
            view([result.displacements[node].get(it, 0.0) for it in ("ux", "uy", "uz")]),
            moves[name][-end],
        )
        for name, member in model.members.items()
        for end, node in enumerate(member.nodes if member.releases or member.springs else ())
    ]
    every = [*moves.values(), *(of_node for _, of_node, _ in slips)]
    if not (largest := max(float(np.abs(it).max()) for it in every)):
        return
    sketch, factor, thin = Sketch(), round_down(_HEIGHT / largest), thinning(model)
    scale = f"displacements × {significant(factor)}"
    # Scaling would distort a member that has turned far.
    if result.path and model.analysis.geometry == "large" and factor < 5:
        factor, scale = 1.0, "to true scale"
    for member in members.values():
        sketch.line(member.axis, FAINT, round(1.2 * thin, 2))
    draw_supports(sketch, model, view, 0.11 * thinning(model))
    for name, member in members.items():
        look = (BLUE, 0.9, "--") if name in slack else (BLUE, round(1.8 * thin, 2), "-")
        sketch.line(member.axis + factor * moves[name], *look)
        if name in slack:
            sketch.explain_line(SLACK, *look)
    draw_slips(sketch, np.array([at + factor * np.array(ends) for at, *ends in slips]))
    sketch.draw_key()
    yield "deformed", f"Deformed shape, {scale}", sketch.svg()


def _fill(sketch: Sketch, axis: Plane, units: Plane, values: Floats, mirrored: bool) -> None:
    for colour, part in ((BLUE, np.maximum), (VERMILION, np.minimum)):
        if (heights := units * part(values, 0)).any():
            back = (axis - mirrored * heights)[::-1]
            sketch.area(np.append(axis + heights, back), colour, colour, 0.3)


def _clearest(members: Mapping[str, _Member], name: str) -> float:
    """The share of a member's length at which a label is least likely to be taken for another's."""
    shares, own = np.array([0.5, 0.35, 0.65, 0.2, 0.8]), members[name]
    if not 1 < len(members) <= _MOST_LABELS:
        return 0.5
    spots = np.interp(shares * own.x[-1], own.x, own.axis)
    others = np.concatenate([it.axis for other, it in members.items() if other != name])
    room = np.abs(spots[:, None] - others).min(axis=1)
    return float(shares[np.argmax(np.minimum(room, 0.45))])


def _label_peaks(sketch: Sketch, peaks: list[tuple[float, complex, complex]], size: float) -> None:
    if len(peaks) > 2 * _MOST_LABELS:
        peaks = [min(peaks, key=lambda it: it[0]), max(peaks, key=lambda it: it[0])]
    done: list[tuple[str, complex]] = []
    for value, tip, way in peaks:
        text = minus(significant(value, 4))
        repeated = any(text == other and abs(tip - spot) < 0.7 for other, spot in done)
        if abs(value) > 1e-3 * size and not repeated:
            sketch.label(text, tip, way)
            done.append((text, tip))
