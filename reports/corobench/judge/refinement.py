"""The jobs that depend on a program's answers: finer meshes, and then its studies."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from corobeam import Result
from corobench.case.records import read_by
from corobench.judge.applying import theory_of
from corobench.judge.case import judge_case
from corobench.judge.meshes import STILL_CONVERGING
from corobench.judge.records import CaseResult, Verdict
from corobench.run.execute import Outcome, execute
from corobench.run.plan import Plan, with_stations
from corobench.run.workers import Workers
from corobench.subjects.subject import Job


def refined(plans: list[Plan], outcomes: dict[Job, Outcome], workers: Workers) -> list[Plan]:
    """Each variant on the first mesh that decides its checks. Adds to `outcomes`."""
    plans, moving = list(plans), set(range(len(plans)))
    while wishes := {
        (index, variant): job
        for index in sorted(moving)
        for variant, job in _finer_jobs(plans[index], outcomes)
    }:
        outcomes |= execute(wishes.values(), (), workers, "Refining")
        moving = {index for index, _ in wishes}
        for (index, variant), job in wishes.items():
            plans[index] = _with_mesh(plans[index], variant, job, outcomes[job])
    return plans


def _finer_jobs(plan: Plan, outcomes: dict[Job, Outcome]) -> Iterator[tuple[str, Job]]:
    possible = {
        variant: finer
        for variant, job in plan.runs.items()
        if isinstance(job, Job) and variant not in plan.finest
        if isinstance(result := outcomes[job], Result) and result.status == "complete"
        if (finer := plan.subject.finer(job, result, again=variant in plan.coarser))
    }
    if possible:
        judged = judge_case(plan, outcomes)
        open_ = _variants(it for it in judged.readings if it.doubt == STILL_CONVERGING)
        open_ |= _variants(it for it in judged.verdicts if not it.passed) - plan.coarser.keys()
        yield from ((variant, job) for variant, job in possible.items() if variant in open_)


def _variants(verdicts: Iterable[Verdict]) -> set[str]:
    return {variant for it in verdicts if it.check for variant, _ in read_by(it.check)}


def _with_mesh(plan: Plan, variant: str, job: Job, outcome: Outcome) -> Plan:
    last = plan.runs[variant]
    assert isinstance(last, Job)
    if isinstance(outcome, Result) and outcome.status == "complete":
        coarser = {**plan.coarser, variant: (*plan.coarser.get(variant, ()), last)}
        return replace(plan, runs={**plan.runs, variant: job}, coarser=coarser)
    why = outcome.message if isinstance(outcome, Result) else str(outcome)
    return replace(plan, finest={**plan.finest, variant: f"with {job.remark}, {why}"})


def with_studies(plan: Plan, judged: CaseResult, outcomes: dict[Job, Outcome]) -> Plan:
    """Those of the variants on which the program could be read, in its own theory."""
    case, planned = plan.case, list(plan.studies)
    for study in case.studies:
        job = plan.runs[study.variant]
        if not (
            isinstance(job, Job) and any(it.variant == study.variant for it in judged.readings)
        ):
            continue
        result = outcomes[job]
        if isinstance(result, Result) and study.theory == theory_of(result):
            model = with_stations(case, study.variant)
            if sweeps := tuple(plan.subject.sweeps_after(study, model, job, result)):
                planned.append((study, sweeps))
    return replace(plan, studies=tuple(planned))
