"""The verdicts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from corobeam import Model, Result
from corobench.case.records import Case, Check, Provenance, Reference, Study
from corobench.judge.drift import Regression
from corobench.judge.grades import Grade

Floats = NDArray[np.float64]
Status = Literal["passed", "failed", "not judged", "bad input"]
Measure = Literal["relative", "absolute", "of range", "of largest", "order", "refusal"]
#: The name under which a case's faults are reported, as if they were a check.
ANALYSIS = "analysis"
KNOWN = "known failure"
#: The fault of each check of a job that a program crashed on, hung on, or garbled.
NO_ANSWER = "the program gave no answer"


@dataclass(frozen=True)
class Match:
    """Where each reference point meets the computed path, in the check's own x and y."""

    x: Floats
    y: Floats
    #: The error of each point, in the check's measure. NaN where the path does not get there.
    errors: Floats
    #: The fractional index on the path of each, or NaN.
    places: Floats
    #: How far the path strays between the points, beyond what their spacing allows, and where.
    stray: float = 0.0
    stray_at: int = 0

    @property
    def strays(self) -> bool:
        """Whether that is its largest error."""
        return bool(self.stray > self.errors.max())

    @property
    def worst(self) -> int:
        return int(np.argmax(self.errors))

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.errors**2)))


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """One check's outcome."""

    name: str
    provenance: Provenance
    measure: Measure
    tolerance: float
    error: float = math.nan
    #: Why it fails whatever its error, such as an analysis that stopped short.
    fault: str = ""
    #: What may be behind a failure.
    hint: str = ""
    basis: str = ""
    variant: str = ""
    computed: float | None = None
    expected: float | None = None
    match: Match | None = None
    #: None for what a study requires.
    check: Check | None = None
    #: corobeam's error in the same check, where the subject is another program.
    beside: float | None = None
    #: The part of the tolerance that is for the rounding of the result's printed digits.
    rounding: float = 0.0
    #: Why a result that is out of tolerance may still be right, and what would show that.
    doubt: str = ""
    #: Of a published reference, whose distance from the independent solution is in the tolerance.
    grade: Grade | None = None
    #: The words with which a mechanism was refused.
    refusal: str = ""
    #: The elements of the mesh that it was read on, if that is finer than the first.
    elements: int = 0

    @property
    def passed(self) -> bool:
        return not self.fault and self.error <= self.tolerance

    @property
    def unit(self) -> float:
        """What a relative error of 1 is in its measure."""
        return abs(self.expected or 0) if self.measure == "absolute" else 1

    @property
    def used(self) -> float:
        """The share of the tolerance that the error takes, beyond the reference's own distance."""
        if self.measure == "refusal":
            return self.error
        own = self.grade.distance if self.grade and not self.grade.disagrees else 0.0
        return float(np.maximum(self.error - own, 0.0) / ((self.tolerance - own) or math.nan))


@dataclass(frozen=True)
class Omission:
    """A check that is neither passed nor failed."""

    name: str
    reason: str
    #: What was read, if there was a result and it does not show which.
    undecided: Verdict | None = None


@dataclass(frozen=True, kw_only=True)
class Row:
    setting: int
    value: float = math.nan
    #: Relative to the table's `target`.
    error: float = math.nan
    order: float | None = None
    extrapolated: float | None = None
    convergence_index: float | None = None
    remark: str = ""


@dataclass(frozen=True, kw_only=True)
class ConvergenceTable:
    formulation: str
    setting: str
    rows: tuple[Row, ...]
    #: What errors are measured from: "reference", "extrapolation" or "finest".
    target: str
    reference: Reference | None = None
    #: The relative size of what is only round-off, or the error of plastic steps.
    noise: float
    #: By relative error: the least setting from which on all are within it.
    cheapest: Mapping[float, int | None]
    #: By setting: the analyses that went to their end.
    results: Mapping[int, Result] = field(default_factory=dict)


@dataclass(frozen=True)
class StudyResult:
    study: Study
    tables: tuple[ConvergenceTable, ...]
    #: Whether its requirements are judged, and a baseline pins its rows.
    binding: bool = True


