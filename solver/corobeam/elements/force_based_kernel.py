"""The forces of a force-based element, by Newton's method.

Only q and the answers have units. Within, lengths are over the radius of gyration ρ, and forces
over EA, so an elastic section's stiffness is the identity. Λ = L/ρ, and q = (ū/L, θ̄₁/Λ, θ̄₂/Λ).

The unknowns are p = (N, M₁, M₂, g₁, g₂, ...), and the strains d that each section gains by flow in
this step. With b = (−w₀, 1 − ξ, −ξ, Φ₁, Φ₂, ...) and B p = (N, b·p), its strains e = (ε, χ) are

    equilibrium      e = B p + e₀ + d                   d = flow(e)
    compatibility    a = ∫ Bᵀe dξ                       gⱼ = −Λ² N aⱼ
                     q = (a₀ − ½ Λ² Σ aⱼ², a₁, a₂)      for j ≥ 3

e₀ is from the loads and from earlier flow. The deflection from the chord is Λ² Σ aⱼ Φⱼ, beyond the
w₀ that it has at rest. Since ∫ BᵀB dξ is known beforehand, only sections that flow cost much.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled, compiled_in_place, uint
from corobeam.elements.plasticity import Law, uniaxial

_SECTION = np.dtype((np.record, [(name, float) for name in (
    "w",
    "e0", "e1",  # e₀
    "margin",  # No fibre yields while |ε| + |χ| max y is below this.
    "d0", "d1",
    "step0", "step1",  # δe
    "flow",  # |flow(e)|
    "r0", "r1",  # r = flow(e) − d
    "T00", "T01", "T11",  # The tangent stiffness
    "C00", "C01", "C11",  # Its inverse, with any restraint
)]))  # fmt: skip
Sections = NDArray[Any]
#: One element's q, Λ², b and loads; its equations while elastic; ∫ Bᵀe₀ dξ, and the largest e₀.
Element = tuple[Floats, float, Floats, Floats, Floats, Floats, float]
#: Its state and trial state; rows of the fibres' y, dA and σᵣ/E, by height; and their law.
Layers = tuple[Floats, Floats, Floats, Law]
#: p, a, and the linear equations for δp.
Unknowns = tuple[Floats, Floats, Floats]

_MOST_ITERATIONS = 150
# Residuals, as shares of the largest strain: one that is round-off, and one that is if it has
# stopped shrinking. Any more, and a fibre that is left on its yield surface would seem to flow.
_ROUND_OFF, _STALLED = 4e-15, 1e-11
# Fibres may yield once the elastic step is this near its end.
_NEAR = 1e-3
# Strains count up to this many yield strains, or a mechanism would flow until any residual passed.
_FURTHEST = 1e4


@compiled
def respond(
    f: Floats,
    k: Floats,
    slopes: Floats,
    trial: Floats,
    q: Floats,
    state: Floats,
    levels: Floats,
    per_q: Floats,
    per_f: Floats,
    mean: Floats,
    counts: Integers,
    weights: Floats,
    b: Floats,
    loads: Floats,
    elastic: Floats,
    fibres: Floats,
    law: Law,
) -> bool:
    """Fill in f, ∂f/∂q, ∂f/∂levels, and what flows of `trial`. False if an element has no f.

    `elastic` (n, size, size + 6) is ∫ BᵀB dξ, with right-hand sides for the residual, for q and for
    the levels. N is the mean axial force here, since that is what acts on the deflection.
    """
    size, own = b.shape[2], np.empty(3)
    table, system = np.empty(weights.shape[1], _SECTION), np.empty(elastic.shape[1:])
    p, start = np.empty(size), np.empty(size)
    unknowns = p, np.empty(size), system
    for e in range(len(q)):
        for i in range(3):
            own[i] = q[e, i] * per_q[e, i]
        sections, layers = table[: counts[e]], (state[e], trial[e], fibres, law)
        reach = _set_out(sections, start, weights[e], b[e], loads[e], levels, layers)
        element = own, 1 / per_q[e, 1] ** 2, b[e], loads[e], elastic[e], start, reach
        if not _settle(sections if len(fibres) else sections[:0], unknowns, element, layers):
            return False
        for i in range(3):
            f[e, i] = per_f[i] * (p[i] + system[i, size])
            for j in range(3):  # It is symmetric but for round-off, which a hinge magnifies.
                both = system[i, size + 1 + j] + system[j, size + 1 + i]
                k[e, i, j] = per_f[i] * both / 2 * per_q[e, j]
            for j in range(2):
                slopes[j, e, i] = per_f[i] * system[i, size + 4 + j]
        for j in range(2):
            f[e, 0] -= mean[e, j] * levels[j]
            slopes[j, e, 0] -= mean[e, j]
    return True


@compiled_in_place
def _set_out(
    sections: Sections,
    start: Floats,
    w: Floats,
    b: Floats,
    loads: Floats,
    levels: Floats,
    layers: Layers,
) -> float:
    """Each section before it flows, and ∫ Bᵀe₀ dξ in `start`. Returns the largest part of an e₀."""
    state, _, fibres, (_, radius, _, Hk) = layers
    reach, unyielded = 1e-300, radius
    for s in range(len(fibres)):
        unyielded = min(unyielded, radius - abs(fibres[s, 2]))
    start[:] = 0.0
    for i in range(len(sections)):
        it, strain, bending = sections[i], 0.0, 0.0
        it.w, it.margin = w[i], unyielded
        it.d0 = it.d1 = it.step0 = it.step1 = it.flow = it.r0 = it.r1 = 0.0
        for s in range(len(fibres)):
            plastic = state[i, s, 0]
            if plastic:
                strain += plastic * fibres[s, 1]
                bending += plastic * fibres[s, 1] * fibres[s, 0]
                it.margin = min(it.margin, radius - abs(fibres[s, 2] - (1 + Hk) * plastic))
        n = levels[0] * loads[i, 0, 0] + levels[1] * loads[i, 1, 0]
        m = levels[0] * loads[i, 0, 1] + levels[1] * loads[i, 1, 1]
        it.e0, it.e1 = n + strain, m + bending
        reach = max(reach, max(abs(n), abs(m), abs(strain), abs(bending)))
        _add_integral(start, b, i, it.w * it.e0, it.w * it.e1)
    return reach


@compiled_in_place
def _settle(sections: Sections, unknowns: Unknowns, element: Element, layers: Layers) -> bool:
    """First order gives the shape. From there the step is taken as elastic, and then as it is."""
    (p, _, system), (q, _, b, loads, elastic, start, reach) = unknowns, element
    p[:], none = 0.0, sections[:0]
    _linearise(none, unknowns, (q, 0.0, b, loads, elastic, start, reach), math.inf, 0.0)
    _solve(system, 1)
    p[1], p[2] = system[1, len(p)], system[2, len(p)]  # Its N may be far beyond the buckling load.
    if len(sections):
        _iterate(none, unknowns, element, layers, _NEAR)
        _flow(sections, 0.0, p, b, layers)
    error = _iterate(sections, unknowns, element, layers, _ROUND_OFF)
    if error > _ROUND_OFF:  # The tangent is to have no restraint in it.
        _linearise(sections, unknowns, element, math.inf, 0.0)
    _solve(system, 6)
    return error < math.inf


@compiled_in_place
def _iterate(
    sections: Sections, unknowns: Unknowns, element: Element, layers: Layers, enough: float
) -> float:
    """Newton's method, in which these sections may flow. Returns the residual, or else infinity."""
    (p, _, system), b, before = unknowns, element[2], math.inf
    for iteration in range(1, _MOST_ITERATIONS + 1):
        restraint = min(1.0, iteration / 10)  # A short step is quicker with little.
        error = _linearise(sections, unknowns, element, _FURTHEST * layers[3][1], restraint)
        # Slow progress is not soon taken for round-off: a frame's iteration would cycle on it.
        noise = _ROUND_OFF * iteration if iteration <= _MOST_ITERATIONS / 3 else _STALLED
        if error <= enough or before / 2 < error < noise:
            return error
        before = error
        _solve(system, 1)
        first = _step(sections, p, system[:, len(p)], b)
        share, work = 1.0, _flow(sections, 1.0, p, b, layers)
        # The energy is convex along the step. If that ends far beyond its least, bisect.
        if work < -first / 2:
            while abs(work) > first / 2 and share > 1e-9:
                share /= 2
                work = _flow(sections, math.copysign(share, work), p, b, layers)
    return math.inf


