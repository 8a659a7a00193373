"""Plastic hinges on a frame: numbered as they form, or as far as they have formed in a state."""

from collections import defaultdict

import numpy as np

from corobeam import Model, Result
from corobench.render.figures.geometry import bow, frame_points
from corobench.render.figures.joints import draw_hinges
from corobench.render.figures.members import draw_members
from corobench.render.figures.mesh_parts import MeshParts
from corobench.render.figures.palette import VERMILION
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.supports import draw_supports
from corobench.render.figures.svg import Plane

# In inches: a hinge at a member's end is drawn this far inside, to show whose it is.
_INSET = 0.07
_MOST_NUMBERS = 60


def numbered(model: Model, result: Result) -> tuple[str, str]:
    """The caption, and the SVG."""
    sketch, view = Sketch(), View(frame_points(model), 4.2, 3.6)
    draw_members(sketch, model, view, 1.6, 0.13)
    draw_supports(sketch, model, view, 0.12)
    draw_hinges(sketch, model, view)
    numbers: dict[tuple[str, float], list[int]] = defaultdict(list)
    for number, it in enumerate(result.plastic_hinges, 1):
        numbers[it.member, round(_share(model, it.member, it.distance), 2)].append(number)
    for (member, share), own in numbers.items():
        line = model.centre_line(member)
        inset = min(_INSET / view.scale / line.length, 0.25)
        shares = np.clip([share], inset, 1 - inset)
        [at] = view(line.points(shares * line.length)) + bow(model, view, member, shares)
        sketch.dots(at, 6.5, VERMILION, VERMILION)
        if own[0] <= _MOST_NUMBERS:
            normal = view.direction(line.axes(shares * line.length)[0, 1])
            words = ", ".join(map(str, own[:3])) + ", …" * (len(own) > 3)
            sketch.label(words, at, normal, VERMILION)
    many = len(result.plastic_hinges) > _MOST_NUMBERS
    caption = "Plastic hinges, numbered in the order in which they form"
    return caption + f", up to {_MOST_NUMBERS}" * many, sketch.svg()


def draw_formed(sketch: Sketch, parts: MeshParts, state: int, lines: Plane) -> None:
    """`lines` are the points along each element, on the page."""
    for it in (it for it in parts.result.plastic_hinges if it.step <= state):
        own = lines[parts.elements[it.member]]
        line = np.append(own[0, 0], own[:, 1:])
        at = np.interp(
            _share(parts.model, it.member, it.distance), np.linspace(0, 1, len(line)), line
        )
        sketch.dots(at, 4.5, VERMILION, VERMILION)


def _share(model: Model, member: str, distance: float) -> float:
    return distance / model.centre_line(member).length
