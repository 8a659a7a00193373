"""The mesh that adapters share, against the tables of fixed-end forces and against statics."""

import numpy as np
import pytest

from corobench.adapters import mesh

L = 10.0
#: The member runs straight up.
AXES = [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]


def job(points=(), spans=(), wanted=(), elements=1, features=()):
    member = {"nodes": ["a", "b"], "type": "beam", "section": "s", "material": "m"}
    section = {"area": 1, "inertia": 2, "inertia_y": 2, "shear_factor": 0.5, "shear_factor_z": 0.5}
    point_loads = [
        {"at": at, "force": forces[:3], "moment": forces[3:], "constant": False}
        for at, forces in points
    ]
    line_loads = [{"span": s, "start": a, "end": b, "constant": True} for s, a, b in spans]
    derived = {"length": L, "axes": AXES, "point_loads": point_loads, "line_loads": line_loads}
    return {
        "features": features,
        "model": {
            "nodes": {"a": [1, 2], "b": [1, 2 + L]},
            "materials": {"m": {"E": 5}},
            "members": {"m": member | {"elements": elements}},
            "loads": [{"node": "a", "fx": 7, "constant": False}],
        },
        "derived": {
            "materials": {"m": {"E": 5, "G": 2}},
            "sections": {"s": section},
            "members": {"m": derived},
            "wanted": {f"m.M@{at}": {"member": "m", "field": "M", "at": at} for at in wanted},
        },
    }


def whole(**loads):
    [element] = mesh.lines(job(**loads), under_loads=False)["m"].elements
    return element


def test_nodes_go_where_values_are_wanted_then_under_loads_then_at_equal_distances():
    loads = {"points": [(3.01, [0, 1, 0, 0, 0, 0])], "spans": [([5.2, 9], [0, 1, 0], [0, 1, 0])]}
    line = mesh.lines(job(**loads, wanted=[3, "max"], elements=4))["m"]
    assert line.cuts.tolist() == [0, 3, 5.2, 7.5, 9, 10]
    assert line.points[1].tolist() == [1, 5, 0]
    assert [line.node_at(it) for it in ("start", 3, 3.01, "end", "max")] == [0, 1, None, 5, None]
    assert [line.element_at(it) for it in (0, 3, 3.01, 10)] == [0, 1, 1, 4]
    assert [it.at for it in line.elements[1].point_loads] == [pytest.approx(0.01)]


@pytest.mark.parametrize("elements", [1, 3, 64])
@pytest.mark.parametrize("near", [0, 1e-13, 1e-10, 1e-7, 1e-4, 1e-2, 0.3])
def test_no_element_is_a_sliver_and_every_load_is_carried_once(near, elements):
    rng = np.random.default_rng(1)
    points = [(at, rng.normal(size=6).tolist()) for at in (near, 4, 4 + near, L - near)]
    spans = [(it, *rng.normal(size=(2, 3)).tolist()) for it in ([near, 4 - near], [2, L - near])]
    given = job(points, spans, wanted=[2 + near], elements=elements)
    line = mesh.lines(given)["m"]
    assert np.diff(line.cuts).min() >= min(mesh.GAP, 1 / elements / 4) * L

    def resultant(loads):
        return sum(np.r_[it[:3], it[3:] + np.cross([at, 0, 0], it[:3])] for at, it in loads)

    [on_a_node, *on_ends] = mesh.joint_loads(given)
    assert on_a_node[1].tolist() == [7, 0, 0, 0, 0, 0]
    carried = [(L * (node == "b"), line.to_member(forces)) for node, forces, _ in on_ends]
    carried += [(line.cuts[node], line.to_member(forces)) for node, forces, _ in line.node_loads]
    for index, element in enumerate(line.elements):
        carried += zip(line.cuts[index : index + 2], element.consistent_loads(), strict=True)
    exact = [(at, np.array(forces)) for at, forces in points]
    for (a, b), start, end in spans:  # Two triangles
        exact += [((2 * a + b) / 3, np.r_[start, 0, 0, 0] * (b - a) / 2)]
        exact += [((a + 2 * b) / 3, np.r_[end, 0, 0, 0] * (b - a) / 2)]
    np.testing.assert_allclose(resultant(carried), resultant(exact), atol=1e-11)


