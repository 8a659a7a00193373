"""Paths with kinks, slack starts and rigid members go forward and finish, untuned."""

import dataclasses
import math
import os

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipk

import corobeam
import frames
from corobeam.path import stage
from frames import CLAMP, PIN, ROLLER, bifurcations, limits, member, solve
from path_families import FAMILIES, of_family

SEEDS = int(os.environ.get("COROBENCH_SEEDS", "6"))
CONTROLS = ["arc-length", "spherical", "riks", "ramm", "displacement"]
# These meet sharp corners, flat mechanisms, dead ends, round-off and long swings.
HARD = {
    "hung_beam": [28, 31, 37],
    "tie": [2, 31, 68, 74, 116, 141, 186, 343],
    "brace": [11, 17, 66, 68, 95, 147, 313, 402, 590],
    "snap": [0, 10, 14, 16, 24, 60, 106],
    "rigid": [4, 17, 31, 41, 101, 739],
    "cable": [8, 16, 45, 749],
}


def stage_loads(result):
    return result.path["load_factor"][list(result.stage_ends)]


@pytest.mark.parametrize(
    ("family", "seed", "control"), [("brace", 68, "displacement"), ("rigid", 17, "arc-length")]
)
def test_round_off_neither_picks_a_higher_mode_nor_hides_a_root(family, seed, control):
    expected = stage_loads(solve(of_family(family, seed)))
    for digit in range(10):
        keys = of_family(family, seed, control=control)
        keys["materials"]["m"]["E"] *= 1 + digit * 1e-14
        found = stage_loads(solve(keys))
        assert found == pytest.approx(expected, abs=2e-3 * np.abs(expected).max())


@pytest.mark.parametrize(
    ("family", "seed"),
    [(it, seed) for it in FAMILIES for seed in sorted({*range(SEEDS), *HARD.get(it, ())})],
)
def test_a_family_of_frames_finishes_and_displacement_control_agrees(family, seed):
    found = solve(of_family(family, seed))
    if family == "portal" and "crushed to no length" in found.message:
        assert found.shapes.plastic_strain().max() > 0.9
        return
    assert found.status == "complete", found.message
    if family == "cable" or bifurcations(found):  # No displacement is the goal, or no path unique.
        return
    driven = solve(of_family(family, seed, control="displacement"))
    if driven.status != "complete":
        assert "cannot pass a snap-back" in driven.message
    elif driven.path["load_factor"][1] > 0:  # If not, it has set off with the opposite load.
        # Ten times the step error of the classic frames.
        tolerance = 2e-3 * np.abs(found.path["load_factor"]).max()
        assert stage_loads(driven) == pytest.approx(stage_loads(found), abs=tolerance)


def beam_on_two_rods(**analysis):
    keys = frames.model(
        {"a": [0, 0], "p": [2, 0], "c": [4, 0], "ta": [0, 1], "tc": [4, 3]},
        {"left": member("a", "p", material="e"), "right": member("p", "c", material="e")},
        {"ta": PIN, "tc": PIN, "a": {"fixed": ["ux"]}},
        [{"node": "p", "fy": -1}],
        {"area": 0.01, "inertia": 0.01},
        {"E": 2e8, "yield_stress": 2.5e5, "tangent_modulus": 2e6},
        **analysis,
    )
    keys["materials"]["e"] = {"E": 2e8}
    for end, area in (("a", 4e-4), ("c", 5e-4)):
        keys["sections"][end] = {"area": area}
        keys["members"][end] = member(f"t{end}", end, type="truss", section=end)
    return keys


@pytest.mark.parametrize("control", [*CONTROLS[:-1], "load"])
def test_a_hung_beam_goes_on_where_its_first_rod_yields(control):
    result = solve(beam_on_two_rods(until={"load_factor": 220}, control=control))
    a, c = 2.5e5 / 2e8 + (110 / 4e-4 - 2.5e5) / 2e6, 3 * 110 / 5e-4 / 2e8
    p = (a + c) / 2 + 220 * 4**3 / (48 * 2e6)
    assert (result.status, result.critical_points) == ("complete", ())
    assert [-result.displacements[it]["uy"] for it in "acp"] == pytest.approx([a, c, p], rel=1e-4)


