"""The diagrams of like members, sampled and searched together: one by one takes milliseconds."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from corobeam.arrays import Floats
from corobeam.linear.curves import Curves, OuterStress, Places, places, turning_points
from corobeam.structure.loading import repeats


@dataclass(frozen=True)
class Stack:
    """Members with the same fields and as many breaks. The attributes are those of a `Diagram`."""

    lengths: Floats
    #: A row for each member.
    breaks: Floats
    fields: Mapping[str, Curves | OuterStress[Curves]]
    noise: float = 0.0
    unit: float = 1.0

    def at(self, field: str, where: Places) -> Floats:
        x = np.minimum(where.imag, self.lengths[where.real.astype(int)])
        return self.fields[field](where.real + 1j * (x / self.unit))

    def samples(self, count: int) -> Places:
        """About `count` places on each member, with both sides of every jump."""
        start, end = self.breaks[:, :-1], self.breaks[:, 1:]
        counts = np.maximum(2, np.round(count * (end - start) / self.lengths[:, None])).ravel()
        piece, step = repeats(counts.astype(int))
        first, last = start.ravel()[piece], np.nextafter(end, start).ravel()[piece]
        steps = counts[piece] - 1
        x = np.where(step == steps, last, first + step * ((last - first) / steps))
        return np.asarray(piece // start.shape[1] + 1j * x)

    def extremes(self, field: str) -> Floats:
        """(members, 2, 2): the distance and value of the least value, and of the greatest."""
        turns = turning_points(self.fields[field])
        sides = places(self.breaks), places(np.nextafter(self.breaks[:, 1:-1], 0))
        where = np.concatenate([*sides, turns.real + 1j * self.unit * turns.imag])
        where = where[np.argsort(where.real, kind="stable")]
        member, values = where.real.astype(int), self.at(field, where)
        first = np.searchsorted(member, np.arange(len(self.lengths)))
        # Round-off must not move the extreme of a field that is flat there off an end or a load.
        tie = self.noise * np.maximum.reduceat(np.abs(values), first)
        found = []
        for extreme in (np.minimum, np.maximum):
            short = np.abs(values - extreme.reduceat(values, first)[member]) > tie[member]
            index = np.minimum.reduceat(np.where(short, len(values), np.arange(len(values))), first)
            found.append([where.imag[index], values[index]])
        return np.array(found).transpose(2, 0, 1)
