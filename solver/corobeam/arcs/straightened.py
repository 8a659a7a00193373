"""A model with a straight member for each chord, and its results under the model's own names."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from corobeam.arcs.polygon import Polygon
from corobeam.arrays import Floats
from corobeam.errors import InputError
from corobeam.files.faults import key_path
from corobeam.model.fields import force_names
from corobeam.model.model import Model
from corobeam.model.parts import Member
from corobeam.result import Hinge, Nodal, OnDemand, Result
from corobeam.structure.frame import Frame

if TYPE_CHECKING:
    from corobeam.linear.diagram import Diagram

T = TypeVar("T")


class Straightened:
    """The chords take their arc's place among the members, so elements keep their order."""

    def __init__(self, given: Model) -> None:
        self._given = self.model = given
        arcs = [name for name, member in given.members.items() if member.through]
        # No name can hold the digest of all the names.
        names = repr([*given.nodes, *given.members]).encode() if arcs else b""
        self._mark = hashlib.sha256(names).hexdigest()[:12]
        self.arcs = {it: Polygon(given, it, f"{self._mark}_{n}_") for n, it in enumerate(arcs)}
        if not arcs:
            return
        nodes, members, loads = dict(given.nodes), dict[str, Member](), []
        for name, member in given.members.items():
            arc = self.arcs.get(name)
            members.update(arc.members() if arc else [(name, member)])
            nodes |= arc.inner_nodes if arc else {}
        for load in given.loads:
            loads += self.arcs[load.member].loads(load) if load.member in self.arcs else [load]
        keys = {"nodes": nodes, "members": members, "loads": tuple(loads)}
        self.model = given.model_copy(update=keys)

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.model)

    def gathered(self, result: Result) -> Result:
        """From the result of `model`."""
        if not self.arcs:
            return result
        own, members = self._own, self._given.members
        return replace(
            result,
            message=self.reworded(result.message),
            displacements=own(result.displacements),
            end_forces=OnDemand(members, partial(self._end_forces, result.end_forces)),
            diagrams=OnDemand(
                members, partial(self._diagram, result.diagrams, result.displacements, {})
            ),
            path=self._path(result.path),
            critical_points=tuple(
                replace(it, displacements=own(it.displacements), mode=own(it.mode))
                for it in result.critical_points
            ),
            turning_points=OnDemand(
                own(dict.fromkeys(result.turning_points)), result.turning_points.__getitem__
            ),
            plastic_hinges=tuple(map(self._hinge, result.plastic_hinges)),
            buckling_modes=tuple(map(own, result.buckling_modes)),
        )

    def _own(self, table: Mapping[str, T]) -> dict[str, T]:
        return {name: it for name, it in table.items() if not name.startswith(self._mark)}

    def _hinge(self, found: Hinge) -> Hinge:
        for name, arc in self.arcs.items():
            if found.member in arc.chords:
                chords = arc.chords.index(found.member) + found.distance / arc.line.chord(arc.step)
                return replace(found, member=name, distance=float(chords * arc.step))
        return found

    def _end_forces(self, found: Mapping[str, Any], member: str) -> Any:
        if not (arc := self.arcs.get(member)):
            return found[member]
        ends = {}
        for end, chord in (("start", arc.chords[0]), ("end", arc.chords[-1])):
            forces = found[chord][end]
            turned = _to_tangent(arc, end, np.array(list(forces.values())))
            ends[end] = dict(zip(forces, turned.tolist(), strict=True))
        return ends

    def _path(self, found: dict[str, Floats]) -> dict[str, Floats]:
        """An arc's series stand where those of its end chords do."""
        fields, renamed = force_names(self._given.in_space), {}
        for name, arc in self.arcs.items() if found else ():
            for end, chord in (("start", arc.chords[0]), ("end", arc.chords[-1])):
                forces = np.array([found[f"{chord}.{it}@{end}"] for it in fields])
                for field, series in zip(fields, _to_tangent(arc, end, forces), strict=True):
                    renamed[f"{chord}.{field}@{end}"] = f"{name}.{field}@{end}", series
        return self._own(dict(renamed.get(it[0], it) for it in found.items()))

    def _diagram(
        self, found: Mapping[str, "Diagram"], moves: Nodal, kept: dict[str, "Diagram"], member: str
    ) -> "Diagram":
        """That of an arc is made from one for each chord, so it is worth keeping."""
        from corobeam.arcs.diagrams import diagram

        if member not in self.arcs:
            return found[member]
        if member not in kept:
            loads = [it for it in self._given.loads if it.member == member]
            kept[member] = diagram(self.arcs[member], loads, self.frame, found, moves)
        return kept[member]

    def reworded(self, text: str) -> str:
        """A message, with places on arcs for the names of corners, and arcs for those of chords."""
        names, hidden = list(self.arcs), rf"{self._mark}_(\d+)_(\d+)"

        def point(found: re.Match[str]) -> str:
            name = names[int(found[1])]
            return f"the point {int(found[2]) * self.arcs[name].step:.4g} along member {name!r}"

        text = re.sub(rf"node '{hidden}'", point, text)
        text = re.sub(rf"'{hidden}'", lambda it: repr(names[int(it[1])]), text)
        return re.sub(hidden, lambda it: key_path(names[int(it[1])]), text)

    @contextmanager
    def rewording(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self.arcs:
                error.args = error.faults = tuple(map(self.reworded, error.faults))
            raise


def _to_tangent(arc: Polygon, end: str, forces: Floats) -> Floats:
    """Section forces (forces, ...) at an end, from its chord's axes to those of the tangent."""
    at, middle = (0, arc.step / 2) if end == "start" else arc.line.length - np.r_[0, arc.step / 2]
    turn = arc.line.axes(at) @ arc.line.axes(middle).T
    # Vy and Vz point against their axes. In a plane, M is the third row of the same matrix.
    signs = np.outer([1, -1, -1], [1, -1, -1])
    parts = [(signs * turn) @ forces[:3], *([turn @ forces[3:]] if len(forces) > 3 else [])]
    return np.concatenate(parts) + 0.0
