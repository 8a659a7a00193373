"""The wanted quantities, read from Kratos's nodes and elements."""

from typing import Any

import KratosMultiphysics as Kratos
import numpy as np

from corobench.adapters import mesh, spins
from corobench.adapters.job import FORCES, FREEDOMS, PLANE, Floats, has_large_geometry
from corobench.adapters.kratos.structure import MOVEMENTS, REACTIONS, Structure
from corobench.adapters.protocol import Json, Readings

# Which of a node's six freedoms an element has, by the size of its vector for one node.
_LAYOUTS = {"bar": [0, 1, 2], "plane": PLANE, "space": list(range(6))}


def read(structure: Structure) -> Readings:
    """The present values of the wanted quantities."""
    return {name: _value(structure, it) for name, it in structure.job["derived"]["wanted"].items()}


def wants_reactions(job: Json) -> bool:
    return any(it["field"] in FORCES for it in job["derived"]["wanted"].values())


def notes(structure: Structure) -> list[str]:
    """What the translation added to the model."""
    found = []
    lines = structure.lines.values()
    if any(it.loads for line in lines for it in line.elements):
        found.append(
            "Loads between nodes are given as consistent nodal loads, and taken off the end forces "
            "again, since Kratos's LineLoadCondition has no fixed-end moments"
        )
    if structure.arbitrary:
        found.append("Rotations that nothing resists are fixed")
    return found


def _value(structure: Structure, parts: Json) -> float | str:
    if "point" in parts:
        return "Kratos does not locate critical points"
    if reason := spins.not_given(structure.job, parts, "Kratos"):
        return reason
    if "node" in parts:
        return _at_node(structure, parts["node"], parts["field"])
    if "member" in parts:
        return _on_member(structure, parts)
    if parts["field"] == "load_factor":
        return structure.factors[0]
    return f"Kratos does not give {parts['field']}"


def _at_node(structure: Structure, node: str, field: str) -> float | str:
    row = structure.rows[node]
    if field in FREEDOMS:
        if (node, field) in structure.arbitrary:
            return "nothing resists this rotation, so it was fixed"
        return float(structure.read(row, MOVEMENTS)[FREEDOMS.index(field)])
    # Kratos's reaction is what is out of balance, at a slave too. Springs count as structure.
    forces = sum(structure.read(it, REACTIONS) for it in (row, *structure.loose_ends[node]))
    if node in structure.springs:
        forces += _residual(structure, structure.springs[node])[:6]
    return float(np.asarray(forces)[FORCES.index(field)])


def _on_member(structure: Structure, parts: Json) -> float | str:
    name, field, in_space = parts["member"], parts["field"], structure.in_space
    line, is_bar = structure.lines[name], structure.job["model"]["members"][name]["type"] != "beam"
    if "stress" in field:
        return "Kratos's beams know no section's shape, and give no stresses"
    if (node := line.node_at(parts["at"])) is None:
        return "Kratos gives no diagrams between its nodes"
    index = min(node, len(line.elements) - 1)
    end, released = node - index, structure.released(name, index)
    moved = structure.read(structure.chains[name][node], MOVEMENTS)
    if field in (movements := mesh.movements(line.to_member(moved), in_space=in_space)):
        if "rotation" in field and (is_bar or released[end]):
            return "Kratos does not give the rotation of a bar, or of a condensed hinge"
        return movements[field]

    if is_bar and field != "N" and "self-weight" in structure.job["features"]:
        return "Kratos's bar has only an axial force"
    residual = _residual(structure, structure.elements[name][index]).reshape(2, -1)
    exerted, layout = np.zeros(6), "bar" if is_bar else "space" if residual.size == 12 else "plane"
    exerted[_LAYOUTS[layout]] = -residual[end]
    for constant, factor in zip((False, True), structure.factors, strict=True):
        element = line.elements[index]
        loads = element.consistent_loads(constant, released) - element.end_loads(constant)
        exerted -= factor * line.to_global(loads[end])
    turn = 0.0
    if spins.are_summed(structure.job):  # Only a bar's N comes this far.
        first, last = (structure.read(it, MOVEMENTS)[:3] for it in structure.chains[name])
        chord = line.points[-1] + last - line.points[0] - first
        return float(exerted[:3] @ chord / np.linalg.norm(chord)) * (1 if end else -1)
    if has_large_geometry(structure.job):
        turn = _chord_rotation(structure, name) if is_bar else moved[5]
    exerted = line.to_member(exerted, turn)
    return mesh.section_forces(exerted, at_end=bool(end), in_space=in_space)[field]


def _residual(structure: Structure, element: Any) -> Floats:
    """What an element exerts on its nodes, in global axes. Its FORCE is not given at its ends."""
    vector = Kratos.Vector()
    element.CalculateRightHandSide(vector, structure.part.ProcessInfo)
    return np.array(vector)


def _chord_rotation(structure: Structure, name: str) -> float:
    line = structure.lines[name]
    first, last = (structure.read(it, MOVEMENTS) for it in structure.chains[name])
    u, v = line.to_member(last - first)[:2]
    return float(np.arctan2(v, line.cuts[-1] + u))
