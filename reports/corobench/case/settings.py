"""A model's settings: what they are, and the same model with others."""

import math
from collections.abc import Iterator
from typing import Any

from corobeam import InputError, Model
from corobeam.files import overlay


def changed(model: Model, **keys: Any) -> Model:
    """The model with these tables laid over its own, as a variant's are."""
    # A plain linear analysis is the default, and a dump would leave out even its type.
    own = {"analysis": {"type": model.analysis.type}} | model.model_dump(exclude_defaults=True)
    return Model(**overlay(own, keys))


def element_count(model: Model) -> int:
    """The beam elements. Truss bars are never subdivided."""
    return sum(member.elements for member in model.members.values() if member.type == "beam")


def arcs(model: Model) -> list[str]:
    """The members that have a mesh even in a linear analysis."""
    return [name for name, member in model.members.items() if member.through]


def with_elements(model: Model, total: int) -> Model:
    """The model with this many beam elements, shared among its members as its own are."""
    own = element_count(model)
    beams = {name: it.elements * total for name, it in model.members.items() if it.type == "beam"}
    if not own:
        raise InputError("elements: the model has no beams to subdivide; remove the study")
    if any(count % own for count in beams.values()):
        least = own // (math.gcd(*beams.values()) // total)
        raise InputError(
            f"elements: {total} cannot be shared among the members as the model's {own} are; "
            f"use multiples of {least}"
        )
    return changed(model, members={name: {"elements": n // own} for name, n in beams.items()})


def with_points(model: Model, points: int) -> Model:
    return changed(model, sections={name: {"points": points} for name in model.sections})


def with_points_along(model: Model, points: int) -> Model:
    return changed(model, analysis={"points_along": points})


def with_formulation(model: Model, name: str) -> Model:
    along = None if name in ("timoshenko", "plastic-hinge") else model.analysis.points_along
    return changed(model, analysis={"formulation": name, "points_along": along})


def is_plastic(model: Model) -> bool:
    return any(model.materials[member.material].plastic for member in model.members.values())


def has_theories(model: Model) -> bool:
    """Whether a second-order program and one for large displacements may fairly differ on it."""
    return model.analysis.type == "path" and model.analysis.geometry == "large"


def frame_size(model: Model) -> float:
    """Its largest extent along a global axis."""
    points = list(model.nodes.values())
    for line in map(model.centre_line, arcs(model)):
        points += line.points([line.length * part / 8 for part in range(1, 8)]).tolist()
    return float(max(max(axis) - min(axis) for axis in zip(*points, strict=True)))


def goals(model: Model) -> tuple[str, ...]:
    """The quantity that ends each stage of its path."""
    return tuple(name for stage in model.analysis.until for name in stage)


def eighths(model: Model) -> Iterator[tuple[int, str, float]]:
    """(stage, quantity, value) at each eighth of the way to each stage's goal."""
    before: dict[str, float] | None = None
    for stage, target in enumerate(model.analysis.until):
        [(name, goal)] = target.items()
        start = 0.0 if before is None else before.get(name)
        if start is not None and start != goal:
            for part in range(1, 8):
                yield stage, name, float(f"{start + (goal - start) * part / 8:.10g}")
        before = target
