"""The error of a path's mesh, from solving it again with every element halved, and again."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from corobeam.accuracy import meshes
from corobeam.accuracy.answers import Answers, answers, shared, yielded_elements
from corobeam.accuracy.extrapolation import Extrapolation
from corobeam.accuracy.meshes import OutOfReach, Refined, Run, Solve, beams, divisions, remeshed
from corobeam.accuracy.wording import TOO_FEW, UNMEASURED, advice
from corobeam.arrays import Flags, Integers
from corobeam.path.allowance import Allowance, Exhausted, within
from corobeam.result import Result

#: The height of the ripples that yielding fibres leave on a path, below which peaks are not told
#: apart. It is also about what a plotted curve shows.
TOLERANCE = 0.01
# Where fibres yield, the steps' own error is some 0.1 %, and each halving only halves the mesh's.
_SETTLED_YIELDING = 0.005
# Coarser meshes can agree by accident: their Gauss points miss a hinge, or their shapes a mode.
_ENOUGH, _ENOUGH_PLASTIC = 8, 32
# The work of an iteration is that of its elements, of their fibres or hinges, and of the driver.
# The unit is about a microsecond. A remark may always spend a few times what the path itself took.
_PER_FIBRE, _PER_HINGED, _PER_ITERATION = 0.04, 10, 200
_WORK, _TIMES_OWN = 4e6, 3
_WORK_TO_SETTLE, _TIMES_OWN_TO_SETTLE = 2e8, 100
# A path is begun if it should fit the budget, and broken off when it has passed it by this factor.
_OVERRUN = 2
# Meanwhile each response of the elements counts, though most may be searches with no iteration.
# It is this share of an iteration's work, but for that of the hinges.
_RESPONSE = 0.2


class _Mesh(NamedTuple):
    """What is kept of a solution. The whole record of a path can be very large."""

    counts: Integers
    answers: Answers
    status: str
    steps: int
    work: float


class Path:
    """A model's path on ever finer meshes."""

    def __init__(self, own: Run, solve: Solve) -> None:
        self._model, self._solve, self._spent = own.model, solve, 0.0
        lengths = [own.model.centre_line(it).length for it in own.model.members]
        self._lengths = np.array(lengths) * beams(own.model)
        #: Every mesh that was solved, and why the last of them gave no answer.
        self._tried, self._stop = [_kept(own)], ""
        self._believe(self._tried[:], own)

    def remark(self) -> str:
        first = self._meshes[0]
        if not any(it.scale for it in self._estimate.tables[0].values()):
            return ""  # It stopped before it had an answer, or went nowhere.
        budget, reason = max(_WORK, _TIMES_OWN * first.work), "finer paths differ"
        try:
            while not (self._resolved() and self._decided()):
                self._halve(budget)
        except OutOfReach as obstacle:
            reason = str(obstacle)
        # Two meshes can agree by accident. Paths that stop are then compared as far as they go.
        if partial := bool(self._stop) and len(self._meshes) < 3:
            comparable = [it for it in self._tried if shared([first.answers, it.answers])[0]]
            self._believe(comparable, self._finest)
        fault, sound = self._estimate.fault(TOLERANCE), self._estimate.errors[0] <= TOLERANCE
        if not fault or (sound and partial):
            return f"{UNMEASURED}, as {reason}"
        if sound:
            return ""
        counts, sure = self._sufficient(budget)
        remedy = advice(self._model, counts) + " (by extrapolation)" * (not sure)
        remedy += f", though {self._stop}" * bool(self._stop and (partial or not sure))
        if not meshes.fits(remeshed(self._model, counts)):
            remedy = "a mesh that is within 1 % would be past the limits of a model"
        return f"{TOO_FEW}: {fault}; {remedy}"

    def settle(self) -> Refined:
        budget, obstacle = max(_WORK_TO_SETTLE, _TIMES_OWN_TO_SETTLE * self._meshes[0].work), ""
        try:
            while not (self._resolved() and self._estimate.doubt <= self._settled):
                self._halve(budget)
        except OutOfReach as reason:
            obstacle = str(reason)
        estimate, rows = self._estimate, []
        shown = estimate.headlines(to_a_load="load_factor" in self._model.analysis.until[-1])
        errors = [*estimate.errors[:-1], max(estimate.errors[-1], estimate.doubt)]
        found = zip(estimate.tables, errors, strict=True)
        for mesh in self._tried:
            believed = any(mesh is it for it in self._meshes)
            table, error = next(found) if believed else ({}, math.inf)
            values = {it: table[it].value for it in shown if it in table}
            rows.append(meshes.row(mesh.counts, mesh.status, values, error))
        return Refined(rows, self._finest, self._settled, obstacle)

    def _believe(self, believed: list[_Mesh], finest: Run) -> None:
        self._meshes, self._finest, self._yields = believed, finest, _yielded(finest).any()
        self._settled = _SETTLED_YIELDING if self._yields else meshes.SETTLED
        #: What halving the elements divides the error by: order 2, or 1 at some hinges.
        self._gain = 2 if self._yields or meshes.askew_joints(self._model) else 4
        self._estimate = Extrapolation([it.answers for it in believed], self._gain)

    def _resolved(self) -> bool:
        """Whether there are three meshes, of which the last is fine enough to be believed."""
        model = self._model
        plastic = any(model.materials[it.material].plastic for it in model.members.values())
        along = self._lengths.max() / (self._lengths / self._meshes[-1].counts).max()
        # Four that yield and agree this well are no accident. To go on would do harm: a beam that
        # is fully plastic all along has no one shape, and round-off picks one on a fine mesh.
        if self._yields and len(self._meshes) > 3:
            plastic = max(self._estimate.errors[-4:]) > TOLERANCE / 10
        fine = along > (_ENOUGH_PLASTIC if plastic else _ENOUGH) - 1e-9
        return fine and len(self._meshes) > 2 and self._estimate.founded

    def _decided(self) -> bool:
        """Whether the user's mesh is surely sound, or else a finer one is."""
        error, doubt = self._estimate.errors[0], self._estimate.doubt
        return error + doubt <= TOLERANCE or doubt <= TOLERANCE / 2

    def _halve(self, budget: float) -> None:
        """Solve the next mesh. One that stops where the others went on is passed over, once."""
        last = self._tried[-1]
        if self._spent + 2 * last.work > budget:
            raise OutOfReach(self._stop or "a finer mesh would take too long")
        counts = last.counts * (1 + beams(self._model))
        try:
            finer = self._run(counts, budget)
        except Exhausted:
            self._stop = f"with {counts.sum():,} elements the path took too long, and was cut short"
            raise OutOfReach(self._stop) from None
        self._tried.append(mesh := _kept(finer))
        stages, before = (len(it.result.stage_ends) for it in (finer, self._finest))
        # To stop at a peak is an answer too, where the goal is a load beyond it.
        answered = stages >= before or mesh.answers.peaks
        if stages > before or (answered and shared([self._meshes[-1].answers, mesh.answers])[0]):
            self._believe([*self._meshes, mesh], finer)
            self._stop = ""
            return
        again = bool(self._stop)
        self._stop = f"with {mesh.counts.sum():,} elements {_why_it_stopped(finer.result)}"
        if again:
            raise OutOfReach(self._stop)

    def _run(self, counts: Integers, budget: float) -> Run:
        """A path that goes astray is given up, at ten times the steps of the last that did not."""
        model = remeshed(self._model, counts)
        steps = min(model.analysis.max_steps, 10 * self._meshes[-1].steps + 500)
        analysis = model.analysis.model_copy(update={"max_steps": steps})
        bounded = model.model_copy(update={"analysis": analysis})
        each = _each(self._finest, int(counts.sum()), _RESPONSE)
        allowance = Allowance((_OVERRUN * budget - self._spent) / each)
        try:
            with within(allowance):
                finer = Run(model, meshes.run(bounded, self._solve).result)
        except Exhausted:
            self._spent = math.inf
            raise
        self._spent += max(allowance.used * each, _work(finer))
        return finer

    def _sufficient(self, budget: float) -> tuple[Integers, bool]:
        """A mesh with half the tolerance at most, and whether it was itself solved."""
        estimate, errors = self._estimate, self._estimate.errors
        good = [index for index in range(1, len(errors)) if max(errors[index:]) <= TOLERANCE / 2]
        own, bent = self._meshes[0].counts, _bent(self._finest) | meshes.arcs(self._model)
        if not good or estimate.doubt > TOLERANCE:
            excess = np.clip(max(errors[-1], estimate.doubt) / (TOLERANCE / 2), 1, 1e6)
            halvings = math.ceil(math.log(excess, self._gain))
            finest = self._meshes[-1].counts
            return np.where(bent, finest * 2**halvings, finest), False
        mesh = self._meshes[good[0]]
        fewer = np.where(bent, mesh.counts, own)
        if own.sum() < fewer.sum() < mesh.counts.sum() and self._spent < budget:
            with suppress(OutOfReach, Exhausted):
                trial = self._run(fewer, budget)
                alike = trial.result.status == mesh.status
                if alike and estimate.error(answers(trial)) <= TOLERANCE / 2:
                    return fewer, True
        return mesh.counts, True


