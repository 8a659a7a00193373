"""Frames whose assembled stiffness is singular to round-off, and which are no mechanisms."""

import math
from contextlib import suppress
from itertools import product

import pytest

from corobeam import InputError, MechanismError
from corobeam.errors import IllConditioned
from frames import PIN, member, model, solve

from .random_frames import FREEDOMS

approx = pytest.approx

SECTION = {"area": 1e4, "inertia": 1, "inertia_y": 2, "torsion_constant": 1}
ACROSS, ALONG = {"fx": -0.8, "fy": 0.6}, {"fx": -0.6, "fy": -0.8}
ANALYSES = [{}, {"type": "buckling"}, {"control": "load", "until": {"load_factor": 1}}]
BOTH = pytest.mark.parametrize("dimensions", [2, 3])


def cantilever(count, dimensions, load, length=1, **analysis):
    """On a slope, with EI = 1 and a unit load on its tip."""
    nodes = {
        i: [length * it * i / count for it in (0.6, 0.8, 0)[:dimensions]] for i in range(count + 1)
    }
    members = {i: member(i, i + 1) for i in range(count)}
    supports = {0: {"fixed": FREEDOMS[dimensions]}}
    return model(nodes, members, supports, [{"node": count, **load}], SECTION, **analysis)


@BOTH
@pytest.mark.parametrize(("count", "length"), [(800, 1e-2), (2500, 1), (6000, 1e3)])
def test_a_cantilever_of_many_members_has_the_answer_of_one(count, length, dimensions):
    result = solve(cantilever(count, dimensions, ACROSS, length))
    assert result.displacements[str(count)]["rz"] == approx(length**2 / 2, rel=1e-10)
    shear = result.end_forces[str(count // 2)]["start"]["V" if dimensions == 2 else "Vy"]
    assert shear == approx(-1, rel=1e-9)


@BOTH
def test_it_buckles_at_eulers_load(dimensions):
    result = solve(cantilever(2500, dimensions, ALONG, type="buckling", modes=1))
    assert result.buckling_factors == approx([math.pi**2 / 4], rel=1e-7)


@BOTH
def test_its_path_starts_as_the_linear_solution_does(dimensions):
    keys = cantilever(
        2500, dimensions, ACROSS, control="load", step=1e-4, until={"load_factor": 1e-4}
    )
    assert solve(keys).displacements["2500"]["rz"] == approx(0.5e-4, rel=1e-7)


@BOTH
@pytest.mark.parametrize("analysis", ANALYSES)
def test_one_hinge_makes_it_a_mechanism(analysis, dimensions):
    keys = cantilever(4000, dimensions, ALONG, **analysis)
    keys["members"][1000]["hinges"] = [1000]
    with pytest.raises(MechanismError, match=r"node '(39\d\d|4000)' can move in u"):
        solve(keys)


def test_between_two_clamps_it_is_heated_and_does_not_move():
    keys = cantilever(8000, 2, {})
    keys["supports"][8000] = keys["supports"][0]
    keys["materials"]["m"]["expansion"] = 1e-4
    keys["loads"] = [{"member": it, "temperature": 1} for it in keys["members"]]
    result = solve(keys)
    assert result.end_forces["4000"]["start"]["N"] == approx(-1, rel=1e-10)
    assert result.displacements["4000"]["ux"] == approx(0, abs=1e-12)


def on_a_spring(stiffness, *pairs, **analysis):
    nodes, members = {"a": [0, 0], "b": [1, 0.3], "c": [0.4, 1]}, {it: member(*it) for it in pairs}
    supports = {"a": PIN, "b": {"springs": {"uy": stiffness}}}
    return model(nodes, members, supports, [{"node": "c", "fx": 1}], **analysis)


def test_a_frame_on_a_spring_that_round_off_hides_is_solved_where_statics_gives_its_forces():
    result = solve(on_a_spring(1e-16, "ab", "ca"))
    assert result.displacements["b"]["uy"] == approx(-1e16, rel=1e-12)
    assert result.end_forces["ab"]["start"]["M"] == approx(1, rel=1e-12)


@pytest.mark.parametrize(
    "keys",
    [
        on_a_spring(1e-16, "ab", "bc", "ca"),
        on_a_spring(1e-16, "ab", "bc", "ca", type="buckling"),
        on_a_spring(1e-16, "ab", "ca") | {"loads": [{"node": "c", "fx": 0.4, "fy": 1}]},
        *(on_a_spring(1e-30, "ab", "ca", **it) for it in ANALYSES),
    ],
)
def test_where_round_off_decides_the_frame_is_called_ill_conditioned_and_no_mechanism(keys):
    with pytest.raises(InputError, match="ill-conditioned") as refusal:
        solve(keys)
    assert "mechanism" not in str(refusal.value)
    assert not isinstance(refusal.value, MechanismError)


def test_a_path_that_stops_on_an_ill_conditioned_frame_says_so():
    result = solve(on_a_spring(1e-16, "ab", "ca", max_steps=1, **ANALYSES[2]))
    assert result.status == "incomplete"
    assert "ill-conditioned" in result.message


def test_a_long_lattice_of_hinged_beams_whose_joints_spin_acts_as_a_truss():
    count, ball = 3000, {"fixed": FREEDOMS[3][:3]}
    nodes = {i: [math.cos(2.3 * i), 3.0 * i, math.sin(2.3 * i)] for i in range(count)}
    ties = [(i - back, i) for i in range(3, count) for back in (1, 2, 3)]
    tips = []
    for kind in ("truss", "beam"):
        members = {str(it): member(*it, type=kind, hinges=it) for it in ties}
        loads, supports = [{"node": count - 1, "fx": 1}], dict.fromkeys(range(3), ball)
        tips.append(
            solve(model(nodes, members, supports, loads, SECTION)).displacements[str(count - 1)]
        )
    assert tips[1]["ux"] == approx(tips[0]["ux"], rel=1e-9)


def linked(gap, contrast, pull=0):
    """A cantilever with a link at its middle, a unit load across its tip and a `pull` along it."""
    nodes = {i: [0.6 * x, 0.8 * x] for i, x in enumerate((0, 0.5, 0.5 + gap, 1))}
    members = {0: member(0, 1), "link": member(1, 2, material="stiff"), 2: member(2, 3)}
    loads = [{"node": 3, **ACROSS}, {"node": 3, "fx": 0.6 * pull, "fy": 0.8 * pull}]
    keys = model(nodes, members, {0: {"fixed": FREEDOMS[2]}}, loads, SECTION)
    keys["materials"]["stiff"] = {"E": contrast}
    return keys


def ring(contrast, *loads):
    """A stiff ring on a column, beside a post."""
    nodes = {"g": [0, 0], "a": [0.3, 4], "b": [3, 4.5], "c": [3.2, 7], "d": [0.1, 6.6]}
    members = {it: member(*it, material="stiff") for it in ("ab", "bc", "cd", "da")}
    keys = model(
        nodes | {"p": [10, 0], "q": [10, 5]},
        members | {it: member(*it) for it in ("ga", "pq")},
        {it: {"fixed": FREEDOMS[2]} for it in "gp"},
        list(loads),
        {"area": 100, "inertia": 1},
    )
    keys["materials"]["stiff"] = {"E": contrast}
    return keys


def unless_refused(keys):
    with suppress(IllConditioned):
        yield solve(keys)


@pytest.mark.parametrize("pull", [0, 1e4])
def test_a_short_or_stiff_link_gives_the_forces_of_statics_or_is_refused(pull):
    solved = set()
    for gap, contrast in product(range(3, 11), range(0, 14, 2)):
        for result in unless_refused(linked(10.0**-gap, 10.0**contrast, pull)):
            solved.add((gap, contrast))
            assert result.end_forces["link"]["start"]["V"] == approx(-1, rel=1e-3)
            assert result.reactions["0"]["mz"] == approx(-1, rel=1e-3)
            assert result.displacements["3"]["rz"] == approx(0.5, rel=2e-3)  # The link bends less.
    assert {(3, 0), (3, 6), (5, 0)} <= solved


@pytest.mark.parametrize(
    "large", [{"node": "q", "fx": 1e6}, {"node": "a", "fx": -7.5e4, "fy": -1e6}]
)
def test_a_large_load_elsewhere_lets_no_wrong_force_into_a_stiff_ring(large):
    small = {"node": "c", "fx": 1, "fy": -2}
    # One column holds the ring, so its forces depend neither on its modulus nor on the large load.
    expected, solved = solve(ring(1, small)).end_forces["ab"]["start"]["M"], set()
    for contrast in range(18):
        for result in unless_refused(ring(10.0**contrast, small, large)):
            solved.add(contrast)
            assert result.end_forces["ab"]["start"]["M"] == approx(expected, rel=1e-3)
    assert set(range(7)) <= solved


def test_a_stiff_ring_that_carries_nothing_is_solved():
    result = solve(ring(1e8, {"node": "a", "fx": 1}))
    assert result.reactions["g"]["mz"] == approx(4, rel=1e-9)
    assert result.end_forces["bc"]["start"]["M"] == approx(0, abs=1e-4)


def test_a_stiff_ring_that_a_settlement_only_moves_has_no_force():
    keys = ring(1e14)
    keys["supports"]["g"]["settlement"] = {"rz": 0.01}
    result = solve(keys)
    assert result.displacements["c"]["rz"] == approx(0.01, rel=1e-9)
    assert result.end_forces["bc"]["start"]["M"] == 0


def test_buckling_is_refused_where_its_forces_would_be():
    keys = ring(1e16, {"node": "c", "fy": -1}, {"node": "q", "fx": 1e6})
    with pytest.raises(IllConditioned, match="ill-conditioned"):
        solve(keys | {"analysis": {"type": "buckling"}})
