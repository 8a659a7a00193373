"""Telling what a case or the catalogue has gained since a baseline from what has gone missing."""

import functools
import json
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from importlib import resources
from pathlib import Path

from corobeam import InputError
from corobeam.files import read_text
from corobench import catalogue
from corobench.baseline import files
from corobench.baseline.snapshot import Rows, snapshot
from corobench.baseline.terms import Terms, demand
from corobench.case.columns import columns
from corobench.case.records import MAIN, Check, MeshStudy
from corobench.judge.records import (
    ANALYSIS,
    CaseResult,
    KnownFailure,
    StudyResult,
    Validation,
    Verdict,
)

#: In a folder of baselines: the catalogue's cases that are not new to it.
ROLL = "catalogue-cases.json"
_SPARED = (
    "This is newer than the baselines, so it does not fail the gate yet. Mend it, or list it in "
    "--known, and then update them."
)


@functools.cache
def first_release() -> Mapping[str, Terms]:
    """The outline of each case, for baselines that do not say what their case was."""
    file = resources.files("corobench.baseline") / "first_release.toml"
    return {name: Terms(**it) for name, it in tomllib.loads(file.read_text("utf-8")).items()}


def known_cases(folder: Path) -> set[str]:
    """The catalogue as it was when the folder got its first baseline of it, and those added."""
    roll, cases = folder / ROLL, catalogue.built_in()
    if not roll.exists():
        started = any(files.path_of(folder, name).exists() for name in cases)
        return set(first_release() if started else cases)
    try:
        names = json.loads(read_text(roll))
    except json.JSONDecodeError:
        names = None
    if not (isinstance(names, list) and all(isinstance(it, str) for it in names)):
        raise InputError(f"{roll}: this is not a JSON list of names; restore it, or delete it")
    return {*names, *first_release()}


def enrol(folder: Path, names: set[str]) -> None:
    if names - (known_cases(folder) if (folder / ROLL).exists() else set(first_release())):
        files.write(folder / ROLL, json.dumps(sorted(names), indent=0) + "\n")


def spared(validation: Validation, folder: Path) -> Validation:
    """With the failures accepted of what the catalogue has gained since these baselines."""
    known, cases = known_cases(folder), []
    for judged in validation.cases:
        new = [it for it in _failing_and_new(judged, folder, known) if not judged.excuse(it)]
        entries = (KnownFailure(judged.name, _SPARED, tuple(new)),) * bool(new)
        cases.append(replace(judged, known=judged.known + entries))
    return replace(validation, cases=tuple(cases))


def _failing_and_new(judged: CaseResult, folder: Path, known: set[str]) -> list[str]:
    if not (judged.case and judged.status == "failed" and catalogue.holds(judged.case.path)):
        return []
    if not (path := files.path_of(folder, judged.name)).exists():
        return judged.failing * (judged.name not in known)
    with suppress(InputError):  # That is for the gate to report.
        if then := files.read(path).terms or first_release().get(judged.name):
            return _new_failures(judged, then)
    return []


def _new_failures(judged: CaseResult, then: Terms) -> list[str]:
    """Of a check, a variant or a study that the case did not have then."""
    assert judged.case
    old = {(it, "") for it in (MAIN, *then.variants)}
    old |= {(it.variant, it.name) for it in then.studies}
    studies = [it for it in judged.case.studies if (it.variant, it.name) not in old]

    def is_new(verdict: Verdict) -> bool:
        if verdict.check:
            return not then.reading_as(demand(verdict.check))
        own = (it for it in studies if it.variant == verdict.variant)
        return any(verdict.name.startswith(f"{it.name}, ") for it in own)

    names = [it.name for it in judged.verdicts if not it.passed and is_new(it)]
    return names + [ANALYSIS] * bool(judged.faults and not judged.faulty & old)


def owed(judged: CaseResult, then: Terms) -> dict[str, Rows]:
    """What a baseline of this result would hold, had the case been as it was then."""
    case = judged.case
    assert case
    variants = {MAIN, *then.variants}

    def is_old(check: Check | None) -> bool:
        return bool(check and check.variant in variants and then.reading_as(demand(check)))

    earlier = replace(
        judged,
        runs={name: run for name, run in judged.runs.items() if name in variants},
        verdicts=tuple(it for it in judged.readings if is_old(it.check)),
        omissions=(),
        studies=tuple(_rows(it, then) for it in judged.studies if it.study.variant in variants),
    )
    pinned = snapshot(earlier)
    for variant, rows in pinned.items():
        asked = columns(replace(case, checks=tuple(filter(is_old, case.checks))), variant)
        added = set(columns(case, variant)).difference(asked)
        kept = {at: {k: v for k, v in row.items() if k not in added} for at, row in rows.items()}
        pinned[variant] = {place: row for place, row in kept.items() if row}
    return pinned


def _rows(result: StudyResult, then: Terms) -> StudyResult:
    study = result.study
    own = study.formulations if isinstance(study, MeshStudy) else ()
    same = [it for it in then.studies if (it.name, it.variant) == (study.name, study.variant)]
    tables = []
    for table in result.tables:
        settings = {
            setting
            for it in same
            if table.formulation in it.formulations or table.formulation not in own
            for setting in (it.along if table.setting == "along" else it.settings)
        }
        tables.append(replace(table, rows=tuple(it for it in table.rows if it.setting in settings)))
    return replace(result, tables=tuple(tables))
