"""From a case file to a `Case`, with all of the file's faults reported at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from corobeam import InputError, Model, stiffness_matrices
from corobeam.files import describe, model_keys, overlay, read_document, suggest
from corobench import catalogue
from corobench.case import references, settings
from corobench.case.grading import graded
from corobench.case.quantity import parse, parse_series
from corobench.case.records import (
    LARGE_DISPLACEMENT,
    MAIN,
    Case,
    Check,
    CurveCheck,
    MechanismCheck,
    MeshStudy,
    PointsStudy,
    Study,
    ValueCheck,
)
from corobench.case.schema import (
    FORMULATIONS,
    MAX_CHECKS,
    MAX_VARIANTS,
    CaseTables,
    CheckEntry,
    StudyEntry,
)

Entry = TypeVar("Entry", CheckEntry, StudyEntry)
T = TypeVar("T")


def load_case(path: Path) -> Case:
    """Raises `InputError` with a line for every fault."""
    document, faults = read_document(path), list[str]()
    own = model_keys(document)
    added = {key: value for key, value in document.items() if key not in own}
    models: dict[str, Model | None] = {MAIN: None}
    with _gather(faults):
        models[MAIN] = Model(**own)
    tables = CaseTables()
    try:
        tables = CaseTables(**added)
    except ValidationError as failure:
        faults += describe(failure)
    if tables.about.matrices and (shown := models[MAIN]):
        with _gather(faults, "about.matrices"):
            stiffness_matrices(shown)

    variants = added.get("variants")
    for name, changes in variants.items() if isinstance(variants, dict) else ():
        if name == MAIN:
            faults.append("variants: a variant has an empty name; give it one")
            continue
        models[name] = None
        if (main := models[MAIN]) and isinstance(changes, dict) and len(models) <= MAX_VARIANTS + 1:
            with _gather(faults, f"variants.{name}"):
                keys = {"title": name} | {key: it for key, it in changes.items() if key != "alone"}
                alone = changes.get("alone", False)
                if not isinstance(alone, bool):
                    raise InputError("alone: this is true or false, without quotes")
                models[name] = (
                    Model(**keys) if alone else _changed(main, Model(**overlay(own, keys)))
                )

    def resolve(
        key: str, schema: type[Entry], make: Callable[[Entry, Model, Path], T]
    ) -> list[tuple[int, T]]:
        resolved = []
        for number, entry in _sound_entries(added.get(key), schema):
            with _gather(faults, f"{key}[{number}]"):
                if model := _variant(models, entry.variant):
                    resolved.append((number, make(entry, model, path)))
        return resolved

    # A check may be graded by one that comes after it.
    entries = resolve("checks", CheckEntry, lambda it, *rest: (it, _related(it, models, *rest)))
    plain, checks = [check for _, (it, check) in entries if it.graded_by is None], []
    for number, (entry, check) in entries:
        with _gather(faults, f"checks[{number}]"):
            checks.append(
                check if entry.graded_by is None else graded(check, entry.graded_by, plain)
            )
    refused = {it.variant for it in plain if isinstance(it, MechanismCheck)}
    faults += [
        f"checks[{number}]: the model is checked as a mechanism, which has no results; remove "
        "this check, or give it another variant"
        for number, (entry, _) in entries
        if entry.variant in refused and not entry.mechanism
    ]
    studies = [study for _, study in resolve("studies", StudyEntry, _study)]
    charts = []
    for number, chart in enumerate(() if faults else tables.about.charts, 1):
        with _gather(faults, f"about.charts[{number}]"):
            charts.append(references.chart(chart, checks, path))
    if faults:
        raise InputError(*faults).within(path)
    sound = {name: model for name, model in models.items() if model}
    others: dict[str, Any] = tables.stand_in.model_dump() | {"charts": tuple(charts)}
    return Case(path.stem, path, tables.about, sound, tuple(checks), tuple(studies), **others)


def load_cases(names: Sequence[str]) -> list[Case]:
    """The named cases, files and folders, or the catalogue. Raises the faults of all at once."""
    cases, faults = [], list[str]()
    for found in catalogue.find(names):
        try:
            if isinstance(found, tuple):
                raise found[1]
            cases.append(load_case(found))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return cases


def _changed(main: Model, variant: Model) -> Model:
    """A name that a variant adds and never uses is a slip that would leave the model as it was."""
    faults = [
        f"{kind}s.{name}: no member uses this new {kind}; {suggest(name, known)}"
        for kind, known, given in (
            ("material", main.materials, variant.materials),
            ("section", main.sections, variant.sections),
        )
        for name in given
        if name not in known and all(getattr(it, kind) != name for it in variant.members.values())
    ]
    if faults:
        raise InputError(*faults)
    return variant


@contextmanager
def _gather(faults: list[str], place: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults += (error.within(place) if place else error).faults


def _sound_entries(given: Any, schema: type[Entry]) -> Iterator[tuple[int, Entry]]:
    """The entries that pass their schema. The faults of the others are reported already."""
    for number, keys in enumerate(given[:MAX_CHECKS] if isinstance(given, list) else (), 1):
        try:
            yield number, schema.model_validate(keys)
        except ValidationError:
            continue


def _variant(models: Mapping[str, Model | None], name: str) -> Model | None:
    if name not in models:
        raise InputError(f"variant: there is no {name!r}; {suggest(name, filter(None, models))}")
    return models[name]


def _related(
    entry: CheckEntry, models: Mapping[str, Model | None], model: Model, path: Path
) -> Check:
    """The check, with the terms of its relation if it is one."""
    if not entry.equals:
        return _check(entry, model, path)
    check = _check(entry.model_copy(update={"value": entry.value or 0.0}), model, path)
    assert isinstance(check, ValueCheck)
    terms = tuple(
        (it.variant, parse(it.quantity, other))
        for it in entry.equals
        if (other := _variant(models, it.variant))
    )
    if any((of, it.full_name) == (check.variant, check.quantity.full_name) for of, it in terms):
        raise InputError("equals: a term is the check's own quantity; name another, or its variant")
    return replace(check, terms=terms, provenance=replace(check.provenance, kind="relation"))


def _theory(entry: CheckEntry | StudyEntry, model: Model) -> str:
    if entry.theory != LARGE_DISPLACEMENT and not settings.has_theories(model):
        kind = "first-order" if model.analysis.type == "path" else model.analysis.type
        raise InputError(f"theory: a {kind} analysis has only one; remove the key")
    return entry.theory


def _check(entry: CheckEntry, model: Model, path: Path) -> Check:
    common: dict[str, Any] = {
        "variant": entry.variant,
        "tolerance": entry.tolerance or entry.absolute_tolerance or 0.0,
        "cause": entry.cause,
        "basis": entry.basis,
        "for_stand_ins": entry.stand_in,
        "theory": _theory(entry, model),
    }
    if entry.mechanism:
        return _mechanism(entry, model, common)
    if entry.reissner:
        files = {key: entry.reissner for key in ("values", "curve", "table") if getattr(entry, key)}
        common["reissner"] = _check(entry.model_copy(update=files | {"reissner": ""}), model, path)
    if entry.quantity is None:
        x, y = parse_series(entry.x or "", model), parse_series(entry.y or "", model)
        points, provenance = references.curve(entry, x, y, path)
        matching = "table" if entry.curve is None else "ordered" if entry.ordered else "nearest"
        name = entry.name or f"{y.text} against {x.text}"
        return CurveCheck(
            name=name, provenance=provenance, x=x, y=y, points=points, matching=matching, **common
        )
    quantity = parse(entry.quantity, model, entry.at)
    common["for_stand_ins"] &= quantity.point != "hinge"
    reference = references.value(entry, entry.values, quantity, path)
    if reference.value == 0 and entry.tolerance:
        raise InputError("a relative tolerance means nothing at zero; use absolute_tolerance")
    return ValueCheck(
        name=entry.name or quantity.label,
        provenance=reference.provenance,
        quantity=quantity,
        expected=reference.value,
        absolute=entry.tolerance is None,
        sides=(
            entry.tolerance_below or common["tolerance"],
            entry.tolerance_above or common["tolerance"],
        ),
        **common,
    )


def _mechanism(entry: CheckEntry, model: Model, common: dict[str, Any]) -> MechanismCheck:
    if model.analysis.type != "linear":
        raise InputError('mechanism: that is a matter of linear statics; set type = "linear"')
    node = next((it.node for it in model.loads if it.node is not None), next(iter(model.nodes)))
    return MechanismCheck(
        name=entry.name or "Refused as a mechanism",
        provenance=references.provenance_of(entry, {}),
        quantities=tuple(parse(f"{node}.{it}", model) for it in model.freedoms if it[0] == "u"),
        **common,
    )


def _overlays(entry: StudyEntry, model: Model) -> dict[str, Any]:
    axes = {"x": entry.x, "y": entry.y}
    if model.analysis.type != "path":
        if entry.overlays != "none" and entry.model_fields_set & {"overlays", *axes}:
            raise InputError(
                f"a {model.analysis.type} analysis has no path to overlay; remove overlays, x and y"
            )
        return {"overlays": "none", **axes}
    series = {key: None if it is None else parse_series(it, model) for key, it in axes.items()}
    return {"overlays": entry.overlays, **series}


def _study(entry: StudyEntry, model: Model, path: Path) -> Study:
    quantity, analysis = parse(entry.quantity, model, entry.at), model.analysis
    common: dict[str, Any] = {
        "name": entry.name or quantity.label,
        "variant": entry.variant,
        "quantity": quantity,
        "note": entry.note,
        "theory": _theory(entry, model),
        **_overlays(entry, model),
    }
    if entry.type == "points":
        if not settings.is_plastic(model):
            raise InputError("an elastic section is exact with any points; remove the study")
        if analysis.formulation == "plastic-hinge":
            raise InputError("a plastic hinge has no points; remove the study, or use fibres")
        along = () if analysis.formulation == "timoshenko" else tuple(sorted(set(entry.along)))
        for count in entry.points:
            settings.with_points(model, count)
        for count in along:
            settings.with_points_along(model, count)
        return PointsStudy(points=tuple(sorted(set(entry.points))), along=along, **common)

    if analysis.type == "linear" and not settings.arcs(model):
        raise InputError("a linear analysis with no arc is exact on any mesh; remove the study")
    finer = tuple(entry.elements[-1] * 2 ** (n + 1) for n in range(entry.finer))
    for total in (entry.elements[0], max(entry.elements + finer)):
        settings.with_elements(model, total)
    all_known = FORMULATIONS if analysis.type == "path" else (analysis.formulation,)
    formulations = tuple(dict.fromkeys(entry.formulations or all_known))
    if unused := [name for name in entry.orders if name not in formulations]:
        raise InputError(f"orders: the study does not run {unused[0]}; add it to formulations")
    exact = {}
    if entry.value is not None or entry.values:
        own_theory = analysis.formulation == "timoshenko"
        exact[own_theory] = references.value(entry, entry.values, quantity, path)
    if entry.shear_values:
        exact[True] = references.value(entry, entry.shear_values, quantity, path)
    reissner = references.value(entry, entry.reissner, quantity, path) if entry.reissner else None
    if any(it and it.value == 0 for it in (*exact.values(), reissner)):
        raise InputError("a study's errors are relative, and the reference is zero; use another")
    return MeshStudy(
        elements=entry.elements,
        finer=finer,
        formulations=formulations,
        references=exact,
        reissner=reissner,
        orders={str(name): order for name, order in entry.orders.items()},
        tolerance=entry.tolerance,
        basis=entry.basis,
        **common,
    )
