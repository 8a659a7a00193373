"""Which of a case's references apply to a result, and why the others do not."""

import re
from collections.abc import Mapping
from dataclasses import replace

from corobeam import Result
from corobench.case.columns import column
from corobench.case.quantity import Quantity
from corobench.case.records import LARGE_DISPLACEMENT, Case, Check, read_by
from corobench.case.settings import goals
from corobench.judge import checks, reading
from corobench.judge.records import Verdict
from corobench.run.execute import Outcome
from corobench.run.plan import Plan
from corobench.subjects.programs.answer import Answered
from corobench.subjects.sampled import Sampled
from corobench.subjects.stand_in import Settled
from corobench.subjects.subject import FOR_ITS_OWN_ELEMENT, in_another_theory

# A path that is simply wrong misses the references of both theories about alike.
_FAR_NEARER = 2


def theory_of(outcome: Outcome) -> str:
    return outcome.theory if isinstance(outcome, Sampled) else LARGE_DISPLACEMENT


def for_these(case: Case, outcomes: Mapping[str, Outcome]) -> Case:
    """The case as it is put to the subject that gave these outcomes, by variant.

    Second-order checks are extra to the others, and are left out where they do not apply.
    """
    covered = {it.variant for it in case.checks if it.theory == LARGE_DISPLACEMENT}
    kept = tuple(
        it
        for it in case.checks
        if it.theory in (LARGE_DISPLACEMENT, theory_of(outcomes[it.variant]))
        or it.variant not in covered
    )
    stated = case.checks
    if _is_reissners_rod(kept, outcomes):
        kept, stated = (tuple(it.reissner or it for it in some) for some in (kept, stated))
    return replace(case, checks=kept, stated=stated)


def _is_reissners_rod(given: tuple[Check, ...], outcomes: Mapping[str, Outcome]) -> bool:
    """A plug-in is measured. A program may be either rod, but the same one throughout a case."""
    if any(isinstance(it, Settled) and it.reissner for it in outcomes.values()):
        return True
    lead = sum(
        checks.judge(it, result).used - checks.judge(it.reissner, result).used
        for it in given
        if it.reissner and isinstance(result := outcomes[it.variant], Sampled)
        if all(column(quantity) in result.path for quantity in it.quantities)
    )
    return lead > 0


def reason_to_omit(plan: Plan, check: Check, outcomes: Mapping[str, Outcome]) -> str:
    """`outcomes` are by variant."""
    if not isinstance(outcome := outcomes[check.variant], Result):
        return str(outcome)
    if check.theory != (theory := theory_of(outcome)):
        return in_another_theory(theory)
    if not check.for_stand_ins and plan.subject.stands_in(plan.case.models[check.variant]):
        if any(it.point == "hinge" for it in check.quantities):
            return "only corobeam's plastic-hinge element lists its hinges"
        return FOR_ITS_OWN_ELEMENT
    for variant, quantity in read_by(check):
        result = outcomes[variant]
        if not isinstance(result, Result) or (
            variant != check.variant and result.status != "complete"
        ):
            return f"there is no {quantity.name} of another variant to compare with"
        if reason := _reason_to_lack(plan, variant, quantity, result):
            return reason
    return ""


def _reason_to_lack(plan: Plan, variant: str, quantity: Quantity, result: Result) -> str:
    """Why it is no failure that a result is without this quantity, if it is without it."""
    if isinstance(result, Answered):
        given = quantity.point and quantity.full_name in result.path
        return "" if given else result.absent.get(column(quantity), "")
    lacking = plan.subject.may_lack(plan.case, variant) - result.path.keys()
    on_path = column(quantity) == quantity.name
    for name in (column(quantity), *goals(plan.case.models[variant]) * on_path):
        if name in lacking:
            return f"this check is newer than the case, and there is no column {name}; add it"
    if reason := plan.subject.cannot_give(quantity):
        try:
            reading.value(quantity, result)
        except reading.Absent:
            return reason
    return ""


def hint_of_theory(case: Case, verdict: Verdict, result: Result) -> str:
    """For a program that names no theory, fails, and lies far nearer to second-order references."""
    if verdict.passed or not isinstance(result, Answered) or result.answer.theory:
        return ""
    shares = [
        found.used
        for it in case.checks
        if it.variant == verdict.variant and it.theory != LARGE_DISPLACEMENT
        if not (found := checks.judge(it, result)).fault
    ]
    fits = shares and max(shares) < verdict.used / _FAR_NEARER
    return 'if the program is for small rotations, answer "theory": "second-order"' * bool(fits)


def is_for_corobeam_too(check: Check) -> bool:
    return check.theory == LARGE_DISPLACEMENT and check.provenance.kind != "relation"


def circularity(check: Check, result: Result) -> str:
    """Why a check is no evidence, if the program that answered it also made its reference."""
    if not (isinstance(result, Answered) and check.provenance.kind == "peer"):
        return ""
    maker = re.match(r"\w{3,}", check.provenance.source)
    words = re.findall(r"\w+", (result.answer.program or "").casefold())
    if maker and any(it.startswith(maker[0].casefold()) for it in words):
        return f"the reference was made with {maker[0]}, so it is no independent check of it"
    return ""
