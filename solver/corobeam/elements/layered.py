"""What the built-in beams share: fibres where the material yields, and EA and EI where not."""

from functools import cached_property
from typing import ClassVar

import numpy as np

from corobeam.arrays import Floats
from corobeam.elements.formulation import Formulation
from corobeam.elements.plasticity import Law


class Layered(Formulation):
    _state_size: ClassVar[int] = 2

    @cached_property
    def _constants(self) -> tuple[Floats, Floats, Floats, Floats, Law, float, float]:
        """Lengths, the fibres' y, dA, σᵣ/E and law, and the EA and EI that have no fibres."""
        section, material = self.section, self.material
        if material.yield_stress:
            residual = section.residual_stresses * material.yield_stress / material.E
            return self.lengths, *section.layers, residual, material._law, 0.0, 0.0
        EA, EI = material.E * section.area, material.E * section.inertia
        return self.lengths, np.empty(0), np.empty(0), np.empty(0), material._law, EA, EI

    @cached_property
    def _shapes(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Those of q and of the state."""
        n = len(self.lengths)
        return (n, 3), (n, len(self.xi), len(self._constants[1]), self._state_size)

    def initial_state(self) -> Floats:
        return np.zeros(self._shapes[1])

    def _blank(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        """f, k and the trial state for a kernel to fill, which is faster than returning them."""
        of_q, of_state = self._shapes
        if q.shape != of_q or state.shape != of_state:
            raise self._misshapen(q, state, self._shapes)
        return np.empty(of_q), np.empty((len(q), 3, 3)), np.empty(of_state)
