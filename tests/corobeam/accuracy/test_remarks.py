"""Results that are right for their model, and would mislead without a word."""

import math
import re

import pytest

from frames import (
    CLAMP,
    PIN,
    cantilever,
    column,
    lee,
    limits,
    member,
    model,
    rectangle,
    roorda,
    solve,
    toggle,
    two_bar,
)


def post(**analysis):
    loads, steel = [{"node": "tip", "fx": -600, "fy": 6}], {"E": 2e8, "yield_stress": 2.5e5}
    keys = {"until": {"load_factor": 1}, **analysis}
    return cantilever(8, loads, 3, rectangle(0.1, 0.1), steel, **keys)


@pytest.mark.parametrize("analysis", [{}, {"control": "load"}])
def test_the_peak_before_a_load_goal_is_named_first(analysis):
    result = solve(post(**analysis))
    peak = re.match(
        r"the load peaked at load_factor = ([\d.]+), before the goal of 1", result.message
    )
    assert float(peak[1]) == pytest.approx(0.599, abs=1e-3)  # As OpenSees's fibre elements have it.
    assert ("stopped" in result.message) == (result.status == "incomplete") == bool(analysis)


def test_a_snap_in_a_later_stage_names_its_own_goal():
    result = solve(two_bar(until=[{"apex.uy": -0.25}, {"load_factor": -10}]))
    assert result.message.startswith(
        f"the load peaked at load_factor = {limits(result)[2]:.4g}, before the goal of -10"
    )


def perfect_roorda(**analysis):
    """The far end sinks as the column shortens, so that nothing bends before it buckles."""
    keys = roorda(16, **analysis)
    keys["supports"]["end"] = PIN | {"settlement": {"uy": -1e-8}}
    return keys


def test_a_branch_on_which_the_load_falls_has_its_peak_at_the_bifurcation():
    falling, rising = (
        solve(perfect_roorda(until={"load_factor": 14}, branch=it, max_steps=200)).message
        for it in ("+knee.rz", "-knee.rz")
    )
    assert falling.startswith("the load peaked at load_factor = 13.89, before the goal of 14")
    assert rising == ""


@pytest.mark.parametrize(
    "keys",
    [
        lee(),
        lee(until={"load.uy": -55}),
        lee(until={"load_factor": 1.8}),
        two_bar(until={"apex.uy": -0.1}),
        toggle(),
        perfect_roorda(until={"knee.rz": 0.2}, branch="+knee.rz"),
        perfect_roorda(until={"knee.rz": -0.2}, branch="-knee.rz"),
    ],
)
def test_an_ordinary_snap_or_descending_branch_gets_no_remark(keys):
    assert solve(keys).message == ""


def test_constant_loads_that_are_not_carried_have_no_goal():
    keys = post()
    keys["loads"] = [keys["loads"][0] | {"constant": True}, {"node": "tip", "fy": 1}]
    assert solve(keys).message.startswith("the frame does not carry its constant loads")


def shortened(end, **analysis):
    """A rod with L = EI = 1, shortened by twice what buckles it if it is clamped."""
    supports = {"a": end, "b": end | {"settlement": {"ux": -0.008}}}
    nodes, members = {"a": [0, 0], "b": [1, 0]}, {"e": member("a", "b", 8)}
    return model(nodes, members, supports, [], until={"load_factor": 1}, **analysis)


def test_an_unstable_end_suggests_a_branch_that_leads_to_eulers_load():
    message = solve(shortened(PIN)).message
    assert message.startswith("the final state is unstable")
    buckled = solve(shortened(PIN, branch=re.search(r'branch = "(.*?)"', message)[1]))
    assert buckled.message == ""
    assert buckled.reactions["a"]["fx"] == pytest.approx(math.pi**2, rel=0.01)


def test_a_mode_that_moves_no_node_asks_for_one():
    keys = shortened(CLAMP)
    keys["nodes"]["c"], keys["members"]["idle"] = [0.3, 1], member("b", "c")
    assert "put a node inside the member" in solve(keys).message


def test_a_control_that_cannot_branch_is_told_so():
    message = solve(column(4, until={"load_factor": 3}, control="load")).message
    assert message.endswith('set branch = "+top.uy", with control = "arc-length"')


def test_a_path_that_is_unloaded_to_a_stable_state_gets_no_remark():
    assert solve(column(4, until=[{"load_factor": 3}, {"load_factor": 1}])).message == ""


