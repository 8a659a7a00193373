import numpy as np
import pytest

import corobeam
import limit_analysis
from corobeam.structure.loading import LineLoads, PointLoads
from frames import CLAMP, PIN, ROLLER, SHAPES, limits, member, model, solve

L, STRESS = 6, 25e4
STEEL = {"E": 2e8, "yield_stress": STRESS}
PLASTIC_MODULI = {
    "rectangle": 0.2 * 0.4**2 / 4,
    "circle": 0.4**3 / 6,
    "tube": (0.4**3 - 0.34**3) / 6,
    "i-beam": (0.2 * 0.4**2 - 0.19 * 0.36**2) / 4,
    "box": (0.2 * 0.4**2 - 0.16 * 0.36**2) / 4,
}
EVERY_LOAD = [
    {"q": [-1, 3], "span": [1, 4.5], "direction": "transverse"},
    {"q": [2, 0.5], "direction": "axial", "constant": True},
    {"at": 2, "fx": 3, "fy": -2, "mz": 1.5},
    {"at": 0, "fx": 1, "mz": -1},
    {"at": L, "fx": -2, "fy": 1, "mz": 2},
]


def beam(first, last, loads, until, section=SHAPES["rectangle"], material=STEEL, **keys):
    analysis = {"formulation": "force-based", "geometry": "small"} | keys.pop("analysis", {})
    return model(
        {"a": [0, 0], "b": [L, 0]},
        {"beam": member("a", "b", **keys)},
        {"a": first, "b": last},
        [it if "node" in it else {"member": "beam", **it} for it in loads],
        section,
        material,
        until=until,
        **analysis,
    )


def element(section, material=STEEL):
    built = corobeam.Model(**beam(PIN, ROLLER, [{"q": 1}], {"b.rz": 1}, section, material))
    parts = built.sections["s"].properties, built.materials["m"]
    return corobeam.built_in("force-based")(np.array([float(L)]), *parts)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("points", [2, 15, 255])
def test_without_hardening_any_number_of_points_gives_the_plastic_modulus(shape, points):
    section = element(SHAPES[shape] | {"points": points}).section
    y, dA = section.layers
    exact = [section.area, PLASTIC_MODULI[shape], section.inertia]
    assert [dA @ abs(y) ** it for it in range(3)] == pytest.approx(exact, rel=1e-9)
    assert dA.min() > 0


@pytest.mark.parametrize("elements", [1, 2])
@pytest.mark.parametrize(
    ("first", "loads", "collapse"),
    [
        (CLAMP, [{"q": -1}], (6 + 4 * 2**0.5) / L**2),
        (CLAMP, [{"at": 2.2, "fy": -1}], 2 / 2.2 + 1 / 3.8),
        (PIN, [{"q": -1, "span": [0, 2.5]}], 2 / (2.5 * (1 - 1.25 / L)) ** 2),
        (PIN, [{"q": [0, -1]}], 9 * 3**0.5 / L**2),
        (PIN, [{"at": 2, "fy": -1}, {"at": 4, "fy": -1}], 1 / 2),
        (PIN, [{"at": 4.5, "mz": 1}], L / 4.5),
    ],
)
def test_a_beam_collapses_within_half_a_thousandth_of_limit_analysis(
    first, loads, collapse, elements
):
    keys = beam(first, ROLLER, loads, {"b.rz": 0.3}, SHAPES["i-beam"], elements=elements)
    result = solve(keys)
    assert result.status == "complete"
    found = result.path["load_factor"].max() / (STRESS * PLASTIC_MODULI["i-beam"] * collapse)
    assert 1 - 1e-4 < found < 1 + 5e-4  # A long plastic zone keeps an elastic core.


@pytest.mark.parametrize("seed", [5, 11, 13, 19])
def test_a_frame_with_axial_forces_collapses_within_a_thousandth_of_the_lower_bound(seed):
    keys = limit_analysis.frame(seed, "force-based")
    found = solve(keys).path["load_factor"].max()
    assert found == pytest.approx(limit_analysis.collapse_load(keys), rel=1e-3)


def test_three_hinges_in_one_element_stop_the_path_at_the_collapse_load():
    result = solve(beam(CLAMP, CLAMP, [{"q": -1}], {"load_factor": 1e4}))
    assert result.status == "incomplete"
    assert "collapses or buckles between its ends" in result.message
    collapse = 16 * STRESS * PLASTIC_MODULI["rectangle"] / L**2
    assert result.path["load_factor"][-1] == pytest.approx(collapse, rel=5e-4)


def test_a_collapsed_beam_unloads_elastically():
    stages = [{"b.rz": 0.2}, {"load_factor": 0}]
    result = solve(beam(CLAMP, ROLLER, [{"q": -1}], stages, SHAPES["i-beam"]))
    q, plastic = result.path["load_factor"].max(), STRESS * PLASTIC_MODULI["i-beam"]
    assert result.reactions["a"]["mz"] == pytest.approx(plastic - q * L**2 / 8, rel=1e-7)


