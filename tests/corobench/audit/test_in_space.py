"""The audit of an element in space passes sound ones, and names each seeded mistake."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import corobeam
from commands import ROOT, corobench
from corobeam.elements import corotation_in_space
from corobench import catalogue
from corobench.audit.checks import CHECKS, ELEMENT
from corobench.audit.checks_in_space import CHECKS_IN_SPACE
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import specimen
from corobench.audit.run import examine
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.plug_ins import formulations
from corobench.validation import validate
from frames import FORMULATIONS

SOUND = Path(__file__).with_name("sound_in_space.py")
SEEDED = SOUND.with_name("seeded_in_space.py")
EXAMPLE = ROOT / "examples" / "space_element.py"
NEW = [it for it in CHECKS_IN_SPACE if it.name not in {plane.name for plane in CHECKS}]


def classes(file):
    return re.findall(r"(?m)^class (\w+)", file.read_text("utf-8"))


def findings(name, wanted):
    return examine(name, [it for it in CHECKS_IN_SPACE if it.name in wanted])


@pytest.mark.parametrize(
    "name",
    [*(f"{it}-in-space" for it in FORMULATIONS), *(f"{SOUND}:{it}" for it in classes(SOUND))],
    ids=lambda name: name.rpartition(":")[2],
)
def test_a_sound_element_raises_no_alarm(name):
    checks = [it for it in CHECKS_IN_SPACE if it.group == ELEMENT and it.name != "points-along"]
    if name == "shallow-arch-in-space":
        checks += (it for it in NEW if it.group != ELEMENT)
    found = examine(name, checks)
    assert [it for it in found if it.status == "failed"] == []
    assert sum(it.status == "passed" for it in found) >= 23


@pytest.mark.parametrize("fault", classes(SEEDED))
def test_a_seeded_fault_is_caught_by_the_checks_that_it_names(fault):
    wanted = formulations.load(f"{SEEDED}:{fault}").caught_by
    found = findings(f"{SEEDED}:{fault}", wanted)
    assert [it.status for it in found] == ["failed"] * len(wanted)
    assert not any("breaks the interface" in it.message for it in found)


def test_every_new_check_catches_a_fault():
    faults = [formulations.load(f"{SEEDED}:{it}") for it in classes(SEEDED)]
    assert {it.name for it in NEW} <= {check for it in faults for check in it.caught_by}


def test_a_finding_names_the_plane_that_is_wrong():
    [found] = findings(f"{SEEDED}:IzForIy", ["bending-stiffness"])
    assert "wrong: in the xy plane" not in found.message
    assert "wrong: in the xz plane" in found.message


def test_a_wrapper_whose_forces_do_not_turn_fails_direction(monkeypatch):
    right = corotation_in_space.end_forces
    monkeypatch.setattr(corotation_in_space, "end_forces", lambda u, *rest: right(0 * u, *rest))
    assert [it.status for it in findings("bernoulli-in-space", ["direction"])] == ["failed"]


def test_wagners_term_is_not_held_to_references_that_lack_it():
    [found] = validate(["helix"], Corobeam(f"{SOUND}:Wagner"), Workers(1), studies=False).cases
    assert found.status == "not judged"
    assert "Wagner" in found.omissions[0].reason


def test_the_example_passes(tmp_path, monkeypatch):
    cases = {name: catalogue.built_in()[name] for name in ("helix", "lee-frame-elastic")}
    monkeypatch.setattr(catalogue, "built_in", lambda: cases)
    done = corobench("audit", f"{EXAMPLE}:SpaceElement", "--out", tmp_path, "--jobs", "1")
    results = json.loads((tmp_path / "results.json").read_text("utf-8"))
    assert done.exit_code == 0
    assert {"order", "lateral-buckling", "helix"} <= {it["name"] for it in results["checks"]}
    assert "lee-frame-elastic" in {it["name"] for it in results["not_judged"]}


def test_the_audit_of_a_built_in_says_how_to_audit_its_form_in_space(tmp_path):
    done = corobench("audit", "timoshenko", "--quick", "--out", tmp_path)
    assert "corobench audit timoshenko-in-space" in done.stderr


def test_the_end_response_in_space_has_the_tangent_for_spins_across_half_a_turn():
    element = specimen(
        Rig("", formulations.load("shallow-arch-in-space")), slenderness=(30,)
    ).element
    turn, chord = (
        Rotation.from_rotvec([0, 0.6 * np.pi, 0.8 * np.pi]),
        element.lengths * [0.6, 0, 0.8],
    )
    ends = Rotation.from_rotvec([[0.02, -0.03, -0.01], [-0.01, 0.04, 0.02]]) * turn
    moved = np.array([0 * chord, 1.001 * turn.apply(chord) - chord])

    def at(nudge):
        shift, spin = nudge.reshape(2, 2, 3).swapaxes(0, 1)
        u = np.c_[moved + shift, (Rotation.from_rotvec(spin) * ends).as_rotvec()].reshape(1, 12)
        return corobeam.end_response(element, [chord], u, element.initial_state())

    (forces,), (K,), _ = at(np.zeros(12))
    columns = [(at(it)[0][0] - at(-it)[0][0]) / 2e-6 for it in 1e-6 * np.eye(12)]
    assert np.transpose(columns) == pytest.approx(K, abs=1e-7 * np.abs(K).max())
    assert np.abs(forces).max() < 0.01 * element.material.E * element.section.area
    with pytest.raises(corobeam.InputError, match="orientations: one lies along its chord"):
        corobeam.end_response(element, [chord], np.zeros((1, 12)), np.zeros(0), [chord])
