"""The force-based fibre element: every section is in equilibrium with the ends and the loads."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import legvander

from corobeam.arrays import Floats, Integers
from corobeam.elements import force_based_kernel
from corobeam.elements.force_based_sections import lobatto, under_loads
from corobeam.elements.loaded import Loaded, Span
from corobeam.elements.plasticity import Law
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
        if q.shape != of_q or state.shape != of_state:  # A kernel checks no bounds.
            raise InputError(
                f"{type(self).__name__}.respond: q and the state have the shapes {q.shape} and "
                f"{state.shape}; give {of_q} and {of_state}, as initial_state() does"
            )
        (per_q, per_answer, mean), constants = self._units, self._constants
        answers, trial = np.empty((len(q), 3, 6)), np.zeros(of_state)
        if not force_based_kernel.respond(answers, trial, q * per_q, state, levels, *constants):
            raise Rejected(
                "an element collapses or buckles between its ends (with more elements, nodes could "
                "follow that), and so its sections find no equilibrium"
            )
        answers *= per_answer
        answers[:, 0, 0] -= mean @ levels
        answers[:, 0, 4:] -= mean
        f, k, slopes = answers[..., 0], answers[..., 1:4], answers[..., 4:]
        return f.copy(), k.copy(), trial, slopes.transpose(2, 0, 1)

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
    def _units(self) -> tuple[Floats, Floats, Floats]:
        """Factors on q and on the kernel's answers, and the mean axial force of each set."""
        arms = np.array([1, self._radius, self._radius])
        mean = np.sum(self.weights[..., None] * self._loads[..., 0], axis=1)
        per_q, per_f = arms / self.lengths[:, None], arms * self.material.E * self.section.area
        columns = np.pad(per_q, ((0, 0), (1, 2)), constant_values=1)
        return per_q, per_f[:, None] * columns[:, None], mean

    @cached_property
    def _constants(self) -> tuple[Floats, Integers, Floats, Floats, Floats, Floats, Law]:
        """The kernel's N is the mean axial force, since that is what acts on the deflection."""
        (_, per_answer, mean), count = self._units, len(self._rule.xi)
        loads = (self._loads - mean[:, None, :, None] * [1, 0]) / per_answer[0, :2, 0]
        xi, weights = (
            np.broadcast_to(it, loads.shape[:2]).copy() for it in (self.xi, self.weights)
        )
        # Φⱼ integrates the orthonormal Legendre polynomial j. There is one for each inner section.
        j = 1 + np.arange(count - 2 if self.second_order else 0)
        P = legvander(2 * xi - 1, len(j) + 1)
        deflections = (P[..., j + 1] - P[..., j - 1]) / (2 * np.sqrt(2 * j + 1))
        b = np.dstack([0 * xi - self.offsets / self._radius, 1 - xi, -xi, deflections])
        E, stress, Hi, Hk = self.material._law
        law, slenderness = (1.0, stress / E, Hi / E, Hk / E), self.lengths / self._radius
        return slenderness, self._counts, weights, np.ascontiguousarray(b), loads, self._fibres, law


def _on(element: int, points: PointLoads, lines: LineLoads) -> Span:
    at, along = points.piece == element, (lines.piece == element) & (np.diff(lines.span)[:, 0] > 0)
    return (
        PointLoads(points.piece[at], points.at[at], points.forces[at]),
        LineLoads(lines.piece[along], lines.span[along], lines.q[along]),
    )
