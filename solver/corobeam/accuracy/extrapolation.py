"""What the answers of a path on ever finer meshes tend to, and so how wrong each mesh is."""

import math
import re

from corobeam.accuracy.answers import Answers, shared
from corobeam.accuracy.scales import Answer, Gap
from corobeam.accuracy.wording import said

_CRITICAL = re.compile(r"peak load|first critical load|limit\d+")


class Extrapolation:
    """Richardson's, at the observed rate where that lies between `gain` and its square."""

    def __init__(self, meshes: list[Answers], gain: int) -> None:
        self._own, self._finest = meshes[0], meshes[-1]
        #: Each mesh's answers, of those that the finest has.
        self.tables = shared(meshes)
        #: The answers of an infinitely fine mesh, and how far the finest may be from them.
        self._limits, self.doubt = dict[str, Answer](), 0.0
        # A mesh that misses the peak or the bifurcation has only its goal to show. That is a bound,
        # which says nothing of the rate.
        finest = self._finest
        sees = [it.like(finest) and (it.critical or not finest.bifurcates) for it in meshes[-3:]]
        #: If not, the limits and the doubt rest on such a bound.
        self.founded = all(sees[-2:])
        tables = self.tables[-2 if sees == [False, True, True] else -3 :]
        for name, (value, scale) in tables[-1].items():
            values = [it[name].value for it in tables if name in it]
            if len(values) < 2 or not scale:
                continue
            last = value - values[-2]
            before = values[1] - values[0] if len(values) == 3 else gain * last
            rate = min(max(before / last, gain), gain**2) if before * last > 0 else math.inf
            self._limits[name] = Answer(value + last / (rate - 1), scale)
            # The step before guards against two meshes that agree by accident.
            self.doubt = max(self.doubt, max(abs(last), abs(before) / gain) / (gain - 1) / scale)
        self.errors = [self.error(it) for it in meshes]

    def error(self, mesh: Answers) -> float:
        """The largest of a mesh. It is infinite for one that cannot be compared."""
        worst = self._worst(shared([self._own, mesh, self._finest])[1])
        return worst.error if worst and mesh.like(self._finest) else math.inf

    def fault(self, tolerance: float) -> str:
        """What is most wrong with the first mesh, or nothing if it cannot be compared.

        A load that is nearly the worst is named in its place, as readers look there.
        """
        own, table = self._own, self.tables[0]
        if not own.like(self._finest):
            if own.peaks:
                return "on finer meshes the load does not peak before the goal"
            limits = self._limits if self.founded else {}
            peak = limits.get("peak load", self._finest.peak).value
            return f"on finer meshes the load peaks at about {peak:.4g}, before the goal"
        if not (gap := self._worst(table)):
            return ""
        load = self._worst({it: table[it] for it in table if "." not in it})
        if load and load.error > max(tolerance, gap.error / 2):
            gap = load
        unseen = gap.name == "first critical load" and not own.critical
        return said(gap._replace(name=_in_words(gap.name)), at_least=unseen)

    def headlines(self, *, to_a_load: bool) -> list[str]:
        """The first critical loads, the final load, a load's largest movement, and the worst."""
        table, worst = self.tables[-1], self._worst(self.tables[0])
        critical = [it for it in table if _CRITICAL.fullmatch(it)]
        names = list({table[it].value: it for it in critical[::-1]}.values())[::-1][:3]
        names += [it for it in table if re.fullmatch(r"load_factor( in stage \d+)?", it)][-1:]
        moves = [it for it in table if re.search(r"\.[ur][xyz]( in stage \d+)?$", it)]
        if moves and to_a_load:
            shares = {it: abs(table[it].value) / (table[it].scale or 1) for it in moves[::-1]}
            names.append(max(shares, key=shares.__getitem__))
        return [*names, worst.name] if worst else names

    def _worst(self, table: dict[str, Answer]) -> Gap | None:
        gaps = (Gap(it, table[it].value, self._limits[it]) for it in self._limits if it in table)
        return max(gaps, key=lambda it: it.error, default=None)


def _in_words(name: str) -> str:
    if "." in name or name.startswith("load_factor"):
        return f"the final {name}"
    return f"the load at {name}" if name.startswith("limit") else f"the {name}"
