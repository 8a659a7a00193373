"""The pipeline up to the verdicts: read the cases, run their jobs, and judge the results."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from corobeam import InputError
from corobench import catalogue
from corobench.case.loading import load_case
from corobench.judge import refinement
from corobench.judge.case import judge_case
from corobench.judge.records import CaseResult, Validation
from corobench.run.execute import CUT_SHORT, execute
from corobench.run.plan import Plan, plan
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.subject import NoResults, Subject


def validate(
    names: Sequence[str],
    subject: Subject,
    workers: Workers,
    *,
    studies: bool = True,
    strict: bool = False,
) -> Validation:
    """Judge the named cases, files and folders, or the catalogue. A broken case stops no other."""
    prepared = [_prepare(found, subject, studies) for found in catalogue.find(names)]
    plans = [it for it in prepared if isinstance(it, Plan)]
    outcomes = execute(
        (job for it in plans for job in it.drawn_jobs()),
        (job for it in plans for job in it.study_jobs()),
        workers,
    )
    if subject.outside:
        plans = [it.with_beside(Corobeam(), outcomes) for it in plans]
        outcomes |= execute((job for it in plans for job in it.beside.values()), (), workers)
    plans = refinement.refined(plans, outcomes, workers)
    results = [judge_case(it, outcomes) for it in plans]
    if studies and subject.outside:
        plans = [refinement.with_studies(*it, outcomes) for it in zip(plans, results, strict=True)]
        further = [job for it in plans for job in it.study_jobs() if job not in outcomes]
        outcomes |= execute((), further, workers, "Studies")
        results = [
            judge_case(it, outcomes) if it.studies else before
            for it, before in zip(plans, results, strict=True)
        ]
    if subject.isolated:
        workers.in_each(subject.finish)
    cases = tuple(results.pop(0) if isinstance(it, Plan) else it for it in prepared)
    judged = Validation(subject.name_from(outcomes.values()), cases)
    unmet = list(_without_results(names, plans))
    if workers.given_up:
        unmet.append(f"{CUT_SHORT} after {subject.explain(workers.given_up)}")
    if strict and (omitted := len(judged.omissions)):
        checks = "1 check was" if omitted == 1 else f"{omitted:,} checks were"
        unmet.append(f"{checks} not judged, and --strict allows none")
    return replace(judged, unmet=tuple(unmet))


def _without_results(names: Sequence[str], plans: Sequence[Plan]) -> Iterator[str]:
    """A case that is asked for by name must not drop out of the verdict for want of a file."""
    named = set()
    for name in names:
        with suppress(InputError):
            named.add(catalogue.locate(name).resolve())
    for it in plans:
        absent = [run for run in it.runs.values() if isinstance(run, NoResults)]
        if absent and not it.drawn_jobs() and it.case.path.resolve() in named:
            yield f"{it.case.name} was named, and has no results: {absent[0]}"


def _prepare(
    found: Path | tuple[str, InputError], subject: Subject, studies: bool
) -> Plan | CaseResult:
    if isinstance(found, tuple):
        return CaseResult(name=found[0], bad_input=found[1].faults)
    try:
        case = load_case(found)
    except InputError as error:
        return CaseResult(name=found.stem, bad_input=error.faults)
    try:
        return plan(case, subject, studies=studies)
    except InputError as error:
        return CaseResult(name=case.name, case=case, bad_input=error.within(found).faults)
