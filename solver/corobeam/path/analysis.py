"""A path analysis: the constant loads, then each stage of `until`."""

import math
from dataclasses import replace

import numpy as np

from corobeam.elements.formulation import Formulation
from corobeam.errors import InputError
from corobeam.files.faults import key_path
from corobeam.linear.statics import Statics
from corobeam.model.analysis import Analysis
from corobeam.model.model import Model
from corobeam.path import rigid
from corobeam.path.blocks import Blocks, feels_loads
from corobeam.path.follower import follow
from corobeam.path.newton import at_rest
from corobeam.path.point import Gauge, Point, Stopped
from corobeam.path.record import Record
from corobeam.path.slack import draw_taut, take_up
from corobeam.path.stage import Stage
from corobeam.path.system import System
from corobeam.remarks.stability import NOT_CARRIED
from corobeam.remarks.wording import joined, listed
from corobeam.result import Result
from corobeam.structure.loading import loading
from corobeam.structure.mesh import Mesh
from corobeam.structure.mesh_in_space import meshed
from corobeam.structure.mesh_loads import MeshLoads

_FREE_TO_SWING = (
    "the frame has left a multiple bifurcation, so it may swing either way as it yields; give it a "
    "bow or a small side load in place of branch"
)


def analyse(statics: Statics, formulation: type[Formulation]) -> Result:
    frame = statics.frame
    if statics.idle.any():
        statics.refuse_idle_moments(loading(frame, constant=True))
        statics.refuse_idle_moments(loading(frame, constant=False))
    if statics.spinning.any() and not statics.fault:  # It refuses a moment that spins a joint.
        statics.solve(loading(frame))
    clock = _acts_inside(frame.model, formulation)
    mesh = meshed(frame, statics.held, clock)
    system = System(mesh, Blocks(mesh, formulation), statics.spinning)
    _refuse_empty_path(mesh, system.loads[1], frame.model.analysis)
    rest = _unloaded(system, formulation)
    if not (statics.fault or mesh.pattern.held.all()):
        factors = rigid.softening(mesh, system.softest()[0])
        if factors.min() < 1:
            mesh = meshed(rigid.softened(frame, factors), statics.held, clock)
            softer = System(mesh, Blocks(mesh, formulation, factors), statics.spinning)
            result = _trace(softer, _unloaded(softer, formulation), None)
            if rigid.stayed_rigid(mesh.frame, factors, result):
                return result
    return _trace(system, rest, statics.fault)


def _acts_inside(model: Model, formulation: type[Formulation]) -> bool:
    """Whether a load may change the elements' response with no movement of their ends."""
    on_members = any(it.node is None for it in model.loads)
    bars = any(it.springs and it.type == "truss" for it in model.members.values())
    strained = any(it.temperature or it.misfit for it in model.loads)
    return strained or (on_members and (bars or feels_loads(model, formulation)))


def _trace(system: System, point: Point, slack: InputError | None) -> Result:
    """`slack` is the fault to raise for a mechanism, unless its first load draws it taut."""
    mesh, analysis = system.mesh, system.mesh.frame.model.analysis
    if _moves(mesh, system.scaled):
        point, slack = _taut(system, point, 1.0, slack), None
        preload = Record(system, point)
        try:
            point = _preload(system, analysis, preload, point)
        except Stopped as reason:
            return _not_carried(system, preload, reason)
    system.apply(system.loads[1])
    u = np.append(point.u[:-1], 0.0) if mesh.clock else point.u
    start = at_rest(system, u, 0.0, point.history)
    start = replace(start, reach=point.reach, force=point.force)
    goal = analysis.until[0].get("load_factor") or math.inf
    return _follow_stages(system, analysis, _taut(system, start, goal, slack))


def _taut(system: System, rest: Point, goal: float, mechanism: InputError | None) -> Point:
    if not (mechanism or system.blocks.one_way):
        return rest
    return take_up(system, rest, goal) if rest.reach else draw_taut(system, rest, goal, mechanism)