@compiled_in_place
def _step(sections: Sections, p: Floats, change: Floats, b: Floats) -> float:
    """Add δp to p and keep e as it is, and set δe = C r. Returns the work of r on δe."""
    work = 0.0
    for i in range(len(sections)):
        it = sections[i]
        n, m = change[0], _moment(b, i, change)
        it.d0, it.d1, r0, r1 = it.d0 - n, it.d1 - m, it.r0 + n, it.r1 + m
        it.step0, it.step1 = r0, r1
        if it.flow:
            it.step0, it.step1 = it.C00 * r0 + it.C01 * r1, it.C01 * r0 + it.C11 * r1
        work += it.w * (r0 * it.step0 + r1 * it.step1)
    for j in range(len(p)):
        p[j] += change[j]
    return work


@compiled_in_place
def _flow(sections: Sections, share: float, p: Floats, b: Floats, layers: Layers) -> float:
    """Go on by a share of δe, and find each section's flow there. Returns the work of r on δe."""
    (state, trial, fibres, law), work = layers, 0.0
    for i in range(len(sections)):
        it = sections[i]
        it.d0 += share * it.step0
        it.d1 += share * it.step1
        strain, bending = p[0] + it.e0 + it.d0, _moment(b, i, p) + it.e1 + it.d1
        flow0, flow1, T00, T01, T11 = 0.0, 0.0, 1.0, 0.0, 1.0
        if abs(strain) + fibres[-1, 0] * abs(bending) >= it.margin:
            it.margin = 0.0  # From now on its trial state may have to be taken back.
            for s in range(len(fibres)):
                y, dA, plastic = fibres[s, 0], fibres[s, 1], state[i, s, 0]
                _, modulus, trial[i, s, 0], trial[i, s, 1] = uniaxial(
                    strain + y * bending + fibres[s, 2], plastic, state[i, s, 1], law
                )
                if modulus < 1:
                    flow, lost = (trial[i, s, 0] - plastic) * dA, (1 - modulus) * dA
                    flow0, flow1 = flow0 + flow, flow1 + flow * y
                    T00, T01, T11 = T00 - lost, T01 - lost * y, T11 - lost * y * y
        it.flow, it.r0, it.r1 = abs(flow0) + abs(flow1), flow0 - it.d0, flow1 - it.d1
        it.T00, it.T01, it.T11 = T00, T01, T11
        work += it.w * (it.r0 * it.step0 + it.r1 * it.step1)
    return work


