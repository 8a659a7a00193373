"""Telling a mechanism from a frame that is only ill-conditioned, and solving the latter.

Assembling K loses the digits in which a soft mode differs from a rigid motion: a cantilever of n
members has a least scaled eigenvalue of 0.5/n⁴. The members' deformations keep those digits. So K u
is always computed from them, and the factorised K only proposes corrections.

The test is a problem whose answer is known. Displace the unloaded frame at random, and correct it.
A frame that comes back to rest can be solved. One that stays displaced with no strain is a
mechanism. One that does neither is too ill-conditioned.
"""

from collections.abc import Callable

import numpy as np

from corobeam.arrays import Floats
from corobeam.structure.sparse import Solver

# Each mode starts with a standard normal size, so one mechanism in a million starts this small.
_AT_REST = 1e-6
_CORRECTIONS = 3
# It bounds the time that a hopeless frame takes. A cantilever of 100,000 members is still solved.
_MOST_STEPS = 300


def left_over(
    u: Floats,
    correction: Solver,
    size: Callable[[Floats], float],
    unstrained: Callable[[Floats], bool],
) -> Floats | None:
    """What a few corrections leave of a displacement of the unloaded frame, if anything."""
    for _ in range(_CORRECTIONS):
        u = u - correction(u)
        if size(u) < _AT_REST:
            return None
        if unstrained(u):
            break
    return u


def conjugate_gradients(K: Solver, propose: Solver, weights: Floats, loads: Floats) -> Floats:
    """Solve K u = loads, where `propose` is right in all but a few soft modes.

    Each step has the least energy along it, so it does not matter if `propose` is indefinite.
    """
    u, p, Kp, energy = np.zeros_like(loads), 0 * loads, 0 * loads, 1.0
    unit = np.abs(loads).max() or 1.0  # Energies are squares, and must stay within range.
    residual = loads / unit
    for _ in range(_MOST_STEPS):
        z = propose(residual)
        p = z - (z @ Kp) / energy * p
        Kp = K(p)
        if not (energy := float(p @ Kp)) > 0:
            break
        step = (residual @ p) / energy
        u, residual = u + step * p, residual - step * Kp
        if np.abs(weights * step * p).max() < 1e-12 * np.abs(weights * u).max():
            break
    return np.asarray(unit * u)
