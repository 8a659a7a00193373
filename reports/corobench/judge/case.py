"""All the verdicts of one case."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from corobeam import InputError, Result
from corobench.case.columns import columns
from corobench.case.records import MAIN, Case, Check, Study, ValueCheck, read_by
from corobench.case.settings import element_count
from corobench.judge import applying, checks, mechanisms, meshes, relations, studies
from corobench.judge.records import NO_ANSWER, CaseResult, Omission, Run, StudyResult, Verdict
from corobench.judge.retracing import retracings
from corobench.run.execute import Outcome
from corobench.run.plan import Plan
from corobench.subjects.programs.answer import Answered
from corobench.subjects.programs.subject import Program, ran_out_of_time
from corobench.subjects.sampled import Sampled
from corobench.subjects.stand_in import Settled
from corobench.subjects.subject import Job, NotRun, Refused, Sweep, Unsupported

_SETTINGS = {"elements": "elements", "points": "points", "along": "points along"}


@dataclass(frozen=True)
class _Fault:
    """What fails a case apart from its checks."""

    words: str
    variant: str = MAIN
    study: str = ""

    def __str__(self) -> str:
        return (f"study {self.study!r}, " if self.study else _of(self.variant)) + self.words


def judge_case(plan: Plan, outcomes: Mapping[Job, Outcome]) -> CaseResult:
    own = {name: outcomes[it] if isinstance(it, Job) else it for name, it in plan.runs.items()}
    case = applying.for_these(plan.case, own)
    bad_input = tuple(
        fault if plan.subject.outside else f"{case.path}: {_of(variant)}{fault}"
        for variant, outcome in own.items()
        if isinstance(outcome, InputError) and not _is_rightly_refused(case, variant, outcome)
        for fault in outcome.faults
    )
    if bad_input:
        return CaseResult(name=case.name, case=case, bad_input=bad_input)
    runs, beside = _runs(plan.runs, outcomes), _runs(plan.beside, outcomes)
    for variant, why in plan.finest.items():
        runs[variant] = replace(runs[variant], remark=f"{runs[variant].remark} ({why})")
    found = [
        *(_of_check(plan, it, own, outcomes, beside) for it in case.checks),
        *_of_runs(case, own, runs, beside),
        *(it for study, sweeps in plan.studies for it in _of_study(plan, study, sweeps, outcomes)),
    ]
    if not any(isinstance(it, Verdict | Omission) for it in found):
        found.append(_Fault("the case has no checks, so it cannot pass; add a [[checks]] table"))
    faults = [it for it in found if isinstance(it, _Fault)]
    jobs = (*plan.runs.values(), *plan.study_jobs())
    return CaseResult(
        name=case.name,
        case=case,
        runs=runs,
        beside=beside,
        verdicts=tuple(it for it in found if isinstance(it, Verdict)),
        omissions=tuple(it for it in found if isinstance(it, Omission)),
        studies=tuple(it for it in found if isinstance(it, StudyResult)),
        faults=tuple(map(str, faults)),
        crashed=any(_gave_no_answer(plan, outcomes[it]) for it in jobs if isinstance(it, Job)),
        faulty=frozenset((it.variant, it.study) for it in faults),
    )


def _is_rightly_refused(case: Case, variant: str, outcome: Outcome) -> bool:
    return isinstance(outcome, mechanisms.REFUSALS) and case.is_mechanism(variant)


def _of_check(
    plan: Plan,
    check: Check,
    own: Mapping[str, Outcome],
    outcomes: Mapping[Job, Outcome],
    beside: Mapping[str, Run],
) -> Verdict | Omission:
    if _is_rightly_refused(plan.case, check.variant, result := own[check.variant]):
        return mechanisms.refused(check, str(result))
    if reason := applying.reason_to_omit(plan, check, own):
        return Omission(check.name, reason)
    assert isinstance(result, Result)
    verdict = meshes.decide(list(_on_each_mesh(plan, check, outcomes)))
    if _gave_no_answer(plan, result):
        verdict = replace(verdict, fault=NO_ANSWER)
    elif hint := applying.hint_of_theory(plan.case, verdict, result):
        verdict = replace(verdict, hint=hint)
    if doubt := applying.circularity(check, result) or verdict.doubt:
        return Omission(check.name, doubt, undecided=replace(verdict, doubt=doubt))
    if (ours := beside.get(check.variant)) and applying.is_for_corobeam_too(check):
        return replace(verdict, beside=checks.judge(check, ours.result).error)
    return verdict


def _on_each_mesh(plan: Plan, check: Check, outcomes: Mapping[Job, Outcome]) -> Iterator[Verdict]:
    """A relation holds between like meshes, so its terms are read as many refinements on."""
    ladders = {
        variant: [it for it in jobs if isinstance(it, Job)]
        for variant, _ in read_by(check)
        for jobs in [(*plan.coarser.get(variant, ()), plan.runs[variant])]
    }
    for rung, job in enumerate(ladders[check.variant]):
        results = {
            variant: result
            for variant, jobs in ladders.items()
            if isinstance(result := outcomes[jobs[: rung + 1][-1]], Result)
        }
        if isinstance(check, ValueCheck) and check.terms:
            verdict = relations.judge(check, results)
        else:
            verdict = checks.judge(check, results[check.variant])
        verdict = _allowing_for_stretch(verdict, results[check.variant])
        yield replace(verdict, elements=element_count(job.model)) if rung else verdict


def _of_runs(
    case: Case, own: Mapping[str, Outcome], runs: Mapping[str, Run], beside: Mapping[str, Run]
) -> Iterator[_Fault]:
    for variant, outcome in own.items():
        if isinstance(outcome, Refused) and not case.is_mechanism(variant):
            yield _Fault(f"the program refuses a sound model: {outcome}", variant)
        elif isinstance(outcome, Result):
            yield from (_Fault(it, variant) for it in _faults(outcome))
        if isinstance(outcome, Sampled) and outcome.goals and variant in beside:
            witness, model = beside[variant].result, runs[variant].model
            found = retracings(outcome, witness, model, columns(case, variant))
            yield from (_Fault(it, variant) for it in found)


def _of_study(
    plan: Plan, study: Study, sweeps: Sequence[Sweep], outcomes: Mapping[Job, Outcome]
) -> Iterator[StudyResult | Verdict | Omission | _Fault]:
    if reason := _not_run([outcomes[job] for it in sweeps for job in it.jobs.values()]):
        yield Omission(study.name, reason)
        return
    tables = tuple(studies.tabulate(study, sweep, outcomes) for sweep in sweeps)
    # Another program claims no order, and may stop on a mesh that is too coarse for it.
    binding = not plan.subject.outside
    if shown := tuple(it for it in tables if binding or studies.shows_something(it)):
        yield StudyResult(study, shown, binding)
    for sweep, table in zip(sweeps, tables, strict=True):
        yield from studies.requirements(study, sweep, table) if binding else ()
        empty = (it for it in table.rows if not math.isfinite(it.value))
        failed = (it for it in empty if binding or _crashed(plan, outcomes[sweep.jobs[it.setting]]))
        # One line for a table is enough: its other rows mostly fail for the same reason.
        if row := next(failed, None):
            words = f"{table.formulation} with {row.setting} {_SETTINGS[table.setting]}"
            yield _Fault(f"{words}: {row.remark}", study.variant, study.name)


def _not_run(outcomes: Sequence[Outcome]) -> str:
    """Why a study was left unfinished, unless one of its own analyses stopped short."""
    if any(isinstance(it, Result) and it.status != "complete" for it in outcomes):
        return ""
    return next((str(it) for it in outcomes if isinstance(it, NotRun)), "")


def _crashed(plan: Plan, outcome: Outcome) -> bool:
    """Not if it ran out of time, as a sound program may on a study's finest mesh."""
    slow = isinstance(outcome, Result) and ran_out_of_time(outcome.message)
    return _gave_no_answer(plan, outcome) and not slow


