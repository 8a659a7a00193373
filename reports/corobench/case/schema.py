"""The tables that a case file adds to a model file."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, ValidationError, model_validator

from corobeam import InputError
from corobeam.files import AnyCase, Count, Number, Positive, Table, describe

MAX_CHECKS = 500
MAX_STUDIES = 20
MAX_VARIANTS = 20
MAX_SETTINGS = 12

Kind = Annotated[Literal["exact", "published", "digitized", "experiment", "peer"], AnyCase]
FormulationName = Annotated[
    Literal["bernoulli", "shallow-arch", "timoshenko", "force-based", "plastic-hinge"], AnyCase
]
Settings = Annotated[tuple[Count, ...], Field(max_length=MAX_SETTINGS)]
Theory = Annotated[Literal["large-displacement", "second-order"], AnyCase]
Overlays = Literal["own", "all", "none"]
Flag = Annotated[bool, Field(strict=True)]
#: Those that a study runs, unless it names others.
FORMULATIONS = ("bernoulli", "shallow-arch", "timoshenko")
#: Those of which one element can span a member that yields, with the loads on it.
SPANNING = ("force-based", "plastic-hinge")
BUILT_IN = (*FORMULATIONS, *SPANNING)


T = TypeVar("T", bound=Table)


def checked(table: type[T], keys: object, path: Path) -> T:
    """Keys from the file at `path`. Raises `InputError` with a line for each fault."""
    try:
        return table.model_validate(keys)
    except ValidationError as failure:
        raise InputError(*describe(failure)).within(path) from None


def _one_place(table: Any) -> Any:
    """Accept `{ tip.uy = 1 }`, which TOML reads as a nested table, for `{ "tip.uy" = 1 }`."""
    while isinstance(table, dict):
        if len(table) != 1:
            raise ValueError("name one quantity, as in { load_factor = 4 }")
        [(key, value)] = table.items()
        if not isinstance(value, dict):
            break
        table = {f"{key}.{inner}": entry for inner, entry in value.items()}
    return table


Place = Annotated[dict[str, Number], BeforeValidator(_one_place)]


class ChartEntry(Table):
    """The results of several value checks against a parameter, such as slenderness."""

    title: str = ""
    x: str = Field(description="The label of the parameter")
    y: str = Field(description="The label of the results")
    checks: Annotated[dict[str, Number], Field(min_length=1, max_length=MAX_CHECKS)] = Field(
        description="The parameter's value, by the name of a value check"
    )
    curves: Annotated[dict[str, str], Field(max_length=MAX_SETTINGS)] = Field(
        default_factory=dict, description="Files of x and y to draw beside them, by name"
    )


class About(Table):
    """What the case's page says in words."""

    family: str = "Other cases"
    summary: str = ""
    dimensions: str = Field(default="", description="Where the geometry and properties come from")
    units: str = ""
    main_variant: str = Field(
        default="Main model", description="The model's title among its variants"
    )
    caveats: tuple[str, ...] = ()
    disagreements: tuple[str, ...] = Field(
        default=(), description="Published results that a right answer does not meet"
    )
    not_obtained: tuple[str, ...] = Field(
        default=(), description="References that could not be had"
    )
    labels: dict[str, str] = Field(default_factory=dict, description="Axis labels, by quantity")
    matrices: Flag = Field(default=False, description="Show the model's stiffness matrices")
    charts: Annotated[tuple[ChartEntry, ...], Field(max_length=MAX_STUDIES)] = ()


class StandIn(Table):
    """How the case is run when another formulation or program takes the place of its own."""

    refine: Annotated[Count, Field(le=256)] = 1
    needs_fibres: Flag = Field(
        default=False,
        description="The references rest on the spread of yield, or on its interaction of forces",
    )
    limit_analysis: Flag = Field(
        default=False,
        description="The references are collapse loads. Refining only moves hinges to the nodes",
    )


class Sourced(Table):
    """Where a reference comes from. These keys take the place of those in its file."""

    kind: Kind | None = None
    source: str = ""
    seen_in: str = ""
    method: str = ""
    uncertainty: str = ""
    note: str = ""
    licence: str = ""
    digitized_by: str = ""
    selection: str = Field(default="", description="Which of the source's points were left out")


class Values(Sourced):
    """A file of single reference values."""

    values: dict[str, Number]


class _Entry(Sourced):
    name: str = ""
    variant: str = ""
    quantity: str | None = None
    at: Place | None = None
    theory: Theory = Field(
        default="large-displacement", description="That of the reference, on a path"
    )
    value: Number | None = None
    values: str | None = Field(default=None, description="A TOML file of reference values")
    entry: str | None = Field(default=None, description="The key in that file, if not the quantity")
    reissner: str | None = Field(
        default=None, description="The same reference's file for Reissner's rod"
    )
    tolerance: Positive | None = None
    basis: str = Field(default="", description="Why the tolerance is what it is")

    def _refuse(self, kind: str, *keys: str) -> None:
        if unused := [key for key in keys if key in self.model_fields_set]:
            raise ValueError(f"{kind} takes no {', '.join(unused)}; remove that")

    @model_validator(mode="after")
    def _has_one_reference_and_can_fail(self) -> Self:
        if self.tolerance and self.tolerance >= 1:
            raise ValueError(
                f"a tolerance of {self.tolerance:g} would pass almost anything; it is a share, so "
                f"write {self.tolerance / 100:g} for {self.tolerance:g} %"
            )
        if self.value is not None:
            self._refuse("a given value", "values", "entry", "reissner")
        return self


class TermEntry(Table):
    """One of the subject's own results."""

    quantity: str
    variant: str = ""


