"""The co-rotational wrapper: from end displacements to basic deformations, and back to forces.

`dofs` (n, 6) picks each element's (u₁, v₁, θ₁, u₂, v₂, θ₂) out of `u`. `geometry` (n, 7) holds its
initial chord D, its length L, and the cosine and sine of the axes in which each end is measured,
which differ from the global ones at an inclined support.
"""

import math

import numpy as np

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled_in_place, uint


def basic_deformations(u: Floats, dofs: Integers, geometry: Floats) -> Floats:
    q = np.empty((len(dofs), 3))
    _deform(q, u, dofs, geometry)
    return q


def end_forces(
    u: Floats, dofs: Integers, geometry: Floats, f: Floats, k: Floats
) -> tuple[Floats, Floats]:
    F, K = np.empty((len(dofs), 6)), np.empty((len(dofs), 6, 6))
    _exert(F, K, u, dofs, geometry, f, k)
    return F, K


@compiled_in_place
def _stretch(u: Floats, dofs: Integers, geometry: Floats, e: int) -> tuple[float, float]:
    """Δ, the displacement of the second end relative to the first, in global axes."""
    u1, v1 = u[uint(dofs[e, 0])], u[uint(dofs[e, 1])]
    u2, v2 = u[uint(dofs[e, 3])], u[uint(dofs[e, 4])]
    c1, s1, c2, s2 = geometry[e, 3], geometry[e, 4], geometry[e, 5], geometry[e, 6]
    return (c2 * u2 - s2 * v2) - (c1 * u1 - s1 * v1), (s2 * u2 + c2 * v2) - (s1 * u1 + c1 * v1)


@compiled_in_place
def _deform(q: Floats, u: Floats, dofs: Integers, geometry: Floats) -> None:
    """q = (ū, θ̄₁, θ̄₂), with ū = (2D + Δ)·Δ/(l + L) and θ̄ᵢ = θᵢ − α."""
    for e in range(len(dofs)):
        Dx, Dy, L = geometry[e, 0], geometry[e, 1], geometry[e, 2]
        du, dv = _stretch(u, dofs, geometry, e)
        l = math.sqrt((Dx + du) ** 2 + (Dy + dv) ** 2)
        theta1, theta2 = u[dofs[e, 2]], u[dofs[e, 5]]
        across, along = Dx * dv - Dy * du, Dx * (Dx + du) + Dy * (Dy + dv) + 0.0  # Never −0.
        alpha = math.atan(across / along) + math.pi * (along < 0)  # Half the cost of atan2.
        # The chord has turned about as far as its ends, so any number of turns needs no state.
        alpha += math.tau * np.rint(((theta1 + theta2) / 2 - alpha) / math.tau)
        q[e, 0] = ((2 * Dx + du) * du + (2 * Dy + dv) * dv) / (l + L)
        q[e, 1], q[e, 2] = theta1 - alpha, theta2 - alpha


@compiled_in_place
def _exert(
    F: Floats, K: Floats, u: Floats, dofs: Integers, geometry: Floats, f: Floats, k: Floats
) -> None:
    """F = Bᵀf and K = BᵀkB + N zzᵀ/l + (M₁ + M₂)(rzᵀ + zrᵀ)/l², for each element.

    The rows of B are r, B₁ = e₃ − z/l and B₂ = e₆ − z/l.
    """
    for e in range(len(dofs)):
        du, dv = _stretch(u, dofs, geometry, e)
        dx, dy = geometry[e, 0] + du, geometry[e, 1] + dv
        l = math.sqrt(dx**2 + dy**2)
        c, s, by_l = dx / l, dy / l, 1 / l
        c1, s1 = _turned(c, s, geometry[e, 3], geometry[e, 4])
        c2, s2 = _turned(c, s, geometry[e, 5], geometry[e, 6])
        r, z = (-c1, -s1, 0.0, c2, s2, 0.0), (s1, -c1, 0.0, -s2, c2, 0.0)
        N, M1, M2 = f[e, 0], f[e, 1], f[e, 2]
        shear = (M1 + M2) * by_l
        for i in range(6):
            B1, B2 = (i == 2) - z[i] * by_l, (i == 5) - z[i] * by_l
            F[e, i] = r[i] * N + B1 * M1 + B2 * M2
            # Row i of K is a sum of the rows r, e₃, e₆ and z, with these factors.
            by_r = r[i] * k[e, 0, 0] + B1 * k[e, 1, 0] + B2 * k[e, 2, 0] + shear * z[i] * by_l
            by_e3 = r[i] * k[e, 0, 1] + B1 * k[e, 1, 1] + B2 * k[e, 2, 1]
            by_e6 = r[i] * k[e, 0, 2] + B1 * k[e, 1, 2] + B2 * k[e, 2, 2]
            by_z = (N * z[i] + shear * r[i] - by_e3 - by_e6) * by_l
            K[e, i, 0], K[e, i, 1] = by_r * r[0] + by_z * z[0], by_r * r[1] + by_z * z[1]
            K[e, i, 3], K[e, i, 4] = by_r * r[3] + by_z * z[3], by_r * r[4] + by_z * z[4]
            K[e, i, 2], K[e, i, 5] = by_e3, by_e6


@compiled_in_place
def _turned(c: float, s: float, cos: float, sin: float) -> tuple[float, float]:
    """A direction, in the axes of an end."""
    return cos * c + sin * s, cos * s - sin * c
