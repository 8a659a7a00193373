"""The interface of whatever is judged: corobeam, another program, or files of results."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import ClassVar

from corobeam import Model, Result
from corobench.case.quantity import Quantity
from corobench.case.records import MAIN, THEORIES, Case, Study
from corobench.case.schema import About
from corobench.foreign import Lost

FOR_ITS_OWN_ELEMENT = "its tolerance is for the case's own element and mesh"


class Unsupported(Exception):
    """The subject cannot express a model. That is neither a pass nor a failure."""

    #: The name and version of the program that says so.
    program = ""


class NoResults(Unsupported):
    """The subject could have given a result, and none was supplied."""


class Refused(Unsupported):
    """Another program rejects a model. That is a failure, unless the model is a mechanism."""


class NotRun(Unsupported):
    """The run was cut short, as the subject had taken its process down."""


def in_another_theory(own: str) -> str:
    [other] = set(THEORIES) - {own}
    return f"the reference is in {other} theory, and these results in {own} theory"


@dataclass(frozen=True)
class Subject(ABC):
    """Subjects are sent to worker processes, and equal ones must give equal results."""

    #: Whether this is another program, to be shown beside corobeam.
    outside: ClassVar[bool] = True
    #: Whether it may be given up on early, and so must first be sent what it is likeliest to do.
    simplest_first: ClassVar[bool] = False

    @property
    def isolated(self) -> bool:
        """Whether it runs foreign code, which must stay out of the main process."""
        return False

    @property
    @abstractmethod
    def name(self) -> str: ...

    @abstractmethod
    def job(self, case: Case, variant: str, model: Model) -> "Job":
        """The job that stands for a model of a case. May raise `Unsupported`."""

    @abstractmethod
    def run(self, job: "Job") -> Result:
        """May raise `Unsupported` or `InputError`."""

    def job_for(self, name: str, model: Model, wanted: Sequence[str], patience: float) -> "Job":
        """For a model of no case. A program may take `patience` seconds. As `job` otherwise."""
        return self.job(Case(name, Path(), About(), {MAIN: model}, (), (), 1), MAIN, model)

    def name_from(self, outcomes: Iterable[object]) -> str:
        """Its name, once it has answered."""
        return self.name

    def finer(self, job: "Job", result: Result, *, again: bool) -> "Job | None":
        """The job on the next mesh, if that may mend a miss. `again` if this one is such a job."""
        return None

    def sweeps_after(
        self, study: Study, model: Model, job: "Job", result: Result
    ) -> "Iterator[Sweep]":
        """The tables of a study, for a subject of which only a result shows what it can do."""
        return iter(())

    def finish(self) -> None:  # noqa: B027
        """In each worker that ran its isolated jobs, once there are no more."""

    def explain(self, lost: Lost) -> str:
        """Where and how it took its process down."""
        return lost.told_of(self.name)

    def sweeps(self, study: Study, model: Model) -> "Iterator[Sweep]":
        """The tables of a study. May raise `Unsupported`."""
        raise Unsupported("it has no studies")

    def warm_up(self) -> None:  # noqa: B027
        """Do here, before paths are run, what every worker would otherwise do for itself."""

    def stands_in(self, model: Model) -> bool:
        """Whether it takes the place of the element for which the model's mesh was chosen."""
        return True

    def may_lack(self, case: Case, variant: str) -> set[str]:
        """The columns that a case asks for only since these results may have been stored."""
        return set()

    def cannot_give(self, quantity: Quantity) -> str:
        """Why the absence of this quantity is no failure, if it is none."""
        return ""


@dataclass(frozen=True, eq=False)
class Job:
    """Equal jobs run once."""

    subject: Subject
    model: Model
    #: What else the subject needs, such as a file's name.
    options: Hashable = ()
    #: What was changed from the case's model, for the report.
    remark: str = ""

    @cached_property
    def _key(self) -> tuple[Subject, str, Hashable]:
        return self.subject, self.model.model_dump_json(exclude={"title"}), self.options

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Job) and self._key == other._key


@dataclass(frozen=True)
class Sweep:
    """One table of a study: a job for each setting."""

    formulation: str
    #: "elements", "points" or "along".
    setting: str
    jobs: Mapping[int, Job]
    shear_flexible: bool = False
    required_order: float | None = None
    #: Whether `formulation` is the name of another program.
    outside: bool = False
