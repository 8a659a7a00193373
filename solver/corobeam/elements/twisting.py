"""The terms by which an element in space bows, and by which its bending and its torsion couple.

Let the curvature along it be κ₀ + κ₁x. To the order that matters, the rotation between its ends is
ψ = Lκ₀ + L³κ₀ × κ₁/12, and its chord lies at −γ from the frame's axis e₁. So with G = L²κ₁/12,

    G = β e₁ + γ + ψx e₁ × ψ/24,    Lκ₀ = ψ − ψ × G,    Lε = ū + L (ψ⊥²/24 + G⊥²/10)

A straight element is given these in place of γ, ψ and ū. They are means, so nothing locks. β, by
which the rate of twist varies, has the stiffness 12 GJ/L, and is condensed out.
"""

import numpy as np

from corobeam.arrays import Floats
from corobeam.compiled import compiled
from corobeam.elements.vectors import Vector, cross, dot, plus, scaled, transform

_E1 = (1.0, 0.0, 0.0)


@compiled
def _parts(q: Floats) -> tuple[Vector, Vector]:
    """γ and ψ."""
    return (0.0, (q[4] + q[5]) / 2, (q[1] + q[2]) / 2), (q[3], q[5] - q[4], q[2] - q[1])


@compiled
def _whole(u: float, gamma: Vector, psi: Vector) -> tuple[float, float, float, float, float, float]:
    y, z = psi[1] / 2, psi[2] / 2
    return u, gamma[2] - z, gamma[2] + z, psi[0], gamma[1] - y, gamma[1] + y


@compiled
def _conjugates(f: Floats, torque: float) -> tuple[Vector, Vector]:
    """The forces on G and on Lκ₀."""
    return (torque, f[4] + f[5], f[1] + f[2]), (f[3], (f[5] - f[4]) / 2, (f[2] - f[1]) / 2)


@compiled
def _across(a: Vector) -> Vector:
    return 0.0, a[1], a[2]


@compiled
def _gradient(q: Floats, beta: float) -> tuple[Vector, Vector]:
    """G and ψ."""
    gamma, psi = _parts(q)
    return plus(plus(gamma, beta, _E1), psi[0] / 24, cross(_E1, psi)), psi


@compiled
def strained(q: Floats, lengths: Floats, y: float, z: float) -> tuple[Floats, Floats]:
    """What the straight element is given, and the β of least energy. y and z are EI/GJ."""
    given, beta = np.empty(q.shape), np.empty(len(q))
    for e, L in enumerate(lengths):
        G, psi = _gradient(q[e], 0.0)
        bent = plus(psi, -1.0, cross(psi, G))
        beta[e] = y * bent[1] * psi[2] - z * bent[2] * psi[1]
        beta[e] /= 12 + y * psi[2] ** 2 + z * psi[1] ** 2
        u = q[e, 0] + L * (dot(psi, _across(psi)) / 24 + dot(G, G) / 10)
        for i, value in enumerate(_whole(u, G, plus(bent, -beta[e], cross(psi, _E1)))):
            given[e, i] = value
    return given, beta


@compiled
def chained(
    q: Floats, beta: Floats, f: Floats, k: Floats, lengths: Floats, GJ: float
) -> tuple[Floats, Floats]:
    """The forces on q and their tangent, from those of the straight element. GJ = 0 holds β."""
    force, tangent = np.empty(f.shape), np.empty(k.shape)
    K, df, moves = np.empty((7, 7)), np.empty(6), np.eye(7)
    for e, L in enumerate(lengths):
        (G, psi), NL, stiffness = _gradient(q[e], beta[e]), f[e, 0] * L, 12 * GJ / L
        g, mu = _conjugates(f[e], stiffness * beta[e])
        g = plus(plus(g, NL / 5, _across(G)), 1.0, cross(psi, mu))
        m = plus(plus(mu, 1.0, cross(mu, G)), NL / 12, _across(psi))
        _put(force[e], f[e, 0], g, plus(m, 1 / 24, _twisted(g, psi)))
        for j in range(7):
            dgamma, dpsi = _parts(moves[j])
            turn = plus(scaled(dpsi[0], cross(_E1, psi)), psi[0], cross(_E1, dpsi))
            dG = plus(plus(dgamma, moves[j, 6], _E1), 1 / 24, turn)
            du = moves[j, 0] + L * (dot(dpsi, _across(psi)) / 12 + dot(dG, _across(G)) / 5)
            dq = _whole(du, dG, plus(plus(dpsi, -1.0, cross(dpsi, G)), -1.0, cross(psi, dG)))
            transform(df, k, e, dq)
            (dg, dmu), dNL = _conjugates(df, stiffness * moves[j, 6]), df[0] * L
            dg = plus(dg, 1 / 5, _across(plus(scaled(dNL, G), NL, dG)))
            dg = plus(plus(dg, 1.0, cross(dpsi, mu)), 1.0, cross(psi, dmu))
            dm = plus(plus(dmu, 1.0, cross(dmu, G)), 1.0, cross(mu, dG))
            dm = plus(dm, 1 / 12, _across(plus(scaled(dNL, psi), NL, dpsi)))
            dm = plus(dm, 1 / 24, plus(_twisted(dg, psi), 1.0, _twisted(g, dpsi)))
            _put(K[j], df[0], dg, dm)
            K[j, 6] = dg[0]
        free = 1 / K[6, 6] if GJ else 0.0
        for i in range(6):
            for j in range(6):
                tangent[e, i, j] = K[j, i] - K[6, i] * K[j, 6] * free
    return force, tangent


@compiled
def _twisted(g: Vector, psi: Vector) -> Vector:
    """The gradient in ψ of ψx g·(e₁ × ψ)."""
    arm = cross(g, _E1)
    return plus(scaled(psi[0], arm), dot(arm, psi), _E1)


@compiled
def _put(f: Floats, N: float, g: Vector, m: Vector) -> None:
    """From the forces on γ and ψ to those on q."""
    f[0], f[1], f[2] = N, g[2] / 2 - m[2], g[2] / 2 + m[2]
    f[3], f[4], f[5] = m[0], g[1] / 2 - m[1], g[1] / 2 + m[1]
