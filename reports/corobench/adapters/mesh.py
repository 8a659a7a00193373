"""Members cut into elements, for a program that takes loads or gives results only at nodes.

An element of length h is (L/h)³ times as stiff as its member, and round-off grows as much. So a
place too near another gets no node, and its load is carried inside an element, which is as exact.

Forces and movements have six components, as in fx fy fz mx my mz, in a plane frame too.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from corobench.adapters.job import (
    FORCES,
    Floats,
    end_stiffnesses,
    has_large_geometry,
    material_of,
    section_of,
    xyz,
)
from corobench.adapters.protocol import Json

#: No element is a smaller share of its member, unless `elements` asks for it. Round-off in its
#: forces is then about 1e-11.
GAP = 1 / 40
# Places closer than this share of a member's length differ by round-off, and are one.
_SAME = 1e-12
# From what a node exerts on the start of an element, in its axes, to the section's forces.
_SIGNS = {"N": -1, "Vy": 1, "Vz": 1, "T": -1, "My": -1, "Mz": -1}
_IN_A_PLANE = {"N": "N", "V": "Vy", "M": "Mz"}
_GAUSS = np.transpose(np.polynomial.legendre.leggauss(3)).tolist()


@dataclass(frozen=True)
class PointLoad:
    """In member axes, `at` a distance from its element's start."""

    at: float
    forces: Floats
    constant: bool


@dataclass(frozen=True)
class LineLoad:
    """Force per length in member axes, over a `span` that is measured from its element's start."""

    span: tuple[float, float]
    start: Floats
    end: Floats
    constant: bool

    def within(self, first: float, last: float) -> "LineLoad | None":
        """The part between two distances, measured from the first."""
        (a, b), change = self.span, self.end - self.start
        if (near := max(a, first)) >= (far := min(b, last)):
            return None
        start, end = (self.start + change * ((it - a) / (b - a)) for it in (near, far))
        return LineLoad((near - first, far - first), start, end, self.constant)

    def as_points(self) -> Iterator[PointLoad]:
        """Three Gauss points, which have the same resultant and the same fixed-end forces."""
        a, b = self.span
        for point, weight in _GAUSS:
            share = (1 + point) / 2
            force = (self.start + share * (self.end - self.start)) * weight * (b - a) / 2
            yield PointLoad(a + share * (b - a), np.append(force, np.zeros(3)), self.constant)


@dataclass(frozen=True)
class Element:
    """A piece of a member, with the loads between its nodes, and those behind a joint."""

    length: float
    point_loads: tuple[PointLoad, ...]
    line_loads: tuple[LineLoad, ...]
    #: Φ = 12EI/κGAh² for deflection along y and along z. Zero without shear strain.
    shear: tuple[float, float]
    #: Whether it turns on a path. A moment is then shared between its nodes by the lever rule: the
    #: pair of forces in the fixed-end forces would lose its arm as the element turns.
    turns: bool = False

    @property
    def loads(self) -> tuple[PointLoad | LineLoad, ...]:
        return *self.point_loads, *self.line_loads

    def as_points(self, constant: bool | None = None) -> list[PointLoad]:
        """The loads that are `constant`, or are not, or by default all."""
        spread = (point for load in self.line_loads for point in load.as_points())
        return [it for it in (*self.point_loads, *spread) if constant in (None, it.constant)]

    def consistent_loads(
        self, constant: bool | None = None, released: tuple[bool, bool] = (False, False)
    ) -> Floats:
        """A row for each node, in member axes: the fixed-end forces, reversed.

        Take them off the element's end forces again. `released` is for an element that has a hinge
        within itself at its start or end; one that has a node of its own there is not released.
        """
        ends, h = np.zeros((2, 6)), self.length
        for load in self.as_points(constant):
            ξ = load.at / h
            ends[:, :4] += np.outer([1 - ξ, ξ], load.forces[:4])
            for across, about, sign, Φ in ((1, 5, 1, self.shear[0]), (2, 4, -1, self.shear[1])):
                P, C = load.forces[across], sign * load.forces[about]
                of_force = h * np.array([1 - ξ + Φ / 2, -ξ - Φ / 2])
                moments = ξ * (1 - ξ) * (P * of_force - 3 * C * (not self.turns)) / (1 + Φ)
                moments += C * np.array([1 - ξ, ξ])
                if any(released):  # Its moment is carried over to the other end.
                    moments = (moments - moments[::-1] * (2 - Φ) / (4 + Φ)) * ~np.array(released)
                ends[:, about] += sign * moments
                ends[:, across] += np.array([1, -1]) * (moments.sum() - C) / h
        return ends

    def end_loads(self, constant: bool | None = None) -> Floats:
        """Those on its side of its joints, a row for each end. Add them to what the nodes exert."""
        ends = np.zeros((2, 6))
        for load in self.point_loads:
            if load.at in (0, self.length) and constant in (None, load.constant):
                ends[int(load.at > 0)] += load.forces
        return ends

    def carried(self, exerted: ArrayLike, distance: float) -> Floats:
        """By linear statics, from what is exerted on its start to the same just beyond a place."""
        parts = filter(None, (it.within(0, distance) for it in self.line_loads))
        loads = [
            PointLoad(0.0, np.asarray(exerted, float), False),
            *(it for it in self.point_loads if it.at <= distance),
            *(point for it in parts for point in it.as_points()),
        ]
        total: Floats = np.sum([it.forces for it in loads], axis=0)
        total[3:] += sum(np.cross([it.at - distance, 0, 0], it.forces[:3]) for it in loads)
        return total


