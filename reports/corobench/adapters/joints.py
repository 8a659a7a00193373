"""How members are joined to their nodes, and the rotations that this leaves with no stiffness."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from corobench.adapters import mesh
from corobench.adapters.job import (
    FREEDOMS,
    Floats,
    end_stiffnesses,
    has_large_geometry,
    used_freedoms,
)
from corobench.adapters.protocol import Json

#: A node's name, and rx, ry or rz.
Rotation = tuple[str, str]
#: A vector at each of some nodes.
_Vectors = Mapping[str, Floats]

# Less than this share of a unit vector, or of the moments, is round-off.
_NOISE = 1e-9


@dataclass
class Idle:
    """Rotations that nothing resists. They would make a program's matrix singular."""

    #: As few as must be held. That changes no force.
    held: list[Rotation] = field(default_factory=list)
    #: All that nothing determines, and those of them that move only together with others.
    loose: set[Rotation] = field(default_factory=set)
    coupled: set[Rotation] = field(default_factory=set)


def slides(job: Json) -> bool:
    """Whether a member's end can move from its node, in axes that turn as the frame moves."""
    if "buckling" not in job["features"] and not has_large_geometry(job):
        return False
    return any(np.isfinite(end_stiffnesses(job, it)[:, :3]).any() for it in job["model"]["members"])


def support_axes(support: Json) -> Floats:
    """The rows are its x, y and z."""
    angle = math.radians(support.get("angle", 0.0))
    c, s = math.cos(angle), math.sin(angle)
    return np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


def idle_rotations(job: Json) -> Idle:
    """Where a moment would turn them the frame is a mechanism, and that is left to the program."""
    about = [FREEDOMS[it] for it in used_freedoms(job) if it >= 3]
    rigid, resisted, moments = _bearing(job)
    involved = {node for row in (*resisted, *moments) for node in row}
    rotations = [(node, it) for node in job["model"]["nodes"] if node not in rigid for it in about]
    alone = [it for it in rotations if it[0] not in involved]
    idle = Idle(alone, set(alone))
    if not (rotations := [it for it in rotations if it[0] in involved]):
        return idle

    def spread(vectors: _Vectors) -> list[float]:
        return [vectors[it]["xyz".index(key[1])] if it in vectors else 0.0 for it, key in rotations]

    _, sizes, modes = np.linalg.svd([spread(it) for it in (*resisted, {})])
    modes = modes[(sizes > _NOISE).sum() :]
    loads = np.array([spread(it) for it in ({}, *moments)])
    if np.abs(modes @ loads.sum(axis=0)).max(initial=0) > _NOISE * np.abs(loads).max():
        return idle
    shares = dict(zip(rotations, (modes**2).sum(axis=0), strict=True))
    idle.loose |= {it for it, share in shares.items() if share > _NOISE**2}
    idle.coupled = {it for it, share in shares.items() if _NOISE**2 < share < 1 - _NOISE}
    for _ in range(len(modes)):  # Hold the one that moves most, and keep the modes that spare it.
        column = int((modes**2).sum(axis=0).argmax())
        idle.held.append(rotations[column])
        unit = modes[:, column] / np.linalg.norm(modes[:, column])
        modes = modes - np.outer(unit, unit @ modes)
    return idle


def _bearing(job: Json) -> tuple[set[str], list[_Vectors], list[_Vectors]]:
    """The nodes that turn wholly with a beam, the sums of rotations that something resists, and
    the moments."""
    rigid: set[str] = set()
    resisted: list[_Vectors] = []
    moments: list[_Vectors] = [
        {node: it[3:]} for node, it, _ in mesh.joint_loads(job) if any(it[3:])
    ]
    for name, member in job["model"]["members"].items():
        if member["type"] != "beam":
            continue
        derived, (first, last) = job["derived"]["members"][name], member["nodes"]
        axes, joints = np.array(derived["axes"]), end_stiffnesses(job, name)[:, 3:]
        rigid |= {node for node, it in zip(member["nodes"], joints, strict=True) if it.all()}
        if joints.all():
            continue
        if joints[:, 0].all() and "space" in job["features"]:
            resisted.append({first: -axes[0], last: axes[0]})
        for node, joint in zip(member["nodes"], joints, strict=True):
            resisted += [{node: axes[it]} for it in (1, 2) if joint[it]]
        on_a_node = {0.0: np.isinf(joints[0, 0]), derived["length"]: np.isinf(joints[1, 0])}
        for load in derived["point_loads"]:
            if load["moment"][0] and not on_a_node.get(load["at"]):
                moments.append({first if joints[0, 0] else last: load["moment"][0] * axes[0]})
    for name, support in job["model"]["supports"].items():
        for freedom, axis in zip(FREEDOMS[3:], support_axes(support), strict=True):
            if freedom in support["fixed"] or support["springs"].get(freedom):
                resisted.append({name: axis})
    return rigid, [it for it in resisted if it.keys() - rigid], moments
