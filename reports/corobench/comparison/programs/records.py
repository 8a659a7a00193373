"""The programs that are compared, and how each stands on a case."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from corobench.case.records import SECOND_ORDER
from corobench.judge.records import KNOWN, CaseResult, Validation
from corobench.render import formatting
from corobench.subjects.programs.answer import Answered

#: Each state of a cell, with its sign and its meaning.
STATES = {
    "passed": ("✓", "passes"),
    "part": ("✓", "passes, with some checks not judged"),
    "explained": ("!", "fails, and the cause is known"),
    "failed": ("✗", "fails, with no cause given"),
    "idle": ("·", "not judged"),
}
#: The columns of a program's totals, and the states that each counts.
TOTALS = {
    "Passes": ("passed", "part"),
    "Fails, cause known": ("explained",),
    "Fails, no cause given": ("failed",),
    "Not judged": ("idle",),
}


@dataclass(frozen=True)
class Entrant:
    #: The folder of its own report.
    key: str
    name: str
    validation: Validation

    @property
    def second_order(self) -> bool:
        """Whether it says that its paths are for small rotations."""
        results = (run.result for it in self.validation.cases for run in it.runs.values())
        paths = (it for it in results if isinstance(it, Answered) and "load_factor" in it.path)
        return any(it.answer.theory == SECOND_ORDER for it in paths)

    @property
    def cells(self) -> list["Cell"]:
        return [Cell(self.key, it) for it in self.validation.cases]

    def count(self, *states: str) -> int:
        return sum(it.state in states for it in self.cells)


@dataclass(frozen=True)
class Cell:
    key: str
    judged: CaseResult

    @property
    def state(self) -> str:
        if self.judged.standing == "passed":
            return "part" if self.judged.omissions else "passed"
        return {KNOWN: "explained", "not judged": "idle"}.get(self.judged.standing, "failed")

    @property
    def link(self) -> str:
        return f"{self.key}/cases/{formatting.slug(self.judged.name)}/index.html"

    @property
    def error(self) -> float | None:
        """The largest relative error: of the checks that fail, or else against exact references.

        The distance from any other reference is mostly that reference's own error.
        """
        verdicts = [it for it in self.judged.verdicts if not it.passed]
        verdicts = verdicts or [it for it in self.judged.verdicts if it.provenance.kind == "exact"]
        relative = [it for it in verdicts if it.measure not in ("absolute", "order")]
        errors = (it.error for it in relative if not it.fault and math.isfinite(it.error))
        return max(errors, default=None)


def told_apart(entrants: Sequence[Entrant]) -> list[Entrant]:
    """Two builds of one program may give the same name and version."""
    times = Counter(it.name for it in entrants)
    return [
        replace(it, name=f"{it.name} ({it.key})") if times[it.name] > 1 else it for it in entrants
    ]
