"""Checking a run against a folder of baselines, and updating them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from corobeam import InputError
from corobench import catalogue
from corobench.baseline import compare, files, growth
from corobench.baseline.files import Baseline
from corobench.baseline.snapshot import Rows, snapshot
from corobench.baseline.terms import Terms
from corobench.catalogue import BASELINE_SUFFIX
from corobench.judge.drift import Regression
from corobench.judge.records import KNOWN, CaseResult, Validation


def gate(validation: Validation, folder: Path, *, update: bool = False) -> Validation:
    """The validation with each case's second verdict. Nothing is written but on `update`."""
    known = growth.known_cases(folder)
    cases = tuple(_gate_case(judged, folder, known, update) for judged in validation.cases)
    ours = [it for it in cases if it.case and catalogue.holds(it.case.path)]
    if update and (pinned := {it.name for it in ours if files.path_of(folder, it.name).exists()}):
        growth.enrol(folder, known | pinned)
    return replace(validation, cases=cases, stale=tuple(_stale(validation, folder)))


def regression(judged: CaseResult, old: Baseline) -> Regression:
    case, rows = judged.case, snapshot(judged)
    assert case
    changes = (
        change
        for variant in old.rows
        if variant in rows
        for change in compare.changes(
            variant, old.rows[variant], rows[variant], judged.runs[variant]
        )
    )
    then = old.terms or (
        growth.first_release().get(case.name) if catalogue.holds(case.path) else None
    )
    owed = growth.owed(judged, then) if then else rows
    faults = [
        *(f"the results have {it}" for it in compare.lacking(rows, old.rows, "no")),
        *(f"the baseline has {it}" for it in compare.lacking(old.rows, owed, "no")),
    ]
    new = list(compare.lacking(_merged(owed, old.rows), rows, "the"))
    if old.terms:
        now = Terms.of(case)
        faults += old.terms.weakenings(now)
        names = {(it.name, it.variant) for it in old.terms.checks}
        added = (it for it in now.checks if (it.name, it.variant) not in names)
        new += [f"the check {it.name!r}" for it in added]
    return Regression(tuple(changes), tuple(faults), tuple(new))


def _gate_case(judged: CaseResult, folder: Path, known: set[str], update: bool) -> CaseResult:
    case, path = judged.case, files.path_of(folder, judged.name)
    if case is None or judged.bad_input or not (judged.verdicts or judged.faults or path.exists()):
        return judged
    try:
        old = files.read(path) if path.exists() else None
        if old:
            found = regression(judged, old)
        elif catalogue.holds(case.path) and case.name not in known:
            found = Regression((), (), ("the whole case",), found=False)
        else:
            found = Regression((), (f"there is no baseline {path.name}",), found=False)
        terms = Terms.of(case)
        if not update or (old and found.passed and not found.new and old.terms == terms):
            return replace(judged, regression=found)
        if judged.standing not in ("passed", KNOWN):
            refusal = "the baseline is not updated, since the case does not pass its references"
            return replace(judged, regression=replace(found, faults=(*found.faults, refusal)))
        # Values that still hold stay as they are, so that they cannot creep.
        rows = _merged(snapshot(judged), old.rows if old and found.passed else {})
        files.write(path, files.to_text(Baseline(rows, terms), case.models))
    except InputError as error:
        return replace(judged, bad_input=error.faults)
    return replace(judged, regression=replace(found, updated=True))


def _merged(under: Mapping[str, Rows], over: Mapping[str, Rows]) -> dict[str, Rows]:
    merged = {name: {at: dict(row) for at, row in rows.items()} for name, rows in under.items()}
    for variant, rows in over.items():
        for place, row in rows.items():
            merged.setdefault(variant, {}).setdefault(place, {}).update(row)
    return merged


def _stale(validation: Validation, folder: Path) -> list[str]:
    """Baselines of no case in this run, nor of one in the same folder as those."""
    homes = {judged.case.path.parent for judged in validation.cases if judged.case}
    known = {judged.name for judged in validation.cases}
    known |= {
        path.stem for home in homes for path in home.iterdir() if path.suffix.lower() == ".toml"
    }
    return [
        f"the baseline {path.name} has no case; restore the case, or delete the baseline"
        for path in (sorted(folder.glob("[!.]*" + BASELINE_SUFFIX)) if homes else ())
        if path.name.removesuffix(BASELINE_SUFFIX) not in known
    ]
