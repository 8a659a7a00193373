"""The one Newton loop."""

import math

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.compiled import compiled_in_place
from corobeam.errors import Rejected
from corobeam.path.blocks import History
from corobeam.path.controls import Constraint
from corobeam.path.point import Point, Stopped
from corobeam.path.system import System, inner

MOST_ITERATIONS = 25
# The last correction, as a share of the largest displacement and load so far.
TOLERANCE = 1e-10
# A correction below this that has stopped shrinking is round-off, as near a bifurcation.
_NOISE = 1e-6
_FORCE_TOLERANCE = 1e-8
# A perfectly plastic frame may be free to move in ways that change no force, so a residual below
# this share of the force is not corrected: the least tangent would make a large motion of it.
_PLASTIC_RESIDUAL = 1e-9
# The forces in stiff members settle after the displacements do, so the floor for their round-off
# is granted by degrees: these shares of it at first, and then all.
_FLOORS = (0.0, 0.03)
_EPSILON = float(np.finfo(float).eps)
_NOT_FINITE = "the elements return NaN or infinity"


def converge(
    system: System,
    start: Point,
    du: Floats,
    dlam: float,
    constraint: Constraint,
    patient: bool = False,
) -> Point:
    """The equilibrium near `start` + (Δu, Δλ) that meets the constraint, or `Rejected`.

    `patient` searches along each correction, and lets it go far. That is for a guess which is
    all but balanced, and which only a mechanism would take far.
    """
    if system.settles:  # Corrections keep the supports in step with λ, so the guess must be too.
        du = np.where(system.mesh.held, dlam * system.scaled.settlement, du)
    u, du, units, levers = start.u + du, du.copy(), system.mesh.units, system.levers
    reach = max(start.reach, system.norm(u))
    peak = max(start.peak, abs(start.load_factor + dlam))
    furthest, before = 5 * system.norm(du) + patient * reach, math.inf
    floors, most = iter(_FLOORS), MOST_ITERATIONS * (4 if patient else 1)
    flows = system.blocks.flows and (patient or start.yielding.any())
    negligible = _PLASTIC_RESIDUAL if flows else 0.0
    for iteration in range(1, most + 1):
        load_factor = start.load_factor + dlam
        if system.has_quaternions:
            du = system.normalised(u, start.u) - start.u
        forces, trial = system.linearise(u, load_factor, start.history)
        r, t = system.factor.solve_both(system.sides)
        force = _drop_round_off(r, system.residual, forces, start.force, units, levers, negligible)
        if system.swing is not None:
            _drop_swing(system, system.swing, force, r, t)
        correction = constraint(du, dlam, r, t)
        error = _correct(system.weights, r, t, correction) / reach + abs(correction) / (peak or 1.0)
        settled = error < TOLERANCE or before / 2 < error < _NOISE
        if settled and balanced(system, force, reach * next(floors, 1.0)):
            point = _point(system, u, load_factor, trial, start.history, forces, t, du)
            point.iterations, point.force = iteration, force
            point.reach = max(start.reach, system.norm(u))
            point.peak = max(start.peak, abs(load_factor))
            return point
        if patient:
            share = _line_search(system, start.history, u, load_factor, r := r.copy(), correction)
            r, correction = share * r, share * correction
        dlam, before = dlam + correction, error
        if not _move(system.weights, start.u, u, du, r) <= furthest:
            raise Rejected("Newton's method diverges" if _finite(system, forces) else _NOT_FINITE)
    raise Rejected(f"Newton's method does not converge in {most} iterations")


def _drop_swing(system: System, swing: Floats, force: float, *solutions: Floats) -> None:
    """Round-off would swing a buckled square column round its axis, and one side yield first."""
    if is_round_off(swing, system.residual, force, system.mesh.units):
        for it in solutions:
            it -= system.dot(it, swing) * swing


def _line_search(
    system: System, history: History, u: Floats, load_factor: float, du: Floats, dlam: float
) -> float:
    """The share of a correction that takes it just past the least energy along its line."""
    first = float(du @ (system.residual + dlam * system.rate))

    def overshoots(share: float) -> bool:
        system.linearise(u + share * du, load_factor + dlam, history)
        return not first * float(du @ system.residual) > 0

    low, high = 0.0, 1.0
    if overshoots(high):
        while high - low > 0.1 * high and high > 1e-12:
            middle = (low + high) / 2
            low, high = (low, middle) if overshoots(middle) else (middle, high)
    return high