@dataclass(frozen=True)
class Run:
    model: Model
    result: Result
    remark: str = ""
    #: A program's own words on how it solved the model.
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class KnownFailure:
    """A failure that the user accepts."""

    case: str
    reason: str
    #: The only checks that it covers. With none, it covers anything in the case but a crash.
    checks: tuple[str, ...] = ()
    #: A program that shows the cause. It is never run.
    script: Path | None = None


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    name: str
    #: None if the file could not be read.
    case: Case | None = None
    bad_input: tuple[str, ...] = ()
    runs: Mapping[str, Run] = field(default_factory=dict)
    beside: Mapping[str, Run] = field(default_factory=dict)
    verdicts: tuple[Verdict, ...] = ()
    omissions: tuple[Omission, ...] = ()
    studies: tuple[StudyResult, ...] = ()
    #: What fails the case apart from its checks.
    faults: tuple[str, ...] = ()
    #: Whether one of those is a job to which a program gave no answer.
    crashed: bool = False
    #: Where they arise: each variant, with the study's name or with nothing.
    faulty: frozenset[tuple[str, str]] = frozenset()
    regression: Regression | None = None
    known: tuple[KnownFailure, ...] = ()

    @property
    def fails(self) -> bool:
        """Whether it fails the run: on its input, its references or its baseline."""
        drifted = self.regression is not None and not self.regression.passed
        return drifted or self.standing in ("failed", "bad input")

    @property
    def status(self) -> Status:
        """The verdict of the references."""
        if self.bad_input:
            return "bad input"
        if self.faults or not all(verdict.passed for verdict in self.verdicts):
            return "failed"
        return "passed" if self.verdicts else "not judged"

    @property
    def standing(self) -> str:
        """Its status, or `KNOWN` if every failure is accepted."""
        accepted = self.status == "failed" and all(map(self.excuse, self.failing))
        return KNOWN if accepted else self.status

    @property
    def failing(self) -> list[str]:
        """The names of what fails."""
        return [ANALYSIS] * bool(self.faults) + [it.name for it in self.verdicts if not it.passed]

    def excuse(self, name: str) -> KnownFailure | None:
        """The entry that accepts a failure of this check. One that names it comes first."""
        if self.bad_input or not (self.verdicts or self.omissions):
            return None
        unanswered = [ANALYSIS, *(it.name for it in self.verdicts if it.fault == NO_ANSWER)]
        if self.crashed and name in unanswered:
            return next((it for it in self.known if ANALYSIS in it.checks), None)
        entries = sorted(self.known, key=lambda it: not it.checks)
        return next((it for it in entries if name in it.checks or not it.checks), None)

    @property
    def excuses(self) -> list[KnownFailure]:
        """The entries that accept some failure."""
        return list(dict.fromkeys(filter(None, map(self.excuse, self.failing))))

    @property
    def unexcused(self) -> list[Verdict]:
        """The failed checks that neither an entry nor a crash accounts for, the worst first."""
        failed = (it for it in self.verdicts if not it.passed and it.fault != NO_ANSWER)
        return sorted(
            (it for it in failed if not self.excuse(it.name)),
            key=lambda it: -math.inf if it.fault else -it.used,
        )

    @property
    def mended(self) -> list[str]:
        """The checks that are listed as failing, and pass. An empty name is the whole case."""
        passing = {ANALYSIS, *(it.name for it in self.verdicts)} if self.verdicts else set()
        if any(not it.checks for it in self.excuses):  # What still fails may crash elsewhere.
            passing -= {ANALYSIS}
        whole = self.status == "passed" and not self.omissions  # What failed may be among those.
        passing = passing - set(self.failing) | ({""} if whole else set())
        listed = (name for it in self.known for name in it.checks or ("",))
        return [name for name in dict.fromkeys(listed) if name in passing]

    @property
    def readings(self) -> tuple[Verdict, ...]:
        """The verdicts, and what was read and left undecided."""
        return self.verdicts + tuple(it.undecided for it in self.omissions if it.undecided)

    @property
    def disagrees(self) -> bool:
        """Whether a right answer is known not to meet some published result."""
        graded = any(it.grade and it.grade.disagrees for it in self.verdicts)
        return graded or bool(self.case and self.case.about.disagreements)

    @property
    def title(self) -> str:
        return self.case.title if self.case else self.name

    @property
    def kinds(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(verdict.provenance.kind for verdict in self.verdicts))

    @property
    def used(self) -> float:
        """The share of its tolerance that the worst check takes. NaN if one has no error."""
        return float(np.max([verdict.used for verdict in self.verdicts] or [math.nan]))


@dataclass(frozen=True)
class Validation:
    #: What was judged.
    subject: str
    cases: tuple[CaseResult, ...]
    #: A line for each thing that had to be judged, and was not.
    unmet: tuple[str, ...] = ()
    #: A line for each baseline that has no case.
    stale: tuple[str, ...] = ()
    #: A line if known failures pass, where that fails the run.
    overdue: tuple[str, ...] = ()

    @property
    def faults(self) -> tuple[str, ...]:
        """What fails the run, and no one case."""
        return self.unmet + self.stale + self.overdue

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for case in self.cases for verdict in case.verdicts]

    @property
    def omissions(self) -> list[Omission]:
        return [omission for case in self.cases for omission in case.omissions]

    @property
    def failures(self) -> list[CaseResult]:
        return [case for case in self.cases if case.fails]

    @property
    def known_failures(self) -> list[CaseResult]:
        return [case for case in self.cases if case.standing == KNOWN]

    @property
    def gated(self) -> bool:
        return any(case.regression for case in self.cases)

    def with_status(self, *statuses: Status) -> list[CaseResult]:
        return [case for case in self.cases if case.status in statuses]

    @property
    def passed(self) -> bool:
        """A run in which nothing was judged is no pass."""
        return bool(self.with_status("passed", "failed")) and not (self.failures or self.faults)

    @property
    def exit_status(self) -> int:
        return 2 if self.with_status("bad input") else 0 if self.passed else 1
