"""What a program must offer to be driven along a path."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from corobench.adapters.job import FREEDOMS, Floats, used_freedoms
from corobench.adapters.protocol import Json

#: A row and a column of `Point.nodes`, or None for the load factor.
Control = tuple[int, int] | None

# A translation this small for each radian of rotation is none.
_ROUND_OFF = 1e-10


@dataclass(frozen=True)
class Point:
    """A state or a difference of states, with a row of `freedoms` for each node of the mesh."""

    load_factor: float
    nodes: Floats

    def __sub__(self, other: "Point") -> "Point":
        return Point(self.load_factor - other.load_factor, self.nodes - other.nodes)

    def __mul__(self, factor: float) -> "Point":
        return Point(self.load_factor * factor, self.nodes * factor)

    def __getitem__(self, control: Control) -> float:
        return self.load_factor if control is None else float(self.nodes[control])

    @property
    def turns(self) -> Floats:
        return self.nodes[:, ~self._translates]

    @property
    def _translates(self) -> NDArray[np.bool_]:
        count = self.nodes.shape[1]
        return np.arange(count) < (3 if count == len(FREEDOMS) else 2)

    @cached_property
    def moves(self) -> Floats:
        """The translations. Where there are none, as on one element, the rotations stand in."""
        translations: Floats = self.nodes * self._translates
        only_turns = np.abs(translations).max() < _ROUND_OFF * np.abs(self.nodes).max()
        return self.nodes if only_turns else translations

    @property
    def length(self) -> float:
        return float(np.abs(self.moves).max())


class Frame(ABC):
    """A frame in a program, unloaded. A step that fails must leave it as it was."""

    #: The program's name, for messages.
    program: str
    #: Each named node's row in `Point.nodes`.
    rows: Mapping[str, int]

    @abstractmethod
    def preload(self, share: float) -> bool:
        """Raise the constant loads to this share of their size. Says whether it converged.

        If there are any, this is called before the first `step`, and last with exactly 1.
        """

    @abstractmethod
    def step(self, control: Control, increment: float) -> bool:
        """Change the load factor, or a displacement by means of it. Says whether it converged."""

    @abstractmethod
    def point(self) -> Point:
        """The present state, in an array of its own."""

    @abstractmethod
    def values(self) -> Mapping[str, float]:
        """The present values for the answer's series. `load_factor` is added to them."""

    def obstacle(self) -> str:
        """Why no step converges from here, if that is known."""
        return ""


def freedoms(job: Json) -> tuple[str, ...]:
    """The columns of `Point.nodes`."""
    return tuple(FREEDOMS[it] for it in used_freedoms(job))


def size(job: Json) -> float:
    """The diagonal of the box around a frame."""
    coordinates = zip(*job["model"]["nodes"].values(), strict=True)
    return math.hypot(*(max(it) - min(it) for it in coordinates))
