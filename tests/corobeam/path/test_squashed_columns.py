"""Columns with plastic hinges that reach their squash load together."""

import cmath
from dataclasses import replace

import numpy as np
import pytest

import corobeam
from corobeam.accuracy import paths
from corobeam.path import record
from frames import CLAMP, member, model, rectangle, solve

# A rectangle of 0.1 by 0.2 is squashed by 5000.
SQUASH = 5.0


def portal(elements, degrees=0, hardening="isotropic", **analysis):
    turn = cmath.rect(1, np.radians(degrees))
    places = {"a": 0, "b": 2j * turn, "c": (4 + 2j) * turn, "d": 4 * turn}
    load = -1000j * turn
    return model(
        {name: [it.real, it.imag] for name, it in places.items()},
        {it: member(*it, elements) for it in ("ab", "bc", "cd")},
        {"a": CLAMP, "d": CLAMP},
        [{"node": it, "fx": load.real, "fy": load.imag} for it in "bc"],
        rectangle(0.1, 0.2),
        {"E": 2e8, "yield_stress": 2.5e5, "tangent_modulus": 2e5, "hardening": hardening},
        **{"formulation": "plastic-hinge", "until": {"load_factor": 5.1}, **analysis},
    )


@pytest.mark.parametrize("hardening", ["isotropic", "kinematic"])
@pytest.mark.parametrize("degrees", [0, 90, 217])
@pytest.mark.parametrize("elements", [1, 2, 4])
def test_they_bifurcate_at_that_load_however_the_frame_is_turned(elements, degrees, hardening):
    result = solve(portal(elements, degrees, hardening))
    [point] = result.critical_points
    assert (point.kind, point.load_factor) == ("bifurcation", pytest.approx(SQUASH, rel=1e-6))
    assert result.status == "complete"
    assert result.message.startswith("the final state is unstable")


@pytest.mark.parametrize("elements", [2, 4])
def test_a_path_with_a_branch_either_buckles_or_says_that_it_fell_back(elements):
    result = solve(portal(elements, hardening="kinematic", branch="+b.ux", max_steps=60))
    buckled = result.path["load_factor"][-1] < 0.99 * SQUASH
    assert buckled != ("fallen back from the branch" in result.message)


def test_a_negative_pivot_with_no_critical_point_is_said_to_be_unstable(monkeypatch):
    whole = record.Record.result
    monkeypatch.setattr(record.Record, "result", lambda it: replace(whole(it), critical_points=()))
    assert "has had a negative pivot since load_factor = 5," in solve(portal(1)).message


def test_the_mesh_check_cuts_a_finer_path_short_however_few_its_steps(monkeypatch):
    calls = []

    class Counted(corobeam.built_in("plastic-hinge")):
        def respond(self, q, state):
            if len(q) > 3:
                calls.append(len(q))
            return super().respond(q, state)

    keys = portal(1)
    own = solve(keys).stats.iterations
    # Enough to begin a finer path, by the count of iterations, and too little to end it.
    monkeypatch.setattr(paths, "_WORK", 0)
    monkeypatch.setattr(paths, "_OVERRUN", 0.1)
    result = solve(keys, formulation=Counted, check_mesh=True)
    assert "with 6 elements the path took too long, and was cut short" in result.message
    assert 0 < len(calls) < own
