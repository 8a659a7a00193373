"""A path that depends on its mesh says so, by how much, and what to set."""

import math
import re

import pytest

import corobeam
from corobeam.model import limits
from frames import (
    CLAMP,
    PIN,
    ROLLER,
    cantilever,
    column,
    lee,
    member,
    model,
    rectangle,
    solve,
    two_bar,
)

from .advised import as_advised, checked

STEEL = {"E": 2e8, "yield_stress": 2.5e5}
PLASTIC_MOMENT = 250


def span(n, load=None, left=PIN, right=ROLLER, **analysis):
    return model(
        {"a": [0, 0], "b": [6, 0]},
        {"m": member("a", "b", n)},
        {"a": left, "b": right},
        [{"member": "m", **(load or {"q": -10})}],
        rectangle(0.1, 0.2),
        STEEL,
        **{"until": {"b.rz": 0.1}, **analysis},
    )


def stated_error(remark):
    return float(re.search(r"an error of ([\d.]+) %", remark)[1]) / 100


def remedied(keys):
    remark = checked(keys).message
    better = checked(as_advised(keys, remark))
    assert "mesh" not in better.message
    return remark, better


def test_one_element_is_told_that_its_collapse_load_is_too_high():
    remark, better = remedied(span(1))
    collapse = 8 * PLASTIC_MOMENT / (10 * 6**2)
    own = solve(span(1)).path["load_factor"][-1]
    assert stated_error(remark) == pytest.approx(own / collapse - 1, abs=0.01)
    assert better.path["load_factor"][-1] == pytest.approx(collapse, rel=0.01)


@pytest.mark.parametrize(("n", "at"), [(3, 2.3), (8, 3), (5, 4.1)])
def test_the_error_of_a_hinge_is_stated_and_not_just_the_change_to_the_next_mesh(n, at):
    """The span turns little, and with 31 points its plastic moment is right to 0.1 %."""
    keys = span(n, {"at": at, "fy": -10}, until={"b.rz": 0.05})
    keys["sections"]["s"]["points"] = 31
    collapse = PLASTIC_MOMENT * 6 / (10 * at * (6 - at))
    remark, better = remedied(keys)
    own = solve(keys).path["load_factor"][-1]
    assert stated_error(remark) == pytest.approx(own / collapse - 1, abs=0.006)
    assert better.path["load_factor"][-1] == pytest.approx(collapse, rel=0.01)


@pytest.mark.parametrize("side", [75, 80], ids=["by under 1 %", "by 6 %"])
def test_a_load_that_only_the_coarse_mesh_carries_is_remarked_on(side):
    loads = [{"node": "tip", "fx": -300, "fy": side}]
    keys = cantilever(1, loads, 3, rectangle(0.1, 0.2), STEEL, until={"load_factor": 1})
    keys["analysis"]["control"] = "load"
    assert checked(keys).status == "complete"
    remark, better = remedied(keys)
    assert "on finer meshes the load peaks at about 0.9" in remark
    assert better.status == "incomplete"


def test_an_elastic_path_is_measured_too():
    def curled(n):
        loads, until = [{"node": "tip", "mz": 1}], {"load_factor": 2}
        return cantilever(n, loads, until=until, formulation="bernoulli")

    remark, better = remedied(curled(2))
    assert "tip.uy" in remark
    assert better.displacements["tip"]["uy"] == pytest.approx((1 - math.cos(2)) / 2, rel=0.005)


def test_three_coarse_meshes_that_agree_on_a_yielding_root_are_not_believed():
    """The load is p times that of first yield, at which the tip has moved by 0.0375."""
    p, analysis = 1.45, {"geometry": "small", "until": {"load_factor": 1}}
    loads = [{"node": "tip", "fy": p * PLASTIC_MOMENT / 1.5 / 3}]
    _, better = remedied(cantilever(1, loads, 3, rectangle(0.1, 0.2), STEEL, **analysis))
    exact = 0.0375 * (5 - (3 + p) * math.sqrt(3 - 2 * p)) / p**2
    assert better.displacements["tip"]["uy"] == pytest.approx(exact, rel=0.005)


def test_a_finer_mesh_that_flows_under_a_lower_load_has_its_peak_there():
    remark = checked(span(1, geometry="small", until={"load_factor": 6})).message
    assert "on finer meshes the load peaks at about 5.5" in remark


@pytest.mark.parametrize(
    ("formulation", "load"),
    [("shallow-arch", 60), ("bernoulli", 42)],
    ids=["on the next mesh", "on none with under 8 elements"],
)
def test_a_bifurcation_that_the_mesh_misses_is_found(formulation, load):
    keys = span(1, left=CLAMP, right={"fixed": ["uy", "rz"]}, until={"load_factor": load})
    keys["analysis"]["formulation"] = formulation
    keys |= {"loads": [{"node": "b", "fx": -1 / 36}], "materials": {"m": {"E": 1}}}
    keys["sections"]["s"] = {"area": 1e4, "inertia": 1}
    assert not solve(keys).critical_points
    remark, better = remedied(keys)
    assert "first critical load" in remark
    assert better.critical_points[0].load_factor == pytest.approx(4 * math.pi**2, rel=0.005)


