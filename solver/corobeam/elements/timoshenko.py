"""The linear Timoshenko element, with one Gauss point so that it does not lock in shear."""

import math

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.elements.layered import Layered
from corobeam.elements.plasticity import Law, von_mises


class Timoshenko(Layered):
    """Fibre strain ε = ū/L + y (θ̄₁ − θ̄₂)/L, and shear strain γ = −(θ̄₁ + θ̄₂)/2.

    A fibre sees √κ γ and adds √κ τ dA to the shear force, so that an elastic section gives κGAγ.
    """

    shear_flexible = True
    points_along = 1
    _state_size = 3

    def respond(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        f, k, trial = self._blank(q, state)
        G, kappa = self.material.G, self.section.shear_factor
        _respond(f, k, trial, q, state, G, kappa, *self._constants)
        return f, k, trial


@compiled_in_place
def _respond(
    f: Floats,
    k: Floats,
    trial: Floats,
    q: Floats,
    state: Floats,
    G: float,
    kappa: float,
    lengths: Floats,
    y: Floats,
    dA: Floats,
    residual: Floats,
    law: Law,
    EA: float,
    EI: float,
) -> None:
    """f = L (n ∇g + m a + v ∇γ), and k from the tangent T of (n, m), S of v and C between them."""
    c = (0.0, -math.sqrt(kappa) / 2, -math.sqrt(kappa) / 2)
    for e, L in enumerate(lengths):
        dg, a = (1 / L, 0.0, 0.0), (0.0, 1 / L, -1 / L)
        g, bending, shear = q[e, 0] / L, (q[e, 1] - q[e, 2]) / L, c[1] * (q[e, 1] + q[e, 2])
        T0, T1, T2, C0, C1, S = EA, 0.0, EI, 0.0, 0.0, EA * G / law[0]
        n, m, v = T0 * g, T2 * bending, S * shear
        for s in range(len(y)):
            committed = (state[e, 0, s, 0], state[e, 0, s, 1], state[e, 0, s, 2])
            strain = g + y[s] * bending + residual[s]
            sigma, tau, D, new = von_mises(strain, shear, committed, law, G)
            trial[e, 0, s, 0], trial[e, 0, s, 1], trial[e, 0, s, 2] = new
            n += sigma * dA[s]
            m += sigma * y[s] * dA[s]
            v += tau * dA[s]
            T0 += D[0] * dA[s]
            T1 += D[0] * y[s] * dA[s]
            T2 += D[0] * y[s] ** 2 * dA[s]
            C0 += D[1] * dA[s]
            C1 += D[1] * y[s] * dA[s]
            S += D[2] * dA[s]
        for i in range(3):
            f[e, i] = L * (n * dg[i] + m * a[i] + v * c[i])
            for j in range(3):
                k[e, i, j] = L * (
                    dg[i] * (T0 * dg[j] + T1 * a[j] + C0 * c[j])
                    + a[i] * (T1 * dg[j] + T2 * a[j] + C1 * c[j])
                    + c[i] * (C0 * dg[j] + C1 * a[j] + S * c[j])
                )
