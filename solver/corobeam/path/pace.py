"""How long a step may be. Lengths are in the norm of `System`, so they have no units."""

import math
from dataclasses import dataclass

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.errors import Rejected
from corobeam.path.point import Point
from corobeam.path.system import System

# A step shorter than this share of the path's reach is as good as a point.
TINY = 1e-5
_MOST_TURN = 0.4


@dataclass(frozen=True)
class Pace:
    #: How far the path may bow out from a step's chord, as a share of its reach and peak.
    sagitta: float
    #: The largest change in a step of any rotation, or of any translation over the frame's size.
    stride: float
    #: A step shorter than this share of the reach may turn a corner.
    corner: float
    wanted_iterations: int

    def longest(self, system: System, here: Point) -> float:
        return self.stride / _fastest(here.heading, system.mesh.units)

    def growth(self, system: System, here: Point, there: Point) -> float:
        """The next step over this one. A step that bends too much raises `Rejected`."""
        if not here.smooth:  # Nothing is looked for inside such a step, so little may happen in it.
            if here.peak and abs(there.load_factor - here.load_factor) > 2e-3 * here.peak:
                raise Rejected("the load jumps")
            return 2.0
        chord, length, turn, onward = _bend(
            system.weights, here.u, there.u, there.load_factor - here.load_factor,
            here.heading, here.climb, there.heading, there.climb, there.reach, there.peak or 1.0,
        )  # fmt: skip
        sagitta = chord * turn / 8
        if length > self.corner and (sagitta > 2 * self.sagitta or turn > _MOST_TURN):
            raise Rejected("the path turns too sharply")
        if not onward:  # An arc also meets the path behind it. A kink that sharp is a corner.
            raise Rejected("the path turns back on itself")
        if length <= self.corner:
            return 2.0
        by_iterations = math.sqrt(self.wanted_iterations / there.iterations)
        by_bend = min(math.sqrt(self.sagitta / (sagitta + 1e-30)), _MOST_TURN / (2 * turn + 1e-30))
        return max(0.5, min(2.0, by_iterations, by_bend))


ELASTIC = Pace(sagitta=4e-4, stride=0.25, corner=TINY, wanted_iterations=8)
# Fibres that unload within a step make the result depend on its length, so these are short.
PLASTIC = Pace(sagitta=5e-5, stride=0.02, corner=5e-4, wanted_iterations=12)


@compiled_in_place
def _fastest(heading: Floats, units: Floats) -> float:
    fastest = 1e-30
    for i in range(len(units)):
        fastest = max(fastest, abs(heading[i] / units[i]))
    return fastest


@compiled_in_place
def _bend(
    w: Floats,
    start: Floats,
    end: Floats,
    dlam: float,
    first: Floats,
    first_climb: float,
    last: Floats,
    last_climb: float,
    reach: float,
    peak: float,
) -> tuple[float, float, float, bool]:
    """A step's chord, its part in u, its angles to both tangents, added, and whether u goes on.

    All are in the space (u/reach, λ/peak), which is how the path is judged and drawn.
    """
    length2 = on_first = on_last = 0.0
    for i in range(len(w)):
        du = end[i] - start[i]
        length2 += w[i] * du * du
        on_first += w[i] * du * first[i]
        on_last += w[i] * du * last[i]
    length, rise = math.sqrt(length2) / reach, dlam / peak
    chord, turn = math.sqrt(length**2 + rise**2), 0.0
    for ahead, climb in ((on_first, first_climb), (on_last, last_climb)):
        along = ahead / reach**2 + rise * climb / peak
        cosine = along / (chord * math.sqrt(1 / reach**2 + (climb / peak) ** 2))
        turn += math.acos(max(-1.0, min(1.0, cosine)))
    return chord, length, turn, on_first > 0
