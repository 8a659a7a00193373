"""Every case of the catalogue: its verdict, its provenance, and its baseline."""

from dataclasses import replace

import pytest

from commands import ROOT, catalogue_cases
from corobench.baseline import files, gate
from corobench.baseline.snapshot import snapshot
from corobench.baseline.terms import Terms
from corobench.case import settings
from corobench.judge.case import judge_case
from corobench.render import verdict_text
from corobench.render.verdict_text import outcomes
from corobench.run.execute import execute
from corobench.run.plan import plan
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam

CASES = catalogue_cases()
BASELINES = ROOT / "tests" / "baselines"
RELEASED = ROOT / "tests" / "released" / "baselines"
PLASTIC = [
    name for name, case in CASES.items() if any(map(settings.is_plastic, case.models.values()))
]

SOLVED = [name for name, case in CASES.items() if not case.is_mechanism("")]


def judged(case, studies=False):
    planned = plan(case, Corobeam(), studies=studies)
    return judge_case(planned, execute([], planned.drawn_jobs() + planned.study_jobs(), Workers(1)))


def drift(name, change):
    """What moves from the committed baseline when every model of a case is changed."""
    case = CASES[name]
    changed = replace(case, models={key: change(model) for key, model in case.models.items()})
    old = files.read(files.path_of(BASELINES, name))
    rows = {
        variant: {place: row for place, row in rows.items() if not place.startswith("study ")}
        for variant, rows in old.rows.items()
    }
    return gate.regression(judged(changed), replace(old, rows=rows))


def stiffer(factor):
    def change(model):
        moduli = {name: {"E": it.E * factor} for name, it in model.materials.items()}
        return settings.changed(model, materials=moduli)

    return change


@pytest.mark.parametrize("name", CASES)
def test_a_case_meets_its_references_and_its_baseline(name, file_regression):
    case = CASES[name]
    result = judged(case, studies=True)
    # This comes first, so that --force-regen cannot pin a wrong result.
    assert result.status == "passed", [it for it in outcomes(result) if it[1]]

    released = files.path_of(RELEASED, name)
    if released.exists():
        found = gate.regression(result, files.read(released))
        assert found.passed, "\n".join(verdict_text.drift(found, 20))

    def compare(_, expected):
        found = gate.regression(result, old := files.read(expected))
        assert found.passed, "\n".join(verdict_text.drift(found, 20))
        assert (found.new, old.terms) == ((), Terms.of(case))

    file_regression.check(
        files.to_text(files.Baseline(snapshot(result), Terms.of(case)), case.models),
        encoding="utf-8",
        extension=".toml",
        fullpath=files.path_of(BASELINES, name),
        check_fn=compare,
    )


def test_a_wider_or_deleted_check_trips_the_gate_though_it_is_for_second_order_programs():
    case = CASES["beam-column-cantilever"]
    check = next(it for it in case.checks if it.theory == "second-order")
    others = tuple(it for it in case.checks if it is not check)
    old, wider = files.read(files.path_of(BASELINES, case.name)), replace(check, tolerance=0.5)
    for checks, how in (((wider, *others), "tolerance was widened"), (others, "was deleted")):
        found = gate.regression(judged(replace(case, checks=checks), studies=True), old)
        [fault] = found.faults
        assert repr(check.name) in fault
        assert how in fault


def test_every_baseline_has_its_case():
    assert set(BASELINES.glob("*.toml")) == {files.path_of(BASELINES, name) for name in CASES}


@pytest.mark.parametrize("name", CASES)
def test_a_case_says_what_it_tests_and_where_each_reference_was_seen(name):
    case = CASES[name]
    assert case.about.summary
    assert case.about.dimensions
    assert all(check.basis for check in case.checks)
    of_studies = [it for study in case.studies for it in getattr(study, "references", {}).values()]
    for stated in (it.provenance for it in (*case.checks, *of_studies)):
        assert stated.kind != "unstated"
        assert all((stated.source, stated.seen_in, stated.uncertainty)), stated


@pytest.mark.parametrize("name", sorted({*SOLVED} - {*PLASTIC}))
def test_a_hundredth_of_a_percent_in_the_modulus_trips_an_elastic_case(name):
    assert drift(name, stiffer(1.0001)).moved


@pytest.mark.parametrize("name", PLASTIC)
def test_a_tenth_of_a_percent_in_the_yield_stress_trips_a_plastic_case(name):
    def stronger(model):
        plastic = {name: it for name, it in model.materials.items() if it.plastic}
        stresses = {name: {"yield_stress": it.yield_stress * 1.001} for name, it in plastic.items()}
        return settings.changed(model, materials=stresses)

    assert drift(name, stronger).moved


@pytest.mark.parametrize("name", SOLVED)
def test_round_off_and_another_first_step_trip_no_case(name):
    largest = max(
        abs(row.get("load_factor", 0))
        for row in files.read(files.path_of(BASELINES, name)).rows[""].values()
    )

    def wobbled(model):
        model = stiffer(1 + 1e-12)(model)
        if model.analysis.type != "path":
            return model
        step = (largest or model.analysis.until[0]["load_factor"]) / 777
        return settings.changed(model, analysis={"step": step})

    found = drift(name, wobbled)
    assert found.passed, verdict_text.drift(found)
