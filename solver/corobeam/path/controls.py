"""The controls. Each is the equation for δλ in Newton's correction δu = δu_R + δλ δu_T.

A constraint takes the step so far (Δu, Δλ), δu_R and δu_T, and returns δλ. A control builds one
that passes through the predictor.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.path.point import Gauge
from corobeam.path.system import inner

Constraint = Callable[[Floats, float, Floats, Floats], float]


@dataclass(slots=True)
class Predictor:
    du: Floats
    dlam: float
    weights: Floats
    #: |δu_T| at the start of the path. It makes load and displacement count alike there.
    psi: float
    #: The quantity that load or displacement control drives.
    driven: Gauge


def plane(row: Floats, share: float, goal: float) -> Constraint:
    """row·Δu + share Δλ = goal."""
    return lambda du, dlam, r, t: _on_plane(row, share, goal, du, dlam, r, t)


def prescribed(step: Predictor) -> Constraint:
    """Δλ, or one component of Δu, is given."""
    row, share = step.driven.row, step.driven.share
    return plane(row, share, float(row.dot(step.du)) + share * step.dlam)


def cylindrical(step: Predictor) -> Constraint:
    """Δu·Δu = Δl² (Crisfield)."""
    return _arc(step, 0.0)


def spherical(step: Predictor) -> Constraint:
    """Δu·Δu + ψ²Δλ² = Δl²."""
    return _arc(step, step.psi**2)


def riks(step: Predictor) -> Constraint:
    """Each correction is normal to the predictor (Riks and Wempner)."""
    return plane(step.weights * step.du, 0.0, inner(step.weights, step.du, step.du))


def ramm(step: Predictor) -> Constraint:
    """Each correction is normal to the step so far."""
    return lambda du, dlam, r, t: _normal_to_step(step.weights, du, r, t)


CONTROLS: dict[str, Callable[[Predictor], Constraint]] = {
    "load": prescribed,
    "displacement": prescribed,
    "arc-length": cylindrical,
    "spherical": spherical,
    "riks": riks,
    "ramm": ramm,
}


def _arc(step: Predictor, psi2: float) -> Constraint:
    radius2 = inner(step.weights, step.du, step.du) + psi2 * step.dlam**2
    return lambda du, dlam, r, t: _on_arc(step.weights, psi2, radius2, du, dlam, r, t)


@compiled_in_place
def _on_plane(
    row: Floats, share: float, goal: float, du: Floats, dlam: float, r: Floats, t: Floats
) -> float:
    gap, slope = goal - share * dlam, share
    for i in range(len(row)):
        gap -= row[i] * (du[i] + r[i])
        slope += row[i] * t[i]
    return gap / slope


@compiled_in_place
def _normal_to_step(w: Floats, du: Floats, r: Floats, t: Floats) -> float:
    return -inner(w, du, r) / inner(w, du, t)


@compiled_in_place
def _on_arc(
    w: Floats, psi2: float, radius2: float, du: Floats, dlam: float, r: Floats, t: Floats
) -> float:
    """The root that turns least, or NaN if the roots are complex.

    It goes first to the point of the line that is nearest the centre. The usual quadratic loses
    its digits at a limit point, where δu_R and δu_T are both huge.
    """
    tt, ahead, onward, foot2 = psi2, psi2 * dlam, psi2 * dlam, 0.0
    for i in range(len(w)):
        tt += w[i] * t[i] * t[i]
        ahead += w[i] * (du[i] + r[i]) * t[i]
        onward += w[i] * du[i] * t[i]
    nearest = -ahead / tt
    for i in range(len(w)):
        foot2 += w[i] * (du[i] + r[i] + nearest * t[i]) ** 2
    room = radius2 - foot2 - psi2 * (dlam + nearest) ** 2
    if room < 0:
        return math.nan
    return nearest + math.copysign(math.sqrt(room / tt), onward)