@pytest.mark.parametrize("gap", [-1e-6, 0, 1e-9, 1e-6])
def test_a_path_can_end_and_have_a_station_at_a_sharp_corner(gap):
    load = 200 * (1 + gap)
    assert solve(beam_on_two_rods(until={"load_factor": load})).status == "complete"
    result = solve(beam_on_two_rods(until={"load_factor": 220}, stations={"load_factor": [load]}))
    assert result.status == "complete"
    assert np.count_nonzero(result.path["load_factor"] == load) == 1


def kinked(kink, n, section, tangent_modulus, goals, **analysis):
    return frames.model(
        {"a": [0, 0], "c": [67.5, kink], "b": [135, 0]},
        {"l": member("a", "c", n), "r": member("c", "b", n)},
        {"a": PIN, "b": ROLLER},
        [{"node": "b", "fx": 1}],
        section,
        {"E": 29e3, "yield_stress": 50, "tangent_modulus": tangent_modulus}
        | {"hardening": "kinematic"},
        until=[{"b.ux": it} for it in goals],
        **analysis,
    )


W8 = {"shape": "i-beam", "depth": 8, "width": 8, "web_thickness": 0.285, "flange_thickness": 0.435}
BOX = {"shape": "box", "width": 5.48, "depth": 5.48, "thickness": 0.174}


@pytest.mark.parametrize("control", CONTROLS)
def test_a_kinked_tie_rises_to_its_squash_load_and_never_unloads(control):
    result = solve(kinked(0.45, 2, W8, 0, [1], control=control))
    squash = 50 * (2 * 8 * 0.435 + (8 - 2 * 0.435) * 0.285)
    assert (result.status, result.critical_points) == ("complete", ())
    assert (np.diff(result.path["b.ux"]) > 0).all()
    assert result.path["load_factor"][-1] == pytest.approx(squash, rel=1e-3)


def test_a_cycled_brace_buckles_again():
    # OpenSees buckles again at about -177, and ends at about -43.6. These are second opinions.
    result = solve(kinked(0.0675, 4, BOX, 290, [0.349, -0.698, 0.698, -1.397]))
    assert result.status == "complete"
    assert [limits(result)[1], stage_loads(result)[-1]] == pytest.approx([-177, -43.6], rel=0.02)


def test_a_brace_that_was_pulled_straight_buckles_to_the_side_of_its_kink():
    for kink in (0.05, -0.05):
        result = solve(kinked(kink, 4, frames.rectangle(2, 2), 0, [2, 0], formulation="timoshenko"))
        assert result.status == "complete"
        assert abs(result.path["c.uy"][result.stage_ends[0]] + kink) < 1e-8
        assert result.displacements["c"]["uy"] / kink > 50


def test_a_closed_branch_is_followed_once():
    result = solve(frames.toggle(branch="+apex.rz"))
    assert "the branch is closed" in result.message
    first, _, last = bifurcations(result)
    assert (result.status, last) == ("incomplete", pytest.approx(first, rel=1e-6))


def test_an_element_that_is_crushed_to_no_length_is_named():
    assert "of member 'c01' is crushed" in solve(of_family("portal", 403)).message


def chain(heights, loads=None, **analysis):
    """Bars with EA = 2e4 over a span of 10."""
    nodes = {f"n{i}": [10 * i / (len(heights) - 1), y] for i, y in enumerate(heights)}
    first, *inner, last = nodes
    return frames.model(
        nodes,
        {a: member(a, b, type="truss") for a, b in zip(nodes, [*inner, last], strict=False)},
        {first: PIN, last: PIN},
        loads or [{"node": it, "fy": -1} for it in inner],
        {"area": 1e-4},
        {"E": 2e8},
        **{"until": {"load_factor": 1}, **analysis},
    )


