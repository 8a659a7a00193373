"""Accepted failures: reading their file, and laying them over the verdicts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError

from corobeam import InputError
from corobeam.files import Table, describe, read_document, suggest
from corobench import catalogue
from corobench.case.columns import folded
from corobench.case.loading import load_case
from corobench.case.schema import checked
from corobench.judge.records import ANALYSIS, KnownFailure, Validation


def _stated(reason: str) -> str:
    if not reason.strip():
        raise ValueError("this is empty; say why the failure is accepted")
    return reason.strip()


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


class _Entry(Table):
    case: str
    checks: Annotated[
        list[str], BeforeValidator(_listed), Field(min_length=1, default_factory=list)
    ]
    reason: Annotated[str, AfterValidator(_stated)]
    script: str = ""


class _File(Table):
    format: Literal[1] = 1
    failures: list[dict[str, Any]] = Field(default_factory=list)


def read_known(path: Path, names: Sequence[str]) -> tuple[KnownFailure, ...]:
    """The file's entries for the cases that `names` stand for, as `validate` takes them."""
    document = read_document(path)
    in_run = {folded(it.stem): it for it in catalogue.find(names) if isinstance(it, Path)}
    existing = _cases_around(path, in_run)
    known, faults = [], []
    for place, keys in _entries(document, path):
        try:
            entry = _Entry.model_validate(keys)
            name = folded(entry.case.strip()).removesuffix(".toml")
            if name not in existing:
                raise InputError(f"there is no case {entry.case!r}; {suggest(name, existing)}")
            script = _script(entry, path)
            if file := in_run.get(name):
                known.append(KnownFailure(file.stem, entry.reason, _checks(entry, file), script))
        except ValidationError as failure:
            faults += [f"{place}: {it}" for it in describe(failure)]
        except InputError as error:
            faults += [f"{place}: {it}" for it in error.faults]
    if faults:
        raise InputError(*faults).within(path)
    return tuple(known)


def accept(validation: Validation, known: Sequence[KnownFailure], *, strict: bool) -> Validation:
    cases = tuple(
        replace(judged, known=tuple(it for it in known if it.case == judged.name))
        for judged in validation.cases
    )
    overdue = strict and any(judged.mended for judged in cases)
    fault = "a known failure passes now, and --strict allows none to stay listed"
    return replace(validation, cases=cases, overdue=(fault,) * overdue)


def _entries(document: Mapping[str, Any], path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each entry's place and keys: `[[failures]]`, `CASE = "reason"`, or a table `[CASE]`."""
    long = {key: it for key, it in document.items() if key in _File.model_fields}
    short = {key: it for key, it in document.items() if key not in long}
    if isinstance(table := long.get("failures"), dict) and "case" not in map(str.lower, table):
        short |= long.pop("failures")
    file = checked(_File, long, path)
    yield from ((f"failures[{number}]", it) for number, it in enumerate(file.failures, 1))
    for name, given in short.items():
        if not isinstance(given, str | dict) or name in _Entry.model_fields:
            raise InputError(
                f'{path}: {name}: this is no entry; write CASE = "reason", or head a table of '
                "case and reason with [[failures]]"
            )
        yield name, {"case": name} | (given if isinstance(given, dict) else {"reason": given})


def _cases_around(path: Path, in_run: Mapping[str, Path]) -> list[str]:
    """The names of cases that another run with this file could have."""
    files = [*in_run.values(), *catalogue.built_in().values()]
    for folder in {it.parent for it in in_run.values()}:
        files += folder.glob("*.toml")
    for folder in {path.parent.resolve(), Path.cwd()}:
        files += [*folder.glob("*.toml"), *folder.glob("*/*.toml")]
    cases = (it for it in files if not it.name.endswith(catalogue.BASELINE_SUFFIX))
    return list(dict.fromkeys(folded(it.stem) for it in cases))


def _script(entry: _Entry, path: Path) -> Path | None:
    if not entry.script:
        return None
    script = path.parent / entry.script.replace("\\", "/")
    with suppress(OSError):
        if script.is_file():
            return script
    raise InputError(f"script: there is no file {entry.script!r}; name it from this file's folder")


def _checks(entry: _Entry, file: Path) -> tuple[str, ...]:
    """As the case spells them."""
    if not entry.checks:
        return ()
    try:
        case = load_case(file)
    except InputError:  # The run reports that, and nothing excuses it.
        return tuple(entry.checks)
    names = [*(it.name for it in case.checks), ANALYSIS]
    spelt = {it.casefold(): it for it in names} | {it: it for it in names}
    # What a study requires is named after the study and the element, which the subject chooses.
    of_studies = tuple(f"{it.name}, " for it in case.studies)
    checks = [spelt.get(it) or spelt.get(it.strip().casefold(), it) for it in entry.checks]
    if unknown := [it for it in checks if it not in names and not it.startswith(of_studies)]:
        raise InputError(
            *(f"checks: {case.name} has no check {it!r}; {suggest(it, names)}" for it in unknown)
        )
    return tuple(dict.fromkeys(checks))