@compiled_in_place
def _linearise(
    sections: Sections, unknowns: Unknowns, element: Element, furthest: float, restraint: float
) -> float:
    """The equations for δp. Returns the largest residual over the largest strain."""
    (p, a, system), (q, square, b, loads, elastic, start, reach) = unknowns, element
    size, unbalanced = len(p), 0.0
    for j in range(size):
        for k in range(size + 6):
            system[j, k] = elastic[j, k]
        total = start[j]
        for k in range(size):
            total += elastic[j, k] * p[k]
        a[j], reach = total, max(reach, abs(p[j]), abs(total))
    for i in range(len(sections)):
        reach = max(reach, abs(sections[i].d0) + abs(sections[i].d1))
    scale = min(reach, furthest)
    for i in range(len(sections)):
        it = sections[i]
        r = abs(it.r0) + abs(it.r1)
        unbalanced = max(unbalanced, r)
        if it.flow or r:
            _add_integral(a, b, i, it.w * it.d0, it.w * it.d1)
            _add_integral(system[:, size], b, i, -it.w * it.r0, -it.w * it.r1)
        if it.flow:
            # A section that has no stiffness left would take a step without bound. One that is out
            # of balance is given some: in full, it then moves about as far as it has just flowed.
            _invert(it, restraint * r / (r + it.flow) if r > _ROUND_OFF * scale else 0.0)
            _soften(system, it, b, loads, i)

    # So far each row holds the change of one aⱼ. Bowing couples them.
    gap = 0.0
    for j in range(3, size):
        slope = square * a[j]
        a[0] -= slope * a[j] / 2
        reach = max(reach, slope * a[j])
        for k in range(size + 6):
            system[0, k] -= slope * system[j, k]
            system[j, k] *= square * p[0]
        system[j, j] += 1
        system[j, 0] += slope
        system[j, size] -= p[j] + slope * p[0]
        gap = max(gap, abs(p[j] + slope * p[0]) / (1 + abs(square * p[0])))
    for j in range(3):
        system[j, size] += q[j] - a[j]
        gap = max(gap, abs(q[j] - a[j]))
    return max(unbalanced / scale, gap / reach) if math.isfinite(a[0]) else math.inf


