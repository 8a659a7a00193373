"""Each seeded fault is caught by the checks that it names."""

import re
from pathlib import Path

import numpy as np
import pytest

import corobeam
from corobeam.elements import corotation
from corobeam.path import step
from corobench.audit.checks import CHECKS, ELEMENT, SOLVABLE
from corobench.audit.judge import traced
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import specimen
from corobench.audit.run import examine
from corobench.run.workers import Workers
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.plug_ins import formulations
from corobench.subjects.plug_ins.guard import Allowance, Guard
from corobench.subjects.stalls import watched
from corobench.validation import validate

SEEDED = Path(__file__).with_name("seeded.py")


def _wrap(monkeypatch, module, name, change):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given, **keys: change(right, *given, **keys))


def _without(monkeypatch, kept):
    def end_forces(right, u, dofs, geometry, f, k):
        return right(u, dofs, geometry, f, k)[0], right(u, dofs, geometry, f * kept, k)[1]

    _wrap(monkeypatch, corotation, "end_forces", end_forces)


def no_axial_geometric_term(monkeypatch):
    """No geometric term N zzᵀ/l."""
    _without(monkeypatch, [0, 1, 1])


def no_moment_geometric_term(monkeypatch):
    """No geometric term in M₁ + M₂."""
    _without(monkeypatch, [1, 0, 0])


def half_a_turn(monkeypatch):
    """A rigid rotation that is valid only below half a turn."""

    def basic_deformations(right, u, dofs, geometry):
        q = right(u, dofs, geometry)
        alpha = u[dofs[:, 2]] - q[:, 1]
        return q + np.outer(2 * np.pi * np.rint(alpha / (2 * np.pi)), [0, 1, 1])

    _wrap(monkeypatch, corotation, "basic_deformations", basic_deformations)


def unsigned_sine(monkeypatch):
    """The chord's sine taken without its sign."""

    def end_forces(right, u, dofs, geometry, f, k):
        return right(u, dofs, np.column_stack([geometry[:, 0], abs(geometry[:, 1:])]), f, k)

    _wrap(monkeypatch, corotation, "end_forces", end_forces)


def predictor_follows_stiffness(monkeypatch):
    """A predictor sign that follows the stiffness."""

    def converge(right, *given, **keys):
        point = right(*given, **keys)
        return point if point.climb * point.current_stiffness > 0 else point.reversed()

    _wrap(monkeypatch, step, "converge", converge)


IN_THE_SOLVER = {
    no_axial_geometric_term: ("elastic-tangent", "newton-rate"),
    no_moment_geometric_term: ("elastic-tangent", "newton-rate"),
    half_a_turn: ("rigid-motion",),
    unsigned_sine: ("direction",),
    predictor_follows_stiffness: ("snap-back",),
}
# ShortDifferences needs a frame, and has a test of its own.
IN_ELEMENTS = [
    it
    for it in re.findall(r"(?m)^class (\w+)", SEEDED.read_text("utf-8"))
    if it != "ShortDifferences"
]


def findings(name, wanted):
    """Of these checks, and of those whose failure would keep an audit from running them."""
    needs = (need for it in CHECKS if it.name in wanted for need in it.needs)
    # These two take long, and are left to the faults that are about them.
    needed = {*wanted, *(need for need in needs if need not in ("independence", "tangent-range"))}
    return {it.name: it for it in examine(name, [it for it in CHECKS if it.name in needed])}


def caught_by(fault):
    return IN_THE_SOLVER.get(fault) or vars(formulations.load(f"{SEEDED}:{fault}"))["caught_by"]


@pytest.mark.parametrize("fault", [*IN_ELEMENTS, *IN_THE_SOLVER])
def test_a_seeded_fault_is_caught_by_the_checks_that_it_names(fault, monkeypatch):
    name = f"{SEEDED}:{fault}"
    if fault in IN_THE_SOLVER:
        name = "shallow-arch"
        fault(monkeypatch)
    checks = caught_by(fault)
    found = findings(name, checks)
    assert checks
    for check in checks:
        assert found[check].status == "failed"
        # A fault that merely crashed would prove nothing about the check.
        assert "raised" not in found[check].message
        assert ("breaks the interface" in found[check].message) == (fault == "CommitsInPlace")


def test_every_check_catches_a_seeded_fault():
    catching = {check for fault in (*IN_ELEMENTS, *IN_THE_SOLVER) for check in caught_by(fault)}
    assert catching == {it.name for it in CHECKS}


@pytest.mark.parametrize(
    ("fault", "check", "words"),
    [
        ("UnsymmetricEntry", "elastic-tangent", "k[2, 1] = ∂M₂/∂θ̄₁"),
        ("NoCoupling", "yielded-tangent", "is 0, and should be"),
        ("OneGaussPoint", "zero-energy-modes", "is 4, and should be 3"),
        ("AlwaysIsotropic", "yield-stretching", "in reverse, to -3 yield strains (rectangle, kine"),
        ("ClaimsTooMuch", "order", "and should be 4 (the element's claim)"),
    ],
)
def test_a_finding_names_the_place_and_the_numbers(fault, check, words):
    assert words in findings(f"{SEEDED}:{fault}", [check])[check].message


