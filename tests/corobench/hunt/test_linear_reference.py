"""The hunt's exact linear statics: against closed forms, and with corobeam as a second opinion."""

import decimal
import math
import random
from collections import Counter
from contextlib import nullcontext

import numpy as np
import pytest

import corobeam
from commands import catalogue_cases
from corobench.case.records import LITERATURE, ValueCheck
from corobench.hunt.expectations import Unfit, trial_of
from corobench.hunt.frames.frame import Frame
from corobench.hunt.reference.linear import Mechanism, solve
from corobench.subjects.programs.job import job_document
from frames import ROLLER, SHAPES, cantilever, member, model, portal, rectangle, two_bar

SIX = ["ux", "uy", "uz", "rx", "ry", "rz"]
FORCE_OF = dict(zip(SIX, ["fx", "fy", "fz", "mx", "my", "mz"], strict=True))
GIVEN = {"area": 0.05, "inertia": 4e-4, "inertia_y": 3e-4, "torsion_constant": 2e-4}
CASES = catalogue_cases().values()
CHECKS = {
    f"{case.name}.{check.variant}: {check.name}": (case.models[check.variant], check)
    for case in CASES
    for check in case.checks
    if isinstance(check, ValueCheck)
    and case.models[check.variant].analysis.type == "linear"
    and check.provenance.kind not in LITERATURE
    and check.tolerance <= 1e-8
}


def exactly(value):
    return pytest.approx(value, rel=1e-14, abs=0)


def test_the_catalogues_exact_linear_values_are_met():
    assert len(CHECKS) > 100
    for name, (frame, check) in CHECKS.items():
        job = job_document(name, frame, [check.quantity.name])
        found = solve(job["model"]).value(**job["derived"]["wanted"][check.quantity.name])
        allowed = check.tolerance * (1 if check.absolute else abs(check.expected))
        assert abs(found * check.quantity.factor - check.expected) <= allowed, name


def test_a_propped_cantilever_has_its_extremes_to_the_last_digit():
    keys = cantilever(1, [{"member": "beam", "q": -2}], length=8)
    keys["supports"]["tip"] = ROLLER
    statics = solve(keys)
    moments = [statics.value("M", member="beam", at=it) for it in ("min", "max", "peak", 2, 8)]
    assert moments == [-16, 9, 16, 0, 0]
    sag = (39 + 55 * math.sqrt(33)) / 65536 * 2 * 8**4
    assert statics.value("deflection", member="beam", at="min") == exactly(-sag)


def test_a_force_is_read_just_beyond_a_load_and_just_inside_an_end():
    loads = [{"member": "beam", "at": at, "fy": fy} for at, fy in ((0, -1), (0.3, -2), (1, -4))]
    statics = solve(cantilever(1, loads))
    assert [statics.value("V", member="beam", at=it) for it in (0, 0.3, 1)] == [6, 4, 4]
    assert statics.value("fy", "root") == 7


def test_the_worst_stress_of_a_round_bar_is_found_between_its_ends():
    """With s from the tip, σ = (6s − 4s²) from bending across two axes, and s from N."""
    modulus, area = math.pi / 4, math.pi
    loads = [
        {"node": "tip", "fy": 3.6 * modulus, "fz": 4.8 * modulus},
        {"member": "beam", "q": -4.8 * modulus},
        {"member": "beam", "q": -6.4 * modulus, "direction": "z"},
        {"member": "beam", "q": area, "direction": "axial"},
    ]
    nodes, members = {"root": [0, 0, 0], "tip": [1, 0, 0]}, {"beam": member("root", "tip")}
    bar = {"shape": "circle", "diameter": 2}
    statics = solve(model(nodes, members, {"root": {"fixed": SIX}}, loads, bar))
    assert statics.value("stress_max", member="beam", at="max") == exactly(49 / 16)
    assert statics.value("stress_min", member="beam", at="min") == exactly(-25 / 16)


def test_neither_a_nearly_rigid_member_nor_the_callers_precision_costs_a_digit():
    keys = cantilever(1, [{"node": "tip", "fx": -4, "fy": 3}], section={"area": 1e15, "inertia": 1})
    keys["nodes"]["tip"] = [3, 4]
    with decimal.localcontext(prec=3):
        statics = solve(keys)
        assert statics.value("uy", "tip") == exactly(0.6 * 5 * 5**3 / 3)
    assert statics.condition > 1e13


def stayed(acts, push):
    """A node that is pushed along x, on a roller between two bars."""
    nodes = {"left": [-1, 0], "mid": [0, 0], "right": [2, 0]}
    bars = {
        it: member(it, "mid", type="truss", acts=kind)
        for it, kind in zip(("left", "right"), acts, strict=True)
    }
    supports = {"left": {"fixed": SIX[:2]}, "mid": ROLLER, "right": {"fixed": SIX[:2]}}
    return model(nodes, bars, supports, [{"node": "mid", "fx": push}], GIVEN)