@compiled_in_place
def _invert(it: Any, stiffness: float) -> None:
    """C, after raising the least eigenvalue of T to this stiffness."""
    least = (it.T00 + it.T11 - math.sqrt((it.T00 - it.T11) ** 2 + 4 * it.T01**2)) / 2
    added = max(stiffness - least, 0.0)
    T00, T01, T11 = it.T00 + added, it.T01, it.T11 + added
    inverse = 1 / (T00 * T11 - T01 * T01)
    it.C00, it.C01, it.C11 = T11 * inverse, -T01 * inverse, T00 * inverse


@compiled_in_place
def _soften(system: Floats, it: Any, b: Floats, loads: Floats, i: int) -> None:
    """Add w Bᵀ(C − I) times B, −r and the loads, for a section that flows."""
    size = len(system)
    for j in range(size):
        axial, bending = it.w * (j == 0), it.w * b[i, j]
        by_n = axial * (it.C00 - 1) + bending * it.C01
        by_m = axial * it.C01 + bending * (it.C11 - 1)
        system[j, 0] += by_n
        for k in range(size):
            system[j, k] += by_m * b[i, k]
        system[j, size] -= by_n * it.r0 + by_m * it.r1
        for k in range(2):
            system[j, uint(size + 4 + k)] -= by_n * loads[i, k, 0] + by_m * loads[i, k, 1]


@compiled_in_place
def _moment(b: Floats, i: int, p: Floats) -> float:
    """b·p at one section."""
    total = 0.0
    for j in range(len(p)):
        total += b[i, j] * p[j]
    return total


@compiled_in_place
def _add_integral(a: Floats, b: Floats, i: int, strain: float, bending: float) -> None:
    """Add Bᵀe of one section."""
    a[0] += strain
    for j in range(len(a)):
        a[j] += b[i, j] * bending


@compiled_in_place
def _solve(system: Floats, sides: int) -> None:
    """Gauss's elimination with row exchanges. Solutions replace the first right-hand sides."""
    size, width = uint(len(system)), uint(len(system) + sides)
    for j in range(size):
        best, after = j, uint(j + 1)
        for i in range(after, size):
            best = i if abs(system[i, j]) > abs(system[best, j]) else best
        scale = 1 / system[best, j]
        for k in range(j, width):
            system[best, k], system[j, k] = system[j, k], system[best, k] * scale
        for i in range(after, size):
            factor = system[i, j]
            for k in range(after, width):
                system[i, k] -= factor * system[j, k]
    for k in range(size, width):
        for j in range(len(system) - 1, 0, -1):
            for i in range(j):
                system[i, k] -= system[i, uint(j)] * system[uint(j), k]
