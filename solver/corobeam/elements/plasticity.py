"""Return maps of one fibre: pure functions of the strain and the committed state."""

import math

import numpy as np

from corobeam.arrays import Floats
from corobeam.compiled import compiled, compiled_in_place

Law = tuple[float, float, float, float]  # E, σy, isotropic H, kinematic H
Triple = tuple[float, float, float]

# A fibre that round-off leaves just outside the yield surface is elastic, so that it can unload.
ON_SURFACE = 1e-11
# The least tangent, as a share of the elastic one. It keeps K regular in perfect plasticity, and
# changes no stress.
LEAST_TANGENT = 1e-9


@compiled_in_place
def uniaxial(
    strain: float, plastic: float, accumulated: float, law: Law
) -> tuple[float, float, float, float]:
    """σ, Ê and the trial εₚ and ε̄.

    σ* = E (ε − εₚ),  η = σ* − Hₖ εₚ,  σₑ = σy + Hᵢ ε̄,  Δ = max(|η| − σₑ, 0) / (E + H)
    """
    E, yield_stress, Hi, Hk = law
    stress = E * (strain - plastic)
    eta = stress - Hk * plastic
    radius = yield_stress + Hi * accumulated
    if abs(eta) <= radius * (1 + ON_SURFACE):
        return stress, E, plastic, accumulated
    compliance = 1 / (E + Hi + Hk)
    delta = (abs(eta) - radius) * compliance
    flow = math.copysign(delta, eta)
    tangent = E * max((Hi + Hk) * compliance, LEAST_TANGENT)
    return stress - E * flow, tangent, plastic + flow, accumulated + delta


@compiled
def uniaxial_fibres(strain: Floats, state: Floats, law: Law) -> tuple[Floats, Floats, Floats]:
    """`uniaxial` for a row of fibres."""
    stress, tangent, trial = np.empty_like(strain), np.empty_like(strain), np.empty_like(state)
    for i in range(len(strain)):
        stress[i], tangent[i], trial[i, 0], trial[i, 1] = uniaxial(
            strain[i], state[i, 0], state[i, 1], law
        )
    return stress, tangent, trial


@compiled
def von_mises(
    strain: float, shear: float, state: Triple, law: Law, G: float
) -> tuple[float, float, Triple, Triple]:
    """σ, τ, the tangent (∂σ/∂ε, ∂σ/∂γ, ∂τ/∂γ) and the trial (εₚ, γₚ, ε̄).

    With stress (σ, √3 τ), strain (ε, γ/√3) and moduli C = (E, 3G), the yield surface is a circle.
    Its unit normal after the return is nᵢ = ηᵢ/aᵢ, with aᵢ = σₑ + (Cᵢ + H) Δ.
    """
    E, yield_stress, Hi, Hk = law
    plastic, plastic_shear, accumulated = state
    root3, C1, C2, H = math.sqrt(3.0), E, 3 * G, Hi + Hk
    sigma, tau = E * (strain - plastic), G * (shear - plastic_shear)
    eta1, eta2 = sigma - Hk * plastic, root3 * tau - Hk * plastic_shear / root3
    radius = yield_stress + Hi * accumulated
    if math.sqrt(eta1**2 + eta2**2) <= radius * (1 + ON_SURFACE):
        return sigma, tau, (E, 0.0, G), state

    delta = 0.0
    for _ in range(50):  # Newton on 1/|n| = 1, which is concave in Δ and nearly linear
        a1, a2 = radius + (C1 + H) * delta, radius + (C2 + H) * delta
        n1, n2 = eta1 / a1, eta2 / a2
        norm = math.sqrt(n1**2 + n2**2)
        slope = n1**2 * (C1 + H) / a1 + n2**2 * (C2 + H) / a2
        if norm - 1 < 1e-15:
            break
        delta += (norm - 1) * norm**2 / slope

    g1, g2 = C1 * n1 / a1, C2 * n2 / a2
    D11 = C1 * (1 + LEAST_TANGENT - C1 * delta / a1) - radius * g1 * g1 / slope
    D22 = C2 * (1 + LEAST_TANGENT - C2 * delta / a2) - radius * g2 * g2 / slope
    D12 = -radius * g1 * g2 / slope
    trial = (plastic + delta * n1, plastic_shear + root3 * delta * n2, accumulated + delta)
    return sigma - C1 * delta * n1, tau - root3 * G * delta * n2, (D11, D12 / root3, D22 / 3), trial