def hanging(heights, weights):
    """The thrust and the heights of an elastic chain, from the statics of its polygon."""
    lengths = np.hypot(10 / (len(heights) - 1), np.diff(heights))

    def polygon(H, V):
        shear = V + np.cumsum([0, *weights])
        N = np.hypot(H, shear)
        return (np.cumsum(lengths * (1 + N / 2e4) * it / N) for it in (H, shear))

    def closed(H):
        return list(polygon(H, brentq(lambda V: list(polygon(H, V))[1][-1], -99, 99, xtol=1e-14)))

    H = brentq(lambda it: closed(it)[0][-1] - 10, 1e-3, 1e4, xtol=1e-13)
    return H, closed(H)[1][:-1]


FUNICULAR = [0, -0.375, -0.5, -0.375, 0]


@pytest.mark.parametrize("control", ["arc-length", "load"])
@pytest.mark.parametrize("constant", [False, True])
@pytest.mark.parametrize("weights", [[1, 1, 1], [1.5, 1, 0.8]])
@pytest.mark.parametrize("heights", [FUNICULAR, [0, -0.38, -0.5, -0.37, 0], [0] * 5])
def test_a_cable_is_drawn_taut_by_its_load(heights, weights, constant, control):
    loads = [{"node": f"n{i + 1}", "fy": -it / 2} for i, it in enumerate(weights)]
    loads += [it | {"constant": constant} for it in loads]
    result = solve(chain(heights, loads, control=control))
    thrust, shape = hanging(heights, weights)
    assert (result.status, result.message, result.critical_points) == ("complete", "", ())
    assert result.reactions["n4"]["fx"] == pytest.approx(thrust, rel=1e-8)
    moved = [result.displacements[f"n{i}"]["uy"] for i in (1, 2, 3)]
    assert moved == pytest.approx(shape - heights[1:-1], rel=1e-7)


def test_a_cable_with_no_inertia_to_speak_of_is_not_taken_for_rigid():
    keys = chain(FUNICULAR)
    keys["sections"]["s"]["inertia"] = 1e-16
    for it in keys["members"].values():
        it["type"] = "beam"
    keys["analysis"]["formulation"] = "bernoulli"
    thrust = hanging(FUNICULAR, [1, 1, 1])[0]
    assert solve(keys).reactions["n4"]["fx"] == pytest.approx(thrust, rel=1e-6)


@pytest.mark.parametrize(
    "keys",
    [
        chain([-it for it in FUNICULAR]),
        chain([0, 0.1, 0.2, 0.05, 0]),
        chain(FUNICULAR, until={"load_factor": -1}),
        chain(FUNICULAR) | {"supports": {"n0": PIN, "n4": ROLLER}},
        chain([0, 0, 0], [{"node": "n1", "fx": 1}]),
        frames.column(4, PIN, until={"load_factor": 1}) | {"loads": [{"node": "top", "fy": 1}]},
        frames.column(4, ROLLER, ["uy"], until={"load_factor": 1})
        | {"loads": [{"node": "mid", "fy": 1}]},
        frames.column(4, PIN, angle=90, until={"load_factor": -1}),
    ],
    ids=[
        "arch",
        "crooked arch",
        "lifted",
        "unanchored",
        "half slack",
        "pendulum",
        "sliding",
        "hanging",
    ],
)
def test_a_mechanism_that_its_load_does_not_draw_taut_is_refused(keys):
    with pytest.raises(corobeam.InputError, match="the frame is a mechanism"):
        solve(keys)


def post(area, lean=0.0, **analysis):
    """A cantilever with EI/L² = 1250, pressed along its axis."""
    x, y = math.sin(lean), math.cos(lean)
    nodes, loads = {"a": [0, 0], "b": [4 * x, 4 * y]}, [{"node": "b", "fx": -x, "fy": -y}]
    section = {"area": area, "inertia": 1e-4}
    return frames.model(
        nodes, {"e": member("a", "b", 8)}, {"a": CLAMP}, loads, section, {"E": 2e8}, **analysis
    )


