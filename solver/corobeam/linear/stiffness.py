"""A frame's stiffness on whole members, factorised, and whether it can be solved."""

from contextlib import suppress
from functools import partial
from itertools import chain

import numpy as np

from corobeam.arrays import Floats
from corobeam.errors import IllConditioned, InputError
from corobeam.linear import stability
from corobeam.linear.condensed import Condensed
from corobeam.linear.conditioning import conjugate_gradients, left_over
from corobeam.linear.released_axes import ReleasedAxes
from corobeam.structure.frame import Frame
from corobeam.structure.magnitude import bounded, within_range
from corobeam.structure.prismatic import times
from corobeam.structure.sparse import Factor, Pattern, Solver, needs_panels, sums

# Shares of the diagonal that are added to it, so that a mechanism can be factorised and then found.
# Its round-off can cancel one of them exactly.
_SHIFTS = (2e-15, 6e-15, 6e-14, 2e-12)
# A large frame's member matrices are made this many at a time, and are never all in memory.
_BATCH = 1000


class Stiffness:
    """It raises its `fault`, if it has one, unless it may be `slack`.

    `kept` is the share of its stiffness that each member keeps: 0 for a bar that is slack.
    """

    @within_range()
    def __init__(self, frame: Frame, slack: bool = False, kept: Floats | None = None) -> None:
        self.frame, count = frame, len(frame.freedoms)
        self.basic = Condensed(frame, kept)
        self.slack_bars = self.basic.kept < 1
        self.one_way = bool(frame.senses.any())
        self.dofs = (
            np.arange(frame.fixed.size)
            .reshape(-1, count)
            .take(frame.ends, axis=0)
            .reshape(-1, 2 * count)
        )
        self._springs = frame.springs.ravel()
        kB = self.basic.k @ self.basic.B
        diagonal = self.gather(bounded(np.einsum("mai,mai->mi", self.basic.B, kB)))
        self._diagonal = diagonal
        unstiffened = stability.unstiffened(frame, diagonal)
        self._released = ReleasedAxes(frame)
        joints = stability.joint_rotations(frame) | self._released.whole
        #: Rotations that are held at zero, since nothing stiffens them.
        self.idle = joints & unstiffened
        self.held = frame.fixed.ravel() | self.idle
        spinning = joints & ~unstiffened
        #: Rotations that only torsion holds, or that are free about an oblique axis.
        self.spinning = spinning | self._released.partly
        self._scale = np.where(self.held | joints, 0.0, diagonal + self._springs)
        self._weights = np.sqrt(self._scale)
        #: Whether its softest mode is lost in the round-off of the assembled stiffness.
        self.delicate = False
        #: How the frame moves, and what to raise, if it is a mechanism or too ill-conditioned.
        self.motion: Floats | None
        self.fault: InputError | None = None
        if (loose := unstiffened & ~self.held).any():
            self.motion = loose.astype(float)
        else:
            bounded(1 / self._scale[self._scale > 0])
            self._steadying = stability.steadying_springs(frame, diagonal, spinning)
            self._oblique = self._released.springs(diagonal)
            self._solve = self._factorise(kB)
            self.motion = self._unsettled()
        if self.motion is not None:
            free = loose.any() or self._unstrained(self.motion)
            self.fault = (stability.mechanism if free else stability.ill_conditioned)(
                frame, self.motion
            )
            if not slack:
                raise self.fault

    def gather(self, on_ends: Floats) -> Floats:
        return sums(self.dofs, on_ends, self._springs.size)

    def _forces(self, u: Floats) -> Floats:
        """The basic forces, from deformations in which a rigid motion has cancelled."""
        return times(self.basic.k, times(self.basic.B, u[self.dofs]))

    def _on_nodes(self, f: Floats) -> Floats:
        return self.gather(times(self.basic.B.mT, f))

    def _factorise(self, kB: Floats) -> Solver:
        diagonal = self._springs + self.held + self._steadying
        for shift in _SHIFTS[:-1]:
            with suppress(IllConditioned):
                return self._solver(kB, diagonal + shift * self._scale)
        return self._solver(kB, diagonal + _SHIFTS[-1] * self._scale)

    def _solver(self, kB: Floats, diagonal: Floats) -> Solver:
        """Of the diagonal, the springs about oblique axes, and each member's BᵀkB."""
        ends, count, B, held = self.frame.ends, len(self.frame.freedoms), self.basic.B, self.held
        if needs_panels(ends, count):
            from corobeam.structure.panel_factor import ElementFactor
            from corobeam.structure.panels import Panels

            panels = Panels(np.where(held, -1, np.arange(len(held)) // count), ends)
            parts = (slice(it, it + _BATCH) for it in range(0, len(ends), _BATCH))
            members = ((self.dofs[it], B[it].mT @ kB[it]) for it in parts)
            return ElementFactor(panels, diagonal, chain(members, self._oblique)).solve
        upper = Pattern(self.dofs, held).matrix(B.mT @ kB, diagonal)
        for dofs, springs in self._oblique:
            upper = (upper + Pattern(dofs, held).matrix(springs, 0 * diagonal)).tocsc()
        return Factor(upper).solve

    def _unsettled(self) -> Floats | None:
        """What stays of a random displacement. A delicate frame gets its slower solver here."""

        def resisting(u: Floats) -> Floats:
            return np.where(self.held, 0.0, self._on_nodes(self._forces(u)) + self._springs * u)

        def steadied(u: Floats) -> Floats:
            oblique = sum(sums(dofs, times(k, u[dofs]), len(u)) for dofs, k in self._oblique)
            return resisting(u) + self._steadying * u + oblique * ~self.held

        def correction(u: Floats) -> Floats:
            return self._solve(resisting(u))

        def size(u: Floats) -> float:
            return float(np.linalg.norm(self._weights * self._released.without(u)))

        random = np.random.default_rng(0).standard_normal(len(self.held))
        start = self._released.without(random / np.where(self._scale, self._weights, np.inf))
        left = left_over(start, correction, size, self._unstrained)
        if left is None or self._unstrained(left):
            return left
        self.delicate = True
        self._solve = partial(conjugate_gradients, steadied, self._solve, self._weights)
        return left_over(left, correction, size, self._unstrained)

    def _unstrained(self, u: Floats) -> bool:
        matters = self._released.without(u) * (self._scale > 0)
        return stability.unstrained(self.frame, self.basic, u[self.dofs], matters)