class CheckEntry(_Entry):
    """A value, a curve, a table of values along the path, or the refusal of a mechanism."""

    mechanism: Flag = Field(default=False, description="The model must be refused")
    equals: Annotated[tuple[TermEntry, ...], Field(max_length=MAX_CHECKS)] = Field(
        default=(), description="The subject's own results, which are added to value"
    )
    absolute_tolerance: Positive | None = None
    tolerance_below: Positive | None = Field(
        default=None, description="A tighter tolerance for a result under the reference"
    )
    tolerance_above: Positive | None = Field(
        default=None, description="A tighter tolerance for a result over the reference"
    )
    stand_in: Flag = Field(
        default=True, description="False if only the case's own element can meet it"
    )
    graded_by: str | None = Field(
        default=None, description="The check on an independent solution that sets this tolerance"
    )
    cause: str = Field(default="", description="Why the reference differs from that solution")
    curve: str | None = None
    table: str | None = None
    x: str | None = None
    y: str | None = None
    ordered: Flag = True
    columns: tuple[str | Count, str | Count] | None = None
    series: str | None = None
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    delimiter: str | None = None
    thousands: str | None = None

    @model_validator(mode="after")
    def _is_one_kind_of_check(self) -> Self:
        if self.mechanism:
            own = {"mechanism", "name", "variant", "basis", *Sourced.model_fields}
            self._refuse(
                "a mechanism check", *(it for it in type(self).model_fields if it not in own)
            )
            return self
        if [self.quantity, self.curve, self.table].count(None) != 2:
            raise ValueError(
                "a check has a quantity, a curve or a table, or mechanism = true; give exactly one"
            )
        if self.graded_by is not None:
            given = ("tolerance", "absolute_tolerance", "tolerance_below", "tolerance_above")
            self._refuse("a graded check, whose tolerance follows from a rule,", *given, "reissner")
        if self.quantity is None:
            kind = "a curve check" if self.table is None else "a table check"
            self._refuse(kind, "at", "value", "values", "entry", "absolute_tolerance")
            self._refuse(kind, "tolerance_below", "tolerance_above", "equals")
            self._refuse(kind, *(() if self.table is None else ("ordered",)))
            needed = ("x", "y", *(("tolerance",) if self.graded_by is None else ()))
            if missing := [key for key in needed if getattr(self, key) is None]:
                raise ValueError(f"{kind} needs {', '.join(missing)}; add that")
            return self
        of_files = ("columns", "series", "sheet", "decimal", "delimiter", "thousands")
        self._refuse("a value check", "x", "y", "ordered", *of_files)
        if self.equals:
            self._refuse("a relation", "values", "graded_by", "reissner", "kind", "tolerance")
        elif self.value is None and self.values is None:
            raise ValueError("a value check needs a reference; add value, or a values file")
        if self.graded_by is None and (self.tolerance is None) == (self.absolute_tolerance is None):
            raise ValueError("give either tolerance, which is relative, or absolute_tolerance")
        sides = [it for it in (self.tolerance_below, self.tolerance_above) if it is not None]
        if len(sides) > 1 or any(
            it > (self.tolerance or self.absolute_tolerance or 0) for it in sides
        ):
            raise ValueError(
                "tolerance_below or tolerance_above tightens one side, and the check's tolerance "
                "holds on the other; give one of them, and no more than that tolerance"
            )
        return self


class StudyEntry(_Entry):
    """How a quantity converges with the mesh, or with the Gauss points."""

    type: Annotated[Literal["mesh", "points"], AnyCase]
    quantity: str
    elements: Settings = ()
    finer: Annotated[int, Field(strict=True, ge=0, le=4)] = Field(
        default=0, description="Further meshes for elements of less than fourth order"
    )
    formulations: Annotated[tuple[FormulationName, ...], Field(min_length=1)] | None = None
    shear_values: str | None = Field(
        default=None, description="The values for shear-flexible elements"
    )
    orders: dict[FormulationName, Positive] = Field(default_factory=dict)
    points: Settings = (3, 5, 7, 11, 15, 31, 63)
    along: Settings = (2, 3, 5)
    overlays: Annotated[Overlays, AnyCase] = Field(
        default="own", description="Which of its paths are drawn over each other"
    )
    x: str | None = Field(default=None, description="The horizontal axis of the overlays")
    y: str | None = Field(default=None, description="The vertical axis of the overlays")

    @model_validator(mode="after")
    def _keys_fit_the_type(self) -> Self:
        if self.overlays == "none":
            self._refuse("a study with no overlays", "x", "y")
        if self.type == "points":
            of_meshes = ("elements", "finer", "formulations", "orders", "tolerance")
            self._refuse("a points study", *of_meshes, "value", "values", "shear_values", "entry")
            self._refuse("a points study", "reissner")
            return self
        self._refuse("a mesh study", "points", "along")
        if len(self.elements) < 4 or any(b != 2 * a for a, b in pairwise(self.elements)):
            raise ValueError("elements must be four or more meshes in ratio 2, as [10, 20, 40, 80]")
        if self.tolerance and self.value is None and not (self.values or self.shear_values):
            raise ValueError("tolerance needs a reference; add value, or a values file")
        return self


class CaseTables(Table):
    about: About = About()
    stand_in: StandIn = StandIn()
    variants: Annotated[dict[str, dict[str, Any]], Field(max_length=MAX_VARIANTS)] = Field(
        default_factory=dict, description="Each holds model keys, laid over the case's own"
    )
    checks: Annotated[tuple[CheckEntry, ...], Field(max_length=MAX_CHECKS)] = ()
    studies: Annotated[tuple[StudyEntry, ...], Field(max_length=MAX_STUDIES)] = ()
