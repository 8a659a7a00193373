"""A model's nodes, members and supports as arrays. A plane frame lies in z = 0."""

from collections import defaultdict
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, count, repeat
from typing import Self

import numpy as np

from corobeam.arrays import Flags, Floats, Integers
from corobeam.model.centre_line import default_y, member_axes
from corobeam.model.fields import force_names
from corobeam.model.model import Model
from corobeam.model.parts import FORCES, FREEDOMS, Member
from corobeam.result import Nodal

_SENSES = {None: 0, "tension": 1, "compression": -1}


@dataclass(frozen=True)
class Prisms:
    """Straight elastic pieces, one per row: a frame's members, or a mesh's elements.

    Pairs of columns are for bending about z, then about y. Flexibilities are kept in place of
    stiffnesses, so that what does not deform (shear, in Bernoulli's theory) is a plain zero.
    """

    length: Floats
    axes: Floats  # (m, 3, 3): the rows are the piece's x, y and z
    axial: Floats  # 1/EA
    torsional: Floats  # 1/GJ
    bending: Floats  # (m, 2): 1/EI
    shear: Floats  # (m, 2): 1/κGA
    hinged: Flags  # (m, 2): at the start, at the end
    truss: Flags

    def take(self, rows: Integers) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))


class Frame:
    """Nodal arrays have a row per node and a column per freedom, in the node's support axes."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.nodes = dict(zip(model.nodes, count()))
        #: Which of a node's six freedoms the model has.
        self.freedoms = np.array([FREEDOMS.index(name) for name in model.freedoms])
        self.coordinates = np.zeros((len(self.nodes), 3))
        places = np.fromiter(chain.from_iterable(model.nodes.values()), float)
        self.coordinates[:, : 2 + model.in_space] = places.reshape(len(self.nodes), -1)
        members = list(model.members.values())
        ends = chain.from_iterable([it.nodes for it in members])
        self.ends = np.fromiter(map(self.nodes.__getitem__, ends), int).reshape(-1, 2)
        # Most members of a large frame give only their nodes, section and material.
        others = {n: it for n, it in enumerate(members) if len(it.__pydantic_fields_set__) > 3}
        used = self.coordinates.T[:, np.bincount(self.ends.ravel()).nonzero()[0]]
        #: The length that makes translations comparable with rotations.
        self.size = float(max(map(np.ptp, used)))
        first, last = self.coordinates.take(self.ends.T, axis=0)
        self.prisms = _prisms(model, last - first, others)
        #: For each member that has releases or springs, the stiffness (2, freedoms) between its
        #: ends and their nodes, in its own axes: 0 where it is free, and inf where it is rigid.
        self.joints: dict[int, Floats] = {
            index: np.array([_stiffnesses(it._joint(node), model) for node in it.nodes])
            for index, it in others.items()
            if it.releases or it.springs
        }
        #: For each bar that can go slack, 1 if it acts in tension and −1 in compression; else 0.
        self.senses = np.zeros(len(members), int)
        self.senses[list(others)] = [_SENSES[it.acts] for it in others.values()]

        shape = (len(self.nodes), len(self.freedoms))
        self.fixed = np.zeros(shape, bool)
        self.springs, self.settlement = np.zeros(shape), np.zeros(shape)
        self.angle = np.zeros(len(self.nodes))
        column = model.freedoms.index
        for name, support in model.supports.items():
            node = self.nodes[name]
            self.angle[node] = np.radians(support.angle % 360)
            self.fixed[node, [column(freedom) for freedom in support.fixed]] = True
            for freedom, stiffness in support.springs.items():
                self.springs[node, column(freedom)] = stiffness
            for freedom, movement in support.settlement.items():
                self.settlement[node, column(freedom)] = movement

    @cached_property
    def members(self) -> dict[str, int]:
        return dict(zip(self.model.members, count()))

    @cached_property
    def forces(self) -> tuple[str, ...]:
        return tuple(FORCES[index] for index in self.freedoms)

    @cached_property
    def bows(self) -> Floats:
        """The height of each member's bow along its y, over its length."""
        return self._bows(0)

    @cached_property
    def bows_z(self) -> Floats:
        return self._bows(1)

    def _bows(self, axis: int) -> Floats:
        given = (it.bow or 0.0 for it in self.model.members.values())
        heights = [(it if isinstance(it, tuple) else (it, 0.0))[axis] for it in given]
        return np.asarray(np.array(heights) / self.prisms.length)

    def to_global(self, nodal: Floats) -> Floats:
        """Nodal values (..., nodes, freedoms), from support axes to global axes."""
        return turn(nodal, self.angle)

    def by_node(self, nodal: Floats) -> Nodal:
        """Displacements in support axes, as {node: {freedom: value}} in global axes."""
        rows = zip(*(self.to_global(nodal) + 0.0).T.tolist(), strict=True)
        tables = map(dict, map(zip, repeat(self.model.freedoms), rows))
        return dict(zip(self.nodes, tables, strict=True))

    def by_support(self, reactions: Floats) -> Nodal:
        rows = {node: reactions[self.nodes[node]].tolist() for node in self.model.supports}
        return {node: dict(zip(self.forces, row, strict=True)) for node, row in rows.items()}

    def by_end(self, forces: Floats, member: str) -> dict[str, dict[str, float]]:
        """One member's part of the section forces (members, 2, forces)."""
        ends = zip(("start", "end"), forces[self.members[member]].tolist(), strict=True)
        return {
            end: dict(zip(force_names(self.model.in_space), row, strict=True)) for end, row in ends
        }

    def reactions(self, unbalanced: Floats) -> Floats:
        """What supports and springs exert, in global axes, from member forces less the loads."""
        acts = self.fixed | (self.springs > 0)
        if self.model.in_space and self.model.analysis.type == "path":  # A fork's axis turns.
            acts[:, 3:] = acts[:, 3:].any(axis=1, keepdims=True)
        return self.to_global(np.where(acts, unbalanced, 0.0)) + 0.0


