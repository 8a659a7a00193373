"""Checks on the hinges of the plastic-hinge element, and how they are shown."""

import pytest

import corobeam
from corobench import catalogue
from corobench.case.quantity import parse
from corobench.case.settings import with_formulation
from corobench.judge import reading
from corobench.render.figures.plastic_hinges import numbered
from corobench.render.sheets.results import sheets
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam
from corobench.validation import validate

CASE = "collapse-point-load"


@pytest.fixture(scope="module")
def beam():
    model = corobeam.load(catalogue.built_in()[CASE])
    return model, corobeam.solve(model, check_mesh=False)


def test_a_hinge_gives_its_place_and_any_series_as_it_forms(beam):
    model, result = beam
    found = [reading.value(parse(it, model), result) for it in ("-hinge2.x", "hinge1.wall.mz")]
    assert found == pytest.approx([-2, 250])


def test_a_hinge_that_never_forms_is_absent(beam):
    with pytest.raises(reading.Absent, match="no hinge3"):
        reading.value(parse("hinge3.x", beam[0]), beam[1])


def test_a_hinge_cannot_be_asked_of_an_element_that_lists_none(beam):
    with pytest.raises(corobeam.InputError, match="plastic-hinge"):
        parse("hinge1.load_factor", with_formulation(beam[0], "bernoulli"))


def test_hinges_are_tabulated_and_numbered_on_the_frame(beam):
    [sheet] = (it for it in sheets(*beam) if it.title == "Plastic hinges")
    assert [it[:4] for it in sheet.rows] == [
        ("1", "left", "0", "333.333"),
        ("2", "left", "2", "375"),
    ]
    assert all(f">{number}<" in numbered(*beam)[1] for number in (1, 2))


@pytest.mark.parametrize(
    ("name", "status"), [("force-based", "passed"), ("bernoulli", "not judged")]
)
def test_only_an_element_that_spans_a_member_is_judged_on_a_mesh_for_hinges(name, status):
    [judged] = validate([CASE], Corobeam(name), Workers(1)).cases
    assert judged.status == status
