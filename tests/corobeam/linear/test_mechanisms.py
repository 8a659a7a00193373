"""What is a mechanism, and what only looks like one."""

import itertools
import math

import numpy as np
import pytest

from corobeam import InputError, MechanismError
from frames import CLAMP, PIN, ROLLER, member, model, solve

from .random_frames import FREEDOMS, assert_close, seeded, table

approx = pytest.approx

BALL = {"fixed": ["ux", "uy", "uz"]}
SECTION = {"area": 100, "inertia": 1, "inertia_y": 2, "torsion_constant": 1}


def joined(*pairs, hinged=False, **keys):
    return {it: member(*it, hinges=list(it) if hinged else [], **keys) for it in pairs}


LINE = {"a": [0, 0], "b": [1, 0], "c": [3, 0]}
SLOPE = {"a": [0, 0], "b": [0.1, 0.3], "c": [0.7, 2.1]}
SQUARE = {"a": [0, 0], "b": [0, 1], "c": [1, 1], "d": [1, 0]}
TRIANGLE = {"a": [0, 0, 0], "b": [2, 0, 0], "c": [1, 1, 0]}
MECHANISMS = {
    "pin, hinge and roller": (
        LINE,
        joined("ab") | {"bc": member("b", "c", hinges=["b"])},
        {"a": PIN, "c": ROLLER},
        "'b' can move in uy",
    ),
    "two rollers": (LINE, joined("ab", "bc"), {"a": ROLLER, "c": ROLLER}, "'a' can move in ux"),
    "no support": (LINE, joined("ab", "bc"), {}, "'.' can move in u"),
    "one pin": (LINE, joined("ab", "bc"), {"a": PIN}, "'c' can move in uy"),
    "a roller aimed at the pin": (
        LINE,
        joined("ab", "bc"),
        {"a": PIN, "c": ROLLER | {"angle": 90}},
        "'c' can move in uy",
    ),
    "a bar aimed across its roller": (
        LINE,
        joined("ab", "bc", type="truss"),
        {"a": PIN, "b": PIN, "c": ROLLER | {"angle": 90}},
        "'c' can move in uy",
    ),
    "bars in a line": (SLOPE, joined("ab", "bc", type="truss"), {"a": PIN, "c": PIN}, "'b' .* ux"),
    "a hinged portal": (
        SQUARE,
        joined("ab", "bc", "cd", hinged=True),
        {"a": CLAMP, "d": CLAMP},
        "'b' can move in ux",
    ),
    "a node with no member": (LINE, joined("ab"), {"a": CLAMP}, "'c' can move in ux"),
    "a part with no support": (SQUARE, joined("ab", "cd"), {"a": CLAMP}, "'[cd]' can move in u"),
    "a flat truss in space": (
        TRIANGLE,
        joined("ac", "bc", type="truss"),
        {"a": BALL, "b": BALL},
        "'c' can move in uz",
    ),
    "a hinged gable in space": (
        TRIANGLE | {"c": [1, 1, 3]},
        joined("ab", "ac", "bc", hinged=True),
        {"a": BALL, "b": BALL},
        "'c' can move in uy",
    ),
    "a shaft that spins": (
        {"a": [0, 0, 0], "b": [2, 0, 0]},
        joined("ab"),
        {"a": BALL, "b": BALL},
        "'a' can move in rx",
    ),
}


def in_units(nodes, members, supports, loads, length, force):
    section = {key: it * length ** (2 if key == "area" else 4) for key, it in SECTION.items()}
    nodes = {name: [length * x for x in place] for name, place in nodes.items()}
    return model(nodes, members, supports, loads, section, {"E": force / length**2})


UNITS = pytest.mark.parametrize(("length", "force"), [(1, 1), (1e3, 2e11), (1e-6, 1e-9), (1e6, 1)])


@UNITS
@pytest.mark.parametrize("name", MECHANISMS)
def test_a_mechanism_names_a_node_and_a_freedom_that_move(name, length, force):
    *frame, named = MECHANISMS[name]
    with pytest.raises(InputError, match=f"mechanism.* node {named}"):
        solve(in_units(*frame, [], length, force))


@seeded(40)
def test_a_determinate_truss_is_stable_and_without_any_one_bar_is_not(rng):
    dimensions = int(rng.integers(2, 4))
    nodes, members, supports = hinged_lattice(rng, 8, dimensions, rng.choice(["truss", "beam"]))
    solve(model(nodes, members, supports, [], SECTION))
    del members[rng.choice(list(members))]
    with pytest.raises(InputError, match="mechanism"):
        solve(model(nodes, members, supports, [], SECTION))


