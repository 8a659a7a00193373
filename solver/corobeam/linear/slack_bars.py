"""Finding which of the bars that act only in tension, or only in compression, are slack.

The frame's energy is convex, so Newton's method with an exact line search ends. On the way it may
meet a false mechanism, as when gravity compresses both of two crossed braces. So a slack bar keeps
a share of its stiffness, which falls until the same bars can be removed and the signs still hold.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.errors import IllConditioned, InputError, MechanismError
from corobeam.linear import stability
from corobeam.linear.statics import Equilibrium, Statics
from corobeam.remarks.wording import listed
from corobeam.structure.frame import Frame
from corobeam.structure.loading import Loading
from corobeam.structure.prismatic import times

_SHARES = 1e-3 ** np.arange(1, 9)
# Newton's method takes a few steps for each share. Only round-off could make it take this many.
_MOST_STEPS = 200


class _Trial(NamedTuple):
    """Forces are positive in the sense in which each bar acts, and zero for other members."""

    statics: Statics
    state: Equilibrium
    pull: Floats  # the mean force that each bar would have if it were taut
    noise: Floats

    @property
    def wrong(self) -> Flags:
        return np.where(self.statics.slack_bars, self.pull, -self.pull) > self.noise


class SlackBars:
    """A frame, which must be stable while all its bars are taut."""

    def __init__(self, taut: Statics) -> None:
        self._taut, self.factorisations = taut, 1
        self._sense = taut.frame.senses
        self._k = np.where(self._sense, taut.basic.k[:, 0, 0], 1.0)
        #: The last frame that could not be solved without its slack bars.
        self._loose: Statics | None = None

    def settle(self, loads: Loading) -> tuple[Statics, Equilibrium]:
        """The frame without the bars that are slack under these loads, and its solution."""
        if not self._sense.any():
            return self._taut, self._taut.solve(loads)
        trial = self._solve(self._taut, loads)
        if trial.wrong.any():
            self._loose = None
            try:
                trial = self._search(trial, loads)
            except IllConditioned:  # The share has become too small to compute with.
                if self._loose is None:
                    raise
                raise _mechanism(self._loose) from None
        return trial.statics, trial.state

    def _search(self, trial: _Trial, loads: Loading) -> _Trial:
        pull, force, noise = trial.pull, trial.pull, trial.noise
        for share in _SHARES:
            before = pull * (share < _SHARES[0])
            for _ in range(_MOST_STEPS):
                softened = self._softened(pull < -noise, share)
                if softened.fault:
                    raise _mechanism(self._loose or softened)
                trial = self._solve(softened, loads)
                target, noise = (trial.pull, trial.pull * softened.basic.kept), trial.noise
                if not trial.wrong.any():
                    pull, force = target
                    break
                pull, force = self._line_search((pull, force), target, share)
            # A bar whose slack dies away with the share has no force at all, and so is taut.
            exact = self._softened(pull < np.minimum(-noise, before / 100), 0.0)
            if exact.fault:
                self._loose = exact
            elif not (trial := self._solve(exact, loads)).wrong.any():
                if (idle := exact.slack_bars & (trial.pull >= -trial.noise)).any():
                    trial = self._solve(self._softened(exact.slack_bars & ~idle, 0.0), loads)
                return trial
        if self._loose:
            raise _mechanism(self._loose)
        raise IllConditioned(
            f"members: round-off decides whether to count {named(self._taut.frame, trial.wrong)} "
            "as slack, so the bars never settle; use less extreme sections, or remove `acts`"
        )

    def _softened(self, slack: Flags, share: float) -> Statics:
        self.factorisations += 1
        return Statics(self._taut.frame, slack=True, kept=np.where(slack, share, 1.0))

    def _solve(self, statics: Statics, loads: Loading) -> _Trial:
        state = statics.solve(loads)
        # A slack bar's length is known only to the last digits of its nodes' displacements.
        moves = np.abs(state.displacements).ravel()[statics.dofs]
        blur = 1e-14 * self._k * times(np.abs(statics.basic.B), moves)[:, 0] * statics.slack_bars
        return _Trial(statics, state, self._sense * state.if_taut, state.noise + blur)

    def _line_search(
        self, start: tuple[Floats, Floats], end: tuple[Floats, Floats], share: float
    ) -> tuple[Floats, Floats]:
        """The least energy between two states, each a pull and the bar forces that balance it."""
        (pull, force), (d_pull, d_force) = start, np.subtract(end, start)

        def slope(t: float) -> float:
            now = pull + t * d_pull
            return float((np.maximum(now, share * now) - force - t * d_force) @ (d_pull / self._k))

        if not slope(0) < 0 < slope(1):
            return end
        crossing = pull * end[0] < 0
        kinks = np.sort(np.r_[0, -pull[crossing] / d_pull[crossing], 1])
        after = bisect_left(kinks, 0.0, key=slope)
        a, b = kinks[after - 1 : after + 1]
        t = a + (b - a) * slope(a) / (slope(a) - slope(b))
        return pull + t * d_pull, force + t * d_force


def named(frame: Frame, members: Flags) -> str:
    return listed("member", (name for name, it in zip(frame.members, members, strict=True) if it))


def _mechanism(statics: Statics) -> InputError:
    """Name the slack bars that would have held it."""
    assert statics.motion is not None
    if isinstance(statics.fault, IllConditioned):
        return statics.fault
    frame = statics.frame
    stretch = np.abs(times(statics.basic.B, statics.motion[statics.dofs])[:, 0])
    needed = statics.slack_bars & (stretch >= 1e-6 * stretch[statics.slack_bars].max())
    return MechanismError(
        f"members: the loads slacken {named(frame, needed)}, and the frame is then a mechanism: "
        f"{stability.moving(frame, statics.motion)} with no resistance; add a bar that these "
        "loads keep taut, prestress the bars with a misfit, or remove `acts`"
    )
