"""Fibres over the whole section."""

import numpy as np
import pytest

import corobeam
from space_frames import CLAMPED, frame, traced, turning, vectors

I_BEAM = {"shape": "i-beam", "width": 2, "depth": 3, "flange_thickness": 0.2, "web_thickness": 0.1}
SHAPES = [
    {"shape": "rectangle", "width": 2, "depth": 3},
    {"shape": "circle", "diameter": 3},
    {"shape": "tube", "diameter": 3, "thickness": 0.1},
    {"shape": "box", "width": 2, "depth": 3, "thickness": 0.2},
    I_BEAM,
    I_BEAM | {"residual_stress": 0.3},
]
STEEL = {"E": 2e5, "yield_stress": 200, "tangent_modulus": 4e3, "hardening": "kinematic"}
LINE = {"a": [0, 0, 0], "b": [20, 0, 0]}


def properties(section):
    model = frame(LINE, {"ab": {}}, {"a": CLAMPED}, [], section)
    return model.sections["s"].properties


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("points", [2, 7])
def test_the_fibres_have_the_area_and_the_inertias_and_lie_within_the_outline(shape, points):
    section = properties(shape | {"points": points})
    y, z, dA, residual = section.fibres.T
    expected = [section.area, section.inertia, section.inertia_y]
    assert [dA.sum(), dA @ y**2, dA @ z**2] == pytest.approx(expected, rel=1e-12)
    assert [dA @ it for it in (y, z, y * z, residual, residual * z)] == pytest.approx(
        [0] * 5, abs=1e-12
    )
    assert dA.min() > 0
    assert np.abs(z).max() < section.width / 2


WEAK_MODULI = [3, 4.5, (3**3 - 2.8**3) / 6, 3 - 2.6 * 1.6**2 / 4, *[0.4 + 2.6 * 0.1**2 / 4] * 2]


@pytest.mark.parametrize(("shape", "modulus"), [*zip(SHAPES, WEAK_MODULI, strict=True)])
def test_the_fibres_converge_to_the_plastic_modulus_about_the_weak_axis(shape, modulus):
    _, z, dA, _ = properties(shape | {"points": 40}).fibres.T
    assert dA @ np.abs(z) == pytest.approx(modulus, rel=5e-3)


@pytest.mark.parametrize(
    ("formulation", "shape"),
    [("shallow-arch", SHAPES[5]), ("bernoulli", SHAPES[2]), ("timoshenko", SHAPES[0])],
)
def test_a_yielding_plane_frame_turned_into_space_gives_the_plane_answer(formulation, shape):
    section, R = shape | {"points": 4}, turning(1)
    load = 1.5 * 200 * properties(section).inertia / 1.5 / 20
    analysis = {"formulation": formulation}
    clamp, nodes = {"a": {"fixed": ["ux", "uy", "rz"]}}, {"a": [0, 0], "b": [20, 0]}
    loads = [{"node": "b", "fx": load, "fy": load}]
    plane = traced(frame(nodes, {"ab": {"elements": 3}}, clamp, loads, section, STEEL, **analysis))
    members = {"ab": {"elements": 3, "orientation": R[:, 1].tolist()}}
    loads = [{"node": "b", **dict(zip(("fx", "fy", "fz"), R @ [load, load, 0], strict=True))}]
    nodes = {"a": [0, 0, 0], "b": (20 * R[:, 0]).tolist()}
    space = traced(frame(nodes, members, {"a": CLAMPED}, loads, section, STEEL, **analysis))
    ux, uy, rz = plane.displacements["b"].values()
    assert space.shapes.yielded[-1].any()
    # The steps differ, and in shear a fibre's response depends on them a little.
    assert vectors(space.displacements["b"]) @ R == pytest.approx(
        np.array([[ux, uy, 0], [0, 0, rz]]), abs=1e-4 * uy
    )


def test_a_rectangle_bent_about_a_diagonal_reaches_the_moments_of_its_two_triangles():
    b, h = 2, 3
    section, material = SHAPES[0] | {"points": 24}, {"E": 2e5, "yield_stress": 200}
    loads = [{"node": "b", "my": 200 * h * b**2 / 6, "mz": 200 * b * h**2 / 6}]
    analysis = {"geometry": "small", "until": {"b.rz": 0.3}}
    result = traced(frame(LINE, {"ab": {}}, {"a": CLAMPED}, loads, section, material, **analysis))
    assert result.path["load_factor"][-1] == pytest.approx(1, rel=5e-3)
    assert result.shapes.fibres.shape == (2 * 24**2, 4)


@pytest.mark.parametrize("formulation", ["bernoulli", "shallow-arch", "timoshenko"])
@pytest.mark.parametrize("material", [STEEL, {"E": 2e5}])
def test_the_tangent_is_the_derivative_of_the_forces(formulation, material):
    model = frame(LINE, {"ab": {}}, {"a": CLAMPED}, [], SHAPES[0] | {"points": 3}, material)
    kind = corobeam.built_in(formulation, in_space=True)
    element = kind(np.array([4.0]), model.sections["s"].properties, model.materials["m"])
    first, q = np.random.default_rng(0).normal(size=(2, 1, 6)) * 0.02
    state = element.respond(first, element.initial_state())[2]
    steps = 1e-7 * np.eye(6)
    slopes = [element.respond(q + it, state)[0] - element.respond(q - it, state)[0] for it in steps]
    k = element.respond(q, state)[1][0]
    assert k == pytest.approx(np.concatenate(slopes).T / 2e-7, abs=1e-7 * np.abs(k).max())


def test_a_square_column_that_leaves_its_double_root_yields_as_a_plane_one_does():
    box = {"shape": "box", "width": 9, "depth": 9, "thickness": 0.5}
    steel = {"E": 21000, "yield_stress": 24, "tangent_modulus": 400}
    analysis = {"until": {"b.ux": 15}, "branch": "+b.ux"}
    members, loads = {"ab": {"elements": 12}}, [{"node": "b", "fy": -100}]
    plane, space = (
        traced(frame(nodes, members, {"a": clamp}, loads, box, steel, **analysis))
        for nodes, clamp in (
            ({"a": [0, 0], "b": [0, 250]}, {"fixed": ["ux", "uy", "rz"]}),
            ({"a": [0, 0, 0], "b": [0, 250, 0]}, CLAMPED),
        )
    )
    assert plane.shapes.yielded[-1].any()
    assert space.path["load_factor"][-1] == pytest.approx(plane.path["load_factor"][-1], rel=1e-3)
