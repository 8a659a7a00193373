"""The three formulations in space, for q = (ū, θ̄z₁, θ̄z₂, twist, θ̄y₁, θ̄y₂).

Sections do not warp, and their torsion stays elastic.
"""

from functools import cached_property
from typing import ClassVar

import numpy as np

from corobeam.arrays import Floats
from corobeam.elements import twisting
from corobeam.elements.formulation import Formulation
from corobeam.elements.sections_in_space import in_bending, in_shear
from corobeam.structure.prismatic import times

_BENDING = slice(1, 3), slice(4, 6)


class BernoulliInSpace(Formulation):
    in_space = True
    _state_size: ClassVar[int] = 2

    @cached_property
    def _elastic(self) -> Floats:
        """k, while no fibre can yield."""
        E, section, L = self.material.E, self.section, self.lengths
        k = np.zeros((len(L), 6, 6))
        k[:, 0, 0] = E * section.area / L
        k[:, 3, 3] = self.material.G * section.torsion_constant / L
        for rows, inertia, kappa in zip(
            _BENDING,
            (section.inertia, section.inertia_y),
            (section.shear_factor, section.shear_factor_z),
            strict=True,
        ):
            shear = kappa * self.material.G * section.area * L / 4
            across = shear if self.shear_flexible else 3 * E * inertia / L
            k[:, rows, rows] = np.multiply.outer(E * inertia / L, [[1, -1], [-1, 1]])
            k[:, rows, rows] += across[:, None, None]
        return k

    @cached_property
    def _fibres(self) -> Floats:
        """Rows of y, z, dA and σᵣ/E. An elastic section has none."""
        if not self.material.yield_stress:
            return np.empty((0, 4))
        return self.section.fibres * [1, 1, 1, self.material.yield_stress / self.material.E]

    @cached_property
    def _B(self) -> Floats:
        """(n, points, strains, 6): from q to each section's (g, bz, by)."""
        B, a = np.zeros((len(self.xi), 3, 6)), np.column_stack([4 - 6 * self.xi, 2 - 6 * self.xi])
        B[:, 0, 0], B[:, 1, 1:3], B[:, 2, 4:] = 1, a, -a
        return np.asarray(B / self.lengths[:, None, None, None])

    def _sections(self, strains: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        return in_bending(strains, state, self._fibres, self.material._law)

    def initial_state(self) -> Floats:
        return np.zeros((len(self.lengths), len(self.xi), len(self._fibres), self._state_size))

    def respond(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        """f = ∫ Bᵀs dx and k = ∫ BᵀTB dx, where the sections have forces s and tangents T."""
        self._check(q, state)
        if not self.material.plastic:
            return times(self._elastic, q), self._elastic.copy(), state.copy()
        strains = times(self._B, q[:, None])
        s, T, trial = self._sections(np.concatenate(strains), state.reshape(-1, *state.shape[2:]))
        weighted = self._B.mT * np.outer(self.lengths, self.weights)[..., None, None]
        f = times(weighted, s.reshape(strains.shape)).sum(axis=1)
        k = (weighted @ T.reshape(*strains.shape, -1) @ self._B).sum(axis=1)
        f[:, 3], k[:, 3, 3] = self._elastic[:, 3, 3] * q[:, 3], self._elastic[:, 3, 3]
        return f, k, trial.reshape(state.shape)

    def _check(self, q: Floats, state: Floats) -> None:
        n = len(self.lengths)
        wanted = (n, 6), (n, len(self.xi), len(self._fibres), self._state_size)
        if (q.shape, state.shape) != wanted:
            raise self._misshapen(q, state, wanted)


class TimoshenkoInSpace(BernoulliInSpace):
    """As in the plane, a fibre sees √κ times each shear strain."""

    shear_flexible = True
    points_along = 1
    _state_size = 4

    @cached_property
    def _B(self) -> Floats:
        B = np.zeros((len(self.lengths), 1, 5, 6))
        B[:, :, :3] = super()._B
        B[..., 3, 1:3] = -(self.section.shear_factor**0.5) / 2
        B[..., 4, 4:] = self.section.shear_factor_z**0.5 / 2
        return B

    def _sections(self, strains: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        return in_shear(strains, state, self._fibres, self.material._law, self.material.G)


class ShallowArchInSpace(BernoulliInSpace):
    """With the terms of `twisting`. Once fibres can yield, its rate of twist is uniform."""

    order = 4

    def respond(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        if not self.second_order:
            return super().respond(q, state)
        self._check(q, state)
        E, section = self.material.E, self.section
        GJ = 0.0 if self.material.plastic else self.material.G * section.torsion_constant
        y, z = (E * it / GJ if GJ else 0.0 for it in (section.inertia_y, section.inertia))
        given, beta = twisting.strained(q, self.lengths, y, z)
        f, k, trial = super().respond(given, state)
        return *twisting.chained(q, beta, f, k, self.lengths, GJ), trial
