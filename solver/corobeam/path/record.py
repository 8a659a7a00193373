"""Keeping the points of a path, and turning them into a result."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Flags, Floats
from corobeam.model.fields import force_names
from corobeam.path.end_forces import end_forces
from corobeam.path.final_state import FinalState, final_state
from corobeam.path.point import Critical, Point, Stopped
from corobeam.path.ripples import true_limits
from corobeam.path.system import System
from corobeam.path.turning import Track
from corobeam.path.yielded import Fibres
from corobeam.remarks.in_space import held_joints
from corobeam.remarks.wording import joined
from corobeam.result import CriticalPoint, OnDemand, Result, Stats

if TYPE_CHECKING:
    from corobeam.linear.diagram import Diagram

MAX_RECORD_BYTES = 500_000_000


class Record:
    def __init__(self, system: System, start: Point) -> None:
        self._system, self.steps = system, 0
        self._fibres = Fibres(system.blocks, system.mesh.frame.model.in_space)
        self._u: list[Floats] = []
        #: du/ds at the named nodes.
        self._headings: list[Floats] = []
        self._numbers: list[tuple[float, float, float, float]] = []
        self._end_forces: list[Floats] = []
        self._kinks: list[Floats] = []
        self._yielded: list[Flags] = []
        self._strains: list[NDArray[np.float32]] = []
        self._critical: list[CriticalPoint] = []
        self._stage_ends: list[int] = []
        self._bytes, self.last = 0, start
        self._add(start)

    def _add(self, point: Point) -> None:
        system = self._system
        heading = system.mesh.nodal(point.heading)
        forces = point.end_forces.take(system.mesh.end_elements, axis=0)
        yielded, strains = self._fibres.plastic_strains(point.history)
        self.last = point
        if system.hinges.any:
            system.hinges.note(point, len(self._u))
            self._kinks.append(system.hinges.kinks(point.history)[:, :2].copy())
            self._bytes += self._kinks[-1].nbytes
        self._u.append(point.u)
        self._headings.append(heading)
        self._numbers.append(
            (point.load_factor, point.negative_pivots, point.current_stiffness, point.climb)
        )
        self._end_forces.append(forces)
        self._yielded.append(yielded)
        self._strains.append(strains)
        self._bytes += point.u.nbytes + heading.nbytes + forces.nbytes
        self._bytes += yielded.nbytes + strains.nbytes

    @property
    def bifurcated(self) -> bool:
        return any(point.kind == "bifurcation" for point in self._critical)

    def extend(self, points: list[Point], critical: list[Critical]) -> None:
        """Add the points of one step, of which some may be critical."""
        for point in {id(it): it for it in points}.values() if critical else points:
            if point.load_factor != self._numbers[-1][0] or (point.u != self._u[-1]).any():
                self._add(point)
            for found in critical:
                if found.point is point:
                    self._critical.append(self._last_as(found))
        self.steps += 1
        if self._bytes > MAX_RECORD_BYTES:
            raise Stopped(
                f"its record has reached the limit of {MAX_RECORD_BYTES:,} bytes; use fewer "
                "elements or stations, or a shorter path"
            )

    def _last_as(self, found: Critical) -> CriticalPoint:
        mesh = self._system.mesh
        return CriticalPoint(
            kind=found.kind,
            load_factor=float(found.point.load_factor),
            displacements=mesh.frame.by_node(mesh.nodal(found.point.u)),
            step=len(self._u) - 1,
            mode=mesh.frame.by_node(mesh.nodal(mesh.unit_mode(found.mode))),
        )

    def end_stage(self) -> None:
        self._stage_ends.append(len(self._u) - 1)

    def result(self) -> Result:
        system, mesh = self._system, self._system.mesh
        frame, u = mesh.frame, np.array(self._u)
        load_factor, pivots, stiffness, climb = np.array(self._numbers).T.copy()
        unbalanced, forces = end_forces(system, u, load_factor, np.array(self._end_forces))
        reactions = frame.reactions(unbalanced)
        displacements = frame.to_global(mesh.nodal(u)) + 0.0

        path = {"load_factor": load_factor}
        for node, index in frame.nodes.items():
            for column, freedom in enumerate(frame.model.freedoms):
                path[f"{node}.{freedom}"] = displacements[:, index, column]
        for node in frame.model.supports:
            for column, force in enumerate(frame.forces):
                path[f"{node}.{force}"] = reactions[:, frame.nodes[node], column]
        names = force_names(frame.model.in_space)
        fields = [f".{force}@{place}" for place in ("start", "end") for force in names]
        of_members = (member + field for member in frame.members for field in fields)
        path.update(zip(of_members, forces.reshape(len(u), -1).T, strict=True))
        path["negative_pivots"] = pivots
        path["stiffness_parameter"] = stiffness / (stiffness[0] or 1.0)

        critical = self._critical
        if system.blocks.plastic:
            critical = true_limits(critical, load_factor, self._stage_ends)
        track = self._track(u, path, climb)
        shapes = mesh.shapes(u, mesh.turns)
        shapes = replace(
            shapes,
            rotations=shapes.rotations - np.array(self._kinks or 0.0),
            fibres=self._fibres.places(),
            yielded=np.array(self._yielded),
            _strains=tuple(self._strains),
        )
        result = Result(
            status="complete",
            message=self._held_joints(unbalanced[-1]),
            displacements=frame.by_node(mesh.nodal(u[-1])),
            reactions=frame.by_support(reactions[-1]),
            end_forces=OnDemand(frame.members, partial(frame.by_end, forces[-1])),
            diagrams=OnDemand(frame.members, partial(_diagram, final_state(system, self.last))),
            path=path,
            stage_ends=tuple(self._stage_ends),
            critical_points=tuple(critical),
            turning_points=OnDemand(track.names, track.turning_points),
            plastic_hinges=tuple(system.hinges.formed),
            shapes=shapes,
            stats=Stats(steps=len(u) - 1, iterations=system.factor.factorisations),
        )
        return replace(result, message=joined(result.message, system.hinges.remark(result)))

    def _held_joints(self, unbalanced: Floats) -> str:
        mesh = self._system.mesh
        if not self._system.has_quaternions:
            return ""
        idle = mesh.by_point(mesh.held)[: len(unbalanced)] & ~mesh.frame.fixed
        # At a support that holds another rotation, the reaction has all of the moment.
        idle &= ~(mesh.frame.fixed | (mesh.frame.springs > 0))[:, 3:].any(axis=1, keepdims=True)
        return held_joints(mesh.frame, unbalanced * idle, self.last.force)

    def _track(self, u: Floats, path: dict[str, Floats], climb: Floats) -> Track:
        mesh, frame = self._system.mesh, self._system.mesh.frame
        names = [f"{node}.{freedom}" for node in frame.nodes for freedom in frame.model.freedoms]
        headings = frame.to_global(np.array(self._headings)).reshape(len(u), -1)
        sizes, turns = np.abs(u), np.ones(mesh.size, bool)
        mesh.by_point(turns)[:, : mesh.dimensions] = False
        moved, turned = ((sizes * it).max(axis=1) for it in (~turns, turns))
        bifurcations = (it.step for it in self._critical if it.kind == "bifurcation")
        return Track(
            {name: column for column, name in enumerate(names)},
            path,
            headings,
            climb,
            np.sqrt(np.diff(u, axis=0) ** 2 @ self._system.weights),
            mesh.units[: len(names)],
            np.maximum.accumulate(np.column_stack([moved / frame.size, turned])),
            self._first_yield(),
            frozenset(range(len(u)) if self._system.blocks.one_way else bifurcations),
            tuple(self._stage_ends),
        )

    def _first_yield(self) -> int:
        """A state of another layout does not say when it yielded, so all of its path counts."""
        unseen = 0 if self._system.blocks.has_yielded(self.last.history) else len(self._u)
        return next((index for index, it in enumerate(self._strains) if len(it)), unseen)


def _diagram(state: FinalState, member: str) -> "Diagram":
    from corobeam.path.diagrams import diagram

    return diagram(state, member)
