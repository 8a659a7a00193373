"""The accumulated plastic strain of each fibre."""

import pickle

import numpy as np
import pytest

from corobeam import built_in
from corobeam.path import record, step
from frames import FORMULATIONS, cantilever, lee, plastic_cantilever, rectangle, solve

STEEL = {"E": 1000, "yield_stress": 1, "tangent_modulus": 100}


@pytest.mark.parametrize(("hardening", "range_"), [("isotropic", 2.8e-3), ("kinematic", 2e-3)])
def test_a_bars_strain_adds_up_over_a_reversal(hardening, range_):
    until, material = [{"tip.ux": 5e-3}, {"tip.ux": 0}], STEEL | {"hardening": hardening}
    keys = cantilever(1, [{"node": "tip", "fx": 1}], 1, {"area": 1}, material, until=until)
    keys["members"]["beam"]["type"], keys["supports"]["tip"] = "truss", {"fixed": ["uy"]}
    result = pickle.loads(pickle.dumps(solve(keys)))
    # Of the strain beyond the elastic range, the share 1 − Eₜ/E is plastic.
    out, back = 0.9 * (5e-3 - 1e-3), 0.9 * (5e-3 - range_)
    assert result.shapes.plastic_strain(0).tolist() == [0]
    assert result.shapes.plastic_strain(result.stage_ends[0]) == pytest.approx([out], rel=1e-6)
    assert result.shapes.plastic_strain() == pytest.approx([out + back], rel=1e-6)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_pure_bending_strains_each_fibre_by_its_height(formulation):
    loads, section = [{"node": "tip", "mz": 1}], rectangle(0.1, 0.2)
    result = solve(
        cantilever(3, loads, 1, section, STEEL, formulation=formulation, until={"tip.rz": 0.04})
    )
    y = 0.1 * np.abs(result.shapes.fibres[:, 2])
    for state, curvature in enumerate(result.path["tip.rz"]):
        strains = result.shapes.plastic_strain(state)
        assert strains == pytest.approx(0.9 * np.maximum(curvature * y - 1e-3, 0), abs=1e-9)
        assert ((strains > 0) == result.shapes.yielded[state]).all()
    assert strains.max() > 2e-3


def test_an_elastic_frame_and_a_state_of_another_layout_have_no_fibres():
    class Flat(built_in("bernoulli")):
        def initial_state(self):
            return super().initial_state().reshape(len(self.lengths), -1)

        def respond(self, q, state):
            f, k, trial = super().respond(q, state.reshape(super().initial_state().shape))
            return f, k, trial.reshape(state.shape)

    plastic = solve(plastic_cantilever(2, 3, until={"load_factor": 60}), formulation=Flat)
    for result in (plastic, solve(lee(10, until={"load_factor": 1}))):
        assert (result.status, result.shapes.plastic_strain().shape) == ("complete", (0,))


def test_the_strains_count_towards_the_records_limit(monkeypatch):
    keys = plastic_cantilever(4, 255, until={"load_factor": 200})
    yielded = solve(keys).shapes.yielded
    monkeypatch.setattr(record, "MAX_RECORD_BYTES", yielded.size + 2 * yielded.sum())
    assert "its record has reached the limit" in solve(keys).message
    # Four bytes for each fibre that has yielded, and none for the others.
    monkeypatch.setattr(record, "MAX_RECORD_BYTES", 1.5 * yielded.size + 4 * yielded.sum())
    assert solve(keys).status == "complete"


def test_a_step_is_shortened_until_the_states_at_its_stations_fit_in_memory(monkeypatch):
    stations = np.linspace(0.005, 0.995, 100).tolist()
    keys = plastic_cantilever(4, 255, until={"load_factor": 1}, stations={"load_factor": stations})
    roomy = solve(keys).path["load_factor"]
    monkeypatch.setattr(step, "_MOST_BYTES", 100_000)  # Each state takes over 30 kB.
    tight = solve(keys).path["load_factor"]
    assert set(stations) <= set(tight)
    assert len(tight) > len(roomy) + 20
