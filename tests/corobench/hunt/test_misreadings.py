"""The default hunt finds seeded misreadings, and shrinks each to a small case that shows it."""

import json
import shlex
import sys
import tomllib
from functools import cache

import pytest

from commands import Validated, corobench
from corobeam import InputError, Model
from corobench.hunt import campaign
from corobench.hunt.expectations import Unfit, trial_of
from corobench.hunt.frames.simpler import leaps, neighbours
from misreader import PROGRAM, draw_once, hunt_for

# Of those in misreadings.py, 41 that cost least to find and to shrink.
FOUND = """
second-hinge-lost couple-lost-on-a-hinged-member varying-load-averaged-on-a-hinged-member
distance-from-the-left projection-with-a-signed-run projection-only-for-gravity
partial-axial-load-spread-over-the-member step-in-a-table-smoothed load-at-the-far-end-lost
later-line-load-replaces-the-earlier point-loads-at-one-place-overwrite
load-near-an-end-snapped-to-it axial-load-on-a-truss-bar-lost
settlement-reversed-at-an-inclined-support obtuse-angle-folded settlement-lost-beside-a-spring
imposed-rotation-in-space-reversed small-inertia-raised-to-a-floor stiff-spring-taken-as-rigid
load-across-a-member-follows-the-order-of-nodes reaction-without-the-load-on-its-node
reaction-of-a-rotational-spring-reversed displacement-in-the-axes-of-the-support
deflection-without-the-settlement axial-force-constant-along-an-inclined-member
second-buckling-mode-skipped settlement-halved-on-a-path only-the-first-stage
frame-on-springs-alone-refused mechanism-with-a-hinge-solved only-the-last-support-settles
crash-on-a-partial-load-on-a-column rotation-beside-a-hinge-is-the-nodes
gradient-reversed mean-of-a-gradient-lost misfit-as-a-strain gravity-always-downwards
weight-per-projected-length given-shear-modulus-ignored release-at-the-wrong-end
end-spring-of-zero-taken-as-rigid
""".split()  # noqa: SIM905

first_finding = cache(lambda name: hunt_for(name).findings[0])


@pytest.mark.parametrize("name", FOUND)
def test_a_misreading_is_found_and_shrunk_to_three_members_or_fewer(name):
    finding = first_finding(name)
    assert finding.finished
    assert len(tomllib.loads(finding.text)["members"]) <= 3
    assert finding.cure or finding.examined.outcome == "solved"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("distance-from-the-left", "runs the other way"),
        ("varying-load-averaged-on-a-hinged-member", "has no hinge at"),
        ("varying-load-averaged-on-a-hinged-member", "the load is uniform"),
        ("small-inertia-raised-to-a-floor", "inertia = 0.0001"),
        ("stiff-spring-taken-as-rigid", "the units are kN and m"),
    ],
)
def test_the_cure_names_what_the_fault_needs(name, words):
    assert words in first_finding(name).cure


def test_a_finding_has_the_plainest_names_and_numbers():
    case = tomllib.loads(first_finding("second-hinge-lost").text)
    assert case["nodes"] == {"a": [0, 0], "b": [4, 0]}
    assert case["materials"] == {"steel": {"E": 2e8}}
    assert case["loads"] == [{"member": "ab", "q": -1}]


def test_one_cause_gives_one_finding_however_many_frames_show_it():
    hunt = hunt_for("displacement-in-the-axes-of-the-support", 80, findings=2)
    assert len(hunt.findings) == 1
    assert hunt.merged


@pytest.mark.parametrize("end", ["[[checks]]", "[members]"], ids=["no checks", "no frame"])
def test_a_file_that_would_fail_a_right_program_too_confirms_no_finding(monkeypatch, end):
    whole = campaign.case_text
    monkeypatch.setattr(campaign, "case_text", lambda *given: whole(*given).partition(end)[0])
    hunt = hunt_for("small-inertia-raised-to-a-floor", 6)
    assert (hunt.findings, hunt.unconfirmed > 0) == ([], True)


def test_a_correct_program_that_prints_six_digits_gets_no_finding():
    hunt = hunt_for(None, 60, digits=6)
    assert hunt.outcomes == {"passed": 60}


def test_every_frame_that_shrinking_may_try_is_a_valid_model():
    for frame, _ in (
        draw_once(0, number, (), gentle=False) for number in (*range(40, 60), *range(200, 240))
    ):
        for other in (*leaps(frame), *(it for _, it in neighbours(frame))):
            try:
                Model(**other.keys)
            except InputError:
                with pytest.raises(Unfit):
                    trial_of(other)


def command(*arguments):
    return shlex.join([sys.executable, str(PROGRAM), *arguments])


@pytest.mark.parametrize(
    ("name", "frames", "symptom"),
    [
        ("load-at-the-far-end-lost", 24, "wrong"),
        ("frame-on-springs-alone-refused", 32, "refused"),
        ("mechanism-with-a-hinge-solved", 56, "solved"),
    ],
)
def test_a_findings_file_fails_the_faulty_program_and_passes_the_correct_one(
    name, frames, symptom, tmp_path
):
    faulty, out = command(name, "--six-digits"), tmp_path / "hunt"
    run = corobench("hunt", "--command", faulty, "--frames", frames, "--jobs", 1, "--out", out)
    assert run.exit_code == 1
    [finding] = json.loads((out / "results.json").read_text("utf-8"))["findings"]
    assert (finding["symptom"], finding["members"] <= 3) == (symptom, True)
    [case] = out.glob("findings/*.toml")
    for program, status in ((faulty, 1), (command("--six-digits"), 0)):
        assert Validated(tmp_path / str(status), case, "--command", program).status == status
