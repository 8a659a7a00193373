"""A case once it is read: every name resolved and every reference loaded."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from corobeam import Model
from corobench.case.quantity import Quantity
from corobench.case.schema import About, Overlays
from corobench.tables import Points

#: The variant's name for the case's own model.
MAIN = ""
UNSTATED = "unstated"
#: The theory of a path, unless a reference or a program says otherwise.
LARGE_DISPLACEMENT = "large-displacement"
SECOND_ORDER = "second-order"
THEORIES = (LARGE_DISPLACEMENT, SECOND_ORDER)
#: The kinds of reference that come from a publication.
LITERATURE = ("published", "digitized", "experiment")


@dataclass(frozen=True)
class Provenance:
    kind: str = UNSTATED
    source: str = ""
    seen_in: str = ""
    method: str = ""
    uncertainty: str = ""
    note: str = ""
    licence: str = ""
    digitized_by: str = ""
    selection: str = ""
    file: str = ""
    path: Path | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Reference:
    value: float
    provenance: Provenance


@dataclass(frozen=True, kw_only=True)
class _Check:
    name: str
    variant: str
    provenance: Provenance
    tolerance: float
    basis: str
    for_stand_ins: bool
    theory: str = LARGE_DISPLACEMENT
    #: The check on an independent solution, by which a published reference is graded. `tolerance`
    #: is then only the mesh's allowance.
    graded_by: "Check | None" = None
    #: Why the reference differs from that solution.
    cause: str = ""
    #: The same check on Reissner's rod, where that gives other values.
    reissner: "Check | None" = None


@dataclass(frozen=True, kw_only=True)
class ValueCheck(_Check):
    quantity: Quantity
    expected: float
    absolute: bool
    #: The tolerances for a result under and over the reference. The larger is `tolerance`.
    sides: tuple[float, float]
    #: In a relation: the variant and the quantity of each result that is added to `expected`.
    terms: tuple[tuple[str, Quantity], ...] = ()

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return (self.quantity, self.quantity.at[0]) if self.quantity.at else (self.quantity,)


@dataclass(frozen=True, kw_only=True)
class CurveCheck(_Check):
    x: Quantity
    y: Quantity
    points: Points
    #: "ordered" and "nearest" measure distance to the path; "table" compares y at each x.
    matching: str

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return self.x, self.y

    @property
    def scale(self) -> tuple[float, float]:
        """The lengths in x and in y of which its error is a share."""
        origin = [0.0] if self.graded_by else []
        x, y = np.append(self.points.x, origin), np.append(self.points.y, origin)
        height = np.abs(y).max() if self.matching == "table" else np.ptp(y)
        return float(np.ptp(x)) or 1.0, float(height)


@dataclass(frozen=True, kw_only=True)
class MechanismCheck(_Check):
    """The subject must refuse the model."""

    #: What a program is asked for, so that it tries to solve it.
    quantities: tuple[Quantity, ...]


Check = ValueCheck | CurveCheck | MechanismCheck


def read_by(check: Check) -> list[tuple[str, Quantity]]:
    """Each quantity that a check reads, after its variant. The terms of a relation come last."""
    terms = check.terms if isinstance(check, ValueCheck) else ()
    return [*((check.variant, it) for it in check.quantities), *terms]


@dataclass(frozen=True, kw_only=True)
class _Study:
    name: str
    variant: str
    quantity: Quantity
    note: str
    theory: str = LARGE_DISPLACEMENT
    overlays: Overlays
    #: The axes of the overlays, where the study names them.
    x: Quantity | None
    y: Quantity | None


@dataclass(frozen=True, kw_only=True)
class MeshStudy(_Study):
    elements: tuple[int, ...]
    #: Further meshes, on which an element of fourth order would have nothing left to show.
    finer: tuple[int, ...]
    formulations: tuple[str, ...]
    #: The converged value, by whether the element has shear strain.
    references: Mapping[bool, Reference]
    orders: Mapping[str, float]
    tolerance: float | None
    basis: str
    #: The converged value of Reissner's rod.
    reissner: Reference | None = None


@dataclass(frozen=True, kw_only=True)
class PointsStudy(_Study):
    points: tuple[int, ...]
    along: tuple[int, ...]


Study = MeshStudy | PointsStudy


@dataclass(frozen=True)
class Chart:
    """Results against a parameter. It passes or fails nothing."""

    title: str
    labels: tuple[str, str]
    #: The parameter's value, by the name of a value check.
    checks: Mapping[str, float]
    curves: Mapping[str, Points]


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    about: About
    #: By variant, the case's own model first.
    models: Mapping[str, Model]
    checks: tuple[Check, ...]
    studies: tuple[Study, ...]
    #: A stand-in's mesh is this many times finer.
    refine: int
    #: Whether the references rest on the spread of yield, or on its interaction of forces.
    needs_fibres: bool = False
    #: Whether they are collapse loads, so that refining only moves hinges towards the nodes.
    limit_analysis: bool = False
    #: All of its checks, once `checks` has been cut down to those that apply to one subject.
    stated: tuple[Check, ...] = ()
    charts: tuple[Chart, ...] = ()

    @property
    def title(self) -> str:
        return self.models[MAIN].title or self.name

    def read_from(self, variant: str) -> Iterator[tuple[Check, Quantity]]:
        """Each quantity of this variant that a check reads."""
        for check in self.checks:
            yield from ((check, it) for of, it in read_by(check) if of == variant)

    def is_mechanism(self, variant: str) -> bool:
        return any(isinstance(it, MechanismCheck) and it.variant == variant for it in self.checks)

    def variant_title(self, variant: str) -> str:
        """What tells a variant from the others. A case with one model needs nothing."""
        if variant != MAIN:
            return self.models[variant].title
        return self.about.main_variant if len(self.models) > 1 else ""
