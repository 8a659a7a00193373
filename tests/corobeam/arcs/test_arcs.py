"""Circular arcs: against closed forms of the true arc, and against their polygons written out."""

import json
import math
import pickle
import re

import numpy as np
import pytest

import corobeam
from circles import FIXED, R, arch, crown_load, on_circle, ring
from frames import CLAMP, PIN, SHAPES, member, model, rectangle, solve

HIDDEN = re.compile(r"[0-9a-f]{12}_\d+_\d+")


@pytest.mark.parametrize("half", [30, 90, 135])
def test_the_thrust_of_a_pinned_arch_tends_to_that_of_the_circle_with_order_2(half):
    a = math.radians(half)
    c, s = math.cos(a), math.sin(a)
    # H = ∫ M₀ y ds / ∫ y² ds
    thrust = (s * s / 2 - a * s * c + c * (1 - c)) / (a * (1 + 2 * c * c) - 3 * s * c)
    errors = [
        solve(arch(half, n, [crown_load(half)])).reactions["a"]["fx"] / thrust - 1 for n in (32, 64)
    ]
    assert abs(4 * errors[1] - errors[0]) < 1e-4
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.02)


def test_a_semicircles_diagrams_are_in_the_axes_of_its_tangent():
    result = solve(arch(90, 128, [crown_load(90)]))
    diagram, t, H = result.diagrams["arch"], np.linspace(0, 1.5, 11), 1 / math.pi
    assert diagram.length == pytest.approx(math.pi * R)
    assert diagram.axes[0] == pytest.approx([0, 1, 0])
    assert diagram.at("N", R * t) == pytest.approx(-np.cos(t) / 2 - H * np.sin(t), abs=1e-4)
    assert diagram.at("V", R * t) == pytest.approx(np.sin(t) / 2 - H * np.cos(t), abs=1e-4)
    assert diagram.at("M", R * t) == pytest.approx(
        R * ((1 - np.cos(t)) / 2 - H * np.sin(t)), abs=2e-4
    )
    assert result.end_forces["arch"]["start"] == pytest.approx(
        {"N": -0.5, "V": -H, "M": 0}, abs=1e-4
    )
    assert result.end_forces["arch"]["end"] == pytest.approx({"N": -0.5, "V": H, "M": 0}, abs=1e-4)
    (where, least), greatest = diagram.extremes("M")
    assert min(where, diagram.length - where) == pytest.approx(R * math.atan(2 * H), abs=0.03)
    assert least == pytest.approx(R * (0.5 - math.hypot(0.5, H)), rel=1e-3)
    assert greatest == pytest.approx((R * math.pi / 2, R * (0.5 - H)), rel=1e-3)
    sag = R**3 * (3 * math.pi / 8 - 1 - 1 / (2 * math.pi))
    assert diagram.at("deflection", R * math.pi / 2) == pytest.approx(-sag, rel=1e-3)


def test_two_arcs_make_a_ring():
    result = solve(ring(96, [{"node": "top", "fy": -1}]))
    assert result.displacements["top"]["uy"] == pytest.approx(
        -(R**3) * (math.pi / 4 - 2 / math.pi), rel=1e-3
    )
    for name in "left", "right":
        assert abs(result.end_forces[name]["start"]["M"]) == pytest.approx(R / math.pi, rel=1e-3)
        widening = -result.diagrams[name].at("deflection", math.pi * R / 2)
        assert widening == pytest.approx(R**3 * (1 / math.pi - 1 / 4), rel=1e-3)


@pytest.mark.parametrize("turned", [np.eye(3), np.array([[2, -1, 2], [2, 2, -1], [-1, 2, 2]]) / 3])
def test_a_quarter_circle_that_is_loaded_out_of_its_plane_bends_and_twists(turned):
    def at(*vector):
        return (turned @ vector).tolist()

    section = {"area": 1, "inertia": 5, "inertia_y": 1, "torsion_constant": 1}
    beam = member("tip", "root", 128, through=at(*on_circle(20), 0), orientation=at(-1, -1, 0))
    load = {"node": "tip"} | dict(zip(("fx", "fy", "fz"), at(0, 0, 1), strict=True))
    nodes = {"tip": at(R, 0, 0), "root": at(0, R, 0)}
    result = solve(
        model(nodes, {"bow": beam}, {"root": FIXED}, [load], section, {"E": 1, "G": 0.5})
    )
    tip = np.reshape(list(result.displacements["tip"].values()), (2, 3)) @ turned
    assert tip[0] == pytest.approx(
        [0, 0, R**3 * (math.pi / 4 + 2 * (3 * math.pi / 4 - 2))], abs=2e-3
    )
    diagram, t = result.diagrams["bow"], np.linspace(0, math.pi / 2, 8)
    assert diagram.at("Vz", R * t) == pytest.approx(1)
    assert diagram.at("My", R * t) == pytest.approx(-R * np.sin(t), abs=1e-4)
    assert diagram.at("T", R * t) == pytest.approx(-R * (1 - np.cos(t)), abs=1e-4)
    assert diagram.at("rotation_y", 0) == pytest.approx(-tip[1, 0])
    assert diagram.at("rotation_y", diagram.length) == pytest.approx(0, abs=1e-9)
    for end, x in ("start", 0), ("end", diagram.length):
        forces = result.end_forces["bow"][end]
        assert forces == pytest.approx({it: float(diagram.at(it, x)) for it in forces}, abs=1e-8)


