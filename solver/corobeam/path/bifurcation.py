"""Locating a bifurcation inside a step, and leaving along its branch.

Newton's method is singular there and magnifies round-off close by, so states are interpolated.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.optimize import brentq

from corobeam.arrays import Floats
from corobeam.errors import InputError, Rejected
from corobeam.path.newton import balanced, is_round_off
from corobeam.path.pace import TINY
from corobeam.path.point import Critical, Gauge, Point, Suspect
from corobeam.path.searches import between
from corobeam.path.system import System
from corobeam.structure.mesh import Mesh

# In a frame with all but rigid members, round-off blurs a root. It is looked at from further off.
_BLURS = np.array([1, 10, 100])


@dataclass(frozen=True)
class Branch:
    """The branch on which a displacement grows in a given sense."""

    gauge: Gauge
    sense: float

    @classmethod
    def of(cls, mesh: Mesh, name: str) -> Self:
        gauge = Gauge.of(mesh, name.lstrip("+-"), reading=False)
        return cls(gauge, -1.0 if name.startswith("-") else 1.0)

    def leave(self, system: System, bifurcation: Critical) -> Point:
        """The bifurcation, heading along its mode."""
        point, mode = bifurcation.point, bifurcation.mode
        share = float(self.gauge.row @ mode) / system.norm(mode)
        if abs(share) <= 1e-6 * self.gauge.unit:
            raise InputError(
                f"analysis.branch: {self.gauge.name} does not move in the mode of the bifurcation "
                f"at load factor {point.load_factor:.6g}; name a freedom that does"
            )
        return _leave(system, bifurcation, self.sense * share)


def leave_if_crooked(system: System, bifurcation: Critical) -> Point | None:
    """The way on for a frame that yielding has straightened, until round-off hides its kink.

    It has moved in the mode, so it was not perfect in it. It buckles to the side of its kink.
    """
    point, mode = bifurcation.point, bifurcation.mode
    moved = system.dot(point.u, mode) / system.norm(mode)
    return _leave(system, bifurcation, -moved) if abs(moved) > 1e-6 * point.reach else None


def _leave(system: System, bifurcation: Critical, sense: float) -> Point:
    point, mode = bifurcation.point, bifurcation.mode
    # No point of the old path lies on a plane that is normal to this heading.
    heading = mode - system.dot(mode, point.heading) * point.heading
    heading *= math.copysign(1, sense) / system.norm(heading)
    # The sign of this zero keeps the orientation.
    return replace(point, heading=heading, climb=math.copysign(0, point.climb), smooth=False)


def locate(
    system: System, here: Point, there: Point, tiny: bool, branch: Branch | None
) -> Critical:
    """The bifurcation, or `Suspect` if the step may have jumped between two paths.

    The ends of a tiny step are taken to lie on one path.
    """
    if not tiny:
        _interpolate(system, here, there, 0.5, None)
    mode = there.u - here.u
    if here.negative_pivots == there.negative_pivots:  # On a branch, crossing the main path.
        s = here.climb / (here.climb - there.climb)
    else:
        s, mode = first_singularity(system, here, there, tiny, branch)
    if not tiny:
        return Critical(_interpolate(system, here, there, s, mode), "bifurcation", mode)
    if system.blocks.plastic and _is_loaded(system, here, mode):
        # A corner changes the inertia too, and one that is a limit point may hide a bifurcation.
        if abs(here.negative_pivots - there.negative_pivots) > 1:
            mode = first_singularity(system, there, here, tiny, branch)[1]
        if _is_loaded(system, here, mode):
            raise Suspect("the path has a corner")
    if there.yielding.any():  # The path may bend at a yield event, so no blend need lie on it.
        arriving = {name: getattr(here, name) for name in ("heading", "climb", "negative_pivots")}
        return Critical(replace(there, **arriving), "bifurcation", mode)
    ends = {name: getattr(here, name) for name in ("u", "load_factor", "end_forces")}
    blend = {name: it + s * (getattr(there, name) - it) for name, it in ends.items()}
    return Critical(replace(here, **blend), "bifurcation", mode)


def is_double_root(system: System, here: Point, there: Point) -> bool:
    """Whether K is singular within a tiny elastic step, though det K keeps its sign, as in a ring.

    Its least eigenvalue is then far smaller than it would have been a hundred such steps before.
    """
    if system.blocks.plastic or system.norm(there.u - here.u) > 2 * TINY * here.reach:
        return False

    def least(s: float) -> float:
        system.stiffness[:] = (1 - s) * here.stiffness + s * there.stiffness
        system.factor.update()
        return system.softest()[0]

    return least(0.5) < 0.1 * least(-100.0)


def with_true_inertia(system: System, here: Point, there: Point) -> Point:
    """The end of a step, with the pivots of a tangent that does not depend on the step."""
    _linearise_onward(system, here, there.u - here.u, there.load_factor - here.load_factor)
    negative = system.factor.inertia()[0]
    return replace(there, negative_pivots=negative, stiffness=system.stiffness.copy())


def _linearise_onward(system: System, here: Point, du: Floats, dlam: float) -> None:
    """The consistent tangent in shear of a yielding fibre falls with the length of the step.

    So all but the last of the step is committed first.
    """
    history = here.history
    if system.blocks.shears:
        history = system.trial(here.u + 0.9999 * du, history)
    system.linearise(here.u + du, here.load_factor + dlam, history)


def _is_loaded(system: System, here: Point, mode: Floats) -> bool:
    """Whether the load does work on a mode."""
    system.linearise(here.u, here.load_factor, here.history)
    P, units = system.rate, system.mesh.units
    return bool(abs(P @ mode) > 1e-9 * np.abs(P * units).max() * np.abs(mode / units).max())


def _interpolate(system: System, here: Point, there: Point, s: float, mode: Floats | None) -> Point:
    """The state at the share s of a step, if it is an equilibrium.

    The residual's work on the mode is the imperfection, whatever the interpolation's error.
    """
    du, dlam = between(system, here, there, s)
    u, load_factor, chord = here.u + du, here.load_factor + dlam, there.u - here.u
    forces, trial = system.linearise(u, load_factor, here.history)
    perfect = mode is None or is_round_off(mode, system.residual, there.force, system.mesh.units)
    if not (perfect and balanced(system, there.force, there.reach)):
        raise Suspect("the number of negative pivots changes")
    length = system.norm(chord)
    return replace(
        here, u=u, load_factor=load_factor, history=trial, end_forces=forces,
        heading=chord / length, climb=(there.load_factor - here.load_factor) / length,
        current_stiffness=(1 - s) * here.current_stiffness + s * there.current_stiffness,
        reach=max(here.reach, system.norm(u)), peak=max(here.peak, abs(load_factor)),
    )  # fmt: skip


def first_singularity(
    system: System, here: Point, there: Point, tiny: bool, branch: Branch | None = None
) -> tuple[float, Floats]:
    """The share of the step at which an eigenvalue first passes zero, and its eigenvector."""
    # Of the many modes of a multiple root, take the one that is asked for.
    guess = branch.gauge.row * branch.gauge.unit if branch else None
    if guess is not None and system.has_quaternions:
        # In space roots are often close, and a square column must leave exactly in its plane.
        guess = 1e8 * guess if abs(there.negative_pivots - here.negative_pivots) > 1 else None

    def pivots(s: float) -> int | None:
        """None where K is singular to the last digit."""
        # Where yielding makes K jump, blending it finds the mode that fails first.
        if tiny or s in (0, 1):
            system.stiffness[:] = (1 - s) * here.stiffness + s * there.stiffness
            system.factor.update()
        else:
            du, dlam = between(system, here, there, s)
            _linearise_onward(system, here, du, dlam)
        with suppress(Rejected):
            return system.factor.inertia()[0]
        return None

    def eigenvalue(s: float) -> float:
        if (negative := pivots(s)) is None:
            return 0.0
        return (1 if negative == here.negative_pivots else -1) * system.softest(guess)[0]

    s = brentq(eigenvalue, 0.0, 1.0, xtol=1e-4 if tiny else 1e-10, disp=False)
    chord, reach = there.u - here.u, max(here.reach, system.norm(here.u + s * (there.u - here.u)))
    # Roots count as one if they are close for their own size, however long the step.
    just = 1e-3 if tiny else TINY * reach / system.norm(chord)
    ends = here.negative_pivots, there.negative_pivots
    for margin in just * _BLURS:
        around = pivots(max(s - margin, 0.0)), pivots(min(s + margin, 1.0))
        if around == ends or (tiny and around[1] is not None):
            return s, system.softest(guess)[1]
        if not set(around) <= {*ends, None}:
            break
    raise Suspect("the step holds more than one critical point")
