"""The stiffness method on whole members. Each is exact, so none is subdivided.

A solution must prove itself: one that round-off may have decided is refused as ill-conditioned.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from corobeam.arrays import Floats
from corobeam.linear import stability
from corobeam.linear.doubt import MOST_BLUR, NOISE, Doubt, levers, sizes
from corobeam.linear.stiffness import Stiffness
from corobeam.structure.loading import Loading
from corobeam.structure.magnitude import bounded, within_range
from corobeam.structure.prismatic import times

_MOST_REFINEMENTS = 30
# The round-off of a deformation, as a share of the terms that it sums. It is a few times too large.
_MISFIT = 1e-16
# The noise is this many times the force that such misfits lock in.
_MARGIN = 300


@dataclass(frozen=True)
class Equilibrium:
    displacements: Floats  # (nodes, freedoms), in support axes
    unbalanced: Floats  # member forces less the loads, likewise
    end_displacements: Floats  # (members, 2, freedoms): the members' own, in their axes
    end_forces: Floats  # what the nodes exert, likewise
    if_taut: Floats  # each member's mean N, or what it would be if the member were not slack
    slack: Floats  # the stretch of each that causes no force
    noise: float  # the force below which round-off may be all there is


class _Refined(NamedTuple):
    u: Floats
    f: Floats
    unbalanced: Floats
    correction: Floats  # the last one
    travel: Floats  # the sizes of all that was added up to make u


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
        refined = self._refine(settlement, held.f + restraint, loads, depth=1e-45)
        u, f, unbalanced = refined[:3]

        end_forces = basic.end_forces(f, held.shares)
        members = sizes(frame, end_forces, 2)
        noise = max(NOISE * members.max(), 1e-14 * self._sizes(restraint).max())
        residual = sizes(frame, self._residual(u, unbalanced))
        applied = sizes(frame, loads * ~self.held)
        doubt = Doubt(frame, members, applied, residual)
        blurred = self._drift(refined)
        strained = loading.strains.any() or self.one_way
        # No member locks in more than it would with its ends held, which takes no solving to find.
        at_most = sizes(frame, 30 * _MISFIT * self._diagonal * refined.travel)
        if strained or self.delicate or not doubt.is_small(at_most):
            locked_in = self._locked_in(refined.travel)
            if strained:
                unseen = locked_in + 1e-12 * self._if_held(refined.travel)
                noise = max(noise, _MARGIN * unseen.max())
            if not applied.any() and self._free(members, locked_in, refined.travel):
                f, end_forces, unbalanced = 0 * f, 0 * end_forces, 0 - loads
            elif (unsure := doubt.nodes(locked_in, sizes(frame, self._terms(f)))).any():
                blurred = u * unsure.repeat(len(frame.freedoms))
        if self.spinning.any():
            loads = loads - self._on_nodes(held.f)
        self._refuse_unresisted(unbalanced, loads, noise * frame.size)
        if blurred is not None:
            raise stability.ill_conditioned(frame, blurred)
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

    def _sizes(self, f: Floats) -> Floats:
        return sizes(self.frame, times(self.basic.local_B.mT, f), 2)

    def _terms(self, f: Floats) -> Floats:
        """The sizes of all that is added up to make the force on each free freedom."""
        return self.gather(times(np.abs(self.basic.B.mT), np.abs(f))) * (self._scale > 0)

    def _residual(self, u: Floats, unbalanced: Floats) -> Floats:
        """What is out of balance. That on a spinning joint is for `_refuse_unresisted` to judge."""
        return np.where(self.held | self.spinning, 0.0, unbalanced + self._springs * u)

    def _misfits(self, travel: Floats) -> Floats:
        return _MISFIT * times(np.abs(self.basic.B), travel[self.dofs])

    def _if_held(self, travel: Floats) -> Floats:
        """The force that round-off's misfits would cause in each member, with its nodes held."""
        return self._sizes(times(np.abs(self.basic.k), self._misfits(travel)))

    def _free(self, members: Floats, locked_in: Floats, travel: Floats) -> bool:
        """Whether the frame is free to take its new shape, so that every force is round-off."""
        lever = levers(self.frame, len(self.frame.fixed))
        if_held = self._if_held((travel * lever).max() / lever)
        return bool(np.all(members <= _MARGIN * locked_in.clip(1e-12 * if_held, 1e3 * if_held)))

    def _locked_in(self, travel: Floats) -> Floats:
        """The force that round-off can leave in each member, as misfits of its size would."""
        basic, zero, q = self.basic, np.zeros_like(travel), self._misfits(travel)
        # One random set of misfits may happen to fit.
        draws = np.random.default_rng(0).standard_normal((2, *q.shape))
        left = [self._refine(zero, times(basic.k, q * it), zero, depth=1e-16).f for it in draws]
        return np.asarray(np.maximum(*map(self._sizes, left)))

    def _drift(self, refined: _Refined) -> Floats | None:
        """How the frame may yet move, if refinement stalled or the forces' last digits move it."""
        u, f, _, correction, _ = refined
        weights = self._weights
        settled = np.abs(weights * correction).max() <= 1e-10 * np.abs(weights * u).max()
        if settled and not self.delicate:
            return None
        carried = self._terms(f)
        random = np.random.default_rng(0).standard_normal(len(u))
        drifts = [10 * correction, self._solve(1e-16 * carried * random)]
        # Where nothing moves, compare with what the same forces would do to each member alone.
        moves = np.abs(weights * u) + carried / np.where(self._scale, weights, 1.0)
        most = MOST_BLUR * moves.max()
        return next((it for it in drifts if np.abs(weights * it).max() > most), None)

    def refuse_idle_moments(self, loading: Loading) -> None:
        """Refuse a moment on a plane frame's joint that nothing stiffens, without solving."""
        stability.refuse_unresisted(self.frame, loading.nodal.ravel() * self.idle)

    def _refuse_unresisted(self, unbalanced: Floats, loads: Floats, noise: float) -> None:
        excess = self.idle & (np.abs(unbalanced) > noise)
        # With no couple on a spinning joint, all that is left on it is a trace of its spring.
        if (couple := np.abs(loads * self.spinning).max()) > noise:
            excess |= self.spinning & (np.abs(unbalanced) > 1e-8 * couple + noise)
        stability.refuse_unresisted(self.frame, unbalanced * excess)

    def _refine(self, u: Floats, f: Floats, loads: Floats, depth: float) -> _Refined:
        """Correct u and the basic forces until they balance the loads, and give what is left.

        This wins back the digits that assembling K has lost. The forces add up the corrections:
        in a nearly rigid member, they are finer than the last digit of u. So both must settle.
        Where the forces die away, it is enough that a share `depth` of the imbalance is left.
        """
        unbalanced, travel = self._on_nodes(f) - loads, np.abs(u)
        lever = levers(self.frame, len(self.frame.fixed))
        enough = ((depth * np.abs(unbalanced) + 1e-13 * np.abs(loads)) / lever * ~self.held).max()
        change = left = np.inf
        for passes in range(_MOST_REFINEMENTS):
            correction = self._solve(np.where(self.held, 0, -unbalanced - self._springs * u))
            u, f, travel = u + correction, f + self._forces(correction), travel + np.abs(correction)
            unbalanced = self._on_nodes(f) - loads
            last_change, change = change, np.abs(self._weights * correction).max()
            last_left, left = left, np.abs(self._residual(u, unbalanced) / lever).max()
            moving = 1e-14 * np.abs(self._weights * u).max() < change <= 0.7 * last_change
            if passes and not moving and not enough < left <= 0.7 * last_left:
                break
        return _Refined(u, f, unbalanced, correction, travel)
