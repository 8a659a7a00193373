"""Loading the references that a case names, with their provenance."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from corobeam import InputError
from corobeam.files import read_document, suggest
from corobench.case.quantity import Quantity
from corobench.case.records import Chart, Check, Provenance, Reference, ValueCheck
from corobench.case.schema import ChartEntry, CheckEntry, Sourced, StudyEntry, Values, checked
from corobench.tables import Points, read_table

MAX_REFERENCE_POINTS = 50_000


def value(
    entry: CheckEntry | StudyEntry, name: str | None, quantity: Quantity, at: Path
) -> Reference:
    """The entry's own `value`, or the quantity's in the file `name`, with the quantity's factor."""
    if name is None:
        assert entry.value is not None
        return Reference(entry.value, provenance_of(entry, {}))
    path = _beside(at, name)
    file = checked(Values, read_document(path), path)
    key = entry.entry or quantity.full_name
    if quantity.at and not entry.entry:
        raise InputError("a value that has `at` needs its key in the values file; add entry")
    if key not in file.values:
        raise InputError(f"{path}: values: there is no {key!r}; {suggest(key, file.values)}")
    stated = file.model_dump(exclude={"values"}, exclude_defaults=True)
    return Reference(quantity.factor * file.values[key], provenance_of(entry, stated, path))


def curve(entry: CheckEntry, x: Quantity, y: Quantity, at: Path) -> tuple[Points, Provenance]:
    path = _beside(at, entry.curve or entry.table or "")
    table = read_table(
        path,
        decimal=entry.decimal,
        delimiter=entry.delimiter,
        thousands=entry.thousands,
        sheet=entry.sheet,
    )
    chosen = entry.columns or entry.series
    if not chosen and {x.name, y.name} <= set(table.names):
        # Columns that are named as quantities hold them bare, as a results file does.
        bare = table.pair((x.name, y.name))
        points = replace(bare, x=x.factor * bare.x, y=y.factor * bare.y)
    else:
        points = table.pair(entry.columns, entry.series)
    _check_length(points, path)
    with np.errstate(over="ignore"):
        scales = [np.ptp(points.x), np.ptp(points.y)] if entry.curve else [np.abs(points.y).max()]
    if not all(1e-100 < scale < 1e100 for scale in scales):
        raise InputError(
            f"{path}: the points have no usable range to measure the error by; give points that "
            "differ in x and in y, or use a value check"
        )
    stated = {key.replace(" ", "_"): text for key, text in table.provenance.items()}
    known = checked(Sourced, {k: v for k, v in stated.items() if k in Sourced.model_fields}, path)
    return points, provenance_of(entry, known.model_dump(exclude_defaults=True), path)


def chart(entry: ChartEntry, checks: Sequence[Check], at: Path) -> Chart:
    names = [it.name for it in checks if isinstance(it, ValueCheck)]
    for name in entry.checks:
        if (count := names.count(name)) != 1:
            remedy = "rename one" if count else suggest(name, names)
            raise InputError(f"checks: {count or 'no'} value checks are named {name!r}; {remedy}")
    curves = {}
    for name, file in entry.curves.items():
        path = _beside(at, file)
        curves[name] = read_table(path).pair()
        _check_length(curves[name], path)
    return Chart(entry.title, (entry.x, entry.y), entry.checks, curves)


def _check_length(points: Points, path: Path) -> None:
    if len(points.x) > MAX_REFERENCE_POINTS:
        raise InputError(
            f"{path}: there are {len(points.x):,} points, and the limit is "
            f"{MAX_REFERENCE_POINTS:,}; thin them out"
        )


def _beside(case: Path, name: str) -> Path:
    return case.parent / name.replace("\\", "/")


def provenance_of(
    entry: Sourced, in_file: Mapping[str, str], path: Path | None = None
) -> Provenance:
    own = entry.model_dump(include=set(Sourced.model_fields), exclude_defaults=True)
    if isinstance(entry, StudyEntry):  # A study's note is about its tables.
        own.pop("note", None)
    return Provenance(**{**in_file, **own}, file=path.name if path else "", path=path)
