"""The interface of a beam formulation, for the built-in ones and for plug-ins alike."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from corobeam.arrays import Floats, gauss_rule
from corobeam.errors import InputError
from corobeam.model.material import Material
from corobeam.model.shapes import CrossSection


class Formulation(ABC):
    """The response, in their own moving frames, of n elements with one section and material.

    The solver removes the rigid motion and adds the geometric stiffness. A formulation only maps
    the basic deformations q = (ū, θ̄₁, θ̄₂) to the basic forces f = (N, M₁, M₂).
    """

    #: Whether the element has shear strain. This selects the references that it is held to.
    shear_flexible: ClassVar[bool] = False
    #: Whether the element can yield. If not, a plastic model is refused.
    plastic: ClassVar[bool] = True
    #: Whether it yields only in hinges at its ends, at the section's plastic moment. If not, yield
    #: spreads through its fibres.
    plastic_hinges: ClassVar[bool] = False
    #: Whether an axial force lowers the moment at which it yields.
    axial_interaction: ClassVar[bool] = True
    #: The order of convergence that the element claims for elastic frames.
    order: ClassVar[int] = 2
    #: Gauss points along the element, unless the model sets `points_along`.
    points_along: ClassVar[int] = 2
    #: Whether the tangent is symmetric. If not, the solver factorises the whole of it, by LU.
    symmetric: ClassVar[bool] = True
    #: Whether it is for space frames. q then goes on with (twist, θ̄y₁, θ̄y₂), and f likewise.
    in_space: ClassVar[bool] = False
    #: The solver sets this to False for a first-order path. An element in space must then leave
    #: out its own second-order terms. One in the plane may, or else the solver cancels them.
    second_order = True

    def __init__(
        self,
        lengths: Floats,
        section: CrossSection,
        material: Material,
        points_along: int | None = None,
    ) -> None:
        self.lengths = lengths
        self.section = section
        self.material = material
        #: Gauss points ξ = x/L along the element, and weights that sum to 1.
        self.xi, self.weights = map(np.array, gauss_rule(points_along or self.points_along))

    def initial_state(self) -> Floats:
        """The state before any load: by default, that of `Material.respond` for every fibre."""
        section = self.section
        residual = section.fibres[:, 3] if self.in_space else section.residual_stresses
        fibres = self.material.initial_state(residual)
        return np.tile(fibres, (len(self.lengths), len(self.xi), 1, 1))

    @abstractmethod
    def respond(self, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        """Forces (n, 3), their tangent ∂f/∂q (n, 3, 3) and the trial state, for q of shape (n, 3).

        `state` is the last converged state and must not be changed. The solver commits the trial
        state once a step has converged.
        """

    def _misshapen(self, q: Floats, state: Floats, wanted: Sequence[tuple[int, ...]]) -> InputError:
        """For a built-in's `respond` to raise, since its kernel checks no bounds."""
        return InputError(
            f"{type(self).__name__}.respond: q and the state have the shapes {q.shape} and "
            f"{state.shape}; give {wanted[0]} and {wanted[1]}, as initial_state() does"
        )
