"""A figure of the chapter, before it is drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from corobench.case.records import Provenance
from corobench.render.sheets.sheet import Sheet

#: Silva's names for the formulations.
NAMES = {"bernoulli": "Bernoulli", "shallow-arch": "Bernoulli 2", "timoshenko": "Timoshenko"}


@dataclass(frozen=True)
class Content:
    #: Gives the SVG. It may be sent to another process.
    draw: Callable[[], str]
    #: Sentences of the caption that depend on the run.
    remarks: Sequence[str] = ()
    #: Of the points that are drawn.
    sources: Sequence[Provenance] = ()
    sheet: Sheet | None = None


@dataclass(frozen=True)
class Figure:
    #: Silva's, or "" for an addition.
    number: str
    title: str
    cases: tuple[str, ...]
    #: Raises `Missing` if the run lacks what the figure shows.
    content: Callable[[], Content]
    note: str = ""

    @property
    def anchor(self) -> str:
        return f"figure-{self.number.replace('.', '-')}" if self.number else "side-load"
