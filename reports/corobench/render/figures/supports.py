"""The symbols of supports."""

from collections.abc import Mapping

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import leaving
from corobench.render.figures.palette import GREY, INK
from corobench.render.figures.sketch import Sketch, View

_CIRCLE = np.exp(2j * np.pi * np.arange(10) / 10)
_SQUARE = np.array([1 + 1j, 1j - 1, -1 - 1j, 1 - 1j])
_ZIGZAG = np.r_[0, 0.4, np.linspace(0.55, 1.85, 6) + 0.35j * (-1) ** np.arange(6), 2, 2.4]


def away_from_members(model: Model, view: View) -> dict[str, complex]:
    """For each node, the direction on the page in which its members are not, or 0 if none."""
    pull = dict.fromkeys(model.nodes, 0j)
    for name, member in model.members.items():
        for node, way in zip(member.nodes, leaving(model, view, name), strict=True):
            pull[node] -= way
    return {node: it / abs(it) if abs(it) > 0.25 else 0j for node, it in pull.items()}


def support_axes(view: View, angle: float) -> dict[str, complex]:
    """The directions on the page of a support's three translations."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes = {"ux": [c, s, 0], "uy": [-s, c, 0], "uz": [0, 0, 1]}
    return {freedom: view.direction(axis) for freedom, axis in axes.items()}


def draw_supports(sketch: Sketch, model: Model, view: View, size: float = 0.17) -> None:
    draw_moved_supports(sketch, model, view, size, {})


def draw_moved_supports(
    sketch: Sketch, model: Model, view: View, size: float, moves: Mapping[str, complex]
) -> None:
    """A support goes with its node, which has moved so far on the page."""
    away = away_from_members(model, view)
    heights = {node: np.dot(at, view.upright[1, : len(at)]) for node, at in model.nodes.items()}
    lowest, highest = min(heights.values()), max(heights.values())
    vertical = "uz" if view.upright[1, 2] else "uy"
    for node, support in model.supports.items():
        at, free_side = complex(view(model.nodes[node])) + moves.get(node, 0), away[node] or -1j
        # A symbol goes below or to the left, unless a member is there.
        ways = {
            freedom: size * (axis if (axis / free_side).real > 0.65 else -axis)
            for freedom, axis in support_axes(view, support.angle).items()
        }
        if model.in_space and heights[node] == lowest < highest:  # It only seems to be there.
            ways[vertical] = -1j * size
        held = [freedom for freedom in ways if freedom in support.fixed]
        slides = len(held) < len(model.nodes[node])
        clamped = "rz" in support.fixed
        if clamped and not slides:
            *others, wall = sorted(
                list(ways.values())[: len(held)], key=lambda it: abs((it / free_side).real)
            )
            if model.in_space:
                sketch.area(
                    at + others[0] * _SQUARE.real + others[1] * _SQUARE.imag, GREY, INK, 0.4
                )
            else:
                _ground(sketch, at, wall)
        elif held:
            way = ways[vertical if vertical in held else held[0]]
            if clamped:
                depth = 0.35
                sketch.area(
                    at + way * np.array([0.7j, depth + 0.7j, depth - 0.7j, -0.7j]), INK, INK
                )
            else:
                depth = 0.8 if slides else 1
                sketch.area(at + way * depth * np.array([0, 1 + 0.65j, 1 - 0.65j]), "white", INK)
            for wheel in (0.33j, -0.33j) if slides else ():
                sketch.area(at + way * (depth + 0.2 + wheel + 0.2 * _CIRCLE), "white", INK)
            _ground(sketch, at + way * (depth + 0.4 * slides), way)
        elif support.fixed:
            sketch.area(at + size * 0.35 * _SQUARE, GREY, INK)
        for freedom in support.springs:
            if freedom in ways:
                sketch.line(at + ways[freedom] * _ZIGZAG)
                _ground(sketch, at + 2.4 * ways[freedom], ways[freedom])
            else:
                way, turns = size * free_side, np.linspace(0, 1, 60)
                sketch.line(at + way * np.append(0.9 * turns * np.exp(4j * np.pi * turns), 1.6))
                _ground(sketch, at + 1.6 * way, 0.7 * way)


def _ground(sketch: Sketch, at: complex, way: complex) -> None:
    sketch.line(at + way * np.array([1j, -1j]), INK, 1.1)
    for across in np.linspace(-0.7, 1, 6):
        sketch.line(at + way * (1j * across + np.array([0, 0.4 - 0.3j])), GREY, 0.7)
