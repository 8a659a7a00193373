"""The tags under which OpenSees knows the parts of a model."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import openseespy.opensees as ops

from corobench.adapters import mesh
from corobench.adapters.job import FREEDOMS, Floats, has_large_geometry, used_freedoms
from corobench.adapters.protocol import Json
from corobench.adapters.stepping.frame import size


@dataclass(frozen=True)
class Chain:
    """A member's elements, and their nodes, from its start to its end."""

    line: mesh.Line
    kind: str
    nodes: list[int]
    elements: list[int]
    #: Whether its first element has a hinge within it at its start, and its last at its end.
    hinged: tuple[bool, bool]
    is_bar: bool

    def released(self, element: int) -> tuple[bool, bool]:
        return self.hinged[0] and element == 0, self.hinged[1] and element == len(self.elements) - 1


class Domain:
    """It is filled by `builder.build`. OpenSees has one, so making another wipes it."""

    def __init__(self, job: Json) -> None:
        self.job, self.model, self.size = job, job["model"], size(job)
        self.in_space, self.on_path = "space" in job["features"], "path" in job["features"]
        self.turns = has_large_geometry(job)
        #: Which of the six freedoms or forces a node has.
        self.used = used_freedoms(job)
        self.freedoms = [FREEDOMS[it] for it in self.used]
        ops.wipe()
        ops.model("basic", "-ndm", 2 + self.in_space, "-ndf", len(self.used))
        self._tags = itertools.count(1)
        self.nodes = {name: self.add_node(point) for name, point in self.model["nodes"].items()}
        self.members: dict[str, Chain] = {}
        #: By named node: the nodes whose reactions add up to its own.
        self.bearers = {name: [tag] for name, tag in self.nodes.items()}
        #: (node, freedom from 1, movement) of each settlement.
        self.settlements: list[tuple[int, int, float]] = []
        #: (named node, freedom) of each rotation whose value the model does not determine.
        self.undetermined: set[tuple[str, str]] = set()
        #: Whether a constraint is more than the plain handler can enforce.
        self.needs_multipliers = "settlement" in job["features"] or any(
            it["angle"] and ("ux" in it["fixed"]) != ("uy" in it["fixed"])
            for it in self.model["supports"].values()
        )
        #: By element and whether they are constant: its loads that were moved to its nodes.
        self.lumped: dict[tuple[int, bool], Floats] = {}
        self.notes: set[str] = set()
        #: Whether a stiff spring stands for something rigid.
        self.has_penalties = False

    def tag(self) -> int:
        return next(self._tags)

    def dof(self, freedom: str) -> int:
        return self.freedoms.index(freedom) + 1

    def add_node(self, point: Iterable[float]) -> int:
        ops.node(tag := self.tag(), *[float(it) for it in point][: 2 + self.in_space])
        return tag

    def add_elastic(self, modulus: float) -> int:
        ops.uniaxialMaterial("Elastic", tag := self.tag(), float(modulus))
        return tag

    def join(self, first: int, last: int, springs: Mapping[str, float], axes: Floats) -> None:
        """By springs, if there are any, along freedoms in these axes."""
        if springs:
            materials = [self.add_elastic(k) for k in springs.values()]
            action = ("-mat", *materials, "-dir", *map(self.dof, springs))
            orientation = ("-orient", *axes[:2].ravel().tolist())
            ops.element("zeroLength", self.tag(), first, last, *action, *orientation)

    def hold(self, node: int, movements: Mapping[str, float]) -> None:
        if any(fixed := [int(freedom in movements) for freedom in self.freedoms]):
            ops.fix(node, *fixed)
        for freedom, movement in movements.items():
            if movement:
                self.settlements.append((node, self.dof(freedom), float(movement)))

    def pin(self, node: int, to: int) -> None:
        """Make two nodes share their ux and uy."""
        if not self.needs_multipliers:
            ops.equalDOF(to, node, 1, 2)
            return
        # The Lagrange handler ends the process unless all of a constrained node's freedoms are.
        ops.node(link := self.tag(), *ops.nodeCoord(to), "-ndf", 2)
        ops.equalDOF(to, link, 1, 2)
        ops.equalDOF(node, link, 1, 2)