def turn(vectors: Floats, angle: Floats) -> Floats:
    """Rotate about z. The last axis holds (x, y, z), twice over for a node in space."""
    turned = vectors.copy()
    if angle.any():
        cos, sin = np.cos(angle), np.sin(angle)
        for x in range(0, vectors.shape[-1], 3):
            turned[..., x] = cos * vectors[..., x] - sin * vectors[..., x + 1]
            turned[..., x + 1] = sin * vectors[..., x] + cos * vectors[..., x + 1]
    return turned


def _stiffnesses(joint: dict[str, float], model: Model) -> list[float]:
    return [joint.get(freedom, np.inf) for freedom in model.freedoms]


def _prisms(model: Model, chords: Floats, others: dict[int, Member]) -> Prisms:
    """All members but the `others` are plain beams."""
    truss, hinged = np.zeros(len(chords), bool), np.zeros((len(chords), 2), bool)
    length = np.linalg.norm(chords, axis=1)
    along = chords / length[:, None]
    across = default_y(along) if model.in_space else along[:, [1, 0, 2]] * [-1, 1, 0]
    bends = ("ry", "rz") if model.in_space else ("rz",)
    for index, member in others.items():
        if member.type == "truss":
            truss[index] = hinged[index] = True
        elif member.hinges or member.releases or member.springs:
            joints = map(member._joint, member.nodes)
            hinged[index] = [all(it.get(turn) == 0 for turn in bends) for it in joints]
        if member.orientation:
            across[index] = member.orientation
    kinds = defaultdict[tuple[str, str], int](count().__next__)
    kind = np.array([kinds[it.section, it.material] for it in model.members.values()])
    flexibility = np.array([_flexibilities(model, *key) for key in kinds]).take(kind, axis=0)
    flexibility[truss, 1:] = 0
    axial, torsional = flexibility[:, 0], flexibility[:, 1]
    bending, shear = flexibility[:, 2:4], flexibility[:, 4:]
    return Prisms(
        length, member_axes(along, across), axial, torsional, bending, shear, hinged, truss
    )


def _flexibilities(model: Model, section_name: str, material_name: str) -> Floats:
    """Of a beam. What the section does not give is not needed, and is left rigid."""
    section, material = model.sections[section_name].properties, model.materials[material_name]
    E, G, A = material.E, material.G, section.area
    stiffness = np.full(6, np.inf)
    stiffness[:4] = E * A, G * section.torsion_constant, E * section.inertia, E * section.inertia_y
    if model.analysis.formulation == "timoshenko":
        stiffness[4:] = section.shear_factor * G * A, section.shear_factor_z * G * A
    return np.where(stiffness > 0, 1 / stiffness, 0.0)
