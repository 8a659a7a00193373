"""Joints, supports and hinges, as equations between the ends of members and some unknowns.

CalculiX prints no rotation of a solid beam, no moment at a support and, for these elements, no
reliable RF. So a joint's freedoms are unknowns of their own, and a fixed one rests on a spring so
stiff that it does not give, whose force is the reaction.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from corobench.adapters import mesh
from corobench.adapters.calculix.deck import Deck, Freedom, Sum, weighted
from corobench.adapters.job import (
    FORCES,
    FREEDOMS,
    Floats,
    end_stiffnesses,
    material_of,
    section_of,
    used_freedoms,
)
from corobench.adapters.joints import support_axes
from corobench.adapters.protocol import Json, Unsupported

NOTE = (
    "Joints and hinges are *EQUATIONs. Reactions are the forces in very stiff springs, "
    "since RF has no moments, and in version 2.20 is wrong for these elements"
)
# A fixed freedom is this many times as stiff as the stiffest member.
_RIGID = 1e13


def shifted(movements: Sequence[Sum], axes: Floats, by: Mapping[int, Sum]) -> list[Sum]:
    """Six movements in global axes, plus some of the six in member axes."""
    turn = np.kron(np.eye(2), axes)[list(by)]
    return [weighted([1, *turn[:, i]], [it, *by.values()]) for i, it in enumerate(movements)]


class Frame:
    """A deck with the job's joints, to which the members are then added."""

    def __init__(self, job: Json) -> None:
        self.job, self.deck, self.in_space = job, Deck(), "space" in job["features"]
        self.active = used_freedoms(job)
        #: The forces that are constant (True) or scale, and the settlements.
        self.forces: dict[bool, Sum] = {it: defaultdict(float) for it in (True, False)}
        self.settlements: dict[Freedom, float] = {}
        #: Six for each joint, in global axes.
        self.movements: dict[str, list[Sum]] = {}
        self.reactions: dict[str, list[Sum]] = {}
        self._rigid = _RIGID * np.max([self._stiffness(it) for it in job["model"]["members"]], 0)
        for name in job["model"]["nodes"]:
            self._add_joint(name)

    def load(self, movements: Sequence[Sum], forces: Iterable[float], constant: bool) -> None:
        for movement, force in zip(movements, forces, strict=True):
            for freedom, factor in movement.items() if force else ():
                self.forces[constant][freedom] += factor * force

    def of_node(self, node: int) -> list[Sum]:
        return [{(node, it + 1): 1.0} if it in self.active else {} for it in range(6)]

    def joint_at(self, name: str, end: int) -> tuple[list[Sum], bool]:
        """The movements of the joint at a member's first (0) or last end, and if it is hinged."""
        member = self.job["model"]["members"][name]
        joint = member["nodes"][end]
        bending = end_stiffnesses(self.job, name)[end, 4 if self.in_space else 5 :]
        return self.movements[joint], member["type"] == "truss" or not bending.any()

    def attach(self, node: int, to: Sequence[Sum], hinged: bool, axis: Floats) -> None:
        """Make a node follow six movements. In space a hinge still follows the twist."""
        for i in (it for it in self.active if it < 3 or not hinged):
            self.deck.tie((node, i + 1), to[i])
        if hinged and self.in_space:
            i, turns = int(np.abs(axis).argmax()), self.of_node(node)[3:]
            turns[i], weights = weighted(axis, to[3:]), -axis / axis[i]
            weights[i] = 1 / axis[i]
            self.deck.tie((node, 4 + i), weighted(weights, turns))

    def gauge(self, i: int, stiffness: float = math.inf) -> tuple[Sum, Sum]:
        """A spring for the i-th of six freedoms, by default too stiff to give: movement, force."""
        stiffness = float(self._rigid[i // 3] if math.isinf(stiffness) else stiffness)
        freedom = self.deck.unknown(stiffness)
        return {freedom: 1.0}, {freedom: -stiffness}

    def load_joints(self) -> None:
        """Once all members are connected."""
        for joint, forces, constant in mesh.joint_loads(self.job):
            self.load(self.movements[joint], forces, constant)
        loaded = {it for forces in self.forces.values() for it in forces}
        if loaded & self._loose():
            raise Unsupported("CalculiX has no freedom for a load on a joint that nothing holds")

    def at_joint(self, joint: str, field: str) -> Sum | str:
        """A movement or a reaction to probe, or why there is none."""
        if field in FORCES:
            return self.reactions[joint][FORCES.index(field)]
        movement = self.movements[joint][FREEDOMS.index(field)]
        return "Nothing holds this freedom" if set(movement) & self._loose() else movement

    def _loose(self) -> set[Freedom]:
        return self.deck.idle - set(self.settlements)

    def _stiffness(self, name: str) -> tuple[float, float]:
        """Roughly, against a translation and against a rotation."""
        material, section = material_of(self.job, name), section_of(self.job, name)
        length = self.job["derived"]["members"][name]["length"]
        turning = material["E"] * (section["area"] * length + section.get("inertia", 0) / length)
        return turning / length**2, turning

    def _add_joint(self, name: str) -> None:
        support = self.job["model"]["supports"].get(name, {})
        moves: list[Sum] = [{} for _ in FREEDOMS]
        reactions: list[Sum] = [{} for _ in FREEDOMS]
        for i in self.active:
            if FREEDOMS[i] in support.get("fixed", ()):
                moves[i], reactions[i] = self.gauge(i)
            else:
                spring = support.get("springs", {}).get(FREEDOMS[i], 0.0)
                freedom = self.deck.unknown(spring)
                moves[i], reactions[i] = {freedom: 1.0}, {freedom: -spring} if spring else {}
            if settlement := support.get("settlement", {}).get(FREEDOMS[i]):
                ground = self.deck.unknown()
                moves[i][ground], self.settlements[ground] = 1.0, settlement
        turn = np.kron(np.eye(2), support_axes(support).T)
        self.movements[name] = [weighted(row, moves) for row in turn]
        self.reactions[name] = [weighted(row, reactions) for row in turn]