def loaded_arch(n=5, scale=1.0, **analysis):
    loads = [
        {"member": "arch", "q": [-scale, -3 * scale], "span": [1, 7]},
        {"member": "arch", "q": -scale, "per": "projection", "constant": True},
        {
            "member": "arch",
            "q": [[0, 0], [3, scale], [3, -scale], [5, 0]],
            "direction": "transverse",
        },
        {"member": "arch", "at": 2.5, "fx": scale, "mz": scale},
    ]
    keys = arch(120, n, loads, CLAMP, rectangle(1, 0.2), {"E": 1e6}, **analysis)
    keys["members"]["arch"]["hinges"] = ["b"]
    return keys


def written_out(keys):
    """`loaded_arch` with a member for each chord."""
    n, scale = keys["members"]["arch"]["elements"], keys["loads"][3]["fx"]
    names, h = ["a", *range(1, n), "b"], R * math.radians(240) / n
    nodes = {name: on_circle(210 - 240 * k / n) for k, name in enumerate(names)}
    chord, loads = math.dist(nodes["a"], nodes[1]), []
    for k in range(n):
        for a, b, first, last, direction in (
            (1, 7, -1, -3, "y"), (0, 3, 0, 1, "transverse"), (3, 5, -1, 0, "transverse"),
        ):  # fmt: skip
            span = np.clip([a, b], k * h, (k + 1) * h)
            if span[0] < span[1]:
                q, span = (
                    scale * np.interp(span, [a, b], [first, last]),
                    (span / h - k).clip(0) * chord,
                )
                loads.append(
                    {"member": k, "q": q.tolist(), "span": span.tolist(), "direction": direction}
                )
        loads.append(keys["loads"][1] | {"member": k})
    loads.append(keys["loads"][3] | {"member": int(2.5 // h), "at": 2.5 % h / h * chord})
    members = {k: member(*names[k : k + 2], hinges=["b"] * (k == n - 1)) for k in range(n)}
    return keys | {"nodes": nodes, "members": members, "loads": loads}


@pytest.mark.parametrize("analysis", [{}, {"type": "buckling"}, {"until": {"load_factor": 20}}])
def test_an_arc_is_its_polygon_in_every_analysis(analysis):
    keys = loaded_arch(**analysis)
    arc, polygon = solve(keys), solve(written_out(keys))
    assert arc.status == "complete"
    assert arc.buckling_factors == pytest.approx(polygon.buckling_factors, rel=1e-8)
    for node in "ab":
        assert arc.reactions[node] == pytest.approx(polygon.reactions[node], rel=1e-7, abs=1e-7)
    diagram = arc.diagrams["arch"]
    for k in range(5):
        chord, share = polygon.diagrams[str(k)], np.array([0.01, 0.3, 0.5, 0.99])
        x, turn = share * chord.length, np.exp(1j * (share - 0.5) * math.radians(48))
        force = (chord.at("N", x) - 1j * chord.at("V", x)) * turn
        move = (chord.at("axial_displacement", x) + 1j * chord.at("deflection", x)) * turn
        expected = {
            "N": force.real,
            "V": -force.imag,
            "M": chord.at("M", x),
            "deflection": move.imag,
        }
        expected |= {"axial_displacement": move.real, "rotation": chord.at("rotation", x)}
        expected["stress_top"] = force.real / 0.2 - expected["M"] * 6 / 0.2**2
        for field, values in expected.items():
            found = diagram.at(field, (k + share) * diagram.length / 5)
            assert found == pytest.approx(values, rel=1e-6, abs=1e-9), field
    for end, x in ("start", 0), ("end", diagram.length):
        forces = arc.end_forces["arch"][end]
        assert forces == pytest.approx({it: float(diagram.at(it, x)) for it in forces}, abs=1e-5)
        if arc.path:
            assert forces == pytest.approx({it: arc.path[f"arch.{it}@{end}"][-1] for it in forces})


@pytest.mark.parametrize("n", [2, 7])
@pytest.mark.parametrize("shape", ["rectangle", "tube"])
def test_extremes_bound_every_field_and_are_reached(n, shape):
    loads = [{"member": "m", "q": [1, -2], "direction": it} for it in ("x", "transverse-z")]
    beam = member("a", "b", n, through=[-3, 4, 2])
    keys = model(
        {"a": [0, 0, 0], "b": [1, 0, 1]},
        {"m": beam},
        {"a": FIXED, "b": FIXED},
        loads,
        SHAPES[shape],
    )
    diagram = solve(keys).diagrams["m"]
    x = np.linspace(0, diagram.length, 1400 + 1)
    assert diagram.fields == corobeam.Model(**keys).member_fields("m")
    for field in diagram.fields:
        values, ((_, least), (_, greatest)) = diagram.at(field, x), diagram.extremes(field)
        beyond = np.array([values.min() - least, greatest - values.max()]) / np.ptp(values)
        assert np.all((beyond > -1e-9) & (beyond < 2e-3)), field  # Samples miss a kink.


@pytest.mark.parametrize("at", [0.1, 1.3, R * math.pi / 4, R * math.pi / 2 * (1 + 1e-10)])
def test_a_point_load_in_member_axes_is_the_jump_in_the_diagram_at_its_very_distance(at):
    load = {"member": "arch", "at": at, "axes": "member", "fx": 2, "fy": 3}
    diagram = solve(arch(90, 8, [load], CLAMP)).diagrams["arch"]
    sides = [np.nextafter(at, 0), at]
    assert [np.diff(diagram.at(it, sides))[0] for it in "NV"] == pytest.approx([-2, 3])
    assert set(sides) - {at} <= set(diagram.sample("V")[0])


@pytest.mark.parametrize("mirrored", [False, True])
def test_an_arc_that_is_reversed_or_mirrored_gives_the_same(mirrored):
    def turned_round(keys):
        """Either way its y axis, and so M, changes sides."""
        length, arc = R * math.radians(240), keys["members"]["arch"]
        if mirrored:
            for point in (*keys["nodes"].values(), arc["through"]):
                point[0] *= -1
        else:
            arc["nodes"] = ["b", "a"]
            keys["loads"][0] |= {"at": length - keys["loads"][0]["at"], "fx": -1}
            keys["loads"][1] |= {"span": [length - 7, length - 1], "q": [-3, -1]}
        keys["loads"][0]["fy"] = -2
        return keys

    def keys():
        point = {"member": "arch", "at": R * math.radians(80), "axes": "member", "fx": 1, "fy": 2}
        return loaded_arch(6) | {"loads": [point, loaded_arch()["loads"][0]]}

    one, other = (solve(it).diagrams["arch"] for it in (keys(), turned_round(keys())))
    x = np.linspace(0.1, 8, 9)
    for field, sign in ("N", 1), ("M", -1), ("deflection", -1):
        found = other.at(field, x if mirrored else other.length - x)
        assert sign * found == pytest.approx(one.at(field, x), rel=1e-8, abs=1e-12)


@pytest.mark.parametrize("ends", [["a", "b"], ["b", "a"]])
def test_an_arc_in_xy_has_the_axes_of_a_plane_frame(ends):
    flat = loaded_arch()
    flat["members"]["arch"] |= {"nodes": ends}
    arc = flat["members"]["arch"]
    space = flat | {
        "nodes": {name: [*it, 1] for name, it in flat["nodes"].items()},
        "members": {"arch": arc | {"through": [*arc["through"], 1]}},
        "supports": {"a": FIXED, "b": FIXED},
    }
    one, other, x = solve(flat).diagrams["arch"], solve(space).diagrams["arch"], np.arange(8.0)
    for field, in_space in ("V", "Vy"), ("M", "Mz"), ("deflection", "deflection_y"):
        assert other.at(in_space, x) == pytest.approx(one.at(field, x), abs=1e-9)


def test_the_section_of_a_level_arc_has_its_y_up_all_along():
    beam = member("a", "b", 4, through=[0, 0, -3])
    keys = model({"a": [1, 0, 0], "b": [-1, 0, 0]}, {"m": beam}, {}, [], SHAPES["box"])
    line = corobeam.Model(**keys).centre_line("m")
    x = np.linspace(0, line.length, 7)
    assert line.angle == pytest.approx(4 * math.atan(3))
    assert np.allclose(line.axes(x)[:, 1], [0, 1, 0])
    assert np.allclose(line.points(x)[::3], [[1, 0, 0], [0, 0, -3], [-1, 0, 0]])


def snapping_arch():
    """It has a critical point, turning points and plastic strain."""
    material = {"E": 1000, "yield_stress": 20, "tangent_modulus": 100}
    keys = arch(40, 8, [crown_load(40)], PIN, rectangle(1, 0.1, points=5), material)
    keys["nodes"]["c"] = [0, -3]
    keys["members"] = {"arch": keys["members"]["arch"], "post": member("c", "b", 2)}
    keys["supports"]["c"] = CLAMP
    return keys | {"analysis": {"type": "path", "until": {"a.rz": 0.5}}}


@pytest.mark.parametrize("keys", [snapping_arch(), loaded_arch(), loaded_arch(type="buckling")])
def test_a_result_has_only_the_users_names_and_pickles(keys):
    result = pickle.loads(pickle.dumps(solve(keys)))
    assert not HIDDEN.search(json.dumps(result.to_dict()))
    assert list(result.displacements) == list(keys["nodes"])
    assert list(result.diagrams) == list(result.end_forces) == list(keys["members"])
    assert result.diagrams["arch"].extremes("M")[1][1] > 0
    if result.path:
        assert result.critical_points
        assert len(result.shapes.elements) == 10
        corners = result.shapes.coordinates[result.shapes.elements[:8]]
        assert np.allclose(np.linalg.norm(corners, axis=2), R)
        assert "stress_top" not in result.diagrams["arch"].fields


def test_the_advice_on_a_branch_names_a_node_that_the_user_has():
    pressure = [{"member": "arch", "q": -1, "direction": "transverse"}]
    keys = arch(60, 8, pressure, section={"area": 1e5, "inertia": 1}, until={"load_factor": 2})
    freedom = re.search(r'set branch = "\+(.*?)"', solve(keys).message)[1]
    assert freedom in ("a.rz", "b.rz")


def test_a_mechanism_is_told_by_a_place_on_the_arc():
    keys = arch(170, 8, [])
    del keys["supports"]["b"]
    with pytest.raises(corobeam.MechanismError, match=r"the point [\d.]+ along member 'arch' can"):
        solve(keys)


@pytest.mark.parametrize(
    ("keys", "loads", "fault"),
    [
        ({"through": [0.5, 0]}, [], "arch.through: this is in line with the nodes; give"),
        ({"through": [9, 0]}, [], "arch.through: this is in line with the nodes; give"),
        ({"through": [R, 0]}, [], "arch.through: this is where node 'b' is; give"),
        ({"through": [0, 1, 0]}, [], "arch.through: there are 3 coordinates where nodes have 2"),
        ({"elements": 1}, [], "arch.elements: an arc is a polygon .* set elements = 36"),
        ({"nodes": ["a", "a"]}, [], "arch.nodes: .* make a ring of two arcs"),
        ({"elements": 10**9}, [], "1,000,000,000 elements in arcs, and the limit"),
        (
            {"elements": 2000},
            [{"member": "arch", "misfit": 1}] * 101,
            "202,000 loads on the chords",
        ),
        ({}, [crown_load(181)], "lies off the member; give distances from 0 to 6.283"),
        ({"elements": 2}, [{"member": "arch", "misfit": -6}], "give more than -5.65685"),
    ],
)
def test_what_makes_no_arc_is_refused_with_the_cause(keys, loads, fault):
    frame = arch(90, 8, loads)
    frame["members"]["arch"] |= keys
    with pytest.raises(corobeam.InputError, match=fault) as error:
        corobeam.Model(**frame)
    assert len(error.value.faults) == 1


def test_an_arc_has_no_matrices_to_show():
    with pytest.raises(corobeam.InputError, match=r"members\.arch\.through: .* write each chord"):
        corobeam.stiffness_matrices(corobeam.Model(**arch(90, 4, [])))


@pytest.mark.parametrize("size", [1e-15, 1e15])
def test_a_diagram_is_the_same_in_any_units(size):
    def extremes(s):
        members = {"arch": member("a", "b", 2, through=[0, 9 * s])}
        loads, section = [{"member": "arch", "q": [-1 / s, 0]}], rectangle(s, s / 10)
        keys = model({"a": [-s, 0], "b": [s, 0]}, members, {"a": PIN, "b": PIN}, loads, section)
        return np.divide(solve(keys).diagrams["arch"].extremes("N"), [s, 1])

    assert extremes(size) == pytest.approx(extremes(1))
