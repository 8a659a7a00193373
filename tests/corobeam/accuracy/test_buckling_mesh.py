"""Buckling factors are within 0.5 % of the exact ones, or say that they are not."""

import math

import numpy as np
import pytest

import corobeam
from corobeam.model import limits
from frames import CLAMP, PIN, ROLLER, member, model, solve

from .advised import as_advised, checked
from .classical_buckling import exact_factors, random_frame


def strut(n, loads=({"node": "b", "fx": -1},), ends=(PIN, ROLLER), section=None, **analysis):
    """L = EI = 1."""
    nodes, supports = {"a": [0, 0], "b": [1, 0]}, dict(zip("ab", ends, strict=True))
    members = {"e": member("a", "b", n)}
    return model(nodes, members, supports, list(loads), section, type="buckling", **analysis)


def bracket(tie=0.02, **keys):
    """A strut that is welded to a rod in tension."""
    frame = model(
        {"a": [0, 0], "b": [3, 0], "c": [0, 1.5]},
        {"strut": member("a", "b", 8), "tie": member("c", "b", section="t", **keys)},
        {"a": PIN, "c": PIN},
        [{"node": "b", "fy": -1000}],
        material={"E": 2e11, "nu": 0.3},
        type="buckling",
        formulation="bernoulli",
        modes=1,
    )
    frame["sections"] = {
        name: {"area": math.pi * d**2 / 4, "inertia": math.pi * d**4 / 64, "shear_factor": 1}
        for name, d in (("s", 0.06), ("t", tie))
    }
    return frame


def error(result, exact):
    found = result.buckling_factors
    return np.abs(found / exact - 1).max() if len(found) == len(exact) else math.inf


def assert_remedied(keys, exact):
    remark = checked(keys).message
    assert "too few elements" in remark
    better = checked(as_advised(keys, remark))
    assert better.message == ""
    assert error(better, exact) < 0.003
    return remark


def test_the_classical_solution_gives_eulers_and_engessers_loads():
    keys = strut(1, section={"area": 200, "inertia": 1, "shear_factor": 1}, modes=3)
    keys["materials"]["m"]["nu"], euler = 0, (math.pi * np.arange(1, 4)) ** 2
    for formulation, exact in (("bernoulli", euler), ("timoshenko", euler / (1 + euler / 100))):
        keys["analysis"]["formulation"] = formulation
        assert exact_factors(keys) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_a_random_frame_has_a_remark_only_if_it_is_wrong_and_the_advice_mends_it(seed):
    keys = random_frame(seed)
    exact, result = exact_factors(keys), checked(keys)
    if error(result, exact) > 0.005:
        assert_remedied(keys, exact)
    else:
        assert result.message == ""


@pytest.mark.parametrize("tie", [0.02, 0.004])
def test_a_coarse_member_in_tension_is_named(tie):
    keys = bracket(tie)
    exact = exact_factors(keys)
    remark = assert_remedied(keys, exact)
    assert (
        f"{100 * error(solve(keys), exact):.0f} % too high (it should be {exact[0]:.5g})" in remark
    )
    assert remark.endswith("in member 'tie'")


def test_a_tie_with_hinges_needs_no_elements_however_slender():
    assert checked(bracket(0.004, hinges=["b"])).message == ""


def test_compression_between_two_loads_inside_a_member_is_seen():
    loads = [{"member": "e", "at": 0.25, "fx": 1}, {"member": "e", "at": 0.75, "fx": -1}]
    remark = assert_remedied(strut(1, loads, modes=1), [4 * math.pi**2])
    assert "143 % too high (it should be 39.478)" in remark


def test_a_higher_mode_counts_only_if_it_is_asked_for():
    assert checked(strut(4, modes=1)).message == ""
    assert "factor 2 is 0.75 %" in assert_remedied(strut(4), (math.pi * np.arange(1, 4)) ** 2)


def test_shear_strain_needs_more_elements():
    section = {"area": 40, "inertia": 1, "shear_factor": 1}
    keys = strut(4, section=section, modes=1, formulation="timoshenko")
    keys["materials"]["m"]["nu"] = 0
    assert_remedied(keys, [1 / (1 / math.pi**2 + 1 / 20)])


def test_a_mesh_with_no_mode_at_all_is_told_the_factor():
    keys = strut(1, ends=(CLAMP, {"fixed": ["uy", "rz"]}), modes=1)
    assert "factor 1 is missing (it should be 39.478)" in assert_remedied(keys, [4 * math.pi**2])


def test_tension_alone_is_no_fault_of_the_mesh():
    result = checked(strut(1, [{"member": "e", "at": 0.3, "fx": 1}]))
    assert result.message.startswith("no multiple of the loads buckles")


def test_a_constant_load_near_the_critical_one_magnifies_the_error():
    loads = [{"node": "b", "fx": -1}, {"node": "b", "fx": -9.5, "constant": True}]
    assert_remedied(strut(4, loads, modes=1), [math.pi**2 - 9.5])


def test_constant_loads_that_buckle_the_frame_but_not_its_mesh_are_named():
    loads = [{"node": "b", "fx": -1}, {"node": "b", "fx": -11, "constant": True}]
    assert "the constant loads alone buckle the frame" in checked(strut(1, loads)).message


def test_the_check_changes_only_the_message():
    plain, measured = (it(bracket()).to_dict() for it in (solve, checked))
    assert plain["message"] == "" != measured["message"]
    for result in (plain, measured):
        del result["message"], result["stats"]["seconds"]
    assert plain == measured


def test_a_mesh_past_the_limits_is_not_advised(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 1)
    keys = strut(1, modes=1)
    remark = checked(keys).message
    assert "22 % too high" in remark
    assert "past the limits" in remark
    assert "set elements" not in remark
    assert not corobeam.converge(corobeam.Model(**keys)).settled


def test_converge_ends_within_its_tolerance_of_the_exact_factor():
    study = corobeam.converge(corobeam.Model(**bracket()))
    [exact] = exact_factors(bracket())
    assert study.settled
    assert study.result.buckling_factors == pytest.approx([exact], rel=study.tolerance)
    for row in study.rows:
        assert row.error == pytest.approx(row.values["factor1"] / exact - 1, abs=1e-5)


@pytest.mark.parametrize("seed", [65, 251, 429])
def test_the_error_is_right_where_shear_strain_meets_a_load_inside_a_member(seed):
    keys = random_frame(seed)
    assert keys["analysis"]["formulation"] == "timoshenko"
    assert "at" in keys["loads"][-1]
    study = corobeam.converge(corobeam.Model(**keys))
    assert study.rows[-1].error == pytest.approx(error(study.result, exact_factors(keys)), abs=1e-4)
