"""A formulation in plain NumPy runs through the same interface as the built-in ones."""

import numpy as np
import pytest

import corobeam
from frames import lee, limits, solve


class Plain(corobeam.Formulation):
    def respond(self, q, state):
        (y, dA), L = self.section.layers, self.lengths[:, None, None]
        xi, y = np.broadcast_arrays(self.xi[:, None], y)
        B = np.stack([np.ones_like(y), y * (4 - 6 * xi), y * (2 - 6 * xi)], axis=-1)
        stress, modulus, trial = self.material.respond(np.einsum("psi,ei->eps", B, q) / L, state)
        dV = self.weights[:, None] * dA
        f = np.einsum("eps,psi->ei", stress * dV, B)
        return f, np.einsum("eps,psi,psj->eij", modulus * dV, B, B) / L, trial


def altered(change):
    class Altered(Plain):
        def respond(self, q, state):
            return change(q, *super().respond(q, state))

    return Altered


@pytest.mark.parametrize(
    "form",
    [np.asarray, np.asfortranarray, np.ndarray.tolist, lambda it: np.stack([it, it], -1)[..., 0]],
    ids=["array", "fortran", "list", "strided"],
)
@pytest.mark.parametrize("plastic", [False, True])
def test_a_plug_in_gives_the_result_of_the_built_in_element(plastic, form):
    keys = lee(10, plastic, 3, formulation="bernoulli", until={"load.uy": -55})
    found = solve(keys, formulation=altered(lambda q, *response: map(form, response)))
    expected = solve(keys)
    assert limits(found) == pytest.approx(limits(expected), rel=1e-7)
    assert found.displacements["load"] == pytest.approx(expected.displacements["load"], rel=1e-7)
    np.testing.assert_array_equal(found.shapes.yielded[-1], expected.shapes.yielded[-1])


@pytest.mark.parametrize(
    "change",
    [
        lambda q, f, k, state: (f[:1], k, state),
        lambda q, f, k, state: (f, k[:, :2, :2], state),
        lambda q, f, k, state: (f, k, None),
    ],
)
def test_a_response_of_the_wrong_shape_is_refused(change):
    with pytest.raises(corobeam.InputError, match=r"Altered\.respond: .* shapes"):
        solve(lee(10), formulation=altered(change))


def test_nan_from_the_start_is_refused():
    with pytest.raises(corobeam.InputError, match=r"Altered\.respond: with no deformation"):
        solve(lee(10), formulation=altered(lambda q, f, k, state: (f, k * np.nan, state)))


def test_a_tangent_of_zero_stops_the_path_at_its_start():
    result = solve(lee(10), formulation=altered(lambda q, f, k, state: (f, 0 * k, state)))
    assert (result.status, result.stats.steps) == ("incomplete", 0)


def test_nan_on_the_way_stops_the_path_and_keeps_what_it_has():
    failing = altered(lambda q, f, k, state: (np.where(abs(q) > 0.05, np.nan, f), k, state))
    result = solve(lee(10), formulation=failing)
    assert result.status == "incomplete"
    assert "NaN" in result.message
    assert result.path["load_factor"][-1] > 0.1


def test_an_elastic_plug_in_refuses_a_material_that_yields():
    class Elastic(Plain):
        plastic = False

    with pytest.raises(corobeam.InputError, match="Elastic is elastic only"):
        solve(lee(10, True), formulation=Elastic)


def test_rejecting_the_state_of_rest_is_refused():
    def reject(*_):
        raise corobeam.Rejected("no root")

    with pytest.raises(corobeam.InputError, match=r"Altered\.respond: it rejects .*no root"):
        solve(lee(10), formulation=altered(reject))


def test_a_name_in_place_of_a_class_is_refused_with_the_remedy():
    with pytest.raises(corobeam.InputError, match=r"is not a class.*built_in"):
        corobeam.solve(corobeam.Model(**lee()), formulation="shallow-arch")
