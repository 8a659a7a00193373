"""A case's small picture on the front page."""

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import frame_points
from corobench.render.figures.loads import draw_loads
from corobench.render.figures.members import draw_members
from corobench.render.figures.palette import GREY
from corobench.render.figures.paths import Curve
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.strains import draw_gravity
from corobench.render.figures.supports import away_from_members, draw_supports
from corobench.render.figures.svg import Plane
from corobench.render.figures.viewpoint import upright

_INSIDE = (88, 52)
_MOST = 300
_MOST_SYMBOLS = 8


def thumbnail(curves: list[Curve], model: Model) -> tuple[str, ...]:
    """The paths, or where there are none the frame, as polylines in a box of 96 by 60."""
    lines = [(it.x + 1j * it.y)[np.isfinite(it.x + it.y)] for it in curves]
    if not curves and len(model.members) <= _MOST:
        lines = _frame(model)
    if not (lines := [line[:: 1 + len(line) // _MOST] for line in lines if len(line)]):
        return ()
    every = np.concatenate(lines)
    spans = np.array([np.ptp(every.real), np.ptp(every.imag)]) / _INSIDE
    sx, sy = (it or 1.0 for it in (spans if curves else [spans.max()] * 2))
    middle = complex(every.real.min() + every.real.max(), every.imag.min() + every.imag.max()) / 2
    return tuple(
        " ".join(f"{48 + it.real / sx:.1f},{30 - it.imag / sy:.1f}" for it in line - middle)
        for line in lines
    )


def _frame(model: Model) -> list[Plane]:
    """With its supports and loads if they are few, since most beams differ in nothing else."""
    sketch, view = Sketch(), View(frame_points(model), 1.5, 0.9, upright(model))
    draw_members(sketch, model, view, 1.0, 0.26)
    if len(model.supports) + len(model.loads) <= _MOST_SYMBOLS:
        draw_supports(sketch, model, view)
        draw_loads(sketch, model, view, away_from_members(model, view))
        draw_gravity(sketch, model, view, labelled=False)
    return sketch.strokes(without=GREY)