def test_only_the_members_that_need_elements_are_named():
    keys = span(1)
    keys["nodes"]["end"] = [8, 0]
    keys["members"]["overhang"] = member("b", "end")
    assert remedied(keys)[0].endswith("in member 'm'")


@pytest.mark.parametrize(
    "keys",
    [
        lee(),
        lee(plastic=True),
        span(16),
        span(1, until={"load_factor": 0.1}),
        span(1, until={"load_factor": 0}),
        cantilever(
            1,
            [{"node": "tip", "mz": 1}],
            section={"shape": "circle", "diameter": 0.2, "points": 63},
            material=STEEL,
            until={"tip.rz": 0.625},
        ),
        two_bar(),
        column(8, until={"top.rz": 1}, branch="+top.rz"),
        cantilever(8, [{"node": "tip", "fy": 1}], until=[{"load_factor": 2}, {"load_factor": 0}]),
    ],
)
def test_a_sound_mesh_gets_no_remark(keys):
    assert checked(keys).message == ""


def test_the_check_changes_only_the_message():
    plain, measured = (it(span(1)).to_dict() for it in (solve, checked))
    assert plain["message"] == "" != measured["message"]
    for result in (plain, measured):
        del result["message"], result["stats"]["seconds"]
    assert plain == measured


def test_an_error_that_cannot_be_measured_within_the_limits_is_said_to_be_so(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 1)
    result = checked(span(1))
    assert result.status == "complete"
    assert "could not be measured, as 2 elements are past the limits" in result.message


def test_an_element_that_fails_on_a_finer_mesh_leaves_the_result_standing():
    class Fussy(corobeam.built_in("bernoulli")):
        def respond(self, q, state):
            if len(q) > 4:
                raise ValueError("too many")
            return super().respond(q, state)

    result = checked(span(4), formulation=Fussy)
    assert (result.status, "could not be measured" in result.message) == ("complete", True)


def test_converge_reaches_the_collapse_load():
    study = corobeam.converge(corobeam.Model(**span(1)))
    assert (study.settled, study.tolerance) == (True, 0.005)
    assert [row.elements for row in study.rows[:3]] == [1, 2, 4]
    assert study.model.members["m"].elements == study.rows[-1].elements
    assert study.result.path["load_factor"][-1] == pytest.approx(
        8 * PLASTIC_MOMENT / 360, rel=0.005
    )


@pytest.mark.parametrize("load", [{"q": -10}, {"at": 2, "fy": -10}])
def test_a_clamped_member_of_one_element_is_told_to_have_more(load):
    keys = span(1, load, CLAMP, CLAMP, until={"load_factor": 1})
    with pytest.raises(corobeam.InputError, match=r"members\.m\.elements") as refusal:
        solve(keys)
    assert "add a load" not in str(refusal.value)
    keys["members"]["m"]["elements"] = int(re.search(r"elements = (\d+)", str(refusal.value))[1])
    assert checked(keys).message == ""


def test_a_load_on_the_very_end_of_a_clamped_member_is_no_matter_of_elements():
    with pytest.raises(corobeam.InputError, match="add a load"):
        solve(span(1, {"at": 6, "fy": -1}, CLAMP, CLAMP, until={"load_factor": 1}))


@pytest.mark.parametrize(("n", "words"), [(10, "the load at limit1"), (40, "not be measured")])
def test_finer_paths_that_stop_are_compared_as_far_as_they_go(n, words):
    class Brittle(corobeam.built_in("bernoulli")):
        """On a finer mesh than the model's, it gives up at a curvature past the first peak's."""

        def respond(self, q, state):
            if self.lengths.max() < 200 / n and max(abs(q[:, 1] - q[:, 2]) / self.lengths) > 0.04:
                raise corobeam.Rejected("it snaps")
            return super().respond(q, state)

    result = checked(lee(n), formulation=Brittle)
    assert (result.status, words in result.message) == ("complete", True)
    assert "it snaps" in result.message or "set elements" in result.message


def test_converge_goes_on_from_a_mesh_on_which_the_path_stops():
    class Coarse(corobeam.built_in("bernoulli")):
        def respond(self, q, state):
            if len(q) == 1 and abs(q).max() > 0.01:
                raise corobeam.Rejected("it is too bent")
            return super().respond(q, state)

    keys = cantilever(1, [{"node": "tip", "mz": 1}], until={"tip.rz": 1})
    study = corobeam.converge(corobeam.Model(**keys), formulation=Coarse)
    assert (study.settled, study.rows[0].status, study.rows[0].error) == (True, "incomplete", None)
    assert study.result.displacements["tip"]["uy"] == pytest.approx(1 - math.cos(1), rel=1e-3)


def test_a_share_of_the_constant_loads_is_not_taken_for_a_peak_of_the_others():
    loads = [{"node": "tip", "fx": -300, "fy": 80, "constant": True}, {"node": "tip", "fx": 1}]
    keys = cantilever(1, loads, 3, rectangle(0.1, 0.2), STEEL, until={"load_factor": 50})
    result = checked(keys)
    assert result.status == "complete"
    assert "peaks at" not in result.message
    assert "elements the frame does not carry its constant loads" in result.message
