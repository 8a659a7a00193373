"""The error of a mesh's buckling factors, and a mesh that brings it down."""

import math
from collections.abc import Iterator

import numpy as np

from corobeam.accuracy import meshes
from corobeam.accuracy.convergence import Row
from corobeam.accuracy.meshes import CUT_SHORT, SETTLED, OutOfReach, Refined, Run, Solve, divisions
from corobeam.accuracy.stability_functions import ExactBuckling
from corobeam.accuracy.wording import TOO_FEW, advice, none_within, percent
from corobeam.arrays import Flags, Floats
from corobeam.linear.slack_bars import SlackBars
from corobeam.linear.statics import Statics
from corobeam.structure.frame import Frame
from corobeam.structure.loading import loading, repeats
from corobeam.structure.sparse import sums

#: A factor is quoted to three digits, and an error beyond this spoils the third.
TOLERANCE = 0.005
# What the search for advice may solve, in elements times modes. Each solution costs some anyway.
_WORK, _OVERHEAD = 300_000, 3000
# Each round halves the elements of the members that hold this share of a mode's error.
_BULK = 0.9
# A compressed member may have a mode that the mesh lacks. It counts for this share of each mode.
_UNSEEN = 0.02
_OVERLOADED = (
    "the constant loads alone buckle the frame, which this mesh is too coarse to show; reduce them"
)


class Buckling:
    """A model's factors beside the exact ones."""

    def __init__(self, own: Run, solve: Solve) -> None:
        self._own, self._solve = own, solve
        frame, found = Frame(own.model), own.result.buckling_factors
        statics, _ = SlackBars(Statics(frame)).settle(loading(frame))
        self._prisms, self._wanted = statics.frame.prisms, own.model.analysis.modes
        self._exact = ExactBuckling(statics, found[-1] if len(found) == self._wanted else math.inf)

    def remark(self) -> str:
        model, found = self._own.model, self._own.result.buckling_factors
        if self._exact.count(0.0):
            return _OVERLOADED
        if len(found) == self._wanted and all(
            self._exact.count(factor / (1 + TOLERANCE)) <= below
            for below, factor in enumerate(found)
        ):
            return ""
        exact = self._exact.factors(self._wanted, found)
        errors = _errors(self._own, exact)
        if errors.max(initial=0) <= TOLERANCE:
            return ""
        fault, last = _fault(errors, exact), self._own
        try:
            # Half the tolerance, so that the advice removes the error and not only the remark.
            for last in self._refine(exact, TOLERANCE / 2, _WORK):  # noqa: B007
                pass
        except OutOfReach as reason:
            if (error := _errors(last, exact).max()) > TOLERANCE:
                best = (
                    f"; for {percent(error)}, {advice(model, divisions(last.model))}"
                    if error < errors.max()
                    else ""
                )
                return f"{fault}; {none_within(TOLERANCE, reason)}{best}"
        return f"{fault}; {advice(model, divisions(last.model))}"

    def settle(self) -> Refined:
        if self._exact.count(0.0):
            return Refined([_row(self._own, math.inf)], self._own, SETTLED, _OVERLOADED)
        exact = self._exact.factors(self._wanted, self._own.result.buckling_factors)
        rows, last = [_row(self._own, _errors(self._own, exact).max(initial=0))], self._own
        try:
            for last in self._refine(exact, SETTLED, math.inf):
                rows.append(_row(last, _errors(last, exact).max()))
        except OutOfReach as reason:
            return Refined(rows, last, SETTLED, str(reason))
        return Refined(rows, last, SETTLED)

    def _refine(self, exact: Floats, target: float, work: float) -> Iterator[Run]:
        """Finer and finer meshes, of which the last has every factor within the target."""
        last = self._own
        while wrong := np.flatnonzero(_errors(last, exact) > target).tolist():
            coarse = np.any([self._to_blame(last, mode, exact[mode]) for mode in wrong], axis=0)
            if not coarse.any():
                raise OutOfReach("round-off swamps the factors")
            counts = divisions(last.model) * (1 + coarse)
            if (work := work - _OVERHEAD - counts.sum() * self._wanted) < 0:
                raise OutOfReach(CUT_SHORT)
            yield (last := meshes.run(meshes.remeshed(last.model, counts), self._solve))

    def _to_blame(self, last: Run, mode: int, factor: float) -> Flags:
        """The members with most of a mode's error: their energy in it, times a cubic's error.

        With k² = |N|/EI that is (kh)⁴/720, and (kh)² |N|/12κGA with shear strain. In tension
        it grows only as (kh)² once the member is straight but for its ends.
        """
        prisms, (least, greatest) = self._prisms, self._exact.forces(factor)
        N = np.maximum(-least, greatest)
        kh2 = N * prisms.bending[:, 0] * (prisms.length / divisions(last.model)) ** 2
        error = kh2**2 / (720 + 18 * kh2) + kh2 * N * prisms.shear[:, 0] / 12
        error += (greatest - least) * prisms.shear[:, 0] / (4 * divisions(last.model))
        blame = error * (self._shares(last, mode) + _UNSEEN * (least < 0))
        ranked = np.sort(blame)[::-1]
        last_in = ranked[np.searchsorted(np.cumsum(ranked), _BULK * ranked.sum())]
        # Members that are alike get the same mesh.
        return np.asarray((blame >= 0.99 * last_in) & (blame > 0))

    def _shares(self, last: Run, mode: int) -> Floats:
        """Each member's share of the energy of bending and shear in a mode."""
        shapes, counts = last.result.shapes, divisions(last.model)
        if shapes is None or mode >= len(shapes.translations):
            return np.zeros(len(counts))
        member, _ = repeats(counts)
        prisms = self._prisms.take(member)
        h, flexure = prisms.length / counts[member], np.where(prisms.truss, 1, prisms.bending[:, 0])
        moved = np.diff(shapes.translations[mode][shapes.elements], axis=1)[:, 0]
        chord = np.sum(moved * prisms.axes[:, 1, :2], axis=1) / h
        first, second = np.nan_to_num(shapes.rotations[mode].T - chord)
        phi = 12 * prisms.shear[:, 0] / (flexure * h**2)
        energy = ((first - second) ** 2 + 3 * (first + second) ** 2 / (1 + phi)) / (flexure * h)
        return sums(member, energy, len(counts)) / (energy.sum() or 1.0)


def _errors(mesh: Run, exact: Floats) -> Floats:
    """How much too high each factor is. One that the mesh lacks is infinitely so."""
    found = mesh.result.buckling_factors[: len(exact)]
    errors = np.full(len(exact), np.inf)
    errors[: len(found)] = np.abs(found / exact[: len(found)] - 1)
    return errors


def _fault(errors: Floats, exact: Floats) -> str:
    """The lowest factor that is wrong, and the worst if that is another."""

    def said(mode: int) -> str:
        how = f"{percent(errors[mode])} too high" if errors[mode] < np.inf else "missing"
        return f"factor {mode + 1} is {how} (it should be {exact[mode]:.5g})"

    modes = sorted({int(np.argmax(errors > TOLERANCE)), int(np.argmax(errors))})
    return f"{TOO_FEW}: buckling " + ", and ".join(map(said, modes))


def _row(mesh: Run, error: float) -> Row:
    return meshes.row(divisions(mesh.model), mesh.result.status, meshes.factors(mesh), error)