def balanced(system: System, force: float, reach: float) -> bool:
    """Round-off in the forces scales with the stiffness and the reach, and may be the larger."""
    allowed = _FORCE_TOLERANCE * force + 100 * _EPSILON * system.stiffest * reach
    return _largest(system.residual, system.mesh.units) <= allowed


@compiled_in_place
def is_round_off(motion: Floats, residual: Floats, force: float, units: Floats) -> bool:
    """Whether the residual does no more work on a motion than the forces' last digits could."""
    work = travel = 0.0
    for i in range(len(units)):
        work += motion[i] * residual[i]
        travel += abs(motion[i] / units[i])
    return abs(work) / travel <= 2 * _EPSILON * force


def at_rest(system: System, u: Floats, load_factor: float, history: History) -> Point:
    """A known equilibrium, with the tangent of its committed state: the elastic one."""
    if system.blocks.has_yielded(history):  # Landing on a goal may have moved u by a hair.
        history = system.trial(u, history)
    forces, _ = system.linearise(u, load_factor, history)
    if not _finite(system, forces):
        raise Stopped(_NOT_FINITE)
    t = system.factor.solve(system.rate)
    return _point(system, u, load_factor, history, history, forces, t, np.zeros_like(u))


def uncorrected(system: System, start: Point, u: Floats, load_factor: float) -> Point:
    """A state so near the path that it needs no correction, heading towards a greater load."""
    forces, trial = system.linearise(u, load_factor, start.history)
    t = system.factor.solve(system.rate)
    if not np.isfinite(t).all():
        raise Rejected(_NOT_FINITE)
    point = _point(system, u, load_factor, trial, start.history, forces, t, np.zeros_like(u))
    point.reach, point.peak, point.force = start.reach, start.peak, start.force
    return point


def _finite(system: System, forces: Floats) -> bool:
    return bool(np.isfinite(forces).all() and np.isfinite(system.stiffness).all())


def _point(
    system: System,
    u: Floats,
    load_factor: float,
    history: History,
    committed: History,
    forces: Floats,
    t: Floats,
    du: Floats,
) -> Point:
    negative, trusted = system.factor.inertia()
    if not trusted:
        t = system.factor.solve(system.rate)
    heading = t.copy()
    climb, current = _direction(system.weights, system.mesh.held, system.rate, heading, du)
    return Point(
        u, load_factor, history, committed, forces, heading, climb, system.stiffness.copy(),
        negative, current, system.blocks,
    )  # fmt: skip


@compiled_in_place
def _direction(w: Floats, held: Flags, P: Floats, t: Floats, du: Floats) -> tuple[float, float]:
    """Overwrite δu_T with du/ds in the sense of Δu. Return dλ/ds and k = P·δu_T / δu_T·δu_T."""
    length = math.sqrt(inner(w, t, t)) or math.inf
    if inner(w, du, t) < 0:
        length = -length
    work = 0.0
    for i in range(len(t)):
        work += 0.0 if held[i] else P[i] * t[i]
        t[i] /= length
    return 1 / length, work / length**2


@compiled_in_place
def _correct(w: Floats, r: Floats, t: Floats, correction: float) -> float:
    """Overwrite δu_R with δu = δu_R + δλ δu_T, and return |δu|."""
    for i in range(len(w)):
        r[i] += correction * t[i]
    return math.sqrt(inner(w, r, r))


@compiled_in_place
def _move(w: Floats, start: Floats, u: Floats, du: Floats, change: Floats) -> float:
    """Add δu to Δu and to u, and return |Δu|."""
    for i in range(len(w)):
        du[i] += change[i]
        u[i] = start[i] + du[i]
    return math.sqrt(inner(w, du, du))


@compiled_in_place
def _drop_round_off(
    r: Floats,
    residual: Floats,
    forces: Floats,
    force: float,
    units: Floats,
    levers: Floats,
    negligible: float,
) -> float:
    """Clear δu_R if it is round-off, and return the largest end force so far, as a moment."""
    for e in range(len(forces)):
        force = max(force, _largest(forces[e], levers))
    small = negligible > 0 and _largest(residual, units) < negligible * force
    if small or is_round_off(r, residual, force, units):
        r[:] = 0  # Near a bifurcation it would be magnified, and act as an imperfection.
    return force


@compiled_in_place
def _largest(values: Floats, units: Floats) -> float:
    largest = 0.0
    for i in range(len(values)):
        largest = max(largest, abs(values[i] * units[i]))
    return largest