@dataclass(frozen=True)
class Line:
    """A member as a chain of elements. Its nodes are counted from 0."""

    #: The rows are its x, y and z.
    axes: Floats
    #: Each node's distance from the first, and its three coordinates.
    cuts: Floats
    points: Floats
    elements: tuple[Element, ...]
    #: (node, forces in global axes, constant). Those on its very ends are in `joint_loads`.
    node_loads: tuple[tuple[int, Floats, bool], ...]

    def node_at(self, place: float | str) -> int | None:
        """The node at a distance, `start` or `end`, if there is one."""
        if isinstance(place, str):
            return {"start": 0, "end": len(self.elements)}.get(place)
        return _node_at(self.cuts, place)

    def element_at(self, distance: float) -> int:
        """The element just beyond a distance, or else the last."""
        return int(np.searchsorted(self.cuts[1:-1], distance, side="right"))

    def to_global(self, vectors: ArrayLike) -> Floats:
        """Forces or movements in member axes, in threes, to an array of the same shape."""
        return _turned(vectors, self.axes)

    def to_member(self, vectors: ArrayLike, rotation: float = 0.0) -> Floats:
        """The reverse. On a path, forces are reported in the axes of a section with this `rz`."""
        c, s = np.cos(rotation), np.sin(rotation)
        return _turned(vectors, self.axes.T @ np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]))


def lines(
    job: Json, *, divide: bool = True, under_loads: bool = True, gap: float = GAP
) -> dict[str, Line]:
    """Each member by its name. A truss bar is one element.

    A beam gets a node where a quantity is wanted; then, `under_loads`, where a load acts, starts or
    ends; and then, to `divide` it, those of its `elements` that are not near one of these.
    """
    places: dict[str, list[float]] = {name: [] for name in job["model"]["members"]}
    for parts in job["derived"]["wanted"].values():
        if "member" in parts and not isinstance(parts["at"], str):
            places[parts["member"]].append(parts["at"])
    found = {}
    for name, member in job["model"]["members"].items():
        derived = job["derived"]["members"][name]
        if under_loads:
            places[name] += [load["at"] for load in derived["point_loads"]]
            places[name] += [it for load in derived["line_loads"] for it in load["span"]]
        cuts = np.array([0.0, derived["length"]])
        if member["type"] == "beam":
            cuts = _cuts(derived["length"], places[name], member["elements"] if divide else 1, gap)
        found[name] = _line(job, name, cuts)
    return found


def joint_loads(job: Json) -> Iterator[tuple[str, Floats, bool]]:
    """(node, forces in global axes, constant) of each load on a named node.

    A point load on a member's very end is one. But what lies along a freedom that is not rigid acts
    on the member's side of the joint, so it stays with the element.
    """
    for load in job["model"]["loads"]:
        if "node" in load:
            forces = np.array([load.get(it, 0.0) for it in FORCES])
            yield load["node"], forces, load["constant"]
    for name, derived in job["derived"]["members"].items():
        for load in derived["point_loads"]:
            if (end := _node_at(np.array([0.0, derived["length"]]), load["at"])) is not None:
                member = job["model"]["members"][name]
                rigid = np.isinf(end_stiffnesses(job, name)[end])
                forces = np.array([*load["force"], *load["moment"]]) * rigid
                axes = np.array(derived["axes"])
                yield member["nodes"][end], _turned(forces, axes), load["constant"]


