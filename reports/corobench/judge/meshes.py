"""Telling the error of another program's mesh from a fault, by its answers on coarser meshes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from corobench.judge.records import Verdict

STILL_CONVERGING = "it still changes as the mesh is refined, and no finer mesh gave an answer"
# A miss of more than this many times the last change would outlast any order above a quarter.
_BEYOND_REACH = 5
# A sampled diagram may stand still for one refinement, so the change before counts by this share.
_REMEMBERED = 0.25
# A tolerance below the first makes no allowance for a mesh, and is given one of up to the second.
_FOR_EXACT_ELEMENTS, _MOST_ALLOWED = 1e-5, 1e-4


def decide(ladder: Sequence[Verdict]) -> Verdict:
    """Of one check's verdicts on ever finer meshes, the one that stands.

    Other checks may have asked for the finer meshes, whose round-off must undo no decision.
    """
    weighed = [_weigh(ladder[: n + 1]) for n in range(len(ladder))]
    passes = [it for it in weighed if it.passed]
    failures = [it for it in weighed[:0:-1] if not (it.doubt or it.fault)]
    return (passes or ([] if weighed[-1].fault else failures) or weighed[-1:])[0]


def _weigh(ladder: Sequence[Verdict]) -> Verdict:
    """The last verdict, passed if a fine mesh explains it, and in doubt while a finer one might."""
    *coarser, verdict = ladder
    if not coarser or verdict.passed or verdict.fault or verdict.doubt:
        return verdict
    if coarser[-1].fault:
        return replace(verdict, doubt=STILL_CONVERGING)
    fall, excess = coarser[-1].error - verdict.error, verdict.error - verdict.tolerance
    size = verdict.unit
    if verdict.tolerance < _FOR_EXACT_ELEMENTS * size and excess <= fall <= _MOST_ALLOWED * size:
        basis = f"{verdict.basis} The last refinement changed it by {fall:.2g}, which is allowed."
        return replace(verdict, tolerance=verdict.tolerance + fall, basis=basis.strip(), hint="")
    errors = [_signed_error(it) for it in ladder if not it.fault]
    *earlier, last = (abs(fine - coarse) for coarse, fine in pairwise(errors))
    change = max([last, *(_REMEMBERED * it for it in earlier[-1:])])
    has_helped = verdict.error < max(map(abs, errors[:-1]))
    is_open = has_helped and excess <= _BEYOND_REACH * change
    return replace(verdict, doubt=STILL_CONVERGING) if is_open else verdict


def _signed_error(verdict: Verdict) -> float:
    return -verdict.error if (verdict.computed or 0) < (verdict.expected or 0) else verdict.error