def test_a_slack_bar_carries_nothing_and_a_frame_with_too_few_left_is_a_mechanism():
    statics = solve(stayed(("tension", "tension"), 3))
    assert statics.slack == {"right"}
    assert [statics.value("N", member=it, at=0) for it in ("left", "right")] == [3, 0]
    with pytest.raises(Mechanism) as raised:
        solve(stayed(("compression", "tension"), 3))
    assert raised.value.loaded


@pytest.mark.parametrize(
    ("pull", "fit"), [(1.001, False), (0.99999, False), (0.5, True), (2, True)]
)
def test_a_bar_on_the_edge_of_slack_is_not_judged(pull, fit):
    """The right bar is too short by as much as a push of 1 stretches the left one."""
    keys = stayed(("tension", "tension"), pull) | {"analysis": {"type": "linear"}}
    [material] = keys["materials"].values()
    keys["loads"] += [{"member": "right", "misfit": -1 / material["E"] / GIVEN["area"]}]
    with nullcontext() if fit else pytest.raises(Unfit):
        assert trial_of(Frame(keys)).claims


def test_an_arc_is_its_polygon_and_is_read_in_the_axes_of_its_tangent():
    keys = cantilever(
        1, [{"node": "tip", "fy": -1}], length=2, section={"area": 1e30, "inertia": 1}
    )
    keys["members"]["beam"] |= {"through": [1.6, 0.8], "elements": 2}
    statics = solve(keys)
    assert statics.value("uy", "tip") == exactly(-math.sqrt(2) * 8 / 3)
    forces = [statics.value(it, member="beam", at=math.pi / 6) for it in ("N", "V", "M")]
    assert forces == pytest.approx([-math.sqrt(3) / 2, 1 / 2, -5 / 3], rel=1e-14)


def test_what_is_only_a_convention_has_no_value():
    statics = solve(two_bar())
    assert not statics.loose
    assert statics.value("rz", "apex") is None
    assert statics.value("rotation", member="a", at=0) is None
    assert statics.value("shear_stress", member="a", at="peak") is None
    assert solve(cantilever(1, [])).value("stress_top", member="beam", at=0) is None


def test_bars_nearly_in_line_are_ill_conditioned_even_along_an_axis():
    assert solve(two_bar(0.1)).condition == pytest.approx(1)
    assert solve(two_bar(1e-10)).condition > 1e12


def test_the_condition_is_that_of_the_scaled_stiffness():
    keys = portal(1, rectangle(0.1, 0.2), None)
    K = corobeam.stiffness_matrices(corobeam.Model(**keys)).reduced.stiffness
    scaled = K / np.sqrt(np.outer(K.diagonal(), K.diagonal()))
    assert solve(keys).condition == pytest.approx(np.linalg.cond(scaled))


@pytest.mark.parametrize(
    ("rise", "load", "loaded"),
    [(0, {"fy": 1}, True), (0, {"fx": 1}, False), (0, {"mz": 1}, False), (1, {"mz": 1}, False)],
)
def test_a_mechanism_says_whether_the_loads_drive_a_translation(rise, load, loaded):
    with pytest.raises(Mechanism) as raised:
        solve(two_bar(rise) | {"loads": [{"node": "apex", **load}]})
    assert raised.value.loaded is loaded


@pytest.mark.parametrize(
    ("kind", "held", "loose"),
    [
        ({"type": "truss"}, [], False),
        ({"type": "truss"}, ["rx"], True),
        ({"hinges": ["a", "b"]}, [], True),
    ],
)
def test_a_spin_in_space_is_loose_unless_it_is_that_of_a_whole_joint(kind, held, loose):
    supports = {"a": {"fixed": SIX[:3] + held}, "b": {"fixed": SIX[:3]}}
    keys = model(
        {"a": [0, 0, 0], "b": [1, 2, 2]}, {"m": member("a", "b", **kind)}, supports, [], GIVEN
    )
    assert solve(keys).loose is loose


