"""The force-based fibre element: every section is in equilibrium with the ends and the loads."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander

from corobeam.arrays import Floats
from corobeam.elements import force_based_kernel
from corobeam.elements.force_based_sections import lobatto, under_loads
from corobeam.elements.loaded import Loaded, Span
from corobeam.errors import InputError, Rejected
from corobeam.model.limits import MAX_FIBRES
from corobeam.model.material import Material
from corobeam.model.shapes import CrossSection
from corobeam.structure.loading import LineLoads, PointLoads

# With a tangent modulus below this share of E, the plastic moment is what decides a collapse.
_HARDLY_HARDENS = 1e-3
# Each load on an element adds sections, and acts on all of them: memory grows as the square.
_MOST_LOADS = 1000


class ForceBased(Loaded):
    """Its sections are Gauss–Lobatto points, so a hinge forms at a node or under a load."""

    order = 4
    points_along = 7

    def __init__(
        self,
        lengths: Floats,
        section: CrossSection,
        material: Material,
        points_along: int | None = None,
    ) -> None:
        if material.plastic and (material.tangent_modulus or 0) < _HARDLY_HARDENS * material.E:
            section = replace(section, halved=True)
        super().__init__(lengths, section, material)
        # Two points would not integrate the elastic flexibility.
        self._rule = lobatto(max(points_along or self.points_along, 3))
        self.xi, self.weights = self._rule.xi, self._rule.weights
        self._counts = np.full(len(lengths), len(self.xi))
        self._loads = np.zeros((len(lengths), len(self.xi), 2, 2))
        #: w₀ at each section, where the elements are bowed. It is set before they respond.
        self.offsets: Floats | float = 0.0

    def carry(self, constant: Span, scaled: Span) -> None:
        """Each element gets sections of its own. Rows are filled up with ones of no weight."""
        found = [self._rule] * len(self.lengths)
        loads = np.bincount(np.concatenate([it.piece for it in (*constant, *scaled)]), minlength=1)
        if loads.max() > _MOST_LOADS:
            raise InputError(
                f"loads: {loads.max():,} act on one force-based element, and the limit is "
                f"{_MOST_LOADS:,}; use fewer loads, or more elements"
            )
        for e in np.flatnonzero(loads).tolist():
            sets = [_on(e, *it) for it in (constant, scaled)]
            found[e] = under_loads(self._rule, sets, self.lengths[e], self.section.depth)
        self._counts = np.array([len(it.xi) for it in found])
        self.check_size([self])
        used = np.arange(self._counts.max()) < self._counts[:, None]
        self.xi, self.weights = np.ones(used.shape), np.zeros(used.shape)
        self._loads = np.zeros((*used.shape, 2, 2))
        self.xi[used], self.weights[used], self._loads[used] = map(
            np.concatenate, zip(*found, strict=True)
        )

    @staticmethod
    def check_size(blocks: "list[ForceBased]") -> None:
        """The model's own count cannot know how many sections the loads add."""
        count = sum(len(it._counts) * it._counts.max() * len(it._fibres) for it in blocks)
        if count > MAX_FIBRES:
            raise InputError(
                f"loads: force-based elements need {count:,} Gauss points under them, and the "
                f"limit is {MAX_FIBRES:,}; use fewer loads, points or elements"
            )

    def initial_state(self) -> Floats:
        return np.zeros((*self._loads.shape[:2], len(self._fibres), 2))

    def respond_loaded(
        self, q: Floats, state: Floats, levels: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        of_q, of_state = (len(self.lengths), 3), (*self._loads.shape[:2], len(self._fibres), 2)
        if q.shape != of_q or state.shape != of_state:
            raise self._misshapen(q, state, (of_q, of_state))
        f, k, slopes = np.empty(of_q), np.empty((*of_q, 3)), np.empty((2, *of_q))
        trial = np.array(state, float, order="C")
        if not force_based_kernel.respond(f, k, slopes, trial, q, state, levels, *self._constants):
            raise Rejected(
                "an element collapses or buckles between its ends (with more elements, nodes could "
                "follow that), and so its sections find no equilibrium"
            )
        return f, k, trial, slopes

    @cached_property
    def _radius(self) -> float:
        return float(np.sqrt(self.section.inertia / self.section.area))

    @cached_property
    def _fibres(self) -> Floats:
        """Rows of y/ρ, dA/A and σᵣ/E. An elastic section needs none."""
        section, material = self.section, self.material
        if not material.yield_stress:
            return np.empty((0, 3))
        (y, dA), strain = section.layers, material.yield_stress / material.E
        return np.column_stack(
            [y / self._radius, dA / section.area, section.residual_stresses * strain]
        )

    @cached_property
    def _constants(self) -> tuple[Any, ...]:
        """The kernel's arguments after the levels."""
        arms = np.array([1, self._radius, self._radius])
        per_q, per_f = arms / self.lengths[:, None], arms * self.material.E * self.section.area
        weights = np.broadcast_to(self.weights, self._loads.shape[:2]).copy()
        mean = np.sum(weights[..., None] * self._loads[..., 0], axis=1)
        b, loads = self._b(), (self._loads - mean[:, None, :, None] * [1, 0]) / per_f[:2]
        along = self._counts, weights, b, loads, _elastic(weights, b, loads)
        E, stress, Hi, Hk = self.material._law
        return per_q, per_f, mean, *along, self._fibres, (1.0, stress / E, Hi / E, Hk / E)

    def _b(self) -> Floats:
        """Φⱼ integrates the orthonormal Legendre polynomial j, for each inner point of the rule."""
        xi = np.broadcast_to(self.xi, self._loads.shape[:2])
        j = 1 + np.arange(len(self._rule.xi) - 2 if self.second_order else 0)
        P = legvander(2 * xi - 1, len(j) + 1)
        deflections = (P[..., j + 1] - P[..., j - 1]) / (2 * np.sqrt(2 * j + 1))
        w0 = np.broadcast_to(self.offsets / self._radius, xi.shape)
        return np.dstack([-w0, 1 - xi, -xi, deflections]).copy()


def _elastic(weights: Floats, b: Floats, loads: Floats) -> Floats:
    """∫ BᵀB dξ, and the right-hand sides for a residual, for q and for the levels."""
    count, _, size = b.shape
    weighted = (weights[..., None] * b).mT
    matrix, of_levels = weighted @ b, -weighted @ loads[..., 1]  # The loads' n has no mean.
    matrix[:, 0, 0] += 1
    return np.dstack([matrix, np.tile(np.eye(size, 4, 1), (count, 1, 1)), of_levels]).copy()


def _on(element: int, points: PointLoads, lines: LineLoads) -> Span:
    at, along = points.piece == element, (lines.piece == element) & (np.diff(lines.span)[:, 0] > 0)
    return (
        PointLoads(points.piece[at], points.at[at], points.forces[at]),
        LineLoads(lines.piece[along], lines.span[along], lines.q[along]),
    )
