"""An elastic beam with plastic hinges of no length, wherever its forces reach the yield surface."""

import numpy as np

from corobeam.arrays import Floats
from corobeam.elements.loaded import Loaded, Span
from corobeam.elements.plastic_hinge.return_map import COLLAPSED, RETURNED, respond
from corobeam.elements.plastic_hinge.spans import Bow, Spans, spans
from corobeam.errors import Rejected
from corobeam.model.material import Material
from corobeam.model.shapes import CrossSection


class PlasticHinge(Loaded):
    """The shallow-arch beam, with q − qₚ for q.

    Its state is qₚ, the flow along r, and the part of θ̄ₚ that the hinge at each end has made.
    """

    order = 4
    points_along = 1
    plastic_hinges = True

    def __init__(
        self,
        lengths: Floats,
        section: CrossSection,
        material: Material,
        points_along: int | None = None,
    ) -> None:
        super().__init__(lengths, section, material, points_along)
        self._sets: tuple[Span, ...] = ()
        self.spans: Spans = spans(lengths, ())
        solids = [(it.width, it.depth, it.round) for it in section.solids]
        self.solids = np.array(solids, float).reshape(-1, 3)

    def carry(self, constant: Span, scaled: Span) -> None:
        self._sets = constant, scaled
        self.spans = spans(self.lengths, self._sets)

    def curve(self, bow: Bow) -> None:
        """Let the sections lie on a bow. This comes after `carry`."""
        self.spans = spans(self.lengths, self._sets, bow)

    def initial_state(self) -> Floats:
        return np.zeros((len(self.lengths), 6))

    def respond_loaded(
        self, q: Floats, state: Floats, levels: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        f, slopes, trial, _ = self._respond(q, state, levels)
        return f, slopes[..., :3].copy(), trial, slopes[..., 3:].transpose(2, 0, 1)

    def places(self, q: Floats, state: Floats, levels: Floats) -> Floats:
        """Φ/Mₚ and x/L (2, pieces, 2, 3): sagging and hogging, at each piece's ends and peak."""
        return self._respond(q, state, levels)[3]

    def _respond(
        self, q: Floats, state: Floats, levels: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        n, section = len(self.lengths), self.section
        if q.shape != (n, 3) or state.shape != (n, 6):
            raise self._misshapen(q, state, ((n, 3), (n, 6)))
        f, slopes, trial = np.empty((n, 3)), np.empty((n, 3, 5)), np.array(state, float)
        places = np.zeros((2, len(self.spans.xi), 2, 3))
        outcome = respond(
            f, slopes, trial, places.reshape(2, -1), np.ascontiguousarray(q, float), levels,
            self.lengths, *self.spans, self.solids, section.area, section.inertia,
            self.material._law, self.second_order,
        )  # fmt: skip
        if outcome == COLLAPSED:
            raise Rejected(
                "an element has collapsed between its own ends; give its member two elements, so "
                "that a node can follow it"
            )
        if outcome != RETURNED:
            raise Rejected("a hinge finds no way back to its yield surface")
        return f, slopes, trial, places
