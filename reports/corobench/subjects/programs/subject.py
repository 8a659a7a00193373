"""A program that speaks the protocol, in the place of corobeam."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from corobeam import Model, Result
from corobench.case import settings
from corobench.case.columns import column, columns, file_stem
from corobench.case.records import LARGE_DISPLACEMENT, THEORIES, Case, PointsStudy, Study
from corobench.foreign import TIMEOUT
from corobench.subjects.programs.answer import Answered, Malformed, read_answer, result_of
from corobench.subjects.programs.conversation import Broken, Conversation
from corobench.subjects.programs.job import job_document
from corobench.subjects.subject import (
    FOR_ITS_OWN_ELEMENT,
    Job,
    Refused,
    Subject,
    Sweep,
    Unsupported,
    in_another_theory,
)

# An approximate element may be far from its order of convergence on fewer to a member.
_FIRST_LINEAR_MESH = 8
# A mesh with more elements is not refined again, nor run for a table.
_MOST_ELEMENTS = 1024
_LOG_ENDS = "; its log ends: "
# In a worker: the one program that runs there.
_running: dict["Program", Conversation] = {}


@dataclass(frozen=True)
class Request:
    """A job's options."""

    name: str
    wanted: tuple[str, ...]
    theories: tuple[str, ...] = (LARGE_DISPLACEMENT,)
    #: The factor of the first refinement.
    leap: int = 2
    #: Seconds, if this job is to have less than the program's timeout.
    patience: float = math.inf


@dataclass(frozen=True)
class Program(Subject):
    command: tuple[str, ...]
    timeout: float = TIMEOUT
    #: Its name and version, where they are known before it answers.
    title: str = ""
    isolated = True
    simplest_first = True

    @property
    def name(self) -> str:
        return self.title or " ".join(PurePath(it).name for it in self.command)

    def name_from(self, outcomes: Iterable[object]) -> str:
        return next(filter(None, map(program_of, outcomes)), self.name)

    def job(self, case: Case, variant: str, model: Model) -> Job:
        checks = [check for check, _ in case.read_from(variant) if check.for_stand_ins]
        if not checks:
            raise Unsupported(FOR_ITS_OWN_ELEMENT)
        wanted = [name for theory in THEORIES for name in columns(case, variant, theory)]
        if case.is_mechanism(variant):
            wanted += [it.name for it in checks[0].quantities]
        for study in case.studies:
            place = study.quantity.at[0] if study.quantity.at else None
            read = (study.quantity, place, study.x, study.y) if study.variant == variant else ()
            wanted += [column(it) for it in read if it]
        on_path, differ = model.analysis.type == "path", settings.has_theories(model)
        theories = [it for it in THEORIES if not differ or any(it == c.theory for c in checks)]
        request = Request(file_stem(case, variant), tuple(dict.fromkeys(wanted)), tuple(theories))
        if model.analysis.type == "linear":
            return Job(self, model, request)
        if on_path and theories != [LARGE_DISPLACEMENT]:
            # Second-order programs have cubic elements, and may be slow on many of them.
            return _refined(Job(self, model, replace(request, leap=max(case.refine, 2))), 1)
        return _refined(Job(self, model, request), case.refine if on_path else 1)

    def job_for(self, name: str, model: Model, wanted: Sequence[str], patience: float) -> Job:
        return Job(self, model, Request(name, tuple(wanted), THEORIES, patience=patience))

    def run(self, job: Job) -> Result:
        """Only in a worker."""
        request = job.options
        assert isinstance(request, Request)
        if self not in _running:
            self.finish()
            _running[self] = Conversation(self.command)
        conversation, timeout = _running[self], min(self.timeout, request.patience)
        try:
            return _result(conversation.ask(job_line(job).encode(), timeout), job.model, request)
        except Broken as how:
            fault = str(how)
        except Malformed as cause:
            fault = f"gave a malformed answer: {cause}"
        log = conversation.stop(politely=False)
        message = f"the program {fault}" + (_LOG_ENDS + log) * bool(log)
        return Result(status="incomplete", message=message)

    def finish(self) -> None:
        while _running:
            _running.popitem()[1].stop()

    def finer(self, job: Job, result: Result, *, again: bool) -> Job | None:
        count = settings.element_count(job.model)
        if not (isinstance(result, Answered) and count) or (again and count > _MOST_ELEMENTS):
            return None
        if job.model.analysis.type != "linear":
            assert isinstance(job.options, Request)
            cubic = result.answer.theory not in (None, LARGE_DISPLACEMENT)
            leaps = not again and (job.model.analysis.geometry == "small" or not cubic)
            return _refined(job, job.options.leap if leaps else 2)
        if not result.answer.approximate:
            return None
        return _refined(job, 2) if again else _refined(_straight_beams_divided(job), 2)

    def sweeps_after(self, study: Study, model: Model, job: Job, result: Result) -> Iterator[Sweep]:
        if not isinstance(result, Answered) or column(study.quantity) in result.absent:
            return
        name = _without_version(result.answer.program or self.name)

        def sweep(setting: str, models: dict[int, Model]) -> Sweep:
            jobs = {n: Job(self, it, job.options) for n, it in models.items()}
            return Sweep(
                name, setting, jobs, model.analysis.formulation == "timoshenko", outside=True
            )

        if not isinstance(study, PointsStudy):
            meshes = study.elements + tuple(n for n in study.finer if n <= _MOST_ELEMENTS)
            yield sweep("elements", {n: settings.with_elements(model, n) for n in meshes})
            return
        yield sweep("points", {n: settings.with_points(model, n) for n in study.points})
        if study.along:
            yield sweep("along", {n: settings.with_points_along(model, n) for n in study.along})


