"""Correct elements pass, however they differ."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import corobeam
from commands import ROOT
from corobench.audit.checks import CHECKS, ELEMENT
from corobench.audit.judge import judge
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import specimen
from corobench.audit.records import Evidence, Sample
from corobench.audit.run import examine
from corobench.case.settings import element_count
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.plug_ins.guard import Allowance
from corobench.validation import validate
from frames import FORMULATIONS

SOUND = Path(__file__).with_name("sound.py")
FAMILIES = SOUND.with_name("families.py")


@pytest.mark.parametrize(
    "name",
    [
        *FORMULATIONS,
        "force-based",
        *(f"{SOUND}:{it}" for it in ("Cubic", "Arch", "FivePoints", "OwnLaw")),
    ],
    ids=lambda name: name.rpartition(":")[2],
)
def test_an_element_that_yields_passes_every_check(name):
    unjudged = ["points-along"] if name == "timoshenko" else ["shear-coefficient", "rod"]
    found = {it.name: it.status for it in examine(name, CHECKS) if it.status != "passed"}
    assert found == dict.fromkeys(unjudged, "not judged")


@pytest.mark.parametrize("element", ["Elastic", "ExactShear", "OnePoint", "GreenStrain"])
def test_an_elastic_element_passes_and_is_not_judged_on_yielding(element):
    found = examine(f"{SOUND}:{element}", CHECKS)
    assert [it for it in found if it.status == "failed"] == []
    assert [it.name for it in found if it.message == "the element is elastic only"] == [
        "yield-stretching", "yield-bending", "interaction", "yield-combined", "yielded-tangent",
    ]  # fmt: skip


@pytest.mark.parametrize("element", re.findall(r"(?m)^class (\w+)", FAMILIES.read_text("utf-8")))
def test_an_element_of_another_family_raises_no_alarm(element):
    # These two need many calls for each step, and have nothing new at other points.
    slow = "points-along" if element in ("Cautious", "BeamColumn") else ""
    found = examine(
        f"{FAMILIES}:{element}", [it for it in CHECKS if it.group == ELEMENT and it.name != slow]
    )
    assert [it for it in found if it.status == "failed"] == []
    assert sum(it.status == "passed" for it in found) >= 15


@pytest.mark.parametrize(
    ("element", "file"),
    [
        ("Reissner", "exact-stocky-reissner"),
        ("BowingWithShear", "exact-stocky"),
        ("GreenWithShear", "exact-shear"),
        ("PDelta", "exact"),
    ],
)
def test_an_element_converges_at_its_order_to_its_own_rod(element, file):
    [found] = examine(f"{FAMILIES}:{element}", [it for it in CHECKS if it.name == "order"])
    assert found.status == "passed"
    assert found.sweeps[0].source == f"reference_data/cantilever/{file}.toml"


def judged(element, case, *, studies=False):
    stand_in = Corobeam(element if ":" in element else f"{FAMILIES}:{element}", Allowance(5000))
    [found] = validate([case], stand_in, Workers(1), studies=studies).cases
    return found


@pytest.mark.parametrize(
    ("element", "file"),
    [("Reissner", "exact-stocky-reissner"), (f"{SOUND}:OnePoint", "exact-stocky")],
    ids=["Reissner", "OnePoint"],
)
def test_a_case_holds_an_element_to_one_rod_throughout(element, file):
    case = judged(element, "cantilever-stocky", studies=True)
    assert (case.status, len(case.verdicts)) == ("passed", 5)
    assert {Path(it.provenance.file).stem for it in case.verdicts} == {file, ""}


def test_the_fourth_order_is_not_judged_below_the_error_that_axial_strain_adds():
    found = examine(f"{FAMILIES}:BowingOfTheChord", [it for it in CHECKS if it.name == "order"])
    assert [it.status for it in found] == ["passed"]


def test_a_hinge_element_is_exact_in_a_collapse_and_so_has_no_order():
    case = judged("Hinges", "collapse-propped-cantilever", studies=True)
    assert (case.status, len(case.verdicts)) == ("passed", 5)


@pytest.mark.parametrize(
    ("element", "elements"),
    [("ForceBased", 32), ("Hinges", 32), ("ElasticInShear", 128), ("Lobatto", 128)],
)
def test_a_collapse_is_refined_only_if_hinges_form_away_from_the_nodes(element, elements):
    case = judged(element, "collapse-propped-cantilever")
    assert (case.status, element_count(case.runs[""].model)) == ("passed", elements)


@pytest.mark.parametrize(
    ("element", "case", "words"),
    [
        ("Hinges", "bending-springback", "this element has hinges"),
        (f"{SOUND.with_name('seeded.py')}:DeniesInteraction", "lee-frame-plastic", "interact"),
        ("InteractingHinges", "collapse-portal", "neglect a small axial force"),
        ("ElasticInShear", "shear-yielding", "the references yield in shear"),
        ("GreenWithShear", "cantilever-stocky", "the references stretch linearly"),
    ],
    ids=lambda it: it[-20:],
)
def test_a_case_about_what_an_element_does_not_model_is_not_judged(element, case, words):
    found = judged(element, case)
    assert found.status == "not judged"
    assert words in found.omissions[0].reason


def test_another_measure_of_stretch_excuses_only_a_miss_of_its_own_size(tmp_path):
    case = judged(f"{SOUND}:GreenStrain", "ziemian-frame-7")
    assert case.status == "passed"
    assert any("measure of stretch" in it.reason for it in case.omissions)
    (tmp_path / "own.py").write_text(
        "import seeded, sound\nclass Own(sound.GreenStrain, seeded.BendingOnePercent): pass"
    )
    assert judged(f"{tmp_path}/own.py:Own", "ziemian-frame-7").status == "failed"


def test_a_force_based_element_passes_a_node_that_two_hinges_leave_all_but_free():
    assert judged("ForceBased", "collapse-portal").status == "passed"


def test_a_state_that_holds_stresses_does_not_hide_which_fibres_yield_at_a_corner():
    assert judged(f"{SOUND}:OwnLaw", "lee-frame-plastic").status == "passed"


def test_an_unsymmetric_tangent_does_not_step_over_two_bifurcations():
    assert judged("PDelta", "elastica").status == "passed"


def test_a_wrong_hinge_element_fails_a_collapse():
    wrong = f"{SOUND.with_name('seeded.py')}:HingeAtFirstYield"
    assert judged(wrong, "collapse-propped-cantilever").status == "failed"


def test_a_section_made_rigid_in_shear_can_still_yield_right_through():
    stand_in = Corobeam("timoshenko", Allowance(calls=5000))
    assert validate(["plastic-moments"], stand_in, Workers(1), studies=False).passed


def test_a_fibre_on_the_point_of_yielding_does_not_fail_a_true_tangent():
    """This element is wrong in other ways, and happens to have such a fibre."""
    checks = [it for it in CHECKS if it.name == "yielded-tangent"]
    [found] = examine(f"{SOUND.with_name('seeded.py')}:BowingCoefficient", checks)
    assert found.status == "passed"


@pytest.mark.parametrize("samples", [(), (Sample("a", 0, 0, 0), Sample("b", np.nan, 0, np.nan))])
def test_nan_and_nothing_measured_never_pass(samples):
    assert judge(CHECKS[1], Evidence(samples)).status == "failed"


def test_the_wrapper_gives_the_textbook_matrix_of_a_level_element():
    it = specimen(Rig("bernoulli", corobeam.built_in("bernoulli")), slenderness=(20.0,))
    [L], state = it.element.lengths, it.element.initial_state()
    _, [K], _ = corobeam.end_response(it.element, [[L, 0]], np.zeros((1, 6)), state)
    assert K[0] == pytest.approx(it.EA / L * np.array([1, 0, 0, -1, 0, 0]))
    assert K[1] == pytest.approx(it.EI / L**3 * np.array([0, 12, 6 * L, 0, -12, 6 * L]))


def test_the_wrapper_lets_no_wrong_shape_reach_a_kernel():
    class Short(corobeam.Formulation):
        def respond(self, q, state):
            return q[:1], np.zeros((2, 3, 3)), state

    element, chords = Short(np.ones(2), None, None), np.eye(2)
    for given, words in [
        ((chords, np.zeros((2, 6))), "Short.respond: forces: the shape is"),
        ((chords, np.zeros((2, 5))), "displacements: the shape is"),
        ((chords[:1], np.zeros((2, 6))), "chords: the shape is"),
        ((2 * chords, np.zeros((2, 6))), "chords: their lengths"),
    ]:
        with pytest.raises(corobeam.InputError, match=words):
            corobeam.end_response(element, *given, np.zeros(0))


def test_importing_the_wrapper_does_not_import_numba():
    script = "import sys; from corobeam import end_response; sys.exit('numba' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_docs_show_the_worked_example_as_it_is():
    example = (ROOT / "examples" / "my_element.py").read_text("utf-8")
    assert example[example.index("import numpy") :] in (ROOT / "docs/auditing.md").read_text(
        "utf-8"
    )