def test_before_it_yields_one_element_is_exact_under_any_loads():
    keys = beam(CLAMP, PIN, EVERY_LOAD, {"load_factor": 1})
    found = solve(keys)
    exact = solve(keys | {"materials": {"m": {"E": 2e8}}, "analysis": {"type": "linear"}})
    for node in "ab":
        assert found.reactions[node] == pytest.approx(exact.reactions[node], rel=1e-9)
    assert found.displacements["b"]["rz"] == pytest.approx(exact.displacements["b"]["rz"], 1e-9)


def test_one_element_buckles_at_eulers_load():
    section, analysis = {"area": 1e8, "inertia": 1}, {"geometry": "large"}
    loads, until = [{"node": "b", "fx": -1}], {"load_factor": 0.3}
    result = solve(beam(PIN, ROLLER, loads, until, section, {"E": 1}, analysis=analysis))
    assert result.critical_points[0].load_factor == pytest.approx(np.pi**2 / L**2, rel=1e-5)


@pytest.mark.parametrize(
    ("loads", "bow", "few"),
    [([], -0.01, 1), ([{"q": -3e-3}], 0, 1), ([{"temperature": [5e-3, -5e-3]}], -0.01, 4)],
)
def test_few_elements_have_the_strength_of_a_finely_meshed_beam_column(loads, bow, few):
    def strength(elements, formulation):
        section = SHAPES["i-beam"] | {"residual_stress": 0.3}
        material = {"E": 2e8, "yield_stress": 1e6, "expansion": 1e-5}
        keys = beam(
            PIN, ROLLER, [{"node": "b", "fx": -1}, *loads], {"b.rz": 0.03}, section, material,
            elements=elements, bow=bow, analysis={"geometry": "large", "formulation": formulation},
        )  # fmt: skip
        return limits(solve(keys))[0]

    assert strength(few, "force-based") == pytest.approx(strength(32, "shallow-arch"), rel=3e-3)


def test_the_rate_with_the_loads_is_that_of_the_forces_in_a_yielding_element():
    it, piece = element(SHAPES["i-beam"], STEEL | {"tangent_modulus": 2e6}), np.zeros(1, int)
    points = PointLoads(piece, np.array([2.0]), np.array([[300.0, -200, 0, 0, 0, 100]]))
    q = np.array([[[20.0, -90, 0], [-50, -130, 0]]])
    lines = LineLoads(piece, np.array([[1.0, 5]]), q)
    other = PointLoads(piece, np.array([4.0]), np.array([[-100.0, -80, 0, 0, 0, 0]]))
    it.carry((points, lines), (other, lines))

    def respond(levels):
        return it.respond_loaded(np.array([[-2e-3, -0.02, 0.01]]), it.initial_state(), levels)

    _, _, trial, slopes = respond(np.ones(2))
    assert trial.any()
    for slope, step in zip(slopes, 1e-6 * np.eye(2), strict=True):
        differences = (respond(1 + step)[0] - respond(1 - step)[0]) / 2e-6
        assert slope == pytest.approx(differences, rel=1e-6)


def test_plastic_strain_is_shown_where_the_hinge_is_in_the_span():
    shapes = solve(beam(PIN, ROLLER, [{"q": [0, -1]}], {"b.rz": 0.1})).shapes
    assert shapes.fibres[shapes.plastic_strain().argmax(), 1] == pytest.approx(3**-0.5, abs=0.011)


def test_too_many_sections_under_loads_are_refused():
    loads = [{"at": it, "fy": -1} for it in np.linspace(1, 5, 700)]
    with pytest.raises(corobeam.InputError, match="Gauss points under them"):
        solve(beam(PIN, ROLLER, loads, {"b.rz": 1}, SHAPES["rectangle"] | {"points": 255}))


def test_the_sections_of_all_members_count_together():
    section, count = SHAPES["rectangle"] | {"points": 255}, 200
    keys = beam(PIN, ROLLER, [], {"load_factor": 1}, section)
    keys["nodes"] |= {f"n{it}": [L, it + 1] for it in range(count)}
    keys["sections"] |= {f"s{it}": section for it in range(count)}
    keys["members"] |= {f"m{it}": member("a", f"n{it}", section=f"s{it}") for it in range(count)}
    keys["supports"]["a"] = CLAMP
    keys["loads"] = [{"member": f"m{it}", "q": 1} for it in range(count)]
    with pytest.raises(corobeam.InputError, match="Gauss points under them"):
        solve(keys)


def test_too_many_loads_on_one_element_are_refused():
    loads = [{"at": it, "fy": -1} for it in np.linspace(1, 5, 1001)]
    with pytest.raises(corobeam.InputError, match="1,001 act on one force-based element"):
        solve(beam(PIN, ROLLER, loads, {"b.rz": 1}))
