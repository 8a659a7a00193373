"""The reference points of a figure, taken from the cases' curve checks by their kind."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from corobench.case.records import LITERATURE, Case, CurveCheck
from corobench.render.figures.paths import Dots
from corobench.render.pages.case_paths import Axes

# The literature is what the figures set out to show. Without it, the best that there is stands in.
_PREFERENCE = (LITERATURE, ("exact",), ("peer",))


@dataclass(frozen=True)
class Plotted:
    check: CurveCheck
    marks: Dots


def references(case: Case, variant: str, axes: Axes, of: str = "") -> list[Plotted]:
    """On the scales of these axes. `of` tells this model's points from another's in a legend."""
    found = list(_on_axes(case, variant, axes, of))
    for kinds in _PREFERENCE:
        if chosen := [it for it in found if it.check.provenance.kind in kinds]:
            return chosen
    return []


def _on_axes(case: Case, variant: str, axes: Axes, of: str) -> Iterator[Plotted]:
    for check in case.checks:
        if isinstance(check, CurveCheck) and check.variant == variant:
            columns = zip(check.quantities, (check.points.x, check.points.y), strict=True)
            bare = {quantity.name: values / quantity.factor for quantity, values in columns}
            if all(it.name in bare for it in axes):
                x, y = (it.factor * bare[it.name] for it in axes)
                yield Plotted(check, Dots(_name(check) + f": {of}" * bool(of), x, y))


def _name(check: CurveCheck) -> str:
    """One source's curves in u and in v get one name, since the axes tell them apart."""
    name, kind = re.sub(", [uv]$", "", check.name), check.provenance.kind
    return name if kind in name.lower() else f"{name} ({kind})"


def stand_ins(plotted: Sequence[Plotted]) -> Iterator[str]:
    """What the points are, in place of the published curves that could not be obtained."""
    published = [it for it in plotted if it.check.provenance.kind in LITERATURE]
    others = [it for it in plotted if it.check.provenance.kind not in LITERATURE]
    if published:
        yield (
            "The published curves with which Silva compares could not be obtained. In their place "
            f"stand those that could: {_listed(published)}."
        )
    if others:
        lack = (
            "Where no published curve was obtained,"
            if published
            else "For want of a published curve,"
        )
        yield f"{lack} the points are an independent solution: {_listed(others)}."


def _listed(plotted: Sequence[Plotted]) -> str:
    return "; ".join(dict.fromkeys(_name(it.check) for it in plotted))
