"""The two Euler–Bernoulli elements: cubic deflection, with and without the shallow-arch strain."""

from typing import ClassVar

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.elements.layered import Layered
from corobeam.elements.plasticity import Law, uniaxial


class Bernoulli(Layered):
    """Fibre strain ε = g + y a·q, with g = ū/L and a = (0, 4 − 6ξ, 2 − 6ξ)/L."""

    #: (b₁, b₂) in g = ū/L + ½ b₁ (θ̄₁² + θ̄₂²) + b₂ θ̄₁θ̄₂.
    _bowing: ClassVar[tuple[float, float]] = (0.0, 0.0)

    def respond(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        (b1, b2), (f, k, trial) = self._bowing, self._blank(q, state)
        _respond(f, k, trial, q, state, b1, b2, self.xi, self.weights, *self._constants)
        return f, k, trial


class ShallowArch(Bernoulli):
    """g = ū/L + θ̄₁²/15 − θ̄₁θ̄₂/30 + θ̄₂²/15: the mean over the length, so that it does not lock."""

    order = 4
    _bowing = (2 / 15, -1 / 30)


@compiled_in_place
def _respond(
    f: Floats,
    k: Floats,
    trial: Floats,
    q: Floats,
    state: Floats,
    b1: float,
    b2: float,
    xi: Floats,
    weights: Floats,
    lengths: Floats,
    y: Floats,
    dA: Floats,
    residual: Floats,
    law: Law,
    EA: float,
    EI: float,
) -> None:
    """f = ∫ (n ∇g + m a) dx,  k = ∫ [T₀ ∇g∇gᵀ + T₁ (∇g aᵀ + a∇gᵀ) + T₂ aaᵀ + n ∇²g] dx."""
    d2g = ((0.0, 0.0, 0.0), (0.0, b1, b2), (0.0, b2, b1))
    for e, L in enumerate(lengths):
        u, t1, t2 = q[e, 0], q[e, 1], q[e, 2]
        g = u / L + b1 * (t1**2 + t2**2) / 2 + b2 * t1 * t2
        dg = (1 / L, b1 * t1 + b2 * t2, b2 * t1 + b1 * t2)
        for p in range(len(xi)):
            a = (0.0, (4 - 6 * xi[p]) / L, (2 - 6 * xi[p]) / L)
            bending = a[1] * t1 + a[2] * t2
            T0, T1, T2 = EA, 0.0, EI
            n, m = T0 * g, T2 * bending
            for s in range(len(y)):
                stress, modulus, trial[e, p, s, 0], trial[e, p, s, 1] = uniaxial(
                    g + y[s] * bending + residual[s], state[e, p, s, 0], state[e, p, s, 1], law
                )
                ydA = y[s] * dA[s]
                n += stress * dA[s]
                m += stress * ydA
                T0 += modulus * dA[s]
                T1 += modulus * ydA
                T2 += modulus * ydA * y[s]
            dx = weights[p] * L
            for i in range(3):
                f[e, i] += (n * dg[i] + m * a[i]) * dx
                for j in range(3):
                    k[e, i, j] += dx * (
                        T0 * dg[i] * dg[j]
                        + T1 * (dg[i] * a[j] + a[i] * dg[j])
                        + T2 * a[i] * a[j]
                        + n * d2g[i][j]
                    )