def section_forces(exerted: ArrayLike, *, at_end: bool, in_space: bool) -> dict[str, float]:
    """N, V, M or their like in space, from what a node exerts on an element, in member axes."""
    forces = np.asarray(exerted, float) * (-1 if at_end else 1)
    fields = {key: _SIGNS[key] * it for key, it in zip(_SIGNS, forces.tolist(), strict=True)}
    return fields if in_space else {key: fields[it] for key, it in _IN_A_PLANE.items()}


def movements(moved: ArrayLike, *, in_space: bool) -> dict[str, float]:
    """A member's deflections and rotations, from the movement of its node, in member axes."""
    u, v, w, _, ry, rz = np.asarray(moved, float).tolist()
    if not in_space:
        return {"axial_displacement": u, "deflection": v, "rotation": rz}
    deflections = {"axial_displacement": u, "deflection_y": v, "deflection_z": w}
    return deflections | {"rotation_y": ry, "rotation_z": rz}


def _cuts(length: float, places: Iterable[float], count: int, gap: float) -> Floats:
    cuts, quarter = [0.0, length], length / count / 4
    for place in places:
        if place < length and min(abs(place - it) for it in cuts) >= min(gap * length, quarter):
            cuts.append(place)
    equal = np.linspace(0, length, count + 1)
    cuts += equal[np.abs(equal[:, None] - cuts).min(axis=1) > quarter].tolist()
    return np.sort(cuts)


def _node_at(cuts: Floats, distance: float) -> int | None:
    gaps = np.abs(cuts - min(distance, cuts[-1]))
    return int(gaps.argmin()) if gaps.min() <= _SAME * cuts[-1] else None


def _turned(vectors: ArrayLike, rotation: Floats) -> Floats:
    given = np.asarray(vectors, float)
    turned: Floats = given.reshape(-1, 3) @ rotation
    return turned.reshape(given.shape)


def _line(job: Json, name: str, cuts: Floats) -> Line:
    member, derived = job["model"]["members"][name], job["derived"]["members"][name]
    axes, on_nodes, last = np.array(derived["axes"], float), [], len(cuts) - 1
    inside: list[list[PointLoad]] = [[] for _ in range(last)]
    for load in derived["point_loads"]:
        forces = np.array([*load["force"], *load["moment"]], float)
        if (node := _node_at(cuts, load["at"])) is None:
            index = int(np.searchsorted(cuts, load["at"])) - 1
            inside[index].append(
                PointLoad(load["at"] - float(cuts[index]), forces, load["constant"])
            )
        elif 0 < node < last:
            on_nodes.append((node, _turned(forces, axes), load["constant"]))
        elif (behind := forces * np.isfinite(end_stiffnesses(job, name)[int(node > 0)])).any():
            at = float(cuts[-1] - cuts[-2]) if node else 0.0
            inside[-1 if node else 0].append(PointLoad(at, behind, load["constant"]))
    spread = [
        LineLoad(tuple(it["span"]), np.array(it["start"]), np.array(it["end"]), it["constant"])
        for it in derived["line_loads"]
    ]
    y, z = _shear_lengths(job, name)
    elements = tuple(
        Element(
            b - a,
            tuple(loads),
            tuple(filter(None, (it.within(a, b) for it in spread))),
            (y / (b - a) ** 2, z / (b - a) ** 2),
            has_large_geometry(job),
        )
        for (a, b), loads in zip(pairwise(cuts.tolist()), inside, strict=True)
    )
    first, final = (xyz(job["model"]["nodes"][it]) for it in member["nodes"])
    points = np.array([first, *(first + np.outer(cuts[1:-1], axes[0])), final])
    return Line(axes, cuts, points, elements, tuple(on_nodes))


def _shear_lengths(job: Json, name: str) -> tuple[float, float]:
    """12EI/κGA along y and z."""
    if "shear-strain" not in job["features"] or job["model"]["members"][name]["type"] != "beam":
        return 0.0, 0.0
    section, material = section_of(job, name), material_of(job, name)
    ratio = 12 * material["E"] / (material["G"] * section["area"])
    along_z = section.get("inertia_y", 0.0) / section["shear_factor_z"]
    return ratio * section["inertia"] / section["shear_factor"], ratio * along_z
