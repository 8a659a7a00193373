"""Where a model's members run: straight, bowed or along an arc."""

import numpy as np
from numpy.typing import ArrayLike

from corobeam import Model
from corobench.render.figures.sketch import View
from corobench.render.figures.svg import Plane
from corobench.series import Floats

_STEP = np.radians(4)
_FEW_PANELS = 6


def outline(model: Model, name: str) -> Floats:
    """A member's ends, or enough points of an arc to draw it, with its extremes along each axis."""
    member = model.members[name]
    if not member.through:
        return np.array([model.nodes[node] for node in member.nodes])
    arc = model.centre_line(name)
    tangent = arc.axes(0)[0]
    turns = np.arctan2(-tangent, np.cross(arc.normal, tangent)) % np.pi
    turns = np.r_[turns, turns + np.pi, arc.angle * shares(arc.angle)]
    return arc.points(np.unique(turns[turns <= arc.angle]) * arc.length / arc.angle)


def shares(angle: float) -> Floats:
    """From 0 to 1, in as many steps as make an arc of that angle look round."""
    return np.linspace(0, 1, 2 + int(angle / _STEP) + 6 * bool(angle))


def frame_points(model: Model) -> Floats:
    """The nodes, and the points of arcs, which may lie far outside them."""
    arcs = (outline(model, name) for name, it in model.members.items() if it.through)
    return np.concatenate([np.array(list(model.nodes.values())), *arcs])


def roominess(model: Model) -> float:
    """1, or for a frame of many panels, how large one is beside that of a frame of few."""
    panels = len(model.members) - len(model.nodes) + 1
    return float(np.sqrt(_FEW_PANELS / max(panels, _FEW_PANELS)))


def thinning(model: Model) -> float:
    """What the width of a line is multiplied by, so that the panels stay open."""
    return round(float(np.clip(2.5 * roominess(model), 0.35, 1)), 2)


def leaving(model: Model, view: View, name: str) -> tuple[complex, complex]:
    """The directions on the page in which a member leaves its first node, and its last."""
    member = model.members[name]
    if member.through:
        arc = model.centre_line(name)
        first, last = arc.axes([0, arc.length])[:, 0]
        return view.direction(first), -view.direction(last)
    first, last = (model.nodes[node] for node in member.nodes)
    way = view.direction(np.subtract(last, first))
    return way, -way


def bow(model: Model, view: View, name: str, share: ArrayLike) -> Plane:
    """How far a bow moves a member on the page, at these shares of its length."""
    sine = np.sin(np.pi * np.asarray(share, float))
    if not (given := model.members[name].bow):
        return np.asarray(0j * sine)
    across = np.append(given, 0)[:2] @ model.centre_line(name).axes(0)[1:]
    return np.asarray(view(across) * sine)
