"""A job's model as a ModelPart of Kratos. A node is known by its row, one less than its id."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import KratosMultiphysics as Kratos
import numpy as np
from KratosMultiphysics import StructuralMechanicsApplication as Structural

from corobench.adapters import mesh
from corobench.adapters.job import (
    FREEDOMS,
    Floats,
    end_stiffnesses,
    free_strain,
    has_large_geometry,
    total_gravity,
    used_freedoms,
    weightless,
    xyz,
)
from corobench.adapters.joints import Idle, idle_rotations, support_axes
from corobench.adapters.kratos.properties import properties
from corobench.adapters.protocol import Json, Unsupported

MOVEMENTS = (Kratos.DISPLACEMENT, Kratos.ROTATION)
REACTIONS = (Kratos.REACTION, Kratos.REACTION_MOMENT)
#: In the order of `FREEDOMS`.
DOFS = [getattr(Kratos, f"{it.Name()}_{axis}") for it in MOVEMENTS for axis in "XYZ"]
_DOF_REACTIONS = [getattr(Kratos, f"{it.Name()}_{axis}") for it in REACTIONS for axis in "XYZ"]
_INITIAL_STRAIN = Kratos.KratosGlobals.GetVariable("BEAM_INITIAL_STRAIN_VECTOR")

#: A node's row, and the index of one of its six freedoms.
Freedom = tuple[int, int]


class Structure:
    """With `beam` and `bar` as the names of its elements. Only linear ones can condense a hinge."""

    def __init__(self, job: Json, beam: str, bar: str) -> None:
        self.job = job = weightless(job)
        self.in_space = "space" in job["features"]
        self.used = used_freedoms(job)
        self._gravity = [total_gravity(job, constant) for constant in (False, True)]
        self.condenses = "Linear" in beam
        self.lines = mesh.lines(job)
        self._model = Kratos.Model()  # It owns the part.
        self.part = self._model.CreateModelPart("frame", 2)
        self.part.ProcessInfo[Kratos.DOMAIN_SIZE] = 3
        for variable in (*MOVEMENTS, *REACTIONS, Kratos.VOLUME_ACCELERATION):
            self.part.AddNodalSolutionStepVariable(variable)
        self._no_properties = self.part.CreateNewProperties(0)
        self.nodes: list[Any] = []
        self.rows = {name: self.add_node(it) for name, it in job["model"]["nodes"].items()}
        #: Each slave as a sum of masters, by their weights.
        self.ties: dict[Freedom, Mapping[Freedom, float]] = {}
        #: The fixed freedoms, with their movements at a load factor of 1.
        self.fixed: dict[Freedom, float] = {}
        #: Each member's rows and elements; and at each named node, its springs and loose ends.
        self.chains: dict[str, list[int]] = {}
        self.elements: dict[str, list[Any]] = {}
        self.springs: dict[str, Any] = {}
        self.loose_ends: dict[str, list[int]] = defaultdict(list)
        self._strained: list[tuple[str, list[Floats]]] = []

        # A node has rotations among Kratos's equations only if a beam or a spring reaches it.
        idle = idle_rotations(job) if {"hinges", "releases"} & set(job["features"]) else Idle()
        self.arbitrary = idle.loose
        for name, support in job["model"]["supports"].items():
            self._add_support(name, support)
        for name, freedom in idle.held:
            masters = self.masters((self.rows[name], FREEDOMS.index(freedom)))
            free = (it for it in masters if it not in self.fixed)
            self._fix(max(free, key=lambda it: abs(masters[it])))
        for name, member in job["model"]["members"].items():
            self._add_member(name, member, beam if member["type"] == "beam" else bar)
        self._loads = [
            (self._add_conditions(row, it), it) for row, it in self._nodal_loads().items()
        ]

    def masters(self, freedom: Freedom) -> Mapping[Freedom, float]:
        return self.ties.get(freedom, {freedom: 1.0})

    def released(self, name: str, index: int) -> tuple[bool, bool]:
        """Whether a hinge is condensed into the start, and the end, of a member's element."""
        member, count = self.job["model"]["members"][name], len(self.lines[name].elements)
        first, last = (self.condenses and it in member["hinges"] for it in member["nodes"])
        return first and index == 0, last and index == count - 1

    def load(self, factor: float, share: float = 1.0) -> None:
        """Apply the loads and the settlement, and a share of the constant loads."""
        self.factors = factor, share
        for conditions, loads in self._loads:
            forces = np.dot(self.factors, loads).tolist()
            for condition, variable, first in conditions:
                condition.SetValue(variable, forces[first : first + 3])
        for (row, freedom), movement in self.fixed.items():
            if movement:
                self.nodes[row].SetSolutionStepValue(DOFS[freedom], factor * movement)
        if "self-weight" in self.job["features"]:
            gravity = np.dot(self.factors, self._gravity).tolist()
            Kratos.VariableUtils().SetVariable(Kratos.VOLUME_ACCELERATION, gravity, self.part.Nodes)
        for name, strains in self._strained:
            self._strain(name, *np.dot(self.factors, strains).tolist())

    def _strain(self, name: str, strain: float, curvature: float) -> None:
        for element in self.elements[name]:
            if self.job["model"]["members"][name]["type"] == "beam":
                element.SetValue(_INITIAL_STRAIN, Kratos.Vector([strain, 0.0, curvature]))
            else:
                given = element.Properties
                given.SetValue(
                    Structural.TRUSS_PRESTRESS_PK2, -given[Kratos.YOUNG_MODULUS] * strain
                )

    def read(self, row: int, variables: Sequence[Any]) -> Floats:
        """A node's `MOVEMENTS` or `REACTIONS`."""
        return np.concatenate([self.nodes[row].GetSolutionStepValue(it) for it in variables])

    def add_node(self, point: Sequence[float] | Floats) -> int:
        node = self.part.CreateNewNode(len(self.nodes) + 1, *xyz(point))
        for index, (dof, reaction) in enumerate(zip(DOFS, _DOF_REACTIONS, strict=True)):
            node.AddDof(dof, reaction)
            if index not in self.used:
                node.Fix(dof)
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _add_element(self, kind: str, rows: Sequence[int], given: Any) -> Any:
        number = self.part.NumberOfElements() + 1
        return self.part.CreateNewElement(kind, number, [it + 1 for it in rows], given)

    def _fix(self, freedom: Freedom, movement: float = 0.0) -> None:
        self.fixed[freedom] = movement
        self.nodes[freedom[0]].Fix(DOFS[freedom[1]])

    def _tie(self, slave: Freedom, masters: Mapping[Freedom, float]) -> None:
        self.ties[slave] = masters
        for (row, freedom), weight in masters.items():
            self.part.CreateNewMasterSlaveConstraint(
                "LinearMasterSlaveConstraint",
                self.part.NumberOfMasterSlaveConstraints() + 1,
                *(self.nodes[row], DOFS[freedom], self.nodes[slave[0]], DOFS[slave[1]]),
                *(weight, 0.0),
            )

    def _add_support(self, name: str, support: Json) -> None:
        """An inclined one acts on a second node, whose freedoms are the first's in its axes."""
        row = self.rows[name]
        held = dict.fromkeys(range(6), row)
        if support.get("angle") and (support.get("fixed") or support.get("springs")):
            twin, axes = self.add_node(self.job["model"]["nodes"][name]), support_axes(support)
            for first in (0, 3) if self.in_space else (0,):
                for axis in (0, 1):
                    held[first + axis] = twin
                    self._tie(
                        (row, first + axis), {(twin, first + i): axes[i, axis] for i in (0, 1)}
                    )
        for key in support.get("fixed", ()):
            freedom = FREEDOMS.index(key)
            self._fix((held[freedom], freedom), support.get("settlement", {}).get(key, 0.0))
        stiffnesses: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
        for key, stiffness in support.get("springs", {}).items():
            freedom = FREEDOMS.index(key)
            stiffnesses[held[freedom]][freedom] = stiffness
        for on, six in stiffnesses.items():
            spring = self._add_spring(on, self.job["model"]["nodes"][name], six)
            if on == row:
                self.springs[name] = spring

    def _add_spring(self, row: int, point: Sequence[float], stiffnesses: Floats) -> Any:
        ground = self.add_node(point)
        for freedom in range(6):
            self._fix((ground, freedom))
        spring = self._add_element("SpringDamperElement3D2N", [row, ground], self._no_properties)
        spring.SetValue(Structural.NODAL_DISPLACEMENT_STIFFNESS, stiffnesses[:3].tolist())
        spring.SetValue(Structural.NODAL_ROTATIONAL_STIFFNESS, stiffnesses[3:].tolist())
        return spring

    def _add_member(self, name: str, member: Json, kind: str) -> None:
        strains = [free_strain(self.job, name, constant) for constant in (False, True)]
        if np.any(strains):
            self._strained.append((name, strains))
            if "CrLinear" in kind:
                raise Unsupported("Kratos's linear co-rotational beams take no initial strain")
        if "acts" in member:
            if member["acts"] != "tension" or not has_large_geometry(self.job):
                raise Unsupported(
                    "Kratos's one bar that goes slack is a cable, in a geometrically nonlinear path"
                )
            kind = "CableElement3D2N"
        line, given = self.lines[name], self.part.CreateNewProperties(len(self.chains) + 1)
        for variable, value in properties(self.job, name).items():
            given.SetValue(variable, value)
        first, last = (self._add_end(name, end) for end in (0, 1))
        chain = self.chains[name] = [first, *map(self.add_node, line.points[1:-1]), last]
        self.elements[name] = [self._add_element(kind, it, given) for it in pairwise(chain)]
        bending, size = ([4, 5], 6) if "3D" in kind else ([2], 3)
        for index, element in enumerate(self.elements[name]):
            element.SetValue(Kratos.LOCAL_AXIS_2, line.axes[1].tolist())
            ends = np.flatnonzero(self.released(name, index))
            if free := [float(end * size + it) for end in ends for it in bending]:
                element.SetValue(Structural.CONDENSED_DOF_LIST, Kratos.Vector(free))

    def _add_end(self, name: str, index: int) -> int:
        """A joint that is not condensed is a second node, which is tied to the first."""
        member, joint = self.job["model"]["members"][name], end_stiffnesses(self.job, name)[index]
        node = member["nodes"][index]
        row, point = self.rows[node], self.job["model"]["nodes"][node]
        is_hinge = node in member["hinges"]
        if np.isinf(joint).all() or (is_hinge and self.condenses):
            return row
        end = self.add_node(point)
        self.loose_ends[node].append(end)
        if is_hinge:
            for freedom in (0, 1):
                self._tie((end, freedom), self.masters((row, freedom)))
            return end
        # The freedoms of a third node, on springs, are the slips in member axes.
        slips, loose = self.add_node(point), np.flatnonzero(np.isfinite(joint)).tolist()
        self._add_spring(slips, point, np.nan_to_num(joint, posinf=0.0))
        for freedom in set(range(6)) - set(loose):
            self._fix((slips, freedom))
        turn = np.kron(np.eye(2), self.lines[name].axes)
        for freedom in self.used:
            slip = {(slips, it): turn[it, freedom] for it in loose if turn[it, freedom]}
            self._tie((end, freedom), {**self.masters((row, freedom)), **slip})
        return end

    def _nodal_loads(self) -> dict[int, Floats]:
        """For each loaded node, a row of the loads that scale and a row of the constant ones."""
        loads = np.zeros((len(self.nodes), 2, 6))
        for node, forces, constant in mesh.joint_loads(self.job):
            loads[self.rows[node], int(constant)] += forces
        for name, line in self.lines.items():
            chain = self.chains[name]
            for index, forces, constant in line.node_loads:
                loads[chain[index], int(constant)] += forces
            for index, element in enumerate(line.elements):
                for constant in (False, True):
                    ends = element.consistent_loads(constant, self.released(name, index))
                    loads[chain[index : index + 2], int(constant)] += line.to_global(ends)
        return {row: it for row, it in enumerate(loads) if it.any()}

    def _add_conditions(self, row: int, loads: Floats) -> list[tuple[Any, Any, int]]:
        """Each with its variable, and that variable's first place among the six forces."""
        found = []
        for kind, variable, first in (
            ("PointLoadCondition3D1N", Structural.POINT_LOAD, 0),
            ("PointMomentCondition3D1N", Structural.POINT_MOMENT, 3),
        ):
            if loads[:, first : first + 3].any():
                number = self.part.NumberOfConditions() + 1
                condition = self.part.CreateNewCondition(
                    kind, number, [row + 1], self._no_properties
                )
                found.append((condition, variable, first))
        return found
