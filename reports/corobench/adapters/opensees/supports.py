"""Supports: fixed freedoms, settlement, springs and inclined rollers."""

import openseespy.opensees as ops

from corobench.adapters.job import Floats, xyz
from corobench.adapters.joints import idle_rotations, support_axes
from corobench.adapters.opensees.domain import Domain


def add_supports(domain: Domain) -> None:
    supports = domain.model["supports"]
    axes = {name: support_axes(it) for name, it in supports.items()}
    held: dict[str, dict[str, float]] = {name: {} for name in domain.nodes}
    idle = idle_rotations(domain.job)
    domain.undetermined = idle.coupled  # A rotation that is idle on its own is zero by convention.
    for name, freedom in idle.held:
        held[name][freedom] = 0.0
    for name, tag in domain.nodes.items():
        if name in supports:
            _add_springs(domain, name, axes[name])
            held[name] |= _fix(domain, name, axes[name])
        domain.hold(tag, held[name])


def _add_springs(domain: Domain, name: str, axes: Floats) -> None:
    if springs := {it: k for it, k in domain.model["supports"][name]["springs"].items() if k}:
        ground = domain.add_node(domain.model["nodes"][name])
        domain.hold(ground, dict.fromkeys(domain.freedoms, 0.0))
        domain.join(ground, domain.nodes[name], springs, axes)
        domain.bearers[name].append(ground)


def _fix(domain: Domain, name: str, axes: Floats) -> dict[str, float]:
    """Returns the global freedoms of the node that remain to be held, with their movements."""
    support, (x, y, _) = domain.model["supports"][name], axes
    held: dict[str, float] = {it: support["settlement"].get(it, 0.0) for it in support["fixed"]}
    for first, second in (("ux", "uy"), ("rx", "ry")) if support["angle"] else ():
        fixed = [freedom for freedom in (first, second) if freedom in held]
        movement = held.pop(first, 0.0) * x + held.pop(second, 0.0) * y
        if len(fixed) == 2:
            held |= {first: movement[0], second: movement[1]}
        elif fixed:
            _add_roller(domain, name, x if fixed == ["ux"] else y, movement)
    return held


def _add_roller(domain: Domain, name: str, normal: Floats, movement: Floats) -> None:
    """OpenSees has no inclined support, and a stiff spring would not be exact.

    A `rigidLink` is linear in its rotation, so the free end of one that pivots at a point on the
    normal moves along the slope, however far.
    """
    point = xyz(domain.model["nodes"][name])
    pivot, slider = domain.add_node(point - domain.size * normal), domain.add_node(point)
    held = {freedom: 0.0 for freedom in domain.freedoms if freedom != "rz"}
    domain.hold(pivot, held | {"ux": movement[0], "uy": movement[1]})
    ops.rigidLink("beam", pivot, slider)
    domain.pin(domain.nodes[name], slider)
    domain.notes.add("an inclined roller is the end of a rigidLink that pivots on its normal")