@pytest.mark.parametrize("area", [1e3, 1e5, 1e6, 1e7, 1e8, 1e9, 1e15])
def test_a_huge_area_makes_a_column_inextensible(area):
    result = solve(post(area, until={"b.rz": -1}, branch="+b.ux"))
    assert (result.status, result.message) == ("complete", "")
    assert bifurcations(result) == pytest.approx([1250 * math.pi**2 / 4], rel=1e-5)
    elastica = 1250 * ellipk(math.sin(0.5) ** 2) ** 2
    assert result.path["load_factor"][-1] == pytest.approx(elastica, rel=1e-5)
    assert result.reactions["a"]["fy"] == pytest.approx(elastica, rel=1e-4)


def test_an_inclined_rigid_column_bifurcates_at_eulers_load():
    result = solve(post(1e8, 0.4, until={"load_factor": 4000}))
    assert bifurcations(result) == pytest.approx([1250 * math.pi**2 / 4], rel=1e-4)


@pytest.mark.parametrize("until", [{"load_factor": 1000}, {"b.uy": -2e-14}])
def test_a_rigid_column_that_is_only_pressed_keeps_its_own_shortening(until):
    result = solve(post(1e9, until=until))
    assert [result.path[it][-1] for it in ("load_factor", "b.uy")] == pytest.approx(
        [1000, -2e-14], rel=1e-9, abs=0
    )


def test_rigid_bars_side_by_side_share_their_force_as_their_areas_do():
    bars = {it: member("a", "b", type="truss", section=it) for it in ("one", "three")}
    supports, loads = {"a": PIN, "b": {"springs": {"ux": 1}}}, [{"node": "b", "fx": 1, "fy": 1}]
    keys = frames.model({"a": [0, 0], "b": [0, 1]}, bars, supports, loads, until={"b.ux": 0.5})
    keys["sections"] = {"one": {"area": 1e15}, "three": {"area": 3e15}}
    result = solve(keys)
    # At 30°, moments about the pin give λ (cos − sin) = u cos.
    load = 0.5 / (1 - math.tan(math.pi / 6))
    N = load / math.cos(math.pi / 6)
    found = [result.end_forces[it]["end"]["N"] for it in bars]
    assert found == pytest.approx([N / 4, 3 * N / 4], rel=1e-4)


def test_a_column_that_yields_just_after_it_buckles_has_its_peak_listed():
    keys = frames.stocky_column(0, branch="top.rz", until={"top.rz": 0.05})
    keys["materials"]["m"]["yield_stress"] = 420  # It buckles at a stress of 411.
    result = solve(keys)
    assert [it.kind for it in result.critical_points] == ["bifurcation", "limit"]
    assert limits(result) == pytest.approx(bifurcations(result), rel=1e-4)


def test_a_peak_at_which_two_modes_fail_at_once_is_a_bifurcation_too():
    result = solve(of_family("snap", 35))
    jumps = np.flatnonzero(np.abs(np.diff(result.path["negative_pivots"])) > 1)
    listed = [it.step for it in result.critical_points if it.kind == "bifurcation"]
    assert len(jumps)
    assert all(min(abs(jump - step) for step in listed) <= 1 for jump in jumps)


def hardening_column(**analysis):
    """Pinned at both ends. It yields at a load of 1, and buckles at about 1.6."""
    return frames.model(
        {"a": [0, 0], "b": [0, 0.645], "c": [0, 1.29]},
        {"lower": member("a", "b", 4), "upper": member("b", "c", 4)},
        {"a": PIN, "c": {"fixed": ["ux"]}},
        [{"node": "c", "fy": -5000}],
        frames.rectangle(0.1, 0.2, points=4),
        {"E": 2e8, "yield_stress": 2.5e5, "tangent_modulus": 2e7},
        formulation="timoshenko",
        until={"c.uy": -0.04},
        **analysis,
    )


