"""A cantilever of few elements, with EI = 1, as it gets more slender."""

from collections.abc import Iterator

from corobench.audit.probes import frames
from corobench.audit.probes.rig import Rig
from corobench.audit.records import Sample, Sweep

_SLENDERNESS = (10, 100, 1000, 10_000)
_ELEMENTS = 8
# PL²/EI at which the response is linear, so that membrane strain plays no part.
_SMALL = 1e-7
# EI/κGAh² of a rectangle of depth h. Its EI/EAh² is 1/12.
_SHEAR = (1 + frames.NU) / 5


def shear(rig: Rig) -> Iterator[Sample | Sweep]:
    flexible = rig.element.shear_flexible
    sweep = Sweep(
        "Shear", "Length/depth", "Deflection × EI/PL³", _SLENDERNESS,
        values=tuple(_deflection(rig, ratio, _SMALL) / _SMALL for ratio in _SLENDERNESS),
        exact=tuple(1 / 3 + flexible * _SHEAR / it**2 for it in _SLENDERNESS),
        source="PL³/3EI" + " + PL/κGA" * flexible,
    )  # fmt: skip
    yield sweep
    # The most slender first, since it shows locking best.
    for ratio, value, exact in [*zip(_SLENDERNESS, sweep.values, sweep.exact, strict=True)][::-1]:
        what = f"the deflection × EI/PL³ of {_ELEMENTS} elements with length/depth = {ratio:,}"
        yield Sample(what, value, exact, max(1 - value / exact, 0), sweep.source)


def membrane(rig: Rig) -> Iterator[Sample | Sweep]:
    """A stockier beam deflects more, but by less than PL/EA + PL/κGA. Any more is locking.

    The mesh's own error is the same at each slenderness, so even mild locking stands out.
    """
    yield from _membrane(rig, None)
    # A model may ask for more points, and two of them hide an unaveraged strain.
    if rig.element.points_along == 2:
        yield from _membrane(rig, 3)


def _membrane(rig: Rig, points: int | None) -> Iterator[Sample | Sweep]:
    values, file = frames.exact(rig, "cantilever", stem="exact")
    load, rule = values["load_factor"], f", {points} points" if points else ""
    sweep = Sweep(
        f"Membrane{rule}", "Length/depth", "Deflection/L", _SLENDERNESS,
        values=tuple(_deflection(rig, ratio, load, points) for ratio in _SLENDERNESS),
        exact=(-values["tip.uy"],) * len(_SLENDERNESS),
        source=f"the elastica at PL²/EI = {load:g}, which neither stretches nor shears ({file})",
    )  # fmt: skip
    yield sweep
    what = f"the deflection/L at length/depth = {_SLENDERNESS[-1]:,} ({_ELEMENTS} elements{rule})"
    slender = sweep.values[-1]
    for ratio, value in zip(_SLENDERNESS[:-1], sweep.values[:-1], strict=True):
        least = value - load * (1 / 12 + _SHEAR) / ratio**2
        source = f"or more, since it is {value:.6g} at {ratio:,}"
        yield Sample(what, slender, least, max(least - slender, 0), source)


def _deflection(rig: Rig, slenderness: int, load: float, points: int | None = None) -> float:
    section = {"shape": "rectangle", "width": 1, "depth": 1 / slenderness, "points": 3}
    model = frames.cantilever(_ELEMENTS, section, 12 * slenderness**3, load, points_along=points)
    result = frames.solve(rig, model, f"the cantilever with length/depth = {slenderness:,}")
    return -result.displacements["tip"]["uy"]