def _unloaded(system: System, formulation: type[Formulation]) -> Point:
    system.apply(system.loads[0])
    try:
        return at_rest(system, np.zeros(system.mesh.size), 0.0, system.blocks.initial)
    except Stopped as reason:
        raise InputError(
            f"{formulation.__name__}.respond: with no deformation, {reason}; check it at q = 0"
        ) from None


def _preload(system: System, analysis: Analysis, record: Record, start: Point) -> Point:
    by_load = Analysis(
        type="path", control="load", until=({"load_factor": 1.0},), max_steps=analysis.max_steps
    )
    point = follow(Stage(system, by_load, 0, psi=0.0), start, record)
    if point.negative_pivots and (system.symmetric or record.bifurcated):
        raise Stopped("it has passed a bifurcation and is unstable")
    return point


def _not_carried(system: System, record: Record, reason: Stopped) -> Result:
    result = record.result()
    share = result.path["load_factor"][-1]
    message = (
        f"{NOT_CARRIED}: at {share:.4g} of them, which is "
        f"what load_factor shows here, {str(reason).partition(';')[0]}; reduce them"
    )
    message = joined(message, _slack(system, record.last), result.message)
    return replace(result, status="incomplete", message=message)


def _slack(system: System, point: Point) -> str:
    members = system.mesh.frame.model.members.items()
    ends = zip(members, point.end_forces[system.mesh.end_elements[:, 0]], strict=True)
    names = [name for (name, it), forces in ends if it.acts and not forces.any()]
    return f"by then {listed('member', names)} had gone slack" if names else ""


def _follow_stages(system: System, analysis: Analysis, start: Point) -> Result:
    record, point = Record(system, start), start
    for index in range(len(analysis.until)):
        stage = Stage(system, analysis, index, psi=1 / start.climb)
        try:
            point = follow(stage, point, record)
        except Stopped as reason:
            result, quantity = record.result(), stage.end.gauge.name
            where = {name: result.path[name][-1] for name in ("load_factor", quantity)}
            at = " and ".join(f"{name} = {value:.6g}" for name, value in where.items())
            message = f"the path stopped at {at}, short of {quantity} = {stage.goal:g}: {reason}"
            free = _FREE_TO_SWING * (system.swing is not None and system.blocks.plastic)
            message = joined(message, free, _slack(system, record.last), result.message)
            return replace(result, status="incomplete", message=message)
        record.end_stage()
    if analysis.branch and not record.bifurcated:
        message = "the path met no bifurcation to branch at; remove branch, or go further"
        result = record.result()
        return replace(result, status="incomplete", message=joined(message, result.message))
    return record.result()


def _moves(mesh: Mesh, loads: MeshLoads) -> bool:
    """Whether more than round-off of the loads falls on free freedoms, or something settles."""
    moments = np.abs(loads.total * mesh.units)
    return bool(np.any(moments[~mesh.held] > 1e-14 * moments.max()) or loads.settlement.any())


def _refuse_empty_path(mesh: Mesh, loads: MeshLoads, analysis: Analysis) -> None:
    settlement = loads.settlement
    if not _moves(mesh, loads):
        frame = mesh.frame
        along = mesh.point_loads(loads.given)
        share = along.at / mesh.basic.prisms.length[along.piece]
        inside = along.forces.any(axis=1) & (np.abs(share - 0.5) < 0.5 - 1e-9)
        if len(beams := along.piece[inside & ~mesh.basic.prisms.truss[along.piece]]):
            member = mesh.member[beams[0]]
            raise InputError(
                f"{key_path('members', list(frame.members)[member], 'elements')}: with so few, "
                "the member's loads go straight to the supports and move nothing; set "
                f"elements = {8 * mesh.divisions[member]} or more"
            )
        raise InputError(
            "loads: the path has nothing to scale; add a load that is not constant, on a freedom "
            "that is not fixed"
        )
    for quantity in (quantity for stage in analysis.until for quantity in stage):
        gauge = Gauge.of(mesh, quantity)
        if not (
            gauge.share or np.any(np.abs(gauge.row) * (~mesh.held | (settlement != 0)) > 1e-12)
        ):
            raise InputError(f"analysis.until: {quantity} is held; name a freedom that moves")
