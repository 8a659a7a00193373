"""The mesh's remark, and `converge`, on paths and buckling in space."""

import re

import numpy as np
import pytest

import corobeam
from corobeam.accuracy.measuring import settle
from corobeam.model import limits
from space_frames import CLAMPED, ROD, frame

SPAN = {"a": [0, 0, 0], "b": [10, 0, 0]}


def cantilever(elements, **load):
    return frame(SPAN, {"ab": {"elements": elements}}, {"a": CLAMPED}, [{"node": "b", **load}])


def advised(result):
    return int(re.search(r"set elements = (\d+)", result.message)[1])


def test_the_advice_brings_a_helix_of_ten_radians_within_one_per_cent():
    coarse = corobeam.solve(cantilever(5, mx=60, mz=80))
    tip = corobeam.solve(cantilever(advised(coarse), mx=60, mz=80), check_mesh=False)
    moved = [tip.displacements["b"][it] for it in ("ux", "uy", "uz")]
    assert moved == pytest.approx([3.251826 - 10, 1.471257, 5.061130], abs=0.01 * 6.75)


def test_a_rotation_vector_near_a_whole_turn_is_not_held_against_a_sound_mesh():
    model = cantilever(16, mz=20 * np.pi, fz=0.02)
    assert corobeam.solve(model).message == corobeam.solve(model, check_mesh=False).message


def on_forks(elements):
    forks = {"a": {"fixed": ["ux", "uy", "uz", "rx"]}, "b": {"fixed": ["uy", "uz", "rx"]}}
    moments = [{"node": "a", "mz": -1}, {"node": "b", "mz": 1}]
    keys = frame(SPAN, {"ab": {"elements": elements}}, forks, moments, ROD | {"inertia": 100})
    analysis = {"type": "buckling", "modes": 1}
    return corobeam.Model(**keys.model_dump(exclude_unset=True) | {"analysis": analysis})


def test_the_remark_on_lateral_buckling_names_the_exact_moment():
    exact = np.pi / 10 * np.sqrt(100 * 1.5 * 100 / 2.6)
    assert f"tend to {exact:.4g}" in corobeam.solve(on_forks(2)).message
    study = corobeam.converge(on_forks(1))
    assert study.settled
    assert study.result.buckling_factors[0] == pytest.approx(exact, rel=study.tolerance)


def test_converge_allows_for_the_first_order_of_a_hinge_at_an_arcs_end():
    def arc(elements):
        keys = {"elements": elements, "through": [50**0.5, 50**0.5, 0], "hinges": ["b"]}
        ends, load = (
            {"a": [10, 0, 0], "b": [0, 10, 0]},
            {"member": "ab", "q": 0.3, "direction": "z"},
        )
        return frame(ends, {"ab": keys}, dict.fromkeys("ab", CLAMPED), [load], ROD | {"area": 100})

    def force(result):
        return result.end_forces["ab"]["end"]["N"]

    coarse, fine = (force(corobeam.solve(arc(it), check_mesh=False)) for it in (64, 128))
    study = corobeam.converge(arc(32))
    largest = max(abs(it[f"f{axis}"]) for it in study.result.reactions.values() for axis in "xyz")
    assert abs(force(study.result) - (2 * fine - coarse)) < study.tolerance * largest


def test_converge_goes_on_if_the_finest_mesh_shows_more_error_than_each_doubling():
    def slowly(model):
        """The first doubling changes the factor by 0.07 %, and so does the second."""
        factor = {1: 1.0014, 2: 1.0007}.get(model.members["ab"].elements, 1.0)
        return corobeam.Result(status="complete", buckling_factors=np.array([factor]))

    study = settle(on_forks(1), slowly(on_forks(1)), slowly)
    assert study.settled
    assert study.rows[0].error > study.tolerance >= study.rows[-1].error


def test_a_mesh_that_cannot_be_measured_still_says_that_it_has_no_factor(monkeypatch):
    keys = cantilever(2, fx=1).model_dump(exclude_unset=True) | {"analysis": {"type": "buckling"}}
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 2)
    message = corobeam.solve(corobeam.Model(**keys)).message
    assert message.startswith("no multiple of the loads buckles")
    assert "could not be measured" in message