@pytest.mark.parametrize(
    ("fault", "cause", "words"),
    [
        ("BowingOfOneFourteenth", "bowing", "is 0.1762, and should be 0.1667 (a cubic's)"),
        ("ShearOfOneTenth", "shear-coefficient", "Φ = 12EI/κGAL²"),
        ("EqualWeights", "points-along", "with points_along = 3 it fails transverse-stiffness"),
        ("CachedByArea", "independence", "differ in their inertia, but not their area,"),
        ("CachedByModulus", "independence", "differ in their rule of hardening"),
        ("AbsoluteYieldTolerance", "units", "as when a tolerance is absolute"),
        ("NoInteraction", "interaction", "is 2, and should be 1.414"),
        ("HardensAtRest", "repeated-step", "the same deformation is applied twice"),
        ("UndeclaredUnsymmetric", "symmetry", "set symmetric = False"),
        ("UnsymmetricEntry", "elastic-tangent", "k[2, 1]"),
        ("UndeclaredHinges", "yield-bending", "set plastic_hinges = True"),
        ("FixedDifferences", "tangent-range", "perfect plasticity, yielding at strains of 1e-07"),
    ],
)
def test_a_fault_has_one_cause_and_the_other_failures_follow_from_it(fault, cause, words):
    last = "points-along" if cause == "points-along" else "newton-rate"
    checks = CHECKS[: [it.name for it in CHECKS].index(last) + 1]
    assert {it.group for it in checks} == {ELEMENT}
    failed = [
        it for it in traced(examine(f"{SEEDED}:{fault}", checks), checks) if it.status == "failed"
    ]
    [found] = (it for it in failed if not it.follows)
    assert found.name == cause
    assert words in found.message
    assert {it.follows for it in failed} <= {"", cause}


def test_no_frame_waits_on_a_tangent_that_is_known_to_be_wrong():
    assert {"elastic-tangent", "yielded-tangent", "tangent-range", "symmetry"} <= set(SOLVABLE)
    found = findings(f"{SEEDED}:BowingSign", ["snap-back"])
    assert found["snap-back"].message == "it needs elastic-tangent, which failed"


def test_a_tangent_that_is_wrong_only_on_a_path_is_named_long_before_the_path_is_given_up():
    name = f"{SEEDED}:ShortDifferences"
    assert findings(name, ["tangent-range"])["tangent-range"].status == "passed"
    stand_in = Corobeam(name, Allowance(calls=2000))
    [case] = validate(["collapse-propped-cantilever"], stand_in, Workers(1), studies=False).cases
    assert "the tangent is the cause" in case.faults[0]


def test_a_yielding_path_that_the_element_stops_names_its_rejection(tmp_path):
    (tmp_path / "own.py").write_text(
        "import corobeam, sound\nclass Own(sound.Cubic):\n def respond(self, q, state):\n"
        "  if abs(q[:, 1]).max() > 0.02: raise corobeam.Rejected('too far')\n"
        "  return super().respond(q, state)"
    )
    stand_in = Corobeam(f"{tmp_path}/own.py:Own", Allowance(calls=2000))
    [case] = validate(["bending-springback"], stand_in, Workers(1), studies=False).cases
    assert "own.py, line 4 rejects the step: too far" in case.faults[0]


def test_a_path_that_stalls_with_a_true_tangent_is_not_blamed_on_it():
    right = Guard(corobeam.built_in("bernoulli")).element
    rig = Rig("bernoulli", right)
    like = specimen(rig, law="perfect plasticity")
    element = watched(right)(like.element.lengths, like.element.section, like.element.material)
    state, q = element.initial_state(), 3 * like.deformation(0)
    for change in np.random.default_rng(0).normal(size=700):  # Fibres stay on the point of yield.
        f, _, state = element.respond(q * (1 + 1e-10 * change), state)
    assert f == pytest.approx(like.from_rest(q), rel=1e-4)


@pytest.mark.parametrize(
    ("source", "check", "words"),
    [
        ("EA = kept.setdefault(0, EA)", "independence", "Elements share data"),
        ("EA = kept.setdefault(EA, EA + 0 * self.lengths)", "interface", "a shared cache"),
        ("assert EA < 1e6, 'no convergence'", "interface", "look for an absolute tolerance"),
        ("assert EA > 1, 'no convergence'", "units", "line 6 raised AssertionError"),
    ],
)
def test_a_cache_in_another_file_and_a_fault_that_raises_are_traced(source, check, words, tmp_path):
    store = f"kept_by_{tmp_path.name}"
    (tmp_path / f"{store}.py").write_text("kept = {}")
    (tmp_path / "own.py").write_text(
        f"from {store} import kept\nfrom sound import Elastic\nclass Own(Elastic):\n"
        f" def rigidities(self):\n  EA, EI = super().rigidities()\n  {source}\n  return EA, EI"
    )
    [found] = (it for it in examine(f"{tmp_path}/own.py:Own", CHECKS[:4]) if it.status == "failed")
    assert found.name == check
    assert words in found.message


def test_the_error_is_the_size_of_the_mistake():
    found = findings(f"{SEEDED}:AxialOnePercent", ["axial-stiffness", "bending-stiffness"])
    assert found["axial-stiffness"].error == pytest.approx(0.01)
    assert found["bending-stiffness"].status == "passed"


def test_a_fault_of_the_wrapper_is_not_blamed_on_the_element(monkeypatch):
    no_axial_geometric_term(monkeypatch)
    assert "the wrapper's" in findings("bernoulli", ["elastic-tangent"])["elastic-tangent"].message


def test_an_axial_stiffness_wrong_by_a_tenth_fails_a_case_of_the_catalogue():
    def status(name):
        [case] = validate(
            ["toggle-pinned-elastic"], Corobeam(name), Workers(1), studies=False
        ).cases
        return case.status

    assert status(f"{SEEDED.with_name('sound.py')}:Elastic") == "passed"
    assert status(f"{SEEDED}:AxialTenPercent") == "failed"
