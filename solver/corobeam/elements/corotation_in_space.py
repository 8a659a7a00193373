"""The co-rotational wrapper in space. Its frame is the attitude half-way between those of the ends.

In that frame an element has the chord d, and its last end is turned from its first by the rotation
vector ψ. With γ the rotation that takes d to the frame's x axis,

    q = (ū, γz − ψz/2, γz + ψz/2, ψx, γy − ψy/2, γy + ψy/2),    ū = |d| − L

`dofs` (n, 14) picks out of `u` each end's translation and twice the vector part of its
quaternion, and then for each end twice the scalar part, less 2. `geometry` is as in the plane, with
the element's three axes in place of its chord. F and K are for the ends' translations and spins ω,
where δR = ω × R.
"""

import math

import numpy as np

from corobeam.arrays import Floats, Integers
from corobeam.compiled import compiled, compiled_in_place
from corobeam.elements.vectors import (
    Quaternion,
    Vector,
    along,
    cross,
    dot,
    plus,
    scaled,
    transform,
    turned_back,
    unit,
)

Axes = tuple[Vector, Vector, Vector]
# Below these squares of an angle, a series stands for a quotient that has lost its digits.
_STRAIGHT, _UNTURNED = 1e-12, 1e-4


@compiled
def _global(u: Floats, first: int, c: float, s: float) -> Vector:
    return c * u[first] - s * u[first + 1], s * u[first] + c * u[first + 1], u[first + 2]


@compiled
def _measure(
    u: Floats, dofs: Integers, geometry: Floats, e: int
) -> tuple[Axes, Quaternion, Vector, Vector]:
    """The initial axes, the rotation from them to the frame, d − (L, 0, 0), and ψ."""
    g = geometry[e]
    axes = (g[0], g[1], g[2]), (g[3], g[4], g[5]), (g[6], g[7], g[8])
    L, c1, s1, c2, s2 = g[9], g[10], g[11], g[12], g[13]
    delta = plus(_global(u, dofs[e, 6], c2, s2), -1.0, _global(u, dofs[e, 0], c1, s1))
    a, a0 = unit(_global(u, dofs[e, 3], c1, s1), 2 + u[dofs[e, 12]])
    b, b0 = unit(_global(u, dofs[e, 9], c2, s2), 2 + u[dofs[e, 13]])
    middle = unit(plus(a, 1.0, b), a0 + b0)
    shift = plus(delta, 1.0, turned_back(middle, plus(delta, L, axes[0])))
    between = plus(plus(cross(b, a), a0, b), -b0, a)
    sine = math.sqrt(dot(between, between))
    ratio = 2 * math.atan2(sine, dot(a, b) + a0 * b0) / sine if sine else 2.0
    return axes, middle, along(axes, shift), along(axes, scaled(ratio, between))


@compiled
def _chord_ratio(d: Vector) -> tuple[float, float, float]:
    """s in γ = s (0, dz, −dy), and s′ and s″, where ′ is ∂/(ρ ∂ρ) and ρ² = dy² + dz²."""
    rho2, l2 = d[1] ** 2 + d[2] ** 2, dot(d, d)
    if rho2 < _STRAIGHT * l2:
        return (1 - rho2 / (3 * l2)) / d[0], -2 / (3 * d[0] * l2), 0.0
    rho = math.sqrt(rho2)
    s = math.atan2(rho, d[0]) / rho
    s1 = (d[0] / l2 - s) / rho2
    return s, s1, -(2 * d[0] / l2**2 + 3 * s1) / rho2


@compiled
def _spin_ratios(psi: Vector) -> tuple[float, float, float, float]:
    """τ, τ′, η and η′, where ′ is ∂/(ψ ∂ψ), in the frame's spin ω and in δψ:

    ω = (ω₁ + ω₂)/2 − τ ψ × (ω₂ − ω₁),    δψ = (ω₂ − ω₁) − η ψ × (ψ × (ω₂ − ω₁))
    """
    a2 = dot(psi, psi)
    if a2 < _UNTURNED:
        return 1 / 8 + a2 / 384, 1 / 192, 1 / 24 + 7 * a2 / 5760, 7 / 2880
    a = math.sqrt(a2)
    t = math.tan(a / 4)
    sine, cosine = 2 * t / (1 + t * t), (1 - t * t) / (1 + t * t)
    tau, sigma = t / (2 * a), a / (2 * sine)
    eta = (sigma - 1) / a2
    return (
        tau,
        ((1 + t * t) / 8 - tau) / a2,
        eta,
        ((1 - sigma * cosine) * sigma / a2 - 2 * eta) / a2,
    )


@compiled
def basic_deformations(u: Floats, dofs: Integers, geometry: Floats) -> Floats:
    q = np.empty((len(dofs), 6))
    for e in range(len(dofs)):
        _, _, shift, psi = _measure(u, dofs, geometry, e)
        L = geometry[e, 9]
        d = L + shift[0], shift[1], shift[2]
        s = _chord_ratio(d)[0]
        q[e, 0] = (2 * L * shift[0] + dot(shift, shift)) / (math.sqrt(dot(d, d)) + L)
        q[e, 1], q[e, 2] = -s * d[1] - psi[2] / 2, -s * d[1] + psi[2] / 2
        q[e, 3], q[e, 4], q[e, 5] = psi[0], s * d[2] - psi[1] / 2, s * d[2] + psi[1] / 2
    return q


