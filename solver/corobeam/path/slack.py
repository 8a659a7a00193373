"""Starting a path whose first tangent says nothing: on a mechanism that its load draws taut, as it
does a cable, or with bars that the load may leave slack."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from corobeam.arrays import Floats
from corobeam.errors import InputError, MechanismError, Rejected
from corobeam.path.blocks import Blocks
from corobeam.path.controls import plane
from corobeam.path.newton import at_rest, converge
from corobeam.path.point import Point
from corobeam.path.system import System
from corobeam.remarks.wording import listed
from corobeam.structure.frame import Frame, turn
from corobeam.structure.prismatic import times

# A frame whose members turn further than this to find their balance was not meant to hang so.
_MOST_SWING = 0.5
# A push of this share of the first loads chooses the side to which a frame leans.
_NUDGE = 1e-2
# The longest move, in the norm of `System`, and how many there may be.
_STRIDE, _MOST_MOVES = 0.02, 2000


def draw_taut(given: System, start: Point, goal: float, mechanism: InputError | None) -> Point:
    """The start, heading for a stable equilibrium under a trace of the load.

    Its `reach` is the distance there. `goal` gives the load's sense, and bounds the trace. If there
    is none, this raises the frame's fault as a `mechanism`, or else that of its slack bars.
    """
    if mechanism and not _is_anchored(given.mesh.frame):
        raise mechanism
    # A swing stretches the members until it is corrected, which must not yield them.
    mesh = given.mesh
    system = System(mesh, Blocks(mesh, given.blocks.formulation, elastic=True), given.spinning)
    system.apply(given.scaled)
    try:
        rest = at_rest(system, start.u, 0.0, system.blocks.initial)
        N = _first_order_forces(system) * math.copysign(1, goal)
    except Rejected:
        if mechanism:
            raise mechanism from None
        raise
    fault = mechanism or _without_bars(mesh.frame, N[mesh.end_elements[:, 0]])
    try:
        light = math.copysign(_light_load(system), goal)
        point = _settle(system, rest, _leaning(given, system, rest, light), light)
    except Rejected:
        raise fault from None
    neutral = mechanism and not system.softest()[0] > 1e-13 * system.stiffest
    is_stable = not (point.negative_pivots or neutral)
    ends = mesh.shapes(point.u[None], turns=True).translations[0, mesh.elements]
    swing = np.hypot.reduce(ends[:, 1] - ends[:, 0], axis=1) / mesh.lengths
    # An arch of bars would fall through, and then hang. Its first forces drive that swing.
    resisted = N @ (mesh.lengths * swing**2) >= 0 or not mechanism
    if not (is_stable and resisted and swing.max() < _MOST_SWING):
        raise fault
    least = 1e-3 * min(abs(point.load_factor), abs(goal))
    with suppress(Rejected):
        while abs(point.load_factor) > 1.01 * least:
            point = _settle(system, rest, point.u, point.load_factor / 10)
    return _towards(system, start, point)


def take_up(system: System, start: Point, goal: float) -> Point:
    """Likewise for a frame under its constant loads, which may sway through its bars' slack."""
    load = np.abs(system.scaled.total * system.mesh.units).max()
    with suppress(Rejected):
        light = 1e-3 * min(start.force / load if load else 1.0, abs(goal))
        point = _settle(system, start, start.u, math.copysign(light, goal))
        if not point.negative_pivots and system.norm(point.u - start.u) < _STRIDE:
            return _towards(system, start, point)
    return start


def _towards(system: System, start: Point, point: Point) -> Point:
    du = point.u - start.u
    length = system.norm(du)
    return replace(
        start, heading=du / length, climb=point.load_factor / length, negative_pivots=0,
        current_stiffness=point.current_stiffness, reach=length, smooth=False,
    )  # fmt: skip


