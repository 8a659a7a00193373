"""A model's members at rest, with the symbols of their ends, bows and arcs."""

from collections.abc import Container, Iterator

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import bow, outline, thinning
from corobench.render.figures.joints import draw_joint, joint
from corobench.render.figures.lines import unit, walked
from corobench.render.figures.palette import GREY, INK
from corobench.render.figures.sketch import SAMPLE, Sketch, View
from corobench.render.figures.svg import Plane
from corobench.render.formatting import significant

SLACK = "slack"
_DASHES = {"tension": "--", "compression": "-."}
_SHARES = np.linspace(0, 1, 17)
# In inches: the least height at which a bow is drawn, on a member that is long enough.
_BOW = 0.11
# Chords that turn by less than this cannot be told from their arc.
_COARSE = np.radians(14)
_MOST_NOTES = 10
#: A label's text, the point that it is about, and the side on which it belongs.
Note = tuple[str, complex, complex]


def draw_members(
    sketch: Sketch,
    model: Model,
    view: View,
    weight: float,
    size: float,
    slack: Container[str] | None = None,
) -> list[Note]:
    """`size` is that of a joint's symbol, or 0. Returns the labels that these could have.

    In a result, which names its `slack` bars, the others are drawn as any bar, and bows are true.
    """
    notes: list[Note] = []
    thin = thinning(model)
    for name, member in model.members.items():
        line = view(outline(model, name))
        if member.bow and slack is not None:
            line = np.interp(_SHARES, [0, 1], line) + bow(model, view, name, _SHARES)
        if size and (member.releases or member.springs):
            length = walked(line)[-1]
            for node in member.nodes:
                line = _joined(sketch, model, name, node, line, length, size, notes)[::-1]
        width = round(thin * (weight if member.type == "beam" else min(weight, 1.2)), 2)
        words, look = "", (INK, width, "-")
        if slack is None and member.acts:
            words, look = f"{member.acts} only", (INK, width, _DASHES[member.acts])
        elif slack and name in slack:
            words, look = SLACK, (GREY, 0.9, "--")
        sketch.line(line, *look)
        if words:
            sketch.explain_line(words, *look)
    return notes


def _joined(
    sketch: Sketch, model: Model, name: str, node: str,
    line: Plane, length: float, size: float, notes: list[Note],
) -> Plane:  # fmt: skip
    """Draws the joint at the start of a line, and returns the rest of the line."""
    end, along = joint(model, name, node), walked(line)
    if not end.yielding:
        return line
    room = length * (0.3 if len(end.symbols) == 1 else 0.42)
    reach = min(room, size * (len(end.symbols) + 0.7))
    way = complex(unit(np.interp(reach, along, line) - line[0]))
    if not (far := draw_joint(sketch, end, line[0], way, room, size)):
        return line
    side = 1j * way * (1 if way.real < 0 else -1)
    notes += [(text, far[it] - size / 2 * way, side) for it, text in end.words(model.in_space)]
    return np.append(line[0] + reach * way, line[along > reach])


def draw_details(sketch: Sketch, model: Model, view: View, notes: list[Note]) -> None:
    """Bows and the chords of coarse arcs, and the labels of each kind that are few enough."""
    for group in (notes, list(_bows(sketch, model, view)), list(_arcs(sketch, model, view))):
        for text, near, side in group if len(group) <= _MOST_NOTES else ():
            sketch.label(text, near, side, GREY, optional=True)


def _bows(sketch: Sketch, model: Model, view: View) -> Iterator[Note]:
    for name, member in model.members.items():
        if not (member.bow and (height := complex(bow(model, view, name, 0.5)))):
            continue
        first, last = view(outline(model, name))
        height *= max(1, min(_BOW, abs(last - first) / 9) / abs(height))
        sine = np.sin(np.pi * _SHARES)
        sketch.line(first + (last - first) * _SHARES + height * sine, GREY, 0.9, "--")
        sketch.key["bow, not to scale"] = lambda at: _sample_bow(sketch, at)
        sizes = (significant(it, 4) for it in np.abs(np.atleast_1d(member.bow)))
        yield f"bow {', '.join(sizes)}", (first + last) / 2 + height, height


def _sample_bow(sketch: Sketch, at: complex) -> None:
    curve = np.interp(_SHARES, [0, 1], SAMPLE) + 0.08j * np.sin(np.pi * _SHARES)
    sketch.line(at - 0.04j + curve, GREY, 0.9, "--")
    sketch.line(at - 0.04j + SAMPLE, INK, 2.0)


def _arcs(sketch: Sketch, model: Model, view: View) -> Iterator[Note]:
    """A label for each circle."""
    labelled = set()
    for name, member in model.members.items():
        if not member.through:
            continue
        arc = model.centre_line(name)
        if arc.angle / member.elements > _COARSE:
            corners = arc.points(np.linspace(0, arc.length, member.elements + 1))
            sketch.line(view(corners), GREY, 0.6)
            sketch.explain_line("chords, as analysed", GREY, 0.6)
        radius, place = arc.length / arc.angle, 0.3 * arc.length
        inward, at = np.cross(arc.normal, arc.axes(place)[0]), complex(view(arc.points(place)))
        circle = significant(radius, 5), np.round(at + radius * view(inward), 2).item()
        if circle not in labelled:
            labelled.add(circle)
            yield f"R {circle[0]}", at, view.direction(inward)