@compiled_in_place
def _conjugates(f: Floats) -> tuple[Vector, Vector]:
    """G and μ, where f·δq = N δū + G·δ(s d) + μ·δψ."""
    return (0.0, -f[1] - f[2], f[4] + f[5]), (f[3], (f[5] - f[4]) / 2, (f[2] - f[1]) / 2)


@compiled
def _in_frame(axes: Axes, middle: Quaternion, a: Vector) -> Vector:
    return along(axes, plus(a, 1.0, turned_back(middle, a)))


@compiled_in_place
def _put(F: Floats, first: Axes, last: Axes, n: Vector, c: Vector, m: Vector) -> None:
    """The ends have the forces ∓n and the moments c/2 ∓ m, each in the axes of its support."""
    half = scaled(0.5, c)
    F[0], F[1], F[2] = along(first, scaled(-1.0, n))
    F[3], F[4], F[5] = along(first, plus(half, -1.0, m))
    F[6], F[7], F[8] = along(last, n)
    F[9], F[10], F[11] = along(last, plus(half, 1.0, m))


@compiled
def end_forces(
    u: Floats, dofs: Integers, geometry: Floats, f: Floats, k: Floats
) -> tuple[Floats, Floats]:
    """n = N d/l + sG + (G·d) ∇s,  c = n × d,  m = μ − η ψ × (ψ × μ) + τ ψ × c.

    Each column of K is their change, and the frame's spin, as one freedom changes.
    """
    F, K = np.empty((len(dofs), 12)), np.empty((len(dofs), 12, 12))
    df, zero = np.empty(6), (0.0, 0.0, 0.0)
    for e in range(len(dofs)):
        axes, middle, shift, psi = _measure(u, dofs, geometry, e)
        x, y = _in_frame(axes, middle, (1.0, 0.0, 0.0)), _in_frame(axes, middle, (0.0, 1.0, 0.0))
        c1, s1, c2, s2 = geometry[e, 10], geometry[e, 11], geometry[e, 12], geometry[e, 13]
        first = plus(scaled(c1, x), s1, y), plus(scaled(c1, y), -s1, x), cross(x, y)
        last = plus(scaled(c2, x), s2, y), plus(scaled(c2, y), -s2, x), first[2]
        d, t = (geometry[e, 9] + shift[0], shift[1], shift[2]), (0.0, shift[1], shift[2])
        l2 = dot(d, d)
        by_l, (s, s_t, s_tt), (tau, tau1, eta, eta1) = l2**-0.5, _chord_ratio(d), _spin_ratios(psi)
        grad, s_xt = (-1 / l2, s_t * t[1], s_t * t[2]), 2 / l2**2

        N, (G, mu) = f[e, 0], _conjugates(f[e])
        n = plus(plus(scaled(N * by_l, d), s, G), dot(G, t), grad)
        c = cross(n, d)
        psi_mu = cross(psi, mu)
        lever = plus(scaled(tau, c), -eta, psi_mu)
        m = plus(mu, 1.0, cross(psi, lever))
        _put(F[e], first, last, n, c, m)

        for j in range(12):
            axis, sign = (first[j % 3], -1.0) if j < 6 else (last[j % 3], 1.0)
            dd, omega, dpsi = scaled(sign, axis), zero, zero
            if j % 6 >= 3:
                across = cross(psi, dd)
                omega, dpsi = (
                    plus(scaled(0.5, axis), -tau, across),
                    plus(dd, -eta, cross(psi, across)),
                )
                dd = cross(d, omega)
            dl, ds, dt, drho = by_l * dot(d, dd), dot(grad, dd), (0.0, dd[1], dd[2]), dot(t, dd)
            dg, half = plus(scaled(s, dt), ds, t), scaled(0.5, dpsi)
            dq = dl, -dg[1] - half[2], -dg[1] + half[2], dpsi[0], dg[2] - half[1], dg[2] + half[1]
            transform(df, k, e, dq)
            dG, dmu = _conjugates(df)
            dgrad = plus(
                (s_xt * dot(d, dd), s_t * dt[1], s_t * dt[2]), s_xt * dd[0] + s_tt * drho, t
            )
            dn = plus(scaled(by_l * (df[0] - N * dl * by_l), d), N * by_l, dd)
            dn = plus(plus(dn, s, dG), ds, G)
            dn = plus(plus(dn, dot(dG, t) + dot(G, dt), grad), dot(G, t), dgrad)
            dc, da = plus(cross(dn, d), 1.0, cross(n, dd)), dot(psi, dpsi)
            dlever = plus(plus(scaled(tau, dc), tau1 * da, c), -eta1 * da, psi_mu)
            dlever = plus(dlever, -eta, plus(cross(dpsi, mu), 1.0, cross(psi, dmu)))
            dm = plus(plus(dmu, 1.0, cross(dpsi, lever)), 1.0, cross(psi, dlever))
            dn, dc = plus(dn, 1.0, cross(omega, n)), plus(dc, 1.0, cross(omega, c))
            _put(K[e, :, j], first, last, dn, dc, plus(dm, 1.0, cross(omega, m)))
    return F, K
