"""A model's loads, each given to PyNite in the axes in which the model states it."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from corobench.adapters.job import FORCES, end_stiffnesses
from corobench.adapters.protocol import Json, Unsupported

_IN_MEMBER_AXES = {"axial": "fx", "transverse": "fy", "transverse-z": "fz"}
# A place this near a member's end, as a share of its length, is that end.
_SAME = 1e-12


def add_loads(
    job: Json, model: Any, nodes: Mapping[str, Any], members: Mapping[str, tuple[Any, int]]
) -> None:
    """`members` holds each physical member, and the sense of its y and z axes."""
    for load in job["model"]["loads"]:
        case = "constant" if load["constant"] else "scaled"
        forces = {it: load[it] for it in FORCES if load.get(it)}
        if "node" in load:
            _on_node(model, nodes[load["node"]], forces, case)
            continue
        for axis, factor in zip("XYZ", load.get("gravity", ()), strict=False):
            model.add_member_self_weight(f"F{axis}", factor, case)
        if "gravity" in load:
            continue
        physical, sense = members[load["member"]]
        keys, derived = (job[it]["members"][load["member"]] for it in ("model", "derived"))
        axes, length = np.array(derived["axes"]), physical.L()
        if "q" in load:
            local = load["direction"] in _IN_MEMBER_AXES
            force = _IN_MEMBER_AXES.get(load["direction"], "f" + load["direction"])
            direction, scale = _direction(force, local, sense)
            if load.get("per") == "projection":
                scale *= math.hypot(*np.delete(axes[0], FORCES.index(force)))
            for (a, w1), (b, w2) in _pieces(load, length):
                model.add_member_dist_load(
                    physical.name, direction, scale * w1, scale * w2, a, b, case
                )
            continue
        at, local = _place(load["at"], length), load.get("axes") == "member"
        if (end := {0.0: 0, length: 1}.get(at)) is not None:
            # A load on the very end is on the node, but a force or couple stays behind a release.
            rigid = np.isinf(end_stiffnesses(job, load["member"])[end]).reshape(2, 3).all(axis=1)
            moved = FORCES[:3] * int(rigid[0]) + FORCES[3:] * int(rigid[1])
            vectors = np.reshape([forces.pop(it, 0) if it in moved else 0 for it in FORCES], (2, 3))
            turned = (vectors @ axes if local else vectors).ravel().tolist()
            _on_node(model, nodes[keys["nodes"][end]], dict(zip(FORCES, turned, strict=True)), case)
            if forces and keys["elements"] > 1:
                raise Unsupported("Round-off moves a load off the end of a divided PyNite member")
        for force, value in forces.items():
            direction, scale = _direction(force, local, sense)
            model.add_member_pt_load(physical.name, direction, scale * value, at, case)


def _on_node(model: Any, node: Any, forces: Mapping[str, float], case: str) -> None:
    for force, value in forces.items():
        model.add_node_load(node.name, force.upper(), value, case)


def _direction(force: str, local: bool, sense: int) -> tuple[str, float]:
    """PyNite's name for it, as in FY for global axes and Fy for a member's, and its sign."""
    if not local:
        return force.upper(), 1
    return force.capitalize(), 1 if force.endswith("x") else sense


def _place(distance: float, length: float) -> float:
    """PyNite's own length may differ from the job's in its last digit."""
    return length if distance >= length * (1 - _SAME) else distance


def _pieces(load: Json, length: float) -> Iterator[tuple[tuple[float, float], ...]]:
    """The distance and the intensity at both ends of each linear piece."""
    rows = np.array(load["q"], float)
    if rows.ndim < 2:
        rows = np.column_stack([load.get("span", (0.0, length)), np.broadcast_to(rows, 2)])
    placed = [(_place(distance, length), q) for distance, q in rows.tolist()]
    return (it for it in pairwise(placed) if it[0][0] < it[1][0])