def _gave_no_answer(plan: Plan, outcome: Outcome) -> bool:
    bare = isinstance(outcome, Result) and not isinstance(outcome, Answered)
    return bare and isinstance(plan.subject, Program)


def _allowing_for_stretch(verdict: Verdict, result: Result) -> Verdict:
    """The references stretch linearly. A miss that another measure explains decides nothing."""
    if verdict.passed or verdict.fault or not isinstance(result, Settled):
        return verdict
    if not (result.leeway and verdict.error <= verdict.tolerance + result.leeway * verdict.unit):
        return verdict
    return replace(verdict, doubt="this element's measure of stretch could explain its small miss")


def _of(variant: str) -> str:
    return f"variant {variant!r}: " if variant else ""


def _runs(jobs: Mapping[str, Job | Unsupported], outcomes: Mapping[Job, Outcome]) -> dict[str, Run]:
    return {
        variant: _run(job, result)
        for variant, job in jobs.items()
        if isinstance(job, Job) and isinstance(result := outcomes[job], Result)
    }


def _run(job: Job, result: Result) -> Run:
    if isinstance(result, Settled) and result.instead:
        job = result.instead
    digits = result.rounding.words if isinstance(result, Sampled) else ""
    notes = result.answer.notes or () if isinstance(result, Answered) else ()
    rounding = f"its rounding to {digits} allowed for" * bool(digits)
    return Run(job.model, result, ", and ".join(filter(None, (job.remark, rounding))), tuple(notes))


def _faults(result: Result) -> Iterator[str]:
    if result.status != "complete":
        yield result.message
    for name, series in result.path.items():
        if len(bad := np.flatnonzero(~np.isfinite(series))):
            yield f"{name} is NaN or infinite at point {bad[0] + 1} of the results"
            return
