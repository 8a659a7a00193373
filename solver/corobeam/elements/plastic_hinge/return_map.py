"""The closest-point return of an element's forces to its yield surface.

A plastic flow p = Σ φ∇Φ, with φ ≥ 0 the rotation of each hinge, changes z by −C p. Each iteration
replaces every Φ by its tangent plane, and finds the φ that leave z inside all of those planes.
"""

import math

import numpy as np

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled
from corobeam.elements.plastic_hinge.surface import Shape, capacity, derivatives, survey
from corobeam.elements.plasticity import LEAST_TANGENT, ON_SURFACE, Law

RETURNED, COLLAPSED, LOST = range(3)
#: L, A, I, the material's law, and whether N acts on the element's own deflection.
Beam = tuple[float, float, float, Law, bool]
# A normal with less than this share of its stiffness left is a sum of those of the other hinges.
_DEPENDENT = 1e-13


@compiled
def respond(
    f: Floats,
    slopes: Floats,
    trial: Floats,
    places: Floats,
    q: Floats,
    levels: Floats,
    lengths: Floats,
    first: Integers,
    xi: Floats,
    forces: Floats,
    fixed_end: Floats,
    solids: Floats,
    area: float,
    inertia: float,
    law: Law,
    second_order: bool,
) -> int:
    """Fill in f, its derivatives with q and the levels, the state, and each place's Φ/Mₚ and ξ."""
    shape = solids, law[1]
    for e in range(len(lengths)):
        beam, state = (lengths[e], area, inertia, law, second_order), trial[e]
        z, C = _elastic(f[e], slopes[e], q[e], state, levels, fixed_end[e], beam)
        if math.isinf(law[1]):
            continue
        a, b, plastic_moment = first[e], first[e + 1], capacity(0.0, shape)[0]
        excess, at = places[0, 6 * a : 6 * b], places[1, 6 * a : 6 * b]
        survey(excess, at, z, forces[a:b], shape)
        noise = 0.0  # What round-off in q − qₚ does to Φ.
        for i in range(3):
            noise += 1e-15 * abs(C[i, i] * q[e, i]) * (1.0 if i else solids[0, 1])
        if excess.max() > ON_SURFACE * plastic_moment + 10 * noise:
            outcome = _return(
                f[e], slopes[e], state, excess, at, q[e], levels, fixed_end[e], forces[a:b], beam,
                shape, 1e-14 * plastic_moment + noise,
            )  # fmt: skip
            if outcome != RETURNED:
                return outcome
        for i in range(len(at)):
            excess[i] /= plastic_moment
            at[i] = (1 - at[i]) * xi[a + i // 6, 0] + at[i] * xi[a + i // 6, 1]
    return RETURNED


@compiled
def _elastic(
    f: Floats, slopes: Floats, q: Floats, state: Floats, levels: Floats, fixed: Floats, beam: Beam
) -> tuple[Floats, Floats]:
    """Fill in f and its derivatives if there is no more flow. Return z, and C = −∂z/∂p.

    Hardening is spread over the element. Kinematic: z has f − Hₖ (A, 2I, 2I) qₚ/L. Isotropic:
    r = 1 + Hᵢ ε̄/σy, where ε̄ is the mean plastic strain of the element's volume.
    """
    L, A, inertia, (E, yield_stress, Hi, Hk), second_order = beam
    u, t1, t2 = q[0] - state[0], q[1] - state[1], q[2] - state[2]
    b1, b2 = (2 / 15, -1 / 30) if second_order else (0.0, 0.0)
    dg = (1 / L, b1 * t1 + b2 * t2, b2 * t1 + b1 * t2)
    N = E * A * (u / L + (dg[1] * t1 + dg[2] * t2) / 2)
    z, C, EI = np.empty(6), np.zeros((6, 6)), E * inertia / L
    for i in range(3):
        f[i] = N * L * dg[i] + EI * (0.0, 4 * t1 + 2 * t2, 2 * t1 + 4 * t2)[i]
        for j in range(3):
            own = 4 * EI + N * L * b1 if i == j else 2 * EI + N * L * b2
            C[i, j] = slopes[i, j] = E * A * L * dg[i] * dg[j] + (own if i and j else 0.0)
        for j in range(2):
            f[i] += fixed[i, j] * levels[j]
            slopes[i, 3 + j], z[4 + j] = fixed[i, j], levels[j]
        H = Hk * (2 * inertia if i else A) / L
        z[i], C[i, i] = f[i] - H * state[i], C[i, i] + H
    C[3, 3] = Hi / (yield_stress**2 * A * L)
    z[3] = 1 - C[3, 3] * state[3]
    return z, C


@compiled
def _return(
    f: Floats,
    slopes: Floats,
    state: Floats,
    excess: Floats,
    at: Floats,
    q: Floats,
    levels: Floats,
    fixed: Floats,
    forces: Floats,
    beam: Beam,
    shape: Shape,
    noise: float,
) -> int:
    """Newton's method on p. T = ∂p/∂z*, where z* is what z would be with no flow."""
    start, depth = state[:4].copy(), shape[0][0, 1]
    p, phi, normals = np.zeros(6), np.zeros(len(at)), np.empty((len(at), 6))
    change, stride, last = math.inf, math.inf, 0.0
    for _ in range(100):
        for i in range(4):
            state[i] = start[i] + p[i]
        z, C = _elastic(f, slopes, q, state, levels, fixed, beam)
        survey(excess, at, z, forces, shape)
        T = np.zeros((6, 6))
        for place in range(len(at)):
            u = derivatives(normals[place], place, at[place], z, forces, shape)
            if phi[place] > 0:
                _yield_along(u[0], 1 / phi[place], T, C)
                _yield_along(u[1], 1 / phi[place], T, C)
        if change < 1e4 * noise and excess.max() < 10 * noise:
            for place in range(len(at)):
                if phi[place] > 0:
                    _yield_along(normals[place], 0.0, T, C)
                    for end in range(2):
                        if at[place] == end and place // 6 == end * (len(forces) - 1):
                            state[4 + end] += phi[place] * normals[place, 1 + end]
            _hold_at_squash(T, C, excess, normals, 1e4 * noise)
            _soften(slopes, T)
            return RETURNED
        TC = T @ C
        W = C - C @ TC
        if not _rotations(phi, excess + normals @ (W @ p), normals, W, noise):
            return COLLAPSED
        step = phi @ normals - p
        step -= TC @ step
        dz = C @ step
        change = abs(dz[0]) * depth + abs(dz[1]) + abs(dz[2])
        # Mₚ(N) bends most in the web, and full steps may leap to and fro across that.
        leaps = dz[0] * last < 0 and abs(dz[0]) * depth > 1e8 * noise
        stride = min(stride, max(abs(last), abs(dz[0]))) / 2 if leaps else 1.2 * stride
        share = stride / abs(dz[0]) if abs(dz[0]) > stride else 1.0
        p, last = p + share * step, share * dz[0]
    return LOST


@compiled
def _yield_along(u: Floats, slack: float, T: Floats, C: Floats) -> None:
    """Add a flow along u to T, of such a size that u·dz is `slack` times that size."""
    g = u - T @ (C @ u)
    stiffness = slack + u @ (C @ g)
    for i in range(6):
        for j in range(6):
            T[i, j] += g[i] * g[j] / stiffness


@compiled
def _hold_at_squash(T: Floats, C: Floats, excess: Floats, normals: Floats, near: float) -> None:
    """Add to T the flows of each squashed section, where the surfaces of both signs meet.

    Any one such section can take all of the shortening, so round-off picks those with φ > 0. The
    others can carry no more moment either, and a tangent without them would be too stiff.
    """
    for place in range(len(excess)):
        opposite = place + (3 if place % 6 < 3 else -3)
        if min(excess[place], excess[opposite]) > -near:
            Cu = C @ normals[place]
            whole = normals[place] @ Cu
            if abs(whole - Cu @ (T @ Cu)) > 1e3 * _DEPENDENT * abs(whole):
                _yield_along(normals[place], 0.0, T, C)


@compiled
def _soften(slopes: Floats, T: Floats) -> None:
    """From the elastic derivatives of f to the consistent ones: df = df* − k T dz*."""
    dz = np.zeros((6, 5))
    for j in range(5):
        for i in range(3):
            dz[i, j] = slopes[i, j]
    dz[4, 3] = dz[5, 4] = 1
    dp = T @ dz
    for j in range(5):
        for i in range(3):
            for m in range(3):
                slopes[i, j] -= (1 - LEAST_TANGENT) * dz[i, m] * dp[m, j]


@compiled
def _rotations(phi: Floats, excess: Floats, normals: Floats, W: Floats, noise: float) -> bool:
    """Fill in φ ≥ 0 that leave no excess, by Goldfarb and Idnani's method. False if there are none.

    The place with most excess turns until it has none. The hinges so far turn to keep theirs at
    zero, and one whose rotation runs out on the way is closed.
    """
    phi[:] = 0
    new = -1
    for _ in range(50 + len(phi)):
        new = int(np.argmax(excess)) if new < 0 else new
        if excess[new] <= noise:
            return True
        hinges = [i for i in range(len(phi)) if phi[i] > 0 and i != new]
        hinges.append(new)
        # Gram and Schmidt, in the product of W: rotations that change no earlier hinge's excess.
        count = len(hinges)
        turns, relief = np.zeros((count, len(phi))), np.empty((count, len(phi)))
        for i in range(count):
            turns[i, hinges[i]] = 1
            for j in range(i):
                for m in hinges:
                    turns[i, m] -= turns[j, m] * relief[j, hinges[i]] / relief[j, hinges[j]]
            np.dot(normals, W @ (turns[i] @ normals), relief[i])
        turn, stiffness = turns[-1], relief[-1, new]
        free = stiffness > _DEPENDENT * abs(normals[new] @ (W @ normals[new]))
        size, closes = excess[new] / stiffness if free else math.inf, -1
        for i in hinges:
            if turn[i] < -1e-9 and phi[i] < -size * turn[i]:
                size, closes = -phi[i] / turn[i], i
        if math.isinf(size):
            return False
        for i in range(len(phi)):
            phi[i] = 0.0 if i == closes else phi[i] + size * turn[i]
            excess[i] -= size * relief[-1, i]
        new = new if closes >= 0 else -1
    return False
