"""The yield surface of an element: Φ = ±M − r Mₚ(N/r) ≤ 0, at every section along it.

Mₚ(N) is the moment of the section when all of it has yielded, and r ≥ 1 is its isotropic hardening.
Φ is convex in z = (N, M₁, M₂, r, the two levels). It is greatest at one of six *places* on each
piece: for either sign, at its start, at its peak or at its end.
"""

import math

import numpy as np

from corobeam.arrays import Floats
from corobeam.compiled import compiled

#: A row (width, depth, whether it is round) for each solid of a section, and σy.
Shape = tuple[Floats, float]


@compiled
def _up_to(y: float, solids: Floats) -> tuple[float, float, float]:
    """The area between the heights ±y, twice the first moment of that above y, and the width."""
    area = moment = width = 0.0
    for i in range(len(solids)):
        b, c = solids[i, 0], solids[i, 1] / 2
        s = min(y / c, 1.0) if c else 1.0
        if solids[i, 2]:
            chord = math.sqrt(1 - s * s)
            area += b * c * (s * chord + math.asin(s))
            moment += 2 / 3 * b * c * c * chord**3
            width += b * chord
        else:
            area += 2 * b * c * s
            moment += b * c * c * (1 - s * s)
            width += b if s < 1 else 0.0
    return area, moment, width


@compiled
def capacity(N: float, shape: Shape) -> tuple[float, float, float]:
    """Mₚ(N), y = −Mₚ′ and −Mₚ″. A core between ±y carries N, and the rest carries Mₚ.

    Past the squash load Mₚ goes on along its tangent, below zero, so that Φ stays convex.
    """
    solids, stress = shape
    wanted, low, high = abs(N) / stress, 0.0, solids[0, 1] / 2
    whole = _up_to(high, solids)[0]
    y = high * min(wanted / whole, 1.0)
    area, moment, width = _up_to(y, solids)
    for _ in range(60 if wanted < whole else 0):
        if abs(area - wanted) <= 1e-15 * whole:
            break
        low, high = (y, high) if area < wanted else (low, y)
        y += (wanted - area) / (2 * width)
        y = y if low < y < high else (low + high) / 2
        area, moment, width = _up_to(y, solids)
    curvature = 1 / (2 * stress * width) if width > 0 else 0.0
    return stress * (moment - y * (wanted - area)), math.copysign(y, N), curvature


@compiled
def _cubic(c: Floats, t: float) -> float:
    return float(c[0] + t * (c[1] + t * (c[2] + t * c[3])))


@compiled
def _peak(N: Floats, M: Floats, sign: float, r: float, shape: Shape) -> float:
    """The t at which Φ peaks, or the end beyond which it would. NaN if it has no peak.

    For one y, ±M + yN is a cubic. Its peak gives a new y, and each such turn raises Φ.
    """
    t = 0.5
    for _ in range(100):
        last, y = t, capacity(_cubic(N, t) / r, shape)[1]
        a, b, c = 3 * sign * M[3], sign * M[2] + y * N[2], sign * M[1] + y * N[1]
        if min(b, a + b) >= 0:
            return math.nan
        root = math.sqrt(max(b * b - a * c, 0.0))
        t = min(max(c / (root - b) if b < 0 else -(root + b) / a, 0.0), 1.0)
        if abs(t - last) < 1e-14:
            break
    return t


@compiled
def survey(excess: Floats, at: Floats, z: Floats, forces: Floats, shape: Shape) -> None:
    """Fill in Φ and t at each place of an element's pieces."""
    r, both = z[3], np.empty((2, 4))
    N, M = both[0], both[1]
    for piece in range(len(forces)):
        both[:] = 0
        for power in range(4):
            for j in range(6):
                N[power] += forces[piece, 0, power, j] * z[j]
                M[power] += forces[piece, 1, power, j] * z[j]
        for place in range(6):
            sign, i = 1.0 - 2 * (place // 3), 6 * piece + place
            t = _peak(N, M, sign, r, shape) if place % 3 == 1 else place % 3 / 2
            excess[i], at[i] = -math.inf, 0.5
            if not math.isnan(t):
                excess[i] = sign * _cubic(M, t) - r * capacity(_cubic(N, t) / r, shape)[0]
                at[i] = t


@compiled
def derivatives(
    normal: Floats, place: int, t: float, z: Floats, forces: Floats, shape: Shape
) -> Floats:
    """Fill in ∇Φ at a place, and return two rows u such that ∇²Φ = Σ uuᵀ.

    One is the curvature of Mₚ(N). The other is that of a peak, which moves as z changes.
    """
    sign, r = 1.0 - 2 * (place % 6 // 3), z[3]
    # Of N and ±M: the value and two derivatives in t, for a unit of each z and for z itself.
    unit, value = np.zeros((2, 3, 6)), np.zeros((2, 3))
    for i in range(2):
        for j in range(6):
            c, s = forces[place // 6, i, :, j], sign if i else 1.0
            unit[i, 0, j] = s * _cubic(c, t)
            unit[i, 1, j] = s * (c[1] + t * (2 * c[2] + 3 * t * c[3]))
            unit[i, 2, j] = s * (2 * c[2] + 6 * t * c[3])
            for order in range(3):
                value[i, order] += unit[i, order, j] * z[j]
    n = value[0, 0] / r
    moment, y, curvature = capacity(n, shape)
    c, slope = curvature / r, value[0, 1]
    falls = -(value[1, 2] + y * value[0, 2] + c * slope**2)
    u = np.zeros((2, 6))
    for j in range(6):
        normal[j] = -moment - y * n if j == 3 else unit[1, 0, j] + y * unit[0, 0, j]
        axial = -n if j == 3 else unit[0, 0, j]
        u[0, j] = math.sqrt(c) * axial
        if 0 < t < 1 and falls > 0:
            u[1, j] = (unit[1, 1, j] + y * unit[0, 1, j] + c * slope * axial) / math.sqrt(falls)
    return u