def hinged_lattice(rng, count, dimensions, kind):
    """Each node is tied to the last two, or in space three, before it. They wind up a helix."""
    turns = np.arange(count) * (2.3 if dimensions == 3 else math.pi)
    helix = np.column_stack([np.cos(turns), 0.6 * np.arange(count), np.sin(turns)])
    places = (helix + rng.uniform(-0.2, 0.2, helix.shape))[:, :dimensions]
    ties = [
        (str(i - back - 1), str(i)) for i in range(dimensions, count) for back in range(dimensions)
    ]
    members = {"-".join(it): member(*it, type=str(kind), hinges=it) for it in ties}
    supports = {str(i): {"fixed": FREEDOMS[dimensions][:dimensions]} for i in range(dimensions)}
    return {str(i): place for i, place in enumerate(places.tolist())}, members, supports


@seeded()
def test_a_space_lattice_of_hinged_beams_acts_as_a_truss(rng):
    nodes, members, supports = hinged_lattice(rng, 60, 3, "beam")
    bars = {name: it | {"type": "truss"} for name, it in members.items()}
    loads = [{"node": "59", "fx": 1, "fz": 2}]
    beams, truss = (solve(model(nodes, it, supports, loads, SECTION)) for it in (members, bars))
    assert_close(table(beams.displacements), table(truss.displacements))


@pytest.mark.parametrize("stiffness", [1e-6, 1e30])
def test_a_very_soft_or_very_stiff_spring_makes_no_mechanism(stiffness):
    supports = {"a": PIN, "c": {"springs": {"uy": stiffness}}}
    result = solve(model(LINE, joined("ab", "bc"), supports, [{"node": "c", "fy": 1}]))
    assert result.displacements["c"]["uy"] == approx(1 / stiffness, rel=1e-9, abs=0)
    assert result.reactions["c"]["fy"] == approx(-1, rel=1e-9)


@UNITS
@pytest.mark.parametrize("kind", ["truss", "beam"])
def test_a_moment_on_a_hinged_joint_is_refused(kind, length, force):
    members = joined("ab", "bd", hinged=True, type=kind)
    nodes = {name: SQUARE[name] for name in "abd"}
    loads = [{"node": "b", "fx": force, "mz": 1e-6 * force * length}]
    with pytest.raises(InputError, match="nothing resists mz at node 'b'"):
        solve(in_units(nodes, members, {"a": PIN, "d": PIN}, loads, length, force))


@pytest.mark.parametrize(("kink", "is_mechanism"), [(1e-5, False), (1e-9, True)])
def test_bars_that_are_in_line_to_eight_digits_are_a_mechanism(kink, is_mechanism):
    nodes, bars = {"a": [0, 0], "b": [1, 1 + kink], "c": [2, 2]}, joined("ab", "bc", type="truss")
    keys = model(nodes, bars, {"a": PIN, "c": PIN}, [{"node": "b", "fy": 1}])
    if is_mechanism:
        with pytest.raises(MechanismError):
            solve(keys)
    else:
        assert solve(keys).end_forces["ab"]["end"]["N"] == approx(0.5**0.5 / kink, rel=1e-4)


def test_a_spring_lets_a_hinged_joint_take_a_moment():
    supports = {"a": PIN, "b": PIN | {"springs": {"rz": 4}}, "c": PIN}
    result = solve(model(LINE, joined("ab", "bc", hinged=True), supports, [{"node": "b", "mz": 2}]))
    assert result.displacements["b"]["rz"] == approx(0.5)


def oblique_hinged_shaft(far_support, moment):
    nodes, supports = {"a": [0, 0, 0], "b": [2, 3, 6]}, {"a": far_support, "b": BALL}
    loads = [{"node": "b", **dict(zip(("mx", "my", "mz"), moment, strict=True))}]
    material = {"E": 2, "nu": 0}
    return solve(model(nodes, joined("ab", hinged=True), supports, loads, SECTION, material))


def test_a_hinge_in_space_passes_torque():
    result = oblique_hinged_shaft({"fixed": FREEDOMS[3]}, (2, 3, 6))
    assert result.end_forces["ab"]["end"]["T"] == approx(7, rel=1e-12)
    assert result.reactions["a"]["mz"] == approx(-6, rel=1e-12)
    assert list(result.displacements["b"].values())[3:] == approx([14, 21, 42], rel=1e-3)


@pytest.mark.parametrize(
    ("far_support", "moment"), [({"fixed": FREEDOMS[3]}, (2, 3, 6.001)), (BALL, (2, 3, 6))]
)
def test_a_moment_that_would_spin_a_hinged_member_is_refused(far_support, moment):
    with pytest.raises(InputError, match="nothing resists m"):
        oblique_hinged_shaft(far_support, moment)


def test_settlement_that_strains_nothing_is_no_load_on_a_joint():
    nodes = dict(zip("abcd", [[0, 0, 0], [3, 0, 1], [1, 0, 3], [1, 2, 1]], strict=True))
    members = joined(*map("".join, itertools.combinations("abcd", 2)), hinged=True)
    supports = dict.fromkeys("abc", BALL | {"settlement": {"uy": -0.1}})
    result = solve(model(nodes, members, supports, [], SECTION))
    assert result.displacements["d"]["uy"] == approx(-0.1)
