"""A model with its supports, loads and dimensions."""

from corobeam import Model
from corobench.render.figures.dimensions import draw_dimensions, draw_floor, draw_triad
from corobench.render.figures.geometry import frame_points, roominess, thinning
from corobench.render.figures.joints import draw_hinges
from corobench.render.figures.loads import MOST_LABELS, draw_loads, draw_settlements_and_slopes
from corobench.render.figures.members import draw_details, draw_members
from corobench.render.figures.palette import GREY
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.strains import draw_gravity
from corobench.render.figures.supports import away_from_members, draw_supports
from corobench.render.figures.viewpoint import upright


def drawing(model: Model) -> str:
    height = 2.8 if roominess(model) == 1 else 4.2
    sketch, view = Sketch(), View(frame_points(model), 4.2, height, upright(model))
    notes = draw_members(sketch, model, view, 2.0, 0.18)
    draw_supports(sketch, model, view, 0.17 * thinning(model))
    away = away_from_members(model, view)
    draw_loads(sketch, model, view, away)
    if len(model.supports) <= MOST_LABELS:
        draw_settlements_and_slopes(sketch, model, view, away)

    named = list(model.nodes)
    if len(named) > MOST_LABELS:
        loaded = {load.node for load in model.loads}
        named = [node for node in named if node in model.supports or node in loaded]
    named = named if len(named) <= MOST_LABELS else []
    for node in named:
        at = complex(view(model.nodes[node]))
        sketch.dots(at, 2.5)
        sketch.label(node, at, away[node] or -1j, GREY)
    draw_details(sketch, model, view, notes)
    draw_hinges(sketch, model, view)
    if model.in_space:
        draw_floor(sketch, model, view)
    sketch.place_labels()
    corner = sketch.extent()[0]
    draw_gravity(sketch, model, view, labelled=True)
    if model.in_space:
        draw_triad(sketch, view, corner - 0.45)
    else:
        draw_dimensions(sketch, model, view, named)
    sketch.draw_key()
    return sketch.svg()
