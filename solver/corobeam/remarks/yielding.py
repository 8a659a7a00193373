"""Remarks on yielding that an element does not feel."""

from collections import Counter

import numpy as np

from corobeam.elements.formulation import Formulation
from corobeam.model.model import Model
from corobeam.model.parts import Hidden
from corobeam.remarks.wording import listed
from corobeam.result import Result

# A bar's force may vary along it by this share of its yield force, as much as a mesh may be out.
_UNEVEN = 0.01


def residual_stress_unfelt(model: Model, element: type[Formulation]) -> str:
    yielding = (it for it in model.members.values() if model.materials[it.material].plastic)
    names = {it.section for it in yielding if it.type == "beam"}
    stressed = [name for name, it in model.sections.items() if it.residual_stress and name in names]
    if not (stressed and element.plastic_hinges):
        return ""
    return (
        f"the residual_stress of {listed('section', stressed)} has no effect, since a beam is "
        "elastic until a hinge forms and the plastic moment does not depend on it; use "
        'formulation = "force-based" for the stiffness that it takes away'
    )


def missed_hinges(model: Model, names: list[str]) -> str:
    """Of members in which N·w takes the moment past the plastic one. Some may be chords."""
    chords = Counter(it.arc for it in model.members if isinstance(it, Hidden))
    counts = (
        chords[it.arc] if isinstance(it, Hidden) else model.members[it].elements for it in names
    )
    return (
        f"the plastic moment is passed inside {listed('member', names)}, since a hinge does not "
        "feel the axial force times the deflection between an element's ends; set "
        f"elements = {max(4, 2 * max(counts))} there"
    )


def overloaded_bars(model: Model, result: Result) -> str:
    """A truss bar is one fibre, so loads along it can take a part past yield unnoticed."""
    loaded, names = {load.member for load in model.loads}, []
    for name, member in model.members.items():
        strength = model.materials[member.material].yield_stress
        if member.type != "truss" or strength is None:
            continue
        # The least and the greatest N in each state. Under its weight alone they are at its ends.
        N = np.sort([result.path[f"{name}.N@{end}"] for end in ("start", "end")], axis=0)
        if name in loaded:
            N = np.column_stack([N, [value for _, value in result.diagrams[name].extremes("N")]])
        N /= strength * model.sections[member.section].properties.area
        if np.any((np.abs(N).max(axis=0) > 1) & (N[1] - N[0] > _UNEVEN)):
            names.append(name)
    if not names:
        return ""
    return (
        f"the force passes yield unnoticed in part of {listed('member', names)}, since a truss "
        "bar yields by its mean force; put the loads along it on nodes, or make it a beam with "
        "hinges and several elements"
    )
