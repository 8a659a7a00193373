"""A path: OpenSees as a frame that `stepping` drives."""

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

from corobench.adapters import mesh
from corobench.adapters.job import free_strain, material_of, section_of
from corobench.adapters.opensees import readings
from corobench.adapters.opensees.builder import build, step
from corobench.adapters.opensees.domain import Domain
from corobench.adapters.opensees.loads import add_loads
from corobench.adapters.opensees.members import takes_temperature
from corobench.adapters.protocol import Json, Unsupported
from corobench.adapters.stepping.frame import Control, Frame, Point
from corobench.adapters.stepping.path import follow


def solve(job: Json) -> Json:
    frame = _Driven(job)
    followed = follow(job, frame)
    at_once = (it for it in job["model"]["members"] if not takes_temperature(job, it))
    if frame.preloading and any(free_strain(job, it).any() for it in at_once):
        raise Unsupported(
            "an InitStrainMaterial has all its strain at once, and that is too large a step"
        )
    return followed | readings.answer(frame.domain, followed["values"])


class _Driven(Frame):
    program = "OpenSees"

    def __init__(self, job: Json) -> None:
        self.domain = domain = build(job, mesh.lines(job))
        meshed = (tag for chain in domain.members.values() for tag in chain.nodes)
        self._tags = list(dict.fromkeys([*domain.nodes.values(), *meshed]))
        self.rows = {name: row for row, name in enumerate(domain.nodes)}
        self.preloading = "constant-loads" in job["features"]
        add_loads(domain, constant=self.preloading)
        self._shear_strengths = _shear_strengths(job) if "shear-strain" in job["features"] else {}

    def preload(self, share: float) -> bool:
        if not step("LoadControl", share - ops.getTime())[0]:
            return False
        if share == 1:
            ops.loadConst("-time", 0.0)
            add_loads(self.domain, constant=False)
            self.preloading = False
        return True

    def step(self, control: Control, increment: float) -> bool:
        if control is None:
            return step("LoadControl", increment)[0]
        return step("DisplacementControl", self._tags[control[0]], control[1] + 1, increment)[0]

    def point(self) -> Point:
        load_factor = 0.0 if self.preloading else ops.getTime()
        return Point(load_factor, np.array([ops.nodeDisp(tag) for tag in self._tags]))

    def values(self) -> Mapping[str, float]:
        for name, strength in self._shear_strengths.items():
            if max(_shear(self.domain, name, end) for end in (0, -1)) > strength:
                raise Unsupported(
                    f"member {name!r} yields in shear, and OpenSees is given elastic shear"
                )
        return readings.values(self.domain)

    def obstacle(self) -> str:
        for chain in () if self.domain.in_space else self.domain.members.values():
            for start, end in pairwise(ops.nodeDisp(tag, 3) for tag in chain.nodes):
                if abs(abs(start + end) / 2 - math.pi) < 0.01:
                    return "its co-rotational element cannot turn through more than half a turn"
        return ""


def _shear(domain: Domain, name: str, end: int) -> float:
    """At a member's end. In space it is across the element, for want of the section's axes."""
    chain = domain.members[name]
    if domain.in_space:
        return math.hypot(*ops.eleResponse(chain.elements[end], "localForce")[1:3])
    return abs(readings.forces(domain, name, chain.line.cuts[end])["V"])


def _shear_strengths(job: Json) -> dict[str, float]:
    """The shear force that alone makes a member's section yield."""
    found, factors = {}, ("shear_factor", "shear_factor_z")[: 1 + ("space" in job["features"])]
    for name, member in job["model"]["members"].items():
        stress, section = material_of(job, name).get("yield_stress"), section_of(job, name)
        if stress and member["type"] == "beam":
            factor = min(section[it] for it in factors)
            found[name] = stress * section["area"] * math.sqrt(factor / 3)
    return found
