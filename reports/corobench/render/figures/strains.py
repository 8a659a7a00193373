"""The symbols of temperature, misfit and self weight."""

from collections import defaultdict
from typing import Any

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import shares
from corobench.render.figures.palette import ORANGE, SKY, VERMILION
from corobench.render.figures.sketch import SAMPLE, Sketch, View
from corobench.render.formatting import load_size

# In inches: the width of a face's band, and half the length of a misfit's arrows.
_BAND, _ARROWS = 0.06, 0.17


def scales(model: Model, load: Any) -> bool:
    """Whether the load factor multiplies a load."""
    return model.analysis.type != "linear" and not load.constant


def draw_temperatures(sketch: Sketch, model: Model, view: View, labelled: bool) -> None:
    """A band on each face, the stronger the more it changes. Held loads lie outside the others."""
    heated: dict[str, dict[bool, tuple[float, ...]]] = defaultdict(dict)
    for load in model.loads:
        if load.member is not None and load.temperature is not None:
            scaled = scales(model, load)
            before = heated[load.member].get(scaled, (0, 0))
            heated[load.member][scaled] = tuple(np.add(before, load.faces))
    every = (abs(it) for loads in heated.values() for faces in loads.values() for it in faces)
    largest = max(every, default=0.0) or 1.0
    for name, loads in heated.items():
        line = model.centre_line(name)
        x = line.length * np.append(shares(line.angle), 0.62)
        axis, tops = view(line.points(x)), view.directions(line.axes(x)[:, 1])
        width = min(_BAND, line.length * view.scale / 10)
        for layer, (scaled, (bottom, top)) in enumerate(sorted(loads.items(), reverse=True)):
            for rise, out in ((bottom, -tops), (top, tops)):
                inner, outer = (axis + it * width * out for it in (layer, layer + 1))
                if rise:
                    _band(sketch, [*inner[:-1], *outer[-2::-1]], rise / largest)
                if labelled and (bottom != top or (out[-1].imag, -out[-1].real) > (0, 0)):
                    sign = "+" * bool(rise > 0) + "−" * bool(rise < 0)
                    text = f"ΔT {sign}{load_size(rise, scaled and bool(rise))}"
                    sketch.label(text, outer[-1], out[-1], VERMILION)


def _band(sketch: Sketch, outline: list[complex], share: float) -> None:
    words, colour = ("heated", ORANGE) if share > 0 else ("cooled", SKY)
    sketch.area(outline, colour, "none", round(0.25 + 0.5 * abs(share), 1))
    box = np.r_[SAMPLE - 0.04j, SAMPLE[::-1] + 0.04j]
    sketch.key[words] = lambda at: sketch.area(at + box, colour, "none", 0.7)


def draw_misfits(sketch: Sketch, model: Model, view: View, labelled: bool) -> None:
    """Arrows beside the member, off its middle, where a brace may cross it."""
    for load in model.loads:
        if load.member is None or not load.misfit:
            continue
        line, longer = model.centre_line(load.member), load.misfit > 0
        way = view.direction(line.axes(0.36 * line.length)[0])
        half = min(_ARROWS, line.length * view.scale / 5)
        side = 1j * way * (1 if way.real < 0 else -1)
        at = complex(view(line.points(0.36 * line.length))) + 0.65 * half * side
        words = _misfit(sketch, at, half * way, longer)
        if labelled:
            size = load_size(load.misfit, scales(model, load))
            sketch.label(f"{size} {words}", at, side, VERMILION)


def _misfit(sketch: Sketch, at: complex, half: complex, longer: bool) -> str:
    def draw(at: complex, half: complex = _ARROWS) -> None:
        for it in (half, -half):
            ends = [at + 0.1 * it, at + it]
            sketch.arrow(ends[:: 1 if longer else -1], VERMILION, 0.8, 0.4 * abs(half))

    draw(at, half)
    words = "too long" if longer else "too short"
    sketch.key[f"made {words}"] = draw
    return words


def draw_gravity(sketch: Sketch, model: Model, view: View, labelled: bool) -> None:
    """An arrow to the left of all that is drawn: one for what scales, and one for what is held."""
    vectors = defaultdict(list)
    for load in model.loads:
        if load.gravity:
            vectors[scales(model, load)].append(load.gravity)
    for scaled, given in vectors.items():
        if size := float(np.linalg.norm(gravity := np.sum(given, axis=0))):
            low, high = sketch.extent()
            way, middle = view.direction(gravity), complex(low.real - 0.4, high.imag - 0.25)
            sketch.arrow([middle - 0.22 * way, middle + 0.22 * way], VERMILION, 2.6, 0.16)
            if labelled:
                times = load_size(size, scaled)
                text = "self weight" + f" × {times}" * (times != "1")
                sketch.label(text, middle + 0.22j * abs(way.imag) + 0.03j, 1j, VERMILION)
                sketch.place_labels()
