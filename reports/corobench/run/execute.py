"""Running each distinct job once."""

import gc
from collections.abc import Iterable
from dataclasses import replace

from corobeam import InputError, Result
from corobench.case.features import features
from corobench.case.settings import element_count
from corobench.foreign import Lost
from corobench.run.workers import Workers
from corobench.subjects.subject import Job, NotRun, Unsupported

Outcome = Result | Unsupported | InputError
CUT_SHORT = "the run was cut short"


def execute(
    drawn: Iterable[Job], others: Iterable[Job], workers: Workers, title: str = "Solving"
) -> dict[Job, Outcome]:
    """The outcome of every job. Only the `drawn` ones keep their deformed shapes."""
    keep = dict.fromkeys(others, False) | dict.fromkeys(drawn, True)
    jobs = sorted(keep, key=_turn)
    if workers.in_processes(len(jobs)):
        for subject in {job.subject for job in jobs if job.model.analysis.type == "path"}:
            subject.warm_up()
    calls = [(job, keep[job]) for job in jobs]
    if not any(job.subject.isolated for job in jobs):
        return dict(zip(jobs, workers.map(title, _run, calls), strict=True))
    outcomes: dict[Job, Outcome] = {}
    for job, found in zip(jobs, workers.contain(title, _run, calls), strict=True):
        if isinstance(found, Lost):
            outcomes[job] = Result(status="incomplete", message=job.subject.explain(found))
        else:
            outcomes[job] = NotRun(CUT_SHORT) if found is None else found
    return outcomes


def _turn(job: Job) -> tuple[int, int]:
    """As a rule the longest go first, so that no worker is left alone with one at the end."""
    count = element_count(job.model)
    return (len(features(job.model)), count) if job.subject.simplest_first else (0, -count)


def _run(job: Job, drawn: bool) -> Outcome:
    try:
        result = job.subject.run(job)
    except (Unsupported, InputError) as reason:
        return reason
    # An analysis leaves few objects in cycles, too few to start a collection, but large arrays.
    gc.collect(1)
    return result if drawn else replace(result, shapes=None)
