"""The arrows of a model's loads and settlements."""

from itertools import pairwise
from typing import Any

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import shares, thinning
from corobench.render.figures.lines import unit, walked
from corobench.render.figures.palette import GREY, VERMILION
from corobench.render.figures.sketch import SAMPLE, Sketch, View
from corobench.render.figures.strains import draw_misfits, draw_temperatures, scales
from corobench.render.figures.supports import support_axes
from corobench.render.figures.svg import Plane
from corobench.render.formatting import load_size, minus, significant
from corobench.series import Floats

MOST_LABELS = 16
_ARROW = 0.5
_DIRECTIONS = ("x", "y", "z", "axial", "transverse", "transverse-z")


def draw_loads(sketch: Sketch, model: Model, view: View, away: dict[str, complex]) -> None:
    """All but gravity, which stands beside the drawing."""
    labelled = len(model.loads) <= MOST_LABELS
    draw_temperatures(sketch, model, view, labelled)
    draw_misfits(sketch, model, view, labelled)
    spread = (it.profile(1.0) for it in model.loads if it.q is not None)
    largest = max((abs(q) for corners in spread for _, q in corners), default=0.0) or 1.0
    for load in model.loads:
        scaled = scales(model, load)
        if load.follower:
            sketch.key["follows the frame as it turns"] = lambda at: sketch.arrow(
                at + SAMPLE, VERMILION, hollow=True
            )
        if load.node is not None:
            at, axes, side = complex(view(model.nodes[load.node])), np.eye(3), away[load.node]
        elif load.member is not None and load.at is not None:
            line = model.centre_line(load.member)
            at, side = complex(view(line.points(load.at))), 0j
            axes = line.axes(load.at) if load.axes == "member" else np.eye(3)
            sketch.dots(at, 2.5, VERMILION, VERMILION)
        else:
            if load.q is not None:
                base, q, ways = _spread_on(model, view, load)
                text = load_size(np.abs(q).max(), scaled) * labelled
                _spread(sketch, base, q / largest * thinning(model), ways, text, load.follower)
            continue
        for component, value in enumerate(load.forces):
            way = view.direction(axes[component % 3]) * np.sign(value)
            text = load_size(value, scaled) * labelled
            if value and component == 5 and not model.in_space:
                _couple(sketch, at, side or 1j, value, text)
            elif value:
                _force(sketch, at, way, side, text, component > 2, load.follower)


def _spread_on(model: Model, view: View, load: Any) -> tuple[Plane, Floats, Plane]:
    """The line on which a distributed load stands, and its size and direction at each point."""
    line = model.centre_line(load.member)
    x, q = np.concatenate(
        [
            np.linspace(a, b, len(shares(line.angle * (b[0] - a[0]) / line.length)))
            for a, b in pairwise(load.profile(line.length))
        ]
    ).T
    number = _DIRECTIONS.index(load.direction)
    axes = line.axes(x)[:, number - 3] if number > 2 else np.eye(3)[[number] * len(x)]
    base, ways = view(line.points(x)), view.directions(axes)
    if load.per == "projection":  # It stands on a line normal to the load.
        down = ways[0] * np.copysign(1, q.sum())
        depths = (base / down).real
        base = base - down * (depths - depths.min() + 0.08)
    return base, q, ways


def draw_settlements_and_slopes(
    sketch: Sketch, model: Model, view: View, away: dict[str, complex]
) -> None:
    for node, support in model.supports.items():
        at, axes = complex(view(model.nodes[node])), support_axes(view, support.angle)
        if support.angle:
            slope = minus(f"{significant(support.angle, 4)}°")
            sketch.label(slope, at - 0.28 * axes["uy"], -axes["uy"], GREY)
        for freedom, value in support.settlement.items():
            text = "moved " + load_size(value, model.analysis.type != "linear")
            if value and freedom in axes:
                way = axes[freedom] * np.sign(value)
                tail = at + way * (0.33 if (way / (away[node] or -1j)).real > -0.65 else -0.63)
                sketch.arrow([tail, tail + 0.3 * way], VERMILION, 0.8, 0.08)
                sketch.label(text, tail + 0.15 * way, -1j * way, VERMILION)
            elif value and model.in_space:
                way = axes["u" + freedom[1]] * np.sign(value)
                _force(sketch, at, way, away[node], text, doubled=True)
            elif value:
                _couple(sketch, at, 1.5 * (away[node] or 1j), value, text)


def _force(
    sketch: Sketch,
    at: complex,
    way: complex,
    side: complex,
    text: str,
    doubled: bool,
    hollow: bool = False,
) -> None:
    """An arrow onto the point, or out of it where a member is in the way."""
    outward = bool(side) and (way / side).real > 0.7
    hidden_in_member = not side and text and sketch.has_line_at(at - _ARROW / 2 * way)
    if hidden_in_member:
        at += 0.1j * way * (-1 if way.real < 0 else 1)
    tail, tip = (
        (at, at + _ARROW * way) if outward else (at - (_ARROW + 0.04) * way, at - 0.04 * way)
    )
    for head in (tip, tip - 0.1 * way)[: 1 + doubled]:
        sketch.arrow([tail, head], VERMILION, hollow=hollow)
    if text:
        sketch.label(text, tip if outward else tail, way if outward else -way, VERMILION)


def _couple(sketch: Sketch, at: complex, side: complex, value: float, text: str) -> None:
    arc = np.exp(1j * np.sign(value) * np.linspace(-2.1, 2.3, 24))
    sketch.arrow(at + 0.24 * side * arc, VERMILION)
    if text:
        sketch.label(text, at + 0.24 * side, side, VERMILION)


def _spread(sketch: Sketch, base: Plane, q: Floats, ways: Plane, text: str, hollow: bool) -> None:
    along = walked(base)
    places = np.linspace(0, along[-1], max(3, int(along[-1] / 0.22)))
    feet, way = (np.asarray(np.interp(places, along, it), complex) for it in (base, ways))
    heights = np.interp(places, along, q)
    tangents = unit(np.gradient(feet))
    peak = int(np.argmax(np.abs(heights) - 1e-9 * np.abs(places - along[-1] / 2)))
    if np.median(np.abs((way / tangents).imag)) < 0.2:  # The load runs along the member.
        tips = feet - 0.09j * tangents
        tails = tips - 0.17 * np.sign(heights) * way
    else:
        tips, tails = feet, feet - 0.32 * heights * way
        sketch.line([base[0], *(base - 0.32 * q * ways), base[-1]], VERMILION)
    for tail, tip in zip(tails, tips, strict=True):
        if abs(tip - tail) > 0.08:
            sketch.arrow([tail, tip], VERMILION, 0.7, 0.08 if hollow else 0.06, hollow)
    if text:
        outward = tails[peak] - feet[peak] if tips is feet else -1j * tangents[peak]
        sketch.label(text, tails[peak], outward or 1j, VERMILION)
