"""Elements with one mistake each. `caught_by` names checks that must fail."""

import numpy as np
from families import (
    BowingWithShear,
    Differences,
    Hinges,
    InteractingHinges,
    PDelta,
    Reissner,
    ResidualBending,
)
from sound import Arch, Cubic, Elastic, ExactShear, OnePoint, OwnLaw

import corobeam


class UnsymmetricEntry(Elastic):
    """k₃₂ = 4EI/L, for 2EI/L."""

    caught_by = "symmetry", "elastic-tangent", "newton-rate"

    def respond(self, q, state):
        f, k, _ = super().respond(q, state)
        k[:, 2, 1] *= 2
        return f, k, state


class BowingSign(Arch):
    """The wrong sign on the θ̄₁θ̄₂ term of n ∇²g."""

    caught_by = "elastic-tangent", "yielded-tangent", "newton-rate"

    def geometric(self, H):
        return H * [[1, 1, 1], [1, 1, -1], [1, -1, 1]]


class NoBowingStiffness(Arch):
    """No n ∇²g term."""

    caught_by = "elastic-tangent", "newton-rate"

    def geometric(self, H):
        return 0 * H


class NoCoupling(Cubic):
    """No T₁ term."""

    caught_by = "yielded-tangent", "newton-rate"

    def moduli(self, modulus):
        T0, T1, T2 = super().moduli(modulus)
        return T0, 0 * T1, T2


class ElasticModulus(Cubic):
    """E in the tangent of a yielded fibre."""

    caught_by = "yielded-tangent", "newton-rate"

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        return stress, np.full_like(modulus, self.material.E), trial


class ShearSign(OnePoint):
    """The wrong sign on the Timoshenko shear term."""

    caught_by = "zero-energy-modes", "transverse-stiffness"

    def shear_rigidity(self):
        return -super().shear_rigidity()


class ShearSignAtOneEnd(OnePoint):
    """The wrong sign on the Timoshenko shear term, in M₂ alone."""

    caught_by = "node-order", "transverse-stiffness", "elastic-tangent"

    def respond(self, q, state):
        f, k, _ = super().respond(q, state)
        f[:, 2] -= self.shear_rigidity() * self.lengths / 2 * (q[:, 1] + q[:, 2])
        return f, k, state


class NoShearFactor(ExactShear):
    """No shear factor."""

    caught_by = "transverse-stiffness", "order"

    def shear_rigidity(self):
        return self.material.G * self.section.area


class FullyIntegrated(OnePoint):
    """A fully integrated Timoshenko element."""

    caught_by = "bending-stiffness", "bending-patch", "shear-locking"

    def rotational(self, EI, L):
        shear = self.shear_rigidity() * L / 6
        return 2 * shear + EI / L, shear - EI / L


class Unaveraged(Arch):
    """An unaveraged shallow-arch strain."""

    caught_by = ("membrane-locking",)

    def bowing(self):
        xi = self.xi
        slope = np.stack([0 * xi, 1 - 4 * xi + 3 * xi**2, 3 * xi**2 - 2 * xi], -1)
        return slope[:, :, None] * slope[:, None, :]


class SlightlyUnaveraged(Unaveraged):
    """A ten-thousandth of the shallow-arch strain left unaveraged."""

    caught_by = ("membrane-locking",)

    def bowing(self):
        return 1e-4 * super().bowing() + (1 - 1e-4) * Arch.bowing(self)


class AxialOnePercent(Elastic):
    """EA 1 % too large."""

    caught_by = "axial-stiffness", "stretching-patch"

    factors = (1.01, 1)

    def rigidities(self):
        return np.multiply(self.factors, super().rigidities())


class AxialTenPercent(AxialOnePercent):
    """EA 10 % too large."""

    caught_by = "axial-stiffness", "stretching-patch"

    factors = (1.1, 1)


class BendingOnePercent(AxialOnePercent):
    """EI 1 % too small."""

    caught_by = "bending-stiffness", "bending-patch", "order"

    factors = (1, 0.99)


class FirstLength(Elastic):
    """The first element's length used for all."""

    caught_by = "axial-stiffness", "stretching-patch", "bending-patch"

    def stiffness(self):
        return super().stiffness()[:1].repeat(len(self.lengths), 0)


class TangentForH(OwnLaw):
    """Eₜ used for H."""

    caught_by = "yield-stretching", "yield-bending"

    def plastic_modulus(self, E, Et):
        return Et


class AlwaysIsotropic(OwnLaw):
    """Isotropic hardening where kinematic is asked for."""

    caught_by = "yield-stretching", "yield-bending"

    def kinematic(self):
        return False