@pytest.mark.parametrize(
    ("released", "shears", "moments"),
    [
        ((False, False), [3 / 20, 7 / 20], [1 / 30, -1 / 20]),
        ((True, False), [1 / 10, 2 / 5], [0, -1 / 15]),
        ((False, True), [9 / 40, 11 / 40], [7 / 120, 0]),
        ((True, True), [1 / 6, 1 / 3], [0, 0]),
    ],
)
def test_a_triangular_load_has_the_tabulated_fixed_end_forces(released, shears, moments):
    element = whole(spans=[([0, L], [0, 0, 0], [1, 1, 1])])
    V, M = np.multiply(shears, L), np.multiply(moments, L**2)
    expected = np.transpose([[L / 6, L / 3], V, V, [0, 0], -M, M])
    np.testing.assert_allclose(element.consistent_loads(released=released), expected, atol=1e-13)
    assert not element.consistent_loads(constant=False).any()


@pytest.mark.parametrize("features", [[], ["shear-strain"]])
def test_the_prop_of_a_cantilever_takes_what_undoes_its_deflection(features):
    a, P, C, EI, flexibility = 3, 2, 5, 10, 1.0 * bool(features)  # κGA is 1.
    sag = P * a**2 * (3 * L - a) / (6 * EI) + P * a * flexibility + C * a * (L - a / 2) / EI
    prop = sag / (L**3 / (3 * EI) + L * flexibility)
    element = whole(points=[(a, [0, P, P, 0, -C, C])], features=features)
    assert element.consistent_loads(released=(False, True))[1, 1:3] == pytest.approx([prop, prop])


def test_a_simple_beam_sags_and_is_in_tension_by_the_documented_signs():
    element = whole(points=[(4, [3, 0, 0, 0, 0, 0])], spans=[([0, L], [0, -2, 0], [0, -2, 0])])
    exerted = [-3, L, 0, 0, 0, 0]
    for x, N in ((1, 3), (4, 0)):
        fields = mesh.section_forces(element.carried(exerted, x), at_end=False, in_space=False)
        assert fields == pytest.approx({"N": N, "V": L - 2 * x, "M": x * (L - x)})
    assert mesh.section_forces([0, L, 0, 0, 0, 0], at_end=True, in_space=False)["V"] == -L


def test_on_a_path_forces_are_turned_with_the_section():
    line = mesh.lines(job())["m"]
    assert line.to_member([-1, 0, 0], rotation=np.pi / 2) == pytest.approx([1, 0, 0])


@pytest.mark.parametrize(("end", "node"), [(0, "a"), (1, "b")])
def test_a_moment_on_a_hinged_end_bends_the_member_and_the_force_goes_to_the_node(end, node):
    given = job(points=[(end * L, [1, 0, 0, 0, 0, 5])], elements=3)
    assert list(mesh.joint_loads(given))[1][1].tolist() == [0, 1, 0, 0, 0, 5]
    given["derived"]["members"]["m"]["joints"] = [{"rz": 0} if it == node else {} for it in "ab"]
    assert list(mesh.joint_loads(given))[1][1].tolist() == [0, 1, 0, 0, 0, 0]
    element = mesh.lines(given)["m"].elements[-end]
    assert element.end_loads()[end].tolist() == [0, 0, 0, 0, 0, 5]
    np.testing.assert_allclose(element.consistent_loads(), element.end_loads(), atol=1e-14)
    assert element.consistent_loads(released=(not end, end == 1))[1 - end, 5] == pytest.approx(-2.5)