def job_line(job: Job) -> str:
    """As the program reads it."""
    request = job.options
    assert isinstance(request, Request)
    document = job_document(request.name, job.model, request.wanted, request.theories)
    return json.dumps(document) + "\n"


def without_log(message: str) -> str:
    """Of a job with no answer: what the program did."""
    return message.partition(_LOG_ENDS)[0]


def log_in(message: str) -> str:
    return message.partition(_LOG_ENDS)[2]


def ran_out_of_time(message: str) -> bool:
    return message.startswith("the program hung")


def program_of(outcome: object) -> str:
    """The name and version in an answer."""
    if isinstance(outcome, Answered):
        return outcome.answer.program or ""
    return outcome.program if isinstance(outcome, Unsupported) else ""


def _result(line: bytes, model: Model, request: Request) -> Result:
    answer = read_answer(line)
    declined: Unsupported
    if (theory := answer.theory or LARGE_DISPLACEMENT) not in request.theories:
        declined = Unsupported(in_another_theory(theory))
    elif answer.unsupported is not None:
        declined = Unsupported(answer.unsupported or "the program does not support this model")
    elif answer.refused is not None:
        declined = Refused(answer.refused or "it gives no reason")
    else:
        return result_of(answer, model, request.wanted)
    declined.program = answer.program or ""
    raise declined


def _refined(job: Job, factor: int) -> Job:
    count = factor * settings.element_count(job.model)
    if not count:
        return job
    model = settings.with_elements(job.model, count) if factor > 1 else job.model
    return replace(job, model=model, remark=f"a mesh of {count:,} element" + "s" * (count > 1))


def _straight_beams_divided(job: Job) -> Job:
    """To half the first linear mesh. Arcs have a mesh already."""
    members = {
        name: {"elements": it.elements * _FIRST_LINEAR_MESH // 2}
        for name, it in job.model.members.items()
        if it.type == "beam" and not it.through
    }
    return replace(job, model=settings.changed(job.model, members=members))


def _without_version(program: str) -> str:
    return re.sub(r"\s+v?\d\S*$", "", program)
