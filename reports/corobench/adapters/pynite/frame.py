"""A job's model, built in PyNite."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from corobench.adapters.job import (
    FREEDOMS,
    Floats,
    end_stiffnesses,
    material_of,
    section_of,
    used_freedoms,
    xyz,
)
from corobench.adapters.joints import idle_rotations
from corobench.adapters.protocol import Json, Unsupported
from corobench.adapters.pynite.loads import add_loads

#: PyNite's names for the six freedoms.
DIRECTIONS = ("DX", "DY", "DZ", "RX", "RY", "RZ")
_ACTS = {"tension": "tension_only", "compression": "comp_only"}
# Radians, or a share of a member's length, below which a difference is round-off.
_SAME = 1e-12
# A node this near a member, as a share of its length, may be joined to it by PyNite.
_ON_IT = 1e-9


@dataclass(frozen=True)
class Member:
    #: PyNite's physical member.
    physical: Any
    #: -1 if its y and z axes are the model's, turned through half a circle. Otherwise 1.
    sense: int


class Frame:
    """With the loads that scale, and the settlement, at one load factor.

    PyNite knows nodes and members by numbers, since it reads a meaning into some names.
    """

    def __init__(self, job: Json, factor: float) -> None:
        from Pynite import FEModel3D

        self.job, self.model = job, FEModel3D()
        self.on_a_path, self.in_space = "path" in job["features"], "space" in job["features"]
        self.nodes = {name: self._node(xyz(place)) for name, place in job["model"]["nodes"].items()}
        self._passed: dict[str, set[str]] = {}
        self.members = {name: self._member(name) for name in job["model"]["members"]}
        self._decline_joints_that_the_model_lacks()
        idle = idle_rotations(job)
        self.loose, held = idle.loose, set(idle.held)
        for name in self.nodes:
            self._support(name, factor, held)
        senses = {name: (it.physical, it.sense) for name, it in self.members.items()}
        add_loads(job, self.model, self.nodes, senses)
        self.model.add_load_combo("Combo 1", {"constant": 1.0, "scaled": factor})
        self.notes = ["Rotations that no member resists are held, as the manual asks"] * bool(held)

    def _node(self, place: Floats) -> Any:
        name = f"N{len(self.model.nodes)}"
        self.model.add_node(name, *place.tolist())
        self._fix(name, [])
        return self.model.nodes[name]

    def _fix(self, node: str, fixed: list[str]) -> None:
        used = used_freedoms(self.job)
        flags = (it in fixed or index not in used for index, it in enumerate(FREEDOMS))
        self.model.def_support(node, *flags)

    def _member(self, name: str) -> Member:
        keys, derived = self.job["model"]["members"][name], self.job["derived"]
        material, section = material_of(self.job, name), section_of(self.job, name)
        E, G, A = material["E"], material["G"], section["area"]
        # PyNite divides by each constant, even where releases or the plane leave it no effect.
        Iz = section.get("inertia", A * A / 12)
        Iy, J = section.get("inertia_y", Iz), section.get("torsion_constant", Iz)
        label, ends = f"M{len(self.model.members)}", [self.nodes[it] for it in keys["nodes"]]
        self.model.add_material(label, E, G, E / G / 2 - 1, material.get("weight", 0.0))
        self.model.add_section(label, A, Iy, Iz, J)
        acts = {_ACTS[keys["acts"]]: True} if "acts" in keys else {}
        if acts and _is_loaded_along(derived["members"][name]):
            raise Unsupported("PyNite slackens a bar by its greatest force, and not by its mean")
        self.model.add_member(label, ends[0].name, ends[1].name, label, label, **acts)

        is_bar, free = keys["type"] == "truss", end_stiffnesses(self.job, name) == 0
        if is_bar:
            free[:, 5], free[:, 4], free[0, 3] = True, self.in_space, self.in_space
        self.model.def_releases(label, *free.ravel().tolist())

        # A physical member divides itself at the nodes that lie on it.
        count = 1 if is_bar else keys["elements"]
        start, end = _places(ends)
        inner = [self._node(it) for it in np.linspace(start, end, count + 1)[1:-1]]
        self._passed[name] = {it.name for it in (*ends, *inner)}
        physical = self.model.members[label]
        return Member(physical, _turn(physical, np.array(derived["members"][name]["axes"][1])))

    def _decline_joints_that_the_model_lacks(self) -> None:
        nodes = list(self.model.nodes.values())
        places = _places(nodes)
        for name, member in self.members.items():
            first, last = _places([member.physical.i_node, member.physical.j_node])
            chord = last - first
            shares = np.clip((places - first) @ chord / (chord @ chord), 0, 1)
            gaps = np.linalg.norm(places - first - np.outer(shares, chord), axis=1)
            on_it = np.flatnonzero(gaps <= _ON_IT * np.linalg.norm(chord))
            if {nodes[it].name for it in on_it} - self._passed[name]:
                raise Unsupported(
                    f"PyNite joins a member to every node on it, and {name!r} passes one by"
                )

    def _support(self, name: str, factor: float, held: set[tuple[str, str]]) -> None:
        node, keys = self.nodes[name].name, self.job["model"]["supports"].get(name, {})
        self._fix(node, [*keys.get("fixed", ()), *(it for it in FREEDOMS if (name, it) in held)])
        for freedom, direction in zip(FREEDOMS, DIRECTIONS, strict=True):
            if freedom in keys.get("springs", ()):
                self.model.def_support_spring(node, direction, keys["springs"][freedom])
            if freedom in keys.get("settlement", ()):
                self.model.def_node_disp(node, direction, factor * keys["settlement"][freedom])


def _is_loaded_along(bar: Json) -> bool:
    return bool(bar["line_loads"]) or any(0 < it["at"] < bar["length"] for it in bar["point_loads"])


def _places(nodes: list[Any]) -> Floats:
    return np.array([[it.X, it.Y, it.Z] for it in nodes])


def _turn(physical: Any, wanted_y: Floats) -> int:
    """Lay a member's y axis along this one by the least `rotation`, and return its sense."""
    _, y, z = physical.T()[:3, :3]
    sense = 1 if y @ wanted_y >= 0 else -1
    angle = math.atan2(sense * z @ wanted_y, sense * y @ wanted_y)
    if abs(angle) > _SAME:
        physical.rotation = math.degrees(angle)
    return sense