def mast(top, inertia_y=362, load=None, **keys):
    section = {"area": 26.5, "inertia": 999, "inertia_y": inertia_y, "torsion_constant": 6.14}
    return model(
        {"a": [0, 0, 0], "b": top},
        {"m": member("a", "b", **keys)},
        {"a": {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}},
        [load or {"node": "b", "fx": 10}],
        section,
        {"E": 29000},
    )


@pytest.mark.parametrize(
    ("top", "degrees"), [([0, 120, 0.001], 90), ([0, -120, 0.001], 90), ([0.3, 120, 0.3], 45)]
)
def test_a_column_out_of_plumb_is_told_the_orientation_of_a_plumb_one(top, degrees):
    message = solve(mast(top)).message
    assert f"member 'm' is turned by {degrees} degrees" in message
    orientation = [int(it) for it in re.search(r"orientation = \[(.*)\]", message)[1].split(",")]
    mended, plumb = solve(mast(top, orientation=orientation)), solve(mast([0, top[1], 0]))
    assert mended.message == plumb.message == ""
    assert mended.displacements["b"]["ux"] == pytest.approx(
        10 * 120**3 / (3 * 29000 * 999), rel=1e-3
    )
    assert mended.end_forces["m"]["start"]["Mz"] == pytest.approx(
        plumb.end_forces["m"]["start"]["Mz"], rel=1e-3
    )


def test_a_lean_that_reverses_a_transverse_load_is_remarked_on():
    load = {"member": "m", "q": 1, "direction": "transverse"}
    assert "turned by 180 degrees" in solve(mast([-0.001, 120, 0], 999, load)).message


def heated_mast():
    keys = mast([-0.001, 120, 0], 999, {"member": "m", "temperature": [0, 10]})
    keys["sections"]["s"]["depth"], keys["materials"]["m"]["expansion"] = 14, 1e-5
    return keys


@pytest.mark.parametrize(
    "keys",
    [
        heated_mast(),
        mast([0, 120, 0.001], 999, springs={"a": {"rz": 1e5}}),
        mast([-0.001, 120, 0], 999, bow=[0.1, 0])
        | {"analysis": {"type": "path", "until": {"load_factor": 1}}},
    ],
    ids=["gradient", "spring", "bow"],
)
def test_a_lean_that_turns_what_a_square_section_carries_is_remarked_on(keys):
    assert "member 'm' is turned by" in solve(keys).message


@pytest.mark.parametrize(
    "keys",
    [
        mast([0, 120, 0.001], inertia_y=999),
        mast([0, 120, 0.001], 999, springs={"a": {"ry": 1e5, "rz": 1e5}}),
        mast([0.5, 120, 0]),
        mast([-0.5, 120, 0]),
        mast([0, 120, 30]),
        mast([0, 120, 0.001], orientation=[0, 0, 1]),
    ],
)
def test_a_lean_that_changes_nothing_or_is_meant_gets_no_remark(keys):
    assert solve(keys).message == ""


@pytest.mark.parametrize(("weight", "remarked"), [(0.9, False), (1.5, True)])
def test_a_bar_whose_weight_takes_its_top_past_yield_is_remarked_on(weight, remarked):
    keys = model(
        {"top": [0, 1], "foot": [0, 0]},
        {"rod": member("top", "foot", type="truss")},
        {"top": PIN, "foot": {"fixed": ["ux"]}},
        [{"gravity": [0, -1]}],
        {"area": 1},
        {"E": 1000, "yield_stress": 1, "weight": weight},
        until={"load_factor": 1},
    )
    assert ("passes yield unnoticed in part of member 'rod'" in solve(keys).message) == remarked


def test_an_arc_whose_hinges_miss_their_moment_is_named_once_and_told_to_have_more_chords():
    keys = model(
        {"a": [0, 0], "b": [6, 0]},
        {"arc": member("a", "b", 5, through=[3, -0.01])},
        {"a": PIN, "b": {"fixed": ["uy"]}},
        [{"node": "b", "fx": -2500, "constant": True}, {"member": "arc", "q": -1}],
        rectangle(0.1, 0.2),
        {"E": 2e8, "yield_stress": 2.5e5},
        formulation="plastic-hinge",
        until={"b.rz": 0.05},
    )
    message = solve(keys).message
    assert "passed inside member 'arc', since" in message
    assert "set elements = 10 there" in message
