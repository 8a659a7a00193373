"""Both sides of the benchmark solve the same problem. Nothing here is timed."""

import importlib
from functools import partial

import pytest

from commands import ROOT
from corobeam import Model

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT)
    importlib.import_module("benchmarks")

try:
    from benchmarks import contest, models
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
