"""The error of a linear analysis with arcs, from one with twice the elements.

Buckling that the stability functions do not cover is measured in the same way.
"""

import math

import numpy as np

from corobeam.accuracy import buckling, meshes, paths, polygons
from corobeam.accuracy.meshes import CUT_SHORT, OutOfReach, Refined, Run, Solve, divisions
from corobeam.accuracy.scales import Answer, Gap
from corobeam.accuracy.wording import TOO_FEW, UNMEASURED, advice, none_within, said
from corobeam.arrays import Integers

# What a remark on buckling may refine, in elements times modes.
_WORK = 100_000
# An arc of more chords is not refined, since a chain of some thousands is lost in round-off.
_FINE = 512


class Doubling:
    """A model on ever finer meshes: of its arcs, and for buckling of all its beams."""

    def __init__(self, own: Run, solve: Solve) -> None:
        self._meshes, self._solve, self._work = [own], solve, math.inf
        #: Each mesh's worst answer, as the next mesh shows it.
        self._gaps: list[Gap] = []
        self._buckling = own.model.analysis.type == "buckling"
        #: At order 1, an error is three times what order 2 makes of the same change.
        self._margin = 3 if meshes.askew_joints(own.model) else 1

    def remark(self) -> str:
        self._work = _WORK
        own, tolerance = self._meshes[0], (buckling if self._buckling else paths).TOLERANCE
        try:
            if self._error(0) <= tolerance:
                return ""
        except OutOfReach as reason:
            if not (self._gaps and self._gaps[0].error > tolerance):
                return f"{UNMEASURED}, as {reason}"
        try:
            remedy = advice(own.model, divisions(self._meshes[self._first(tolerance / 2)].model))
        except OutOfReach as reason:
            remedy = none_within(tolerance, reason)
        if (worst := self._worst(0)).error <= tolerance:
            return ""
        return f"{TOO_FEW}: {said(worst) if worst.error < math.inf else worst.name}; {remedy}"

    def settle(self) -> Refined:
        try:
            last, obstacle = self._first(meshes.SETTLED), ""
        except OutOfReach as reason:
            last, obstacle = len(self._meshes) - 1, str(reason)
        own, rows = self._meshes[0], []
        for index, mesh in enumerate(self._meshes[: last + 1]):
            error = self._margin * self._worst(index).error if index < len(self._gaps) else math.inf
            values = meshes.factors(mesh) if self._buckling else polygons.headlines(own, mesh)
            rows.append(meshes.row(divisions(mesh.model), mesh.result.status, values, error))
        return Refined(rows, self._meshes[last], meshes.SETTLED, obstacle)

    def _first(self, tolerance: float) -> int:
        """The first mesh that is within the tolerance."""
        index = 0
        while self._margin * self._error(index) > tolerance:
            index += 1
        return index

    def _error(self, index: int) -> float:
        """In buckling the polygon's error and the elements' can cancel between two meshes."""
        end = index + 1 + self._buckling
        while len(self._gaps) < end:
            self._gaps.append(self._next_gap())
        return max(it.error for it in (*self._gaps[index:end], self._worst(index)))

    def _worst(self, index: int) -> Gap:
        """A coarse mesh's factors are far from any order, so they are set beside the finest."""
        if self._buckling and index + 1 < len(self._meshes):
            return _worst_factor(self._meshes[-2], self._meshes[-1], self._meshes[index])
        return self._gaps[index]

    def _next_gap(self) -> Gap:
        last, compare = self._meshes[-1], _worst_factor if self._buckling else polygons.worst
        counts, curved = divisions(last.model), meshes.arcs(last.model)
        doubled = np.where(curved, counts <= _FINE, self._buckling & meshes.beams(last.model))
        if doubled.any():
            self._work -= counts.sum() * last.model.analysis.modes * self._buckling
            if self._work < 0:
                raise OutOfReach(CUT_SHORT)
            self._meshes.append(self._run(counts * (1 + doubled)))
            return compare(last, self._meshes[-1])
        if len(self._gaps) >= len(self._meshes) + self._buckling:
            raise OutOfReach(f"round-off would spoil arcs of over {2 * _FINE:,} elements")
        # A mesh that cannot be refined has a quarter of the error of one with half its chords.
        gap = self._gaps[-1] if self._gaps else compare(self._run(counts // (1 + curved)), last)
        return gap._replace(value=(gap.value + 3 * gap.limit.value) / 4)

    def _run(self, counts: Integers) -> Run:
        return meshes.run(meshes.remeshed(self._meshes[0].model, counts), self._solve)


def _worst_factor(coarse: Run, fine: Run, judged: Run | None = None) -> Gap:
    """Against the limit that order 2 gives from `coarse` and `fine`."""
    own, before, finer = (it.result.buckling_factors for it in (judged or coarse, coarse, fine))
    if len(own) != len(finer):
        fault = "missing" if len(own) < len(finer) else "not there on a finer mesh"
        name = f"buckling factor {min(len(own), len(finer)) + 1} is {fault}"
        return Gap(name, math.inf, Answer(0.0, 1.0))
    limits = finer + (finer - before) / 3 if len(before) == len(finer) else finer
    rows = enumerate(np.column_stack([own, limits, finer]).tolist(), 1)
    gaps = (Gap(f"buckling factor {n}", it, Answer(*limit)) for n, (it, *limit) in rows)
    return max(gaps, key=lambda it: it.error, default=Gap("", 0.0, Answer(0.0, 1.0)))
