"""The program for yielding rods, against closed forms, the elastic rod and OpenSees."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from reference_data.programs import frames
from reference_data.programs.opensees.curves import distance
from reference_data.programs.yielding.generate import AIM, generate
from reference_data.programs.yielding.path import Stage, Term, follow, tabulate
from reference_data.programs.yielding.rod import Grid, Rod
from reference_data.programs.yielding.section import Rectangle
from reference_data.programs.yielding.studies import (
    CANTILEVER,
    LEE_FRAME,
    PINNED_TOGGLE,
    STIFF_CANTILEVER,
    STUDIES,
)

NAMED = {f"{study.folder}/{study.stem}": study for study in STUDIES}
NUMBER = r"\d(?:\.\d)?e-\d+"


def bounds(reference):
    """The relative uncertainty that a values file states for each of its entries."""
    listed = reference.provenance["uncertainty"].removeprefix("relative: ")
    return {key: float(bound) for key, bound in re.findall(rf"(\w[^;]*) ({NUMBER})[;.]", listed)}


def columns(reference):
    return {name: column.to_numpy() for name, column in reference.numbers.items()}


def bend(section, *goals):
    """The last row of each stage of a strip 1000 long, under an end moment of 1000 λ."""
    rod, state, ends = (
        Rod(frames.cantilever(1000, {"tip.rz": 1e3}), section, Grid(64, 200)),
        None,
        [],
    )
    for sense, quantity, goal in goals:
        points = list(follow(rod, Stage((Term("tip.rz", sense),), quantity, (goal,)), 20, state))
        state = points[-1].state
        table = tabulate(rod, iter(points), ("load_factor", "tip.rz", "tip.uy"))
        ends.append({name: column[-1] for name, column in table.items()})
    return ends


def test_a_perfectly_plastic_strip_springs_back_as_the_closed_form_says(read):
    strip = Rectangle(20, 10, E=2e5, yield_stress=250, tangent_modulus=0)
    bent, released = bend(strip, (1, "tip.rz", 1), (-1, "load_factor", 0))
    found = {
        "stage1.load_factor": bent["load_factor"],
        "stage2.tip.rz": released["tip.rz"],
        "stage2.tip.uy": released["tip.uy"],
    }
    # The trapezoidal rule errs on an arc by a twelfth of the square of each interval's turn.
    assert found == pytest.approx(read("bending-springback/closed-form.toml").numbers, rel=1e-5)


@pytest.mark.parametrize("kinematic", [False, True])
def test_bending_to_and_fro_follows_the_moment_curvature_law_of_each_rule(kinematic):
    beta, k = 0.1, 3.7  # Eₜ/E, and the curvature over that at first yield, where θ = 0.25
    strip = Rectangle(20, 10, 2e5, 250, beta * 2e5, kinematic)
    there, back = bend(strip, (1, "tip.rz", k / 4), (-1, "tip.rz", -k / 4))
    My = 250 * 20 * 10**2 / 6 / 1e3
    m = beta * k + (1 - beta) * (3 - 1 / k**2) / 2
    # By Masing's rule a kinematic loop is symmetric. An isotropic fibre that was strained to e > 1
    # ends with 2β(1 − β)(e − 1) more stress.
    more = 0 if kinematic else 2 * beta * (1 - beta) * (k - 1.5 + 0.5 / k**2)
    assert there["load_factor"] == pytest.approx(My * m, rel=2e-6)
    assert back["load_factor"] == pytest.approx(-My * (m + more), rel=2e-6)


def test_a_stiff_cantilever_converges_on_the_small_displacement_closed_form(read):
    closed = read("cantilever/moment-curvature.csv")
    study = replace(STIFF_CANTILEVER, stage=replace(STIFF_CANTILEVER.stage, stops=(*closed["P"],)))
    path = study.run(Grid(1024, 64), steps=20)
    found = -1000 * np.interp(closed["P"], path["load_factor"], path["tip.uy"])
    np.testing.assert_allclose(found, closed["v_times_1000"], rtol=2e-5)


def test_the_stated_uncertainty_covers_the_true_error_where_a_closed_form_shows_it(read):
    stored = read("cantilever/rod-plastic-stiff.toml")
    closed = read("cantilever/moment-curvature.csv").numbers.set_index("P")["v_times_1000"]
    for key, load in (("tip.uy at 30", 30), ("tip.uy at 40", 40), ("tip.uy", 50)):
        assert -1000 * stored[key] == pytest.approx(closed[load], rel=bounds(stored)[key])
    stored, key = read("asymmetric-frame/rod-plastic-perfect.toml"), "bifurcation1.load_factor"
    closed = read("asymmetric-frame/tangent-modulus.toml")
    assert stored[key] == pytest.approx(closed[key], rel=bounds(stored)[key])


@pytest.mark.parametrize(
    ("study", "stage"),
    [
        (LEE_FRAME, Stage((Term("load.ux", 100), Term("load.uy", -500)), "load.ux", (93,))),
        (PINNED_TOGGLE, PINNED_TOGGLE.stage),
    ],
    ids=["lee", "toggle"],
)
def test_a_rod_that_does_not_yield_has_the_exact_elastic_limit_loads(study, stage, read):
    elastic = replace(study, section=replace(study.section, yield_stress=1e12), stage=stage)
    coarse, fine = (elastic.values(elastic.run(Grid(count, 1), 200)) for count in (48, 96))
    for key in ("limit1.load_factor", "limit2.load_factor"):
        exact = read(f"{study.folder}/exact.toml")[key]
        assert (4 * fine[key] - coarse[key]) / 3 == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize(
    "name",
    [
        "lee-frame/{}-isotropic",
        "cantilever/{}-plastic",
        "toggle-pinned/{}-plastic",
        "asymmetric-frame/{}-plastic-towards",
    ],
)
def test_opensees_agrees_within_the_stated_uncertainties_on_the_same_section(name, read):
    rod, peer = (
        read(f"{name.format('rod')}-15-points.toml"),
        read(f"{name.format('opensees')}.toml"),
    )
    listed = peer.provenance["uncertainty"].split(": ")[1]
    changes = re.findall(rf"(\w[^;]*) ({NUMBER}) / ({NUMBER})", listed)
    assert len(changes) >= 3
    for key, by_mesh, by_steps in changes:
        allowed = float(by_mesh) + float(by_steps) + bounds(rod)[key]
        assert peer[key] == pytest.approx(rod[key], rel=allowed), key


@pytest.mark.parametrize(
    "name", ["lee-frame/{}-kinematic", "asymmetric-frame/{}-plastic-away"], ids=["lee", "away"]
)
def test_opensees_follows_the_same_path_on_the_same_section(name, read):
    peer = read(f"{name.format('opensees')}.csv")
    path = replace(NAMED[name.format("rod")], fibres=15).run(Grid(256, 1), steps=400)
    # Twice OpenSees's own, since this quick run is about as coarse as that.
    allowed = 2 * sum(map(float, re.findall(NUMBER, peer.provenance["uncertainty"])))
    assert distance(columns(peer), path) < allowed


@pytest.mark.parametrize("name", NAMED)
def test_a_coarse_rerun_finds_the_stored_files_within_its_own_uncertainty(name, read, tmp_path):
    study = NAMED[name]
    for path in generate(study, tmp_path, Grid(32, 16), steps=80):
        old, new = read(f"{study.folder}/{path.name}"), read(path)
        changing = {"method": "", "uncertainty": ""}
        assert new.provenance | changing == old.provenance | changing
        assert list(new.numbers) == list(old.numbers)
        if path.suffix == ".toml":
            for key, value in old.numbers.items():
                assert new[key] == pytest.approx(value, rel=bounds(new)[key]), key
        else:
            coarse, _ = map(float, re.findall(NUMBER, new.provenance["uncertainty"])[:2])
            stored = sum(map(float, re.findall(NUMBER, old.provenance["uncertainty"])[:2]))
            assert distance(columns(new), columns(old)) < coarse + stored
            assert not old.numbers.iloc[0].any()


def test_every_stored_file_has_its_study(committed):
    stored = {f"{path.parent.name}/{path.stem}" for path in committed.glob("*/rod-*")}
    assert stored == set(NAMED)


@pytest.mark.parametrize("name", NAMED)
def test_every_peak_meets_the_aim_and_a_file_names_what_does_not(name, read):
    stored = read(f"{name}.toml")
    stated = bounds(stored)
    assert list(stated) == list(stored.numbers)
    assert stated.get("limit1.load_factor", 0) <= AIM
    named = stored.provenance["uncertainty"].partition("is not reached for ")[2]
    assert named == ", ".join(key for key, bound in stated.items() if bound > AIM)


def test_a_frame_that_the_rod_cannot_model_is_refused():
    for frame in (frames.DEEP_ARCH, frames.QUARTER_DIAMOND):
        with pytest.raises(ValueError, match="straight, and the first node held"):
            Rod(frame, CANTILEVER.section, Grid(4, 1))


def test_a_stop_that_the_path_never_reaches_is_an_error():
    study = replace(STIFF_CANTILEVER, stage=replace(STIFF_CANTILEVER.stage, stops=(-math.pi,)))
    with pytest.raises(ArithmeticError, match=r"did not reach load_factor = -3\.14"):
        study.run(Grid(4, 4), steps=5)