class NoHistory(Cubic):
    """The old state returned as the trial state."""

    caught_by = "yield-stretching", "yield-bending"

    def fibres(self, strain, state):
        return *super().fibres(strain, state)[:2], state


class NetPlasticStrain(Cubic):
    """The net plastic strain used for the accumulated one."""

    caught_by = "yield-stretching", "yield-bending"

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        trial[..., 1] = np.abs(trial[..., 0])
        return stress, modulus, trial


class OneStatePerSection(Cubic):
    """One fibre's state kept for the whole section."""

    caught_by = "yield-bending", "node-order"

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        return stress, modulus, trial[:, :, :1].repeat(trial.shape[2], 2)


class CommitsInPlace(Cubic):
    """State committed during iteration, by writing to it."""

    caught_by = ("interface",)

    def respond(self, q, state):
        f, k, state[...] = super().respond(q, state)
        return f, k, state


class CommitsToItself(Cubic):
    """State committed during iteration, by keeping it on `self`."""

    caught_by = ("committed-state",)

    kept = None

    def respond(self, q, state):
        f, k, self.kept = super().respond(q, state if self.kept is None else self.kept)
        return f, k, self.kept


class GaussWeight(Cubic):
    """A Gauss weight of 9/18, for 8/18."""

    caught_by = "axial-stiffness", "bending-stiffness", "stretching-patch"

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.xi, self.weights = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1]), np.array([5, 9, 5]) / 18


class GaussPlaces(Cubic):
    """Gauss points at ¼ and ¾."""

    caught_by = ("transverse-stiffness",)

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.xi, self.weights = np.array([0.25, 0.75]), np.array([0.5, 0.5])


class LopsidedWeights(Cubic):
    """Gauss weights that favour one end."""

    caught_by = "node-order", "bending-stiffness"

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.weights = self.weights * (0.99 + 0.02 * self.xi)


class OneGaussPoint(Cubic):
    """One Gauss point in a cubic element."""

    caught_by = ("zero-energy-modes",)

    points_along = 1


class BowingCoefficient(Arch):
    """The wrong sign on θ̄₁θ̄₂ in g, with a tangent to match."""

    caught_by = "bowing", "order"

    def bowing(self):
        return super().bowing() * [[1, 1, 1], [1, 1, -1], [1, -1, 1]]


class ClaimsTooMuch(Elastic):
    """A second-order element that claims the fourth."""

    caught_by = ("order",)

    order = 4


class Prestressed(Elastic):
    """A strain of 1e-9 at rest."""

    caught_by = ("rigid-motion",)

    def respond(self, q, state):
        return super().respond(q + np.outer(self.lengths, [1e-9, 0, 0]), state)


class BowingOfOneFourteenth(Arch):
    """1/14 for 1/15 in g, in an element that claims the second order."""

    caught_by = ("bowing",)

    order = 2

    def bowing(self):
        return super().bowing() * np.where(np.eye(3), 15 / 14, 1)


class BowingWithoutShear(BowingWithShear):
    """A cubic's bowing in an element with shear strain."""

    caught_by = "rod", "order"

    def shear_part(self):
        return 1


class ShearOfOneTenth(ResidualBending):
    """L²/10EI for L²/12EI in the flexibility in shear."""

    caught_by = ("shear-coefficient",)

    def shear_rigidity(self):
        kGA = Elastic.shear_rigidity(self)
        return 1 / (1 / kGA + self.lengths**2 / (10 * self.rigidities()[1]))


class NeitherRod(Reissner):
    """Reissner's shear strain without the stretch."""

    caught_by = ("rod",)

    symmetric = False

    def stretch(self, q):
        return 1


class EqualWeights(Cubic):
    """Equal weights, which suit only two points."""

    caught_by = ("points-along",)

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.weights = np.full(len(self.xi), 1 / len(self.xi))


class TwoStates(Cubic):
    """States kept for only two points."""

    caught_by = ("points-along",)

    def fibres(self, strain, state):
        return super().fibres(strain, state[:, np.minimum(np.arange(len(self.xi)), 1)])


_KEPT = {}


class CachedByArea(Elastic):
    """A cache keyed by the area."""

    caught_by = ("independence",)

    def rigidities(self):
        return _KEPT.setdefault((self.material.E, self.section.area), super().rigidities())


class CachedByModulus(Cubic):
    """A cache whose key leaves out the rule of hardening."""

    caught_by = ("independence",)

    def fibres(self, strain, state):
        key = (self.material.E, self.material.yield_stress, self.material.tangent_modulus)
        return _KEPT.setdefault(key, self.material).respond(strain, state)


class KeptOnTheClass(Elastic):
    """Rigidities kept on the class."""

    caught_by = ("independence",)

    def __init__(self, *arguments):
        super().__init__(*arguments)
        KeptOnTheClass.kept = super().rigidities()

    def rigidities(self):
        return self.kept


