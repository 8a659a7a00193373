"""States on a path, and a guess at the next, which saves most of Newton's iterations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from corobench.adapters.job import Floats
from corobench.adapters.stepping.frame import Control, Point

_DEGREE = 4


@dataclass(frozen=True)
class State:
    """The load factor, the share of the constant loads, and each node's six movements."""

    factor: float
    share: float
    moved: Floats
    #: Which of the six the frame has.
    used: Sequence[int]

    @cached_property
    def point(self) -> Point:
        return Point(self.factor, self.moved[:, self.used])

    def apart(self, other: "State", size: float) -> float:
        """The largest difference, in radians or as a share of the frame's size."""
        return float(np.abs((self.moved - other.moved) / np.repeat([size, 1.0], 3)).max())

    def towards(self, other: "State", share: float) -> "State":
        factor = self.factor + share * (other.factor - self.factor)
        return replace(self, factor=factor, moved=self.moved + share * (other.moved - self.moved))


def extrapolated(history: Sequence[State], control: Control, increment: float) -> State:
    """Newton's polynomial through the last states, while they go one way and its terms shrink."""
    states = [it for it in history[: -_DEGREE - 2 : -1] if it.share == history[-1].share]
    x = np.array([it.point[control] for it in states])
    rows = np.array([np.append(it.moved, it.factor) for it in states])
    guess, weight, last = rows[0].copy(), 1.0, math.inf
    for degree in range(1, len(x)):
        if np.any(np.diff(x[: degree + 1]) * (x[1] - x[0]) <= 0):
            break
        spans = x[:-degree] - x[degree:]
        rows = (rows[:-1] - rows[1:]) / np.where(spans, spans, math.inf)[:, None]
        weight *= x[0] + increment - x[degree - 1]
        if (size := np.abs(weight * rows[0, :-1]).max()) > last / 2:
            break
        guess, last = guess + weight * rows[0], size
    moved, used = guess[:-1].reshape(-1, 6), history[-1].used
    if control is None:
        return State(x[0] + increment, 1.0, moved, used)
    moved[control[0], used[control[1]]] = x[0] + increment
    return State(guess[-1], 1.0, moved, used)
