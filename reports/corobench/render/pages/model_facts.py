"""A model in words, for the list beside its drawing."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from corobeam import Model
from corobench.case.settings import element_count
from corobench.render import formatting

_MOST = 8
_CONTROLS = {"arc-length": "cylindrical arc-length", "spherical": "spherical arc-length"}
_CONTROLS |= {"riks": "Riks's arc-length", "ramm": "Ramm's arc-length"}
_PHRASES = {
    "shape": "{}",
    "residual_stress": "residual stress {} of the yield stress",
    "gravity": "self weight, with gravity {}",
}


def facts(model: Model) -> dict[str, list[str]]:
    keys = model.model_dump(exclude_defaults=True)
    members = model.members.values()
    used = {
        "sections": {it.section for it in members},
        "materials": {it.material for it in members},
    }
    for member in members:  # Defaults are left unsaid, but for those that matter to yielding.
        if (material := model.materials[member.material]).plastic and member.type == "beam":
            rule = material.hardening if material.tangent_modulus else "none"
            keys["materials"][member.material]["hardening"] = rule
            if model.analysis.formulation != "plastic-hinge":
                keys["sections"][member.section]["points"] = model.sections[member.section].points
    listed = {
        "Analysis": list(_analysis(model)),
        "Members": some(_members(model)),
        **{
            title.capitalize(): some(
                f"{name}: {words(entry)}"
                for name, entry in keys.get(title, {}).items()
                if name in used.get(title, [name])
            )
            for title in ("sections", "materials", "supports")
        },
        "Loads": some(words(load) for load in keys.get("loads", ())),
    }
    return {title: lines for title, lines in listed.items() if lines}


def some(lines: Iterable[str]) -> list[str]:
    first = list(islice(lines, _MOST + 1))
    return first if len(first) <= _MOST else [*first[:_MOST], "and more"]


def words(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(_entry(key, it) for key, it in value.items())
    if isinstance(value, tuple | list):
        items = [words(it) for it in value[:_MOST]] + ["…"] * (len(value) > _MOST)
        return " ".join(items) if value and isinstance(value[0], str) else f"({', '.join(items)})"
    return (
        formatting.minus(formatting.significant(value, 8))
        if isinstance(value, float)
        else str(value)
    )


def _entry(key: str, value: Any) -> str:
    if value is True:
        return key
    if key == "temperature" and isinstance(value, tuple):
        return "temperature {} at the bottom and {} at the top".format(*map(words, value))
    return _PHRASES.get(key, key.replace("_", " ") + " {}").format(words(value))


def _members(model: Model) -> Iterator[str]:
    """Those that are more than a straight beam or bar. Members that are alike share a line."""
    alike = defaultdict(list)
    for name in model.members:
        if traits := "; ".join(_traits(model, name)):
            alike[traits].append(name)
    for traits, names in alike.items():
        more = f" and {len(names) - 3:,} more" if len(names) > 4 else ""
        yield f"{', '.join(names[: 3 if more else 4])}{more}: {traits}"


def _traits(model: Model, name: str) -> Iterator[str]:
    member = model.members[name]
    if member.through:
        arc = model.centre_line(name)
        radius, angle = (
            formatting.significant(it) for it in (arc.length / arc.angle, math.degrees(arc.angle))
        )
        yield f"an arc of {angle}° and radius {radius}, as {member.elements:,} chords"
    if member.bow:
        yield f"bow {words(member.bow)}"
    if member.acts:
        yield f"{member.acts} only"
    ends = [
        ", ".join(
            [f"free in {words(it)}" for it in [(member.releases or {}).get(node)] if it]
            + [f"spring {words(it)}" for it in [(member.springs or {}).get(node)] if it]
        )
        for node in member.nodes
    ]
    if ends[0] and ends[0] == ends[1]:
        yield f"{ends[0]} at both ends"
    else:
        yield from (f"{it} at {node}" for it, node in zip(ends, member.nodes, strict=True) if it)


def _analysis(model: Model) -> Iterator[str]:
    analysis = model.analysis
    if analysis.type == "linear":
        shear = "with" if analysis.formulation == "timoshenko" else "without"
        yield f"Linear, {shear} shear strain; {formatting.count(len(model.members), 'member')}"
        return
    bars = sum(member.type == "truss" for member in model.members.values())
    mesh = [formatting.count(element_count(model), "beam element")] * (bars < len(model.members))
    mesh += [formatting.count(bars, "truss bar")] * bool(bars)
    if analysis.type == "buckling":
        shear = ", with shear strain" * (analysis.formulation == "timoshenko")
        yield f"Linear buckling{shear}; {' and '.join(mesh)}"
        return
    control = _CONTROLS.get(analysis.control, f"{analysis.control} control")
    ends = [f"{name} = {words(value)}" for stage in analysis.until for name, value in stage.items()]
    kind = "First-order path" if analysis.geometry == "small" else "Path"
    yield f"{kind} by {control} to {', then '.join(some(ends))}"
    yield " and ".join(mesh) + (f", {analysis.formulation}" if bars < len(model.members) else "")
    if analysis.branch:
        yield f"Switches branch at the first bifurcation, towards {analysis.branch}"