class AbsoluteYieldTolerance(Cubic):
    """Yield ignored below a stress of 1e-8."""

    caught_by = ("units",)

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        elastic = self.material.E * (strain - state[..., 0])
        keep = np.abs(elastic - stress) < 1e-8
        trial = np.where(keep[..., None], state, trial)
        return np.where(keep, elastic, stress), np.where(keep, self.material.E, modulus), trial


class AbsoluteLeastStretch(Elastic):
    """A stretch below 1e-12 taken for none."""

    caught_by = ("units",)

    def respond(self, q, state):
        return super().respond(np.where(np.abs(q) < [1e-12, 0, 0], 0, q), state)


class NoInteraction(Cubic):
    """N and M yield apart."""

    caught_by = "interaction", "yield-combined"

    def initial_state(self):
        return np.stack([super().initial_state()] * 2)

    def respond(self, q, state):
        (N, kN, bar), (M, kM, beam) = map(super().respond, (q * [1, 0, 0], q * [0, 1, 1]), state)
        axial, bending = np.array([1, 0, 0]), np.array([0, 1, 1])
        k = kN * np.outer(axial, axial) + kM * np.outer(bending, bending)
        return N * axial + M * bending, k, np.stack([bar, beam])


class DeniesInteraction(Cubic):
    """N and M interact, and it declares that they do not."""

    caught_by = ("interaction",)

    axial_interaction = False


class WeakCoupling(NoInteraction):
    """The interaction of N and M is 2 % too weak."""

    caught_by = ("yield-combined",)

    def initial_state(self):
        return np.stack([Cubic.initial_state(self)] * 3)

    def respond(self, q, state):
        f, k, trial = super().respond(q, state[:2])
        whole, tangent, own = Cubic.respond(self, q, state[2])
        return 0.02 * f + 0.98 * whole, 0.02 * k + 0.98 * tangent, np.stack([*trial, own])


class HardensAtRest(Cubic):
    """Hardening at every call."""

    caught_by = ("repeated-step",)

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        trial[..., 1] += 1e-3 * np.abs(trial[..., 0])
        return stress, modulus, trial


class FixedDifferences(Differences):
    """A tangent by differences, with a step of 1e-9 in strain."""

    caught_by = ("tangent-range",)

    plastic = True

    def step(self, q, scale):
        return 1e-9 * scale


class UndeclaredUnsymmetric(PDelta):
    """A true tangent that is unsymmetric, and not declared so."""

    caught_by = ("symmetry",)

    symmetric = True


class UndeclaredHinges(Hinges):
    """Hinges that are not declared."""

    caught_by = ("yield-bending",)

    plastic_hinges = False


class HingeAtFirstYield(Hinges):
    """A hinge at the moment of first yield."""

    caught_by = ("yield-bending",)

    def plastic_moment(self, N):
        modulus = 2 * self.section.inertia / self.section.depth
        return self.material.yield_stress * modulus + 0 * N, 0 * N


class IsotropicHinges(Hinges):
    """Hinges that always harden isotropically."""

    caught_by = ("yield-bending",)

    def kinematic(self):
        return False


class HingesWithNoHistory(Hinges):
    """Hinges that forget their rotation."""

    caught_by = ("yield-bending",)

    def respond(self, q, state):
        f, k, trial = super().respond(q, state)
        trial[:, 1:] = 0
        return f, k, trial


class StrongerWhenSquashed(InteractingHinges):
    """N for its size in the rule of interaction."""

    caught_by = ("interaction",)

    def plastic_moment(self, N):
        Mp, Np = Hinges.plastic_moment(self, N)[0], self.material.yield_stress * self.section.area
        left = np.maximum(1 - N / Np, 0)
        return Mp * left, -Mp / Np * (left > 0)


class RejectsEverything(Elastic):
    """Every step rejected."""

    caught_by = ("interface",)

    def respond(self, q, state):
        raise corobeam.Rejected("no")


class ShortDifferences(FixedDifferences):
    def step(self, q, scale):
        return 1e-12 * scale


class MemoOfTheDeformation(Cubic):
    """The last answer kept, and keyed by q alone."""

    caught_by = ("committed-state",)

    last = None

    def respond(self, q, state):
        if self.last is None or not np.array_equal(self.last[0], q):
            self.last = q.copy(), super().respond(q, state)
        return tuple(it.copy() for it in self.last[1])


class HistoryOfTheFirst64(Cubic):
    """History stored for only the first 64 elements."""

    caught_by = ("independence",)

    def fibres(self, strain, state):
        stress, modulus, trial = super().fibres(strain, state)
        return stress, modulus, np.concatenate([trial[:64], state[64:]])