def random_keys(seed):
    """A small frame that may have any key of a linear model."""
    r = random.Random(seed)
    space = seed % 2
    freedoms = SIX if space else ["ux", "uy", "rz"]
    places = {
        tuple(r.choice([0, 0, 3, -4, 1.5, 2.2]) for _ in range(2 + space))
        for _ in range(r.randint(1, 5))
    }
    nodes = {f"n{i}": list(it) for i, it in enumerate(sorted(places | {(0, 5, 0)[: 2 + space]}))}
    names = r.sample(list(nodes), len(nodes))
    pairs = [r.sample([it, r.choice(names[:i])], 2) for i, it in enumerate(names) if i]
    pairs += [r.sample(names, 2) for _ in range(r.randrange(3))]

    def some(items, chance):
        return [it for it in items if r.random() < chance]

    def size():
        return round(r.uniform(-9, 9), 1)

    def forces():
        return {FORCE_OF[it]: size() for it in some(freedoms, 0.5)}

    shapes = SHAPES | {"given": GIVEN, "sized": GIVEN | {"depth": 0.3, "width": 0.2}}
    shapes["flat"] = rectangle(0.5, 0.15, shear_factor=0.7)
    members, supports = {}, {}
    loads = [{"node": it, **forces()} for it in some(names * 2, 0.25)]
    for i, ends in enumerate(pairs):
        name, truss, L = f"m{i}", r.random() < 0.2, math.dist(*map(nodes.get, ends))
        members[name] = {
            "nodes": ends,
            "section": r.choice(list(shapes)),
            "material": r.choice("ab"),
        }
        members[name] |= {"type": "truss"} if truss else {"hinges": some(ends, 0.2)}
        if space and r.random() < 0.4:
            members[name]["orientation"] = [size(), size(), 1.01]
        stops = [0, L, *(round(L * it, 2) for it in (0.2, 0.5, 0.7))]
        for _ in range(r.randrange(4)):
            a, b, c = sorted(r.sample(stops, 3))
            directions = ["x", "y", "axial", "transverse", *["z", "transverse-z"] * space]
            line = {"direction": "axial" if truss else r.choice(directions)}
            if len(line["direction"]) == 1 and r.random() < 0.4:
                line["per"] = "projection"
            point = (
                {"axes": "member", "fx": size()}
                if truss
                else {"axes": r.choice(["member", "global"]), **forces()}
            )
            kinds = [
                point | {"at": r.choice(stops)},
                point | {"at": r.choice(stops), "constant": True},
                line | {"q": size()},
                line | {"q": [size(), size()]},
                line | {"q": r.choice([size(), [size(), size()]]), "span": [a, b]},
                line | {"q": [[it, size()] for it in (a, b, b, c)]},
            ]
            loads.append({"member": name, **r.choice(kinds)})
    for name in some(names, 0.7):
        fixed = some(freedoms, r.choice([0.4, 0.9]))
        supports[name] = {
            "fixed": fixed,
            "springs": {
                it: r.choice([0, 50, 2e4]) for it in some(freedoms, 0.4) if it not in fixed
            },
            "settlement": {it: size() / 1000 for it in some(fixed, 0.2)},
            "angle": r.choice([0, 0, 0, 30, 90, -135, 412.5]),
        }
    keys = {"nodes": nodes, "members": members, "supports": supports, "loads": loads}
    keys |= {"sections": shapes, "materials": {"a": {"E": 2e8}, "b": {"E": 3e7, "nu": 0.15}}}
    return keys | {
        "analysis": {"type": "linear", "formulation": r.choice(["bernoulli", "timoshenko"])}
    }


def corobeams_values(frame, result):
    """(field, node, member, at, value) of all that it gives."""
    for table in (result.displacements, result.reactions):
        for node, row in table.items():
            yield from ((field, node, None, None, value) for field, value in row.items())
    for name, diagram in result.diagrams.items():
        places = [0, diagram.length / 3, round(diagram.length * 0.5, 2), diagram.length]
        for field in frame.member_fields(name):
            values = [*diagram.at(field, places), *(it for _, it in diagram.extremes(field))]
            for at, value in zip([*places, "min", "max"], values, strict=True):
                yield field, None, name, at, value


def second_opinion(keys):
    """Asserts that corobeam agrees, and says what kind of frame it was."""
    frame = corobeam.Model(**keys)
    try:
        statics = solve(keys)
    except Mechanism:
        with pytest.raises(corobeam.InputError, match=r"mechanism|nothing resists"):
            corobeam.solve(frame)
        return "mechanism"
    if statics.condition > 1e8:
        return "ill-conditioned"
    rows, largest = [], Counter(stress=1.0, force=1.0, movement=1e-6)
    for *where, theirs in corobeams_values(frame, corobeam.solve(frame)):
        field, ours = where[0], statics.value(*where)
        if ours is None:
            assert field.startswith("r"), where
            continue
        kind = "stress" if "stress" in field else "movement" if field[0] in "urda" else "force"
        largest[kind] = max(largest[kind], abs(ours))
        rows.append((kind, abs(ours - theirs), where))
    for kind, gap, where in rows:
        assert gap <= (1e-10 + 1e-15 * statics.condition) * largest[kind], where
    return "loose" if statics.loose else "solved"


def test_corobeam_agrees_on_random_frames_with_every_key():
    kinds = Counter(second_opinion(random_keys(seed)) for seed in range(60))
    assert kinds["solved"] > 25
    assert kinds["mechanism"] > 5
