"""Both sides of the benchmark solve the same problem. Nothing here is timed."""

import importlib
import math
from dataclasses import replace
from functools import partial

import pytest

from commands import ROOT
from corobeam import Model, load

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT)
    importlib.import_module("benchmarks")

try:
    from benchmarks import contest, growth, models, steel, waiting
    from benchmarks.__main__ import PAGE, PARTS
    from benchmarks.markdown import with_part
    from benchmarks.opensees import Setting
    from benchmarks.works import (
        BowingLee,
        Disagreement,
        ElasticLee,
        InSpace,
        Linear,
        PlasticLee,
        agree,
    )
except (ImportError, RuntimeError) as error:  # RuntimeError: a system library is missing.
    pytest.skip(f"OpenSeesPy cannot be imported: {error}", allow_module_level=True)

SMALL = partial(models.building, 2, 3)


def difference(work, element):
    return agree(work.ours(), work.theirs(Setting("BandGeneral", "RCM", *element)), work.tolerance)


@pytest.mark.parametrize("element", Linear.elements)
def test_the_linear_frames_are_the_same_to_round_off(element):
    assert difference(Linear(SMALL), element) < 1e-11


def test_the_buildings_in_space_are_the_same_to_round_off():
    work = Linear(partial(models.building_in_space, 2))
    assert difference(work, work.elements[0]) < 1e-11


@pytest.mark.parametrize("element", PlasticLee.elements)
def test_the_plastic_paths_are_the_same(element):
    assert difference(PlasticLee(10), element) < PlasticLee.tolerance


@pytest.mark.parametrize("element", BowingLee.elements)
def test_the_elastic_paths_are_the_same_and_equally_accurate(element):
    assert difference(BowingLee(20, 20), element) < BowingLee.tolerance


@pytest.mark.parametrize("arguments", [(models.bend, 32), (models.dome, 3, 4)])
def test_the_paths_in_space_are_the_same_with_the_same_element(arguments):
    work = InSpace(*arguments)
    keys = work.model.model_dump()
    work.model = Model(**keys | {"analysis": keys["analysis"] | {"formulation": "bernoulli"}})
    theirs = work.theirs(Setting("SparseSYM", "Plain", *work.elements[0]))
    assert agree(work.ours(), theirs, work.tolerance) < InSpace.tolerance


def test_a_path_of_another_frame_is_refused():
    work = PlasticLee(10)
    work.script = PlasticLee(20).script
    with pytest.raises(Disagreement, match="the answers differ"):
        difference(work, work.elements[0])


def test_unequal_accuracy_is_refused():
    with pytest.raises(Disagreement, match="are not equal"):
        difference(ElasticLee(20, 160), ElasticLee.elements[0])


def test_a_disagreement_ends_the_contest_and_names_the_setting():
    class Stiffer(Linear):
        def ours(self):
            run = super().ours()
            run.answer[:] *= 1 - 1e-6
            return run

    with pytest.raises(Disagreement, match=r"with elasticBeamColumn, .* differ by 1\.0e-06"):
        contest.contest(lambda: Stiffer(SMALL), rounds=1)


def test_the_steel_frames_have_the_same_peak():
    ours = steel.Ours(columns=1, beams=1, sections=5, points=2)
    theirs = steel.Theirs(columns=2, beams=2, sections=5, points=2, steps=30)
    assert ours.run()[1] == pytest.approx(theirs.run()[1], rel=2e-3)


def test_a_setting_is_not_made_coarser_past_one_that_is_inaccurate():
    def cost(it):
        return math.inf if it.beams == 2 else it.beams + it.columns

    found = steel.fastest(steel.Ours(), {"beams": (3, 2, 1), "columns": (2, 1)}, {}, cost)
    assert found == replace(steel.Ours(), beams=3, columns=1)


def test_a_chains_factor_has_no_fill():
    assert growth.factor_entries(models.lee(10, "bernoulli", 1)) == 4 * 6 + 3 * 9


def test_the_file_for_solve_is_the_building_with_a_load_on_every_member(tmp_path):
    (path := tmp_path / "model.toml").write_text(waiting.building_file(2, 3))
    read, built = load(path), SMALL()
    assert (read.nodes, read.members) == (built.nodes, built.members)
    assert [it.member for it in read.loads if it.q] == list(built.members)


@pytest.mark.parametrize("name", ["machine", *PARTS])
def test_the_page_has_a_place_for_each_part(name):
    page = with_part(with_part(PAGE.read_text("utf-8"), name, "@old"), name, "@new")
    assert (page.count("@old"), page.count("@new")) == (0, 1)
