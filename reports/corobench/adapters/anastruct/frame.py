"""A job's model, built in anaStruct."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from corobench.adapters.job import (
    PLANE,
    Floats,
    end_stiffnesses,
    material_of,
    section_of,
    total_gravity,
    weightless,
)
from corobench.adapters.mesh import Element, Line, joint_loads, lines
from corobench.adapters.protocol import Json, Unsupported

#: The points at which anaStruct gives an element's diagrams. Its deflections, its extremes, and a
#: reading between two points then err by about 1/5000², which is less than its other round-off.
POINTS = 5001
# No element is a smaller share of its member: single precision would spoil its length.
_GAP = 1e-3
# A share of an element's length that is round-off.
_SAME = 1e-9


class Frame:
    """With the loads that scale at one load factor."""

    def __init__(self, job: Json, factor: float) -> None:
        from anastruct import SystemElements

        gravity = total_gravity(job, constant=True) + factor * total_gravity(job, constant=False)
        #: An element's `g` acts straight down. Any other weight is a load like the rest.
        self._down = 0.0 if gravity[0] else -float(gravity[1])
        job = job if gravity[0] else weightless(job)
        self.job, self._factor, self.on_a_path = job, factor, "path" in job["features"]
        self.is_loaded = False
        reads_diagrams = any("member" in it for it in job["derived"]["wanted"].values())
        # A path is read only at the ends of members, for which the default is enough.
        fine = reads_diagrams and not self.on_a_path
        self.system = SystemElements(mesh=POINTS) if fine else SystemElements()
        # anaStruct has diagrams, so a quantity needs no node.
        unread = job | {"derived": job["derived"] | {"wanted": {}}}
        self.lines = lines(unread, gap=_GAP)
        #: anaStruct's numbers: of each member's elements, and of each named node.
        self.elements = {name: self._member(name, line) for name, line in self.lines.items()}
        self.nodes = {name: self._node(it) for name, it in job["model"]["nodes"].items()}
        inner = sum(len(it) - 1 for it in self.elements.values())
        if len(self.system.node_map) != len(self.nodes) + inner:
            raise Unsupported("anaStruct makes one node of two that are at the same place")
        for name, keys in job["model"]["supports"].items():
            self._support(name, keys)
        self._load_nodes()
        for name, line in self.lines.items():
            for number, element in zip(self.elements[name], line.elements, strict=True):
                self._load_element(name, number, element)

    def rigid_ends(self, node: str) -> list[bool]:
        """For each member at a node, whether it turns with the node."""
        members = (it for it in self.job["model"]["members"].values() if node in it["nodes"])
        return [it["type"] == "beam" and node not in it["hinges"] for it in members]

    def is_a_hinge(self, node: str) -> bool:
        """Whether anaStruct takes the node itself for one: all its members but one are hinged."""
        members = self.job["model"]["members"].values()
        hinged = sum(node in it["hinges"] for it in members)
        return hinged >= max(len(self.rigid_ends(node)) - 1, 1)

    def _member(self, name: str, line: Line) -> list[int]:
        keys = self.job["model"]["members"][name]
        material, section = material_of(self.job, name), section_of(self.job, name)
        pieces = [list(it) for it in pairwise(line.points[:, :2].tolist())]
        E, weight = material["E"], material.get("weight", 0.0)
        EA, g = E * section["area"], self._down * weight * section["area"]
        self.is_loaded |= bool(g)
        if keys["type"] == "truss":
            return [self.system.add_element(pieces[0], EA, g=g, element_type="truss")]
        joints = end_stiffnesses(self.job, name)
        if np.isfinite(joints[:, :2]).any():
            raise Unsupported("anaStruct's springs at an element's end are rotational")
        springs: list[dict[int, float]] = [{} for _ in pieces]
        for end, stiffness, of_piece in zip((1, 2), joints[:, 5].tolist(), (0, -1), strict=True):
            if np.isfinite(stiffness):
                springs[of_piece][end] = stiffness
        return [
            self.system.add_element(ends, EA, E * section["inertia"], g, spring=it)
            for ends, it in zip(pieces, springs, strict=True)
        ]

    def _node(self, place: list[float]) -> int:
        number: int | None = self.system.find_node_id(place, tolerance=0)
        if number is None:
            raise Unsupported("anaStruct has no node without a member")
        return number

    def _support(self, name: str, keys: Json) -> None:
        node, fixed, springs = self.nodes[name], set(keys["fixed"]), keys.get("springs", {})
        angle = keys.get("angle") or None
        if angle and {"ux", "uy"} & set(springs):
            raise Unsupported("anaStruct's springs act along the global axes")
        turned = any(forces[5] for at, forces, _ in joint_loads(self.job) if at == name)
        if not turned and not any(self.rigid_ends(name)):
            # It holds nothing, and anaStruct would reject it.
            fixed, springs = fixed - {"rz"}, {key: it for key, it in springs.items() if key != "rz"}
        if "rz" in {*fixed, *springs} and self.is_a_hinge(name):
            raise Unsupported(
                "anaStruct makes a hinge of a node where at most one member is rigid, "
                "and no support can hold its rotation"
            )
        if fixed == {"ux", "uy", "rz"}:
            self.system.add_support_fixed(node)
        elif fixed == {"ux", "uy"}:
            self.system.add_support_hinged(node)
        elif fixed == {"rz"}:
            self.system.add_support_rotational(node)
        elif fixed:
            free = "x" if "uy" in fixed else "y"
            slope = angle + 90 if angle and free == "y" else angle
            self.system.add_support_roll(node, free, slope, rotate="rz" not in fixed)
        for freedom, stiffness in springs.items():
            axis = ("ux", "uy", "rz").index(freedom) + 1
            self.system.add_support_spring(node, axis, stiffness, roll=True)

    def _scale(self, constant: bool) -> float:
        return 1.0 if constant else self._factor

    def _load_nodes(self) -> None:
        from anastruct.basic import FEMException

        loads = [(self.nodes[node], forces, held) for node, forces, held in joint_loads(self.job)]
        for line in self.lines.values():
            for index, forces, held in line.node_loads:
                loads.append((self._node(line.points[index, :2].tolist()), forces, held))
        totals: dict[int, Floats] = defaultdict(lambda: np.zeros(3))
        for node, forces, constant in loads:
            totals[node] += self._scale(constant) * forces[PLANE]
        for node, total in totals.items():
            fx, fy, mz = total.tolist()
            if fx or fy:
                try:
                    self.system.point_load(node, Fx=fx, Fy=fy)
                except FEMException as error:  # Its manual states this limit, and no other.
                    raise Unsupported("anaStruct takes no force on an inclined roller") from error
            if mz:
                self.system.moment_load(node, Tz=mz)
            self.is_loaded |= bool(total.any())

    def _load_element(self, member: str, number: int, element: Element) -> None:
        shares = [(it, (it.span[1] - it.span[0]) / element.length) for it in element.line_loads]
        if element.point_loads or any(_SAME < share < 1 - _SAME for _, share in shares):
            raise Unsupported(
                f"anaStruct needs a node where a load acts, starts or ends, and {member!r} can "
                "have none there: inside a truss bar, behind a hinge or spring, or next to "
                "another node"
            )
        ends = np.zeros((2, 3))
        for load in (it for it, share in shares if share > _SAME):
            ends += self._scale(load.constant) * np.array([load.start, load.end])
        if ends.any():
            qx, qy, _ = self.lines[member].to_global(ends).T.tolist()
            self.system.q_load(qy, number, direction="y", q_perp=qx)
            self.is_loaded = True
