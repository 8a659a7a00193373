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
    """f = ∫ (n ∇g + m a) dx,  k = ∫ [T₀ ∇g∇gᵀ + T₁ (∇g aᵀ + a∇gᵀ) + T₂ aaᵀ + n ∇²g] dx.

    ∇g does not vary along the element. So with N = ∫ n dx, A = ∫ T₀ dx and c = ∫ T₁ a dx,
    f = N ∇g + ∫ m a dx,  k = A ∇g∇gᵀ + ∇g cᵀ + c ∇gᵀ + N ∇²g + ∫ T₂ aaᵀ dx.
    """
    for e, L in enumerate(lengths):
        u, t1, t2 = q[e, 0], q[e, 1], q[e, 2]
        g = u / L + b1 * (t1**2 + t2**2) / 2 + b2 * t1 * t2
        N = A = c1 = c2 = M1 = M2 = k11 = k12 = k22 = 0.0
        for p in range(len(xi)):
            a1, a2 = (4 - 6 * xi[p]) / L, (2 - 6 * xi[p]) / L
            bending = a1 * t1 + a2 * t2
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
            N, M1, M2 = N + n * dx, M1 + m * a1 * dx, M2 + m * a2 * dx
            A, c1, c2 = A + T0 * dx, c1 + T1 * a1 * dx, c2 + T1 * a2 * dx
            k11, k12, k22 = k11 + T2 * a1**2 * dx, k12 + T2 * a1 * a2 * dx, k22 + T2 * a2**2 * dx
        g0, g1, g2 = 1 / L, b1 * t1 + b2 * t2, b2 * t1 + b1 * t2
        f[e, 0], f[e, 1], f[e, 2] = N * g0, N * g1 + M1, N * g2 + M2
        k[e, 0, 0] = A * g0**2
        k[e, 0, 1] = k[e, 1, 0] = (A * g1 + c1) * g0
        k[e, 0, 2] = k[e, 2, 0] = (A * g2 + c2) * g0
        k[e, 1, 1] = (A * g1 + 2 * c1) * g1 + N * b1 + k11
        k[e, 2, 2] = (A * g2 + 2 * c2) * g2 + N * b1 + k22
        k[e, 1, 2] = k[e, 2, 1] = A * g1 * g2 + g1 * c2 + c1 * g2 + N * b2 + k12
