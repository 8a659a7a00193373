"""What the elements exert at a state: each formulation, inside all that the solver wraps it in.

    u  →  joints  →  co-rotation  →  stress-free shape  →  formulation

Forces come back the same way. A layer that a model does not use is passed over.
"""

from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np

from corobeam.arrays import Floats
from corobeam.elements import corotation, corotation_in_space
from corobeam.path.allowance import count_response
from corobeam.path.blocks import Blocks, History
from corobeam.path.unstressed import Unstressed
from corobeam.structure.mesh import Mesh
from corobeam.structure.mesh_loads import MeshLoads
from corobeam.structure.prismatic import times

#: The forces on the elements' ends; those on their links, their tangent, and their rate with λ if
#: they have one; and the trial history.
Exerted = tuple[Floats, Floats, Floats, Floats | None, History]


class Response:
    def __init__(self, mesh: Mesh, blocks: Blocks, constant: MeshLoads, scaled: MeshLoads) -> None:
        self._mesh, self._blocks, self._constant, self._scaled = mesh, blocks, constant, scaled
        sets = constant, scaled
        wrapper = corotation_in_space if mesh.frame.model.in_space else corotation
        self._deformations = cast(Callable[..., Floats], wrapper.basic_deformations)
        self._end_forces = cast(Callable[..., tuple[Floats, Floats]], wrapper.end_forces)
        strained = any(it.unstressed.any() for it in sets)
        curved = mesh.curved.any() or not mesh.turns
        self._shape = Unstressed(mesh, blocks.bowing, blocks.bowed) if strained or curved else None
        loaded = any(it.pairs.any() or it.following for it in sets)
        self._plain = not (self._shape or loaded or mesh.clock or mesh.joints.any)

    def deformations(self, u: Floats) -> Floats:
        return self._of_placed(self._mesh.joints.place(u, self._mesh.turns))

    def _of_placed(self, x: Floats) -> Floats:
        mesh = self._mesh
        if mesh.turns:
            return self._deformations(x, mesh.carriers, mesh.geometry)
        return times(mesh.basic.B, x[mesh.dofs])

    def trial(self, u: Floats, history: History) -> History:
        """The elements' trial history alone."""
        count_response()
        q = self.deformations(u)
        return self._blocks.respond(q, history)[2] if self._plain else self._basic(u, q, history)[2]

    def at(self, u: Floats, load_factor: float, history: History) -> Exerted:
        count_response()
        dofs, geometry = self._mesh.carriers, self._mesh.geometry
        if not self._plain:
            return self._in_layers(u, load_factor, history)
        f, k, trial = self._blocks.respond(self._deformations(u, dofs, geometry), history)
        F, K = self._end_forces(u, dofs, geometry, f, k)
        return F, F, K, None, trial

    def felt(self, u: Floats) -> tuple[Floats, Floats]:
        """The deformations that the formulations are given, and the levels of their loads."""
        count_response()
        q, (levels, q0) = self.deformations(u), self._applied(u)
        return self._shape.strained(q, q0) if self._shape else q, levels

    def _applied(self, u: Floats) -> tuple[Floats, Floats]:
        """The levels of the two sets of loads, and their q₀."""
        constant, scaled = self._constant, self._scaled
        runs = self._mesh.clock and scaled.settlement[-1]
        level = u[-1] / scaled.settlement[-1] if runs else 0.0
        levels = constant.which + level * scaled.which
        return levels, constant.unstressed + level * scaled.unstressed

    def _basic(self, u: Floats, q: Floats, history: History) -> tuple[Floats, Floats, History]:
        """f over its rate with λ (2, elements, 3), k, and the trial history."""
        scaled, (levels, q0) = self._scaled, self._applied(u)

        def respond(strained: Floats) -> tuple[Floats, Floats, History]:
            return self._blocks.respond_loaded(strained, history, levels, scaled.which)

        if not self._shape:
            return respond(q)
        return self._shape.around(respond, q, q0, scaled.unstressed)

    def _in_layers(self, u: Floats, load_factor: float, history: History) -> Exerted:
        """f and F hold the forces over their rates, so each set of loads has two factors."""
        mesh, x = self._mesh, self._mesh.joints.place(u, self._mesh.turns)
        factors = np.array([[1.0, 0.0], [load_factor, 1.0]])[..., None, None]
        sets = list(zip(factors, (self._constant, self._scaled), strict=True))
        followers = [(factor, it.following) for factor, it in sets if it.following]

        f, k, trial = self._basic(u, self._of_placed(x), history)
        f = f + sum(factor * it.pairs for factor, it in sets)
        if mesh.turns:
            exerted = partial(self._end_forces, x, mesh.carriers, mesh.geometry)
            force, K = exerted(f[0], k)
            F = np.array([force, exerted(f[1], k)[0] if f[1].any() else np.zeros(force.shape)])
        else:
            F, K = times(mesh.basic.B.mT, f), mesh.basic.B.mT @ k @ mesh.basic.B
        for factor, following in followers:
            P, tangent = following.on_elements(x)
            F, K = F - factor * P, K - factor[0] * tangent
        on_ends = F[0]
        if mesh.joints.any:
            F = F - sum(factor * it.on_elements for factor, it in sets)
            applied = sum(factor * mesh.by_point(it.dead) for factor, it in sets)
            F, K = mesh.joints.carry(u, F, K, mesh.turns, np.asarray(applied))
        for factor, following in followers:
            P, tangent = following.on_links(u)
            F, K = F - factor * P, K - factor[0] * tangent
        return on_ends, np.ascontiguousarray(F[0]), np.ascontiguousarray(K), F[1], trial
