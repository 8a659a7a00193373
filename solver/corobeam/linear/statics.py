"""The stiffness method on whole members. Each is exact, so none is subdivided."""

from dataclasses import dataclass

import numpy as np

from corobeam.arrays import Floats
from corobeam.linear import stability
from corobeam.linear.stiffness import Stiffness
from corobeam.structure.loading import Loading
from corobeam.structure.magnitude import bounded, within_range
from corobeam.structure.prismatic import times

_MOST_REFINEMENTS = 30
# The share of a delicate frame's displacements or forces that round-off may decide.
_MOST_BLUR = 1e-3


@dataclass(frozen=True)
class Equilibrium:
    displacements: Floats  # (nodes, freedoms), in support axes
    unbalanced: Floats  # member forces less the loads, likewise
    end_displacements: Floats  # (members, 2, freedoms): the members' own, in their axes
    end_forces: Floats  # what the nodes exert, likewise
    if_taut: Floats  # each member's mean N, or what it would be if the member were not slack
    slack: Floats  # the stretch of each that causes no force
    noise: float  # the force below which round-off may be all there is


class Statics(Stiffness):
    @within_range()
    def solve(self, loading: Loading) -> Equilibrium:
        basic, frame = self.basic, self.frame
        held = basic.held(loading)
        loads = loading.nodal.ravel()
        if held.shares.any():
            loads = loads + self.gather(basic.in_support_axes(held.shares))
        settlement = loading.settlement.ravel()
        restraint = self._forces(settlement)
        u, f, unbalanced = self._refine(settlement, held.f + restraint, loads)

        end_forces = basic.end_forces(f, held.shares)
        largest = self._largest(end_forces)
        noise = max(1e-11 * largest, 1e-14 * self._largest(times(basic.local_B.mT, restraint)))
        if loading.strains.any() or self.one_way:
            noise = max(noise, self._locked_in(u))
            if largest < noise and not loads.any():  # The frame is free to take its new shape.
                f, end_forces, unbalanced = 0 * f, 0 * end_forces, 0 * unbalanced
        if self.delicate:
            self._refuse_blurred(u, f, largest if loads.any() else np.inf)
        if self.spinning.any():
            loads = loads - self._on_nodes(held.f)
        self._refuse_unresisted(unbalanced, loads, noise * frame.size)
        by_end, nodes = (len(frame.ends), 2, -1), basic.in_own_axes(u[self.dofs])
        if_taut, slack = basic.if_taut(nodes, f, held)
        return Equilibrium(
            bounded(u).reshape(frame.fixed.shape),
            bounded(unbalanced).reshape(frame.fixed.shape),
            basic.own_ends(nodes, f, held, slack).reshape(by_end),
            bounded(end_forces).reshape(by_end),
            if_taut,
            slack,
            noise,
        )

    def _largest(self, end_forces: Floats) -> float:
        lever = np.tile(np.where(self.frame.freedoms >= 3, self.frame.size, 1.0), 2)
        return float(np.abs(end_forces / lever).max())

    def _locked_in(self, u: Floats) -> float:
        """The force that round-off in u can leave, as misfits of that size would."""
        basic, zero = self.basic, np.zeros_like(u)
        q = 3e-14 * times(np.abs(basic.B), np.abs(u[self.dofs]))
        f = times(basic.k, q * np.random.default_rng(0).standard_normal(q.shape))
        left = np.abs(self._refine(zero, f, zero)[1]) + 1e-12 * np.abs(f)
        return self._largest(times(np.abs(basic.local_B.mT), left))

    def _refuse_blurred(self, u: Floats, f: Floats, largest: float) -> None:
        """The last digits of u lock forces in, and those of the forces move the softest mode."""
        carried = self.gather(times(np.abs(self.basic.B.mT), np.abs(f))) * (self._scale > 0)
        drift = self._solve(1e-16 * carried * np.random.default_rng(0).standard_normal(len(u)))
        # Where nothing moves, compare with what the same forces would do to each member alone.
        moves = np.abs(self._weights * u) + carried / np.where(self._scale, self._weights, 1.0)
        if np.abs(self._weights * drift).max() > _MOST_BLUR * moves.max():
            raise stability.ill_conditioned(self.frame, drift)
        if self._locked_in(u) / 100 > _MOST_BLUR * largest:  # It has a margin of about 100.
            raise stability.ill_conditioned(self.frame, u)

    def refuse_idle_moments(self, loading: Loading) -> None:
        """Refuse a moment on a plane frame's joint that nothing stiffens, without solving."""
        stability.refuse_unresisted(self.frame, loading.nodal.ravel() * self.idle)

    def _refuse_unresisted(self, unbalanced: Floats, loads: Floats, noise: float) -> None:
        excess = self.idle & (np.abs(unbalanced) > noise)
        # With no couple on a spinning joint, all that is left on it is a trace of its spring.
        if (couple := np.abs(loads * self.spinning).max()) > noise:
            excess |= self.spinning & (np.abs(unbalanced) > 1e-8 * couple + noise)
        stability.refuse_unresisted(self.frame, unbalanced * excess)

    def _refine(self, u: Floats, f: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
        """Correct u and the basic forces until they balance the loads, and give what is left.

        This wins back the digits that assembling K has lost. The forces add up the corrections:
        in a nearly rigid member, they are finer than the last digit of u.
        """
        unbalanced = self._on_nodes(f) - loads
        before = np.inf
        for passes in range(_MOST_REFINEMENTS):
            correction = self._solve(np.where(self.held, 0, -unbalanced - self._springs * u))
            u, f = u + correction, f + self._forces(correction)
            unbalanced = self._on_nodes(f) - loads
            change = float(np.abs(self._weights * correction).max())
            size = np.abs(self._weights * u).max()
            if passes and (change <= 1e-14 * size or change > 0.7 * before):
                break
            before = change
        return u, f, unbalanced