def _why_it_stopped(result: Result) -> str:
    remarks = [it.partition("; ")[0] for it in result.message.split(". ")]
    why = next((it for it in remarks if "stopped" in it), remarks[0]) or "the path is another"
    return why[0].lower() + why[1:]


def _kept(mesh: Run) -> _Mesh:
    counts, result = divisions(mesh.model), mesh.result
    return _Mesh(counts, answers(mesh), result.status, result.stats.steps, _work(mesh))


def _work(mesh: Run) -> float:
    elements = int(divisions(mesh.model).sum())
    return mesh.result.stats.iterations * _each(mesh, elements)


def _each(mesh: Run, elements: int, share: float = 1.0) -> float:
    """The work of an iteration, with so many elements like those of this mesh."""
    model, result = mesh
    fibres = len(result.shapes.fibres) / int(divisions(model).sum()) if result.shapes else 0
    hinges = _PER_HINGED * elements * bool(result.plastic_hinges)
    return share * (elements * (1 + _PER_FIBRE * fibres) + _PER_ITERATION) + hinges


def _yielded(mesh: Run) -> Flags:
    """The beams that have yielded."""
    counts = divisions(mesh.model)
    found = np.logical_or.reduceat(yielded_elements(mesh), np.cumsum(counts) - counts)
    return np.asarray(found & beams(mesh.model))


def _bent(mesh: Run) -> Flags:
    """The beams that the error is likely to be in: those that yield, or else are most curved."""
    if (yielded := _yielded(mesh)).any() or not mesh.result.shapes:
        return yielded
    turns = np.nan_to_num(np.abs(np.diff(mesh.result.shapes.rotations, axis=2)))
    kinks = turns.reshape(*turns.shape[:2], -1).max(axis=(0, 2))
    counts = divisions(mesh.model)
    by_member = np.maximum.reduceat(kinks, np.cumsum(counts) - counts)
    return np.asarray((by_member >= by_member.max() / 10) & beams(mesh.model))