def _leaning(given: System, system: System, rest: Point, light: float) -> Floats:
    """Where to settle from. Weight alone slackens crossed braces, and the frame leans on one of
    them: on that which the loads to come will draw taut."""
    first, later = given.scaled, given.loads[1].total * ~given.mesh.held
    if first is given.loads[1] or not (given.blocks.one_way and later.any()):
        return rest.u
    sense = given.mesh.frame.model.analysis.until[0].get("load_factor") or 1.0
    share = np.abs(first.total * given.mesh.units).max() / np.abs(later * given.mesh.units).max()
    pushed = System(system.mesh, system.blocks, system.spinning)
    pushed.apply(replace(first, dead=first.dead + math.copysign(_NUDGE * share, sense) * later))
    return _settle(pushed, rest, rest.u, light).u


def _without_bars(frame: Frame, N: Floats) -> InputError:
    """The fault of a frame whose members would have these forces if all bars acted."""
    members = zip(frame.model.members.items(), N, strict=True)
    wrong = [name for (name, it), n in members if it.acts and (n < 0) == (it.acts == "tension")]
    return MechanismError(
        f"members: the first loads leave {listed('member', wrong) if wrong else 'bars'} slack, "
        "and the frame is then a mechanism; add a member, a side load, or a misfit that keeps a "
        "bar taut"
    )


def _is_anchored(frame: Frame) -> bool:
    """Whether the supports would hold the frame if it were one rigid body. A pendulum lacks one."""
    arms, motions = (frame.coordinates - frame.coordinates[0]) / frame.size, np.eye(6)[:, None]
    motions = motions + np.pad(np.cross(motions[..., 3:], arms), [(0, 0), (0, 0), (0, 3)])
    motions = turn(motions[frame.freedoms][..., frame.freedoms], -frame.angle)
    restrained = motions[:, frame.fixed | (frame.springs > 0)]
    # In space, a cable between two pins may spin about them.
    needed = 5 if frame.model.in_space else 3
    return bool(restrained.size and np.linalg.matrix_rank(restrained, tol=1e-9) >= needed)


def _light_load(system: System) -> float:
    """A load factor under which no member would stretch by more than 1e-6, or come near yield."""
    model, prisms = system.mesh.frame.model, system.mesh.frame.prisms
    materials = (model.materials[it.material] for it in model.members.values())
    strains = [min(1e-3, (it.yield_stress or math.inf) / it.E) for it in materials]
    mesh = system.mesh
    force = np.abs(system.rate * mesh.units * ~mesh.held).sum() / mesh.frame.size
    imposed = np.abs(system.scaled.settlement / mesh.units).max()
    return float(1e-3 * np.min(strains / (force * prisms.axial + imposed)))


def _first_order_forces(system: System) -> Floats:
    """The axial forces under the load, with weak springs to hold what would swing."""
    mesh = system.mesh
    system.steady(1e-8 * system.stiffest)
    u = mesh.joints.place(system.factor.solve(system.rate))
    N = times(mesh.basic.k, times(mesh.basic.B, u[mesh.dofs]) - system.scaled.unstressed)[:, 0]
    negligible = 1e-4 * np.abs(system.rate * mesh.units).max() / mesh.frame.size
    return np.where(np.abs(N) > negligible, N, 0)


def _settle(system: System, rest: Point, u: Floats, load_factor: float) -> Point:
    """Move downhill, on springs that fade with the residual (Levenberg and Marquardt)."""
    u = np.where(system.mesh.held, load_factor * system.scaled.settlement, u)
    for _ in range(_MOST_MOVES):
        system.linearise(u, load_factor, rest.history)
        system.steady(spring := system.norm(system.residual / system.weights) / _STRIDE)
        while spring and system.blocks.one_way and system.factor.inertia()[0]:
            system.steady(spring := 4 * spring)
        move = system.factor.solve(system.residual)
        u = system.normalised(u + move, rest.u)
        if not system.norm(move) > 1e-9 * system.norm(u):
            break
    patient = system.blocks.one_way
    return converge(system, rest, u - rest.u, load_factor, plane(0 * u, 1.0, load_factor), patient)
