"""The jobs that a case needs."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from corobeam import Model, Result
from corobench.case import settings
from corobench.case.quantity import Quantity
from corobench.case.records import LARGE_DISPLACEMENT, Case, CurveCheck, MechanismCheck, Study
from corobench.subjects.subject import Job, Subject, Sweep, Unsupported


@dataclass(frozen=True)
class Plan:
    case: Case
    subject: Subject
    #: By variant: the subject's job, or why it has none.
    runs: Mapping[str, Job | Unsupported]
    studies: tuple[tuple[Study, tuple[Sweep, ...]], ...]
    #: By variant: the job whose result is shown beside the subject's.
    beside: Mapping[str, Job] = field(default_factory=dict)
    #: By variant: the jobs on the meshes before that of its run, the coarsest first.
    coarser: Mapping[str, tuple[Job, ...]] = field(default_factory=dict)
    #: By variant: what came of a finer mesh, if it was no answer.
    finest: Mapping[str, str] = field(default_factory=dict)

    def drawn_jobs(self) -> list[Job]:
        return [job for job in self.runs.values() if isinstance(job, Job)]

    def study_jobs(self) -> list[Job]:
        return [job for _, sweeps in self.studies for it in sweeps for job in it.jobs.values()]

    def with_beside(self, other: Subject, outcomes: Mapping[Job, object]) -> "Plan":
        """`other` also runs each model that the subject gave a result for."""
        beside = {
            variant: Job(other, with_stations(self.case, variant))
            for variant, job in self.runs.items()
            if isinstance(job, Job) and isinstance(outcomes[job], Result)
        }
        return replace(self, beside=beside)


def plan(case: Case, subject: Subject, *, studies: bool = True) -> Plan:
    models = {variant: with_stations(case, variant) for variant in case.models}
    runs: dict[str, Job | Unsupported] = {}
    for variant, model in models.items():
        try:
            runs[variant] = subject.job(case, variant, model)
        except Unsupported as reason:
            runs[variant] = reason
    planned = []
    for study in case.studies if studies else ():
        if isinstance(runs[study.variant], Job) and study.theory == LARGE_DISPLACEMENT:
            with suppress(Unsupported):
                planned.append((study, tuple(subject.sweeps(study, models[study.variant]))))
    return Plan(case, subject, runs, tuple(planned))


def with_stations(case: Case, variant: str) -> Model:
    """The model, told to land on every place at which a value is read."""
    model = case.models[variant]
    stations = {name: set(values) for name, values in model.analysis.stations.items()}
    for quantity, value in _places(case, variant):
        if quantity.can_be_landed_on:
            stations.setdefault(quantity.name, set()).add(value / quantity.factor)
    # A baseline's places are always landed on, so that gating a run does not change it.
    for _, name, value in settings.eighths(model):
        stations.setdefault(name, set()).add(value)
    if not stations:
        return model
    return settings.changed(
        model, analysis={"stations": {k: sorted(v) for k, v in stations.items()}}
    )


def _places(case: Case, variant: str) -> Iterator[tuple[Quantity, float]]:
    for item in (*case.checks, *case.studies):
        if item.variant != variant:
            continue
        if isinstance(item, CurveCheck):
            if item.matching == "table":
                yield from ((item.x, x) for x in item.points.x.tolist())
        elif not isinstance(item, MechanismCheck) and item.quantity.at:
            yield item.quantity.at