def test_a_bifurcation_of_fibres_that_yield_in_shear_does_not_depend_on_the_steps():
    found = [bifurcations(solve(hardening_column(step=it)))[0] for it in (0.1, 0.3, 0.9, 1.3)]
    assert found == pytest.approx([found[0]] * 4, rel=2e-5)


@pytest.mark.parametrize("sign", "+-")
def test_the_branch_of_such_a_column_is_where_a_side_load_leads(sign):
    pushed = hardening_column()
    pushed["loads"].append({"node": "b", "fx": float(f"{sign}1e-4")})
    found, expected = (
        solve(it).displacements["b"]["ux"]
        for it in (hardening_column(branch=f"{sign}b.ux"), pushed)
    )
    assert found == pytest.approx(expected, rel=2e-3)


def bar(loads, **analysis):
    """It is perfectly plastic, and carries 250."""
    nodes, members = {"a": [0, 0], "b": [2, 0]}, {"m": member("a", "b", type="truss")}
    material = {"E": 2e8, "yield_stress": 2.5e5}
    return frames.model(
        nodes, members, {"a": PIN, "b": ROLLER}, loads, {"area": 1e-3}, material, **analysis
    )


@pytest.mark.parametrize("control", ["arc-length", "load"])
def test_a_load_above_a_flat_collapse_is_named_as_such(control):
    result = solve(bar([{"node": "b", "fx": 100}], until={"load_factor": 3}, control=control))
    assert "load_factor = 2.5, short of load_factor = 3: the frame has collapsed" in result.message


@pytest.mark.parametrize(
    ("loads", "remarked"),
    [
        ([{"member": "m", "q": 200, "direction": "axial"}], True),
        (
            [{"member": "m", "axes": "member", "at": 1 + it, "fx": 4e3 * it} for it in (-0.1, 0.1)],
            True,
        ),
        ([{"member": "m", "q": 100, "direction": "axial"}], False),
    ],
)
def test_a_bar_that_passes_yield_in_a_part_of_its_length_is_remarked_on(loads, remarked):
    result = solve(bar(loads, until={"load_factor": 1}))
    assert ("passes yield unnoticed in part of member 'm'" in result.message) == remarked


@pytest.mark.parametrize("control", CONTROLS)
def test_a_plateau_has_no_limit_point(control):
    keys = frames.model(
        {"a": [0, 0], "b": [2, 0], "ta": [0, 1.24], "tb": [2, 2.86]},
        {it: member(it, f"t{it}", type="truss") for it in "ab"}
        | {"beam": member("a", "b", 2, material="e", section="e")},
        {"a": {"fixed": ["ux"]}, "ta": PIN, "tb": PIN},
        [{"node": "a", "fy": -10}],
        {"area": 2.29e-4},
        {"E": 2e8, "yield_stress": 2.5e5},
        until=[{"a.uy": -0.038}, {"a.uy": 0.0191}],
        control=control,
    )
    keys["materials"]["e"], keys["sections"]["e"] = {"E": 2e8}, {"area": 1e4, "inertia": 100}
    result = solve(keys)
    assert stage_loads(result) == pytest.approx([5.725, -5.725], rel=1e-5)
    assert not result.critical_points


def test_a_step_that_ends_just_short_of_yield_is_not_retraced(monkeypatch):
    # Steps ten times shorter than usual, as for measuring the step error.
    short = dataclasses.replace(stage.PLASTIC, sagitta=5e-7, stride=2e-3, corner=5e-5)
    monkeypatch.setattr(stage, "PLASTIC", short)
    result = solve(frames.asymmetric(16, True, 1e-6, until={"mid.ux": 1e-5}, max_steps=200))
    assert (result.status, result.critical_points) == ("complete", ())
    assert (np.diff(result.path["load_factor"]) > 0).all()
