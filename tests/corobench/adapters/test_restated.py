"""With joints, free strains, weight and curved members, each program agrees with corobeam."""

import os

import numpy as np
import pytest

import corobeam
from corobench.subjects.programs.job import job_document
from grid_frames import beam, gaps, grid_frame, with_keys

SEEDS = range(int(os.environ.get("COROBENCH_SEEDS", "5")))
JOINTS, STRAINS = ["hinges", "releases", "end-springs"], ["temperature", "misfit"]
CLAMPED = {"a": {"fixed": ["ux", "uy", "rz"]}}
PATH = {"type": "path", "until": {"load_factor": 1}}
I_BEAM = {"shape": "i-beam", "width": 0.2, "depth": 0.2, "points": 8, "residual_stress": 0.5}
I_BEAM |= {"flange_thickness": 0.02, "web_thickness": 0.01}


# Each list leaves out what would meet a fault of the program.
@pytest.mark.parametrize(
    ("name", "dimensions", "uses", "tolerance"),
    [
        ("opensees", 2, [*JOINTS, *STRAINS, "self-weight", "arcs", "inclined-supports"], 1e-7),
        ("opensees", 3, [*JOINTS, *STRAINS, "shear-modulus", "arcs", "orientation"], 1e-7),
        ("opensees", 2, [*STRAINS, "slack-bars", "self-weight"], 1e-10),
        ("pynite", 3, ["hinges", "releases", "self-weight", "shear-modulus", "arcs"], 1e-9),
        ("anastruct", 2, ["self-weight", "arcs"], 2e-5),
        ("kratos", 2, ["self-weight", "end-springs", "arcs"], 1e-9),
        ("kratos", 3, [*JOINTS, "shear-modulus", "arcs", "inclined-supports"], 1e-9),
        ("calculix", 2, [*JOINTS, "self-weight", "arcs"], 2e-6),
    ],
)
def test_random_linear_frames_agree(program, name, dimensions, uses, tolerance):
    uses, found = ["trusses", "springs", "member-loads", *uses], []
    for seed in SEEDS:
        keys = with_keys(grid_frame(seed, dimensions, uses), seed, uses)
        try:
            found.append(gaps(program(name), keys))
        except corobeam.InputError:
            continue
        if name == "pynite":  # See its evidence/deflection_at_a_release.py.
            released = [key for key, it in keys["members"].items() if "releases" in it]
            moves = tuple(f"{it}.{field}" for it in released for field in ("deflection", "axial"))
            found[-1] = {key: it for key, it in found[-1].items() if not key.startswith(moves)}
        assert max(found[-1].values()) < tolerance, seed
    assert sum(len(it) > 30 for it in found) >= 3


def braced(loads=(), analysis=(), material=(), elements=8, section=None, **members):
    """A portal, with the keys that each member is given. It has the braces that are named."""
    shared = {"section": "s", "material": "m", "elements": elements}
    frame = {"left": "ab", "top": "bc", "right": "dc"}
    parts = {name: {"nodes": list(ends), **shared} for name, ends in frame.items()}
    for name, ends in {"rising": "ac", "falling": "db"}.items():
        if name in members:
            parts[name] = {"nodes": list(ends), "type": "truss", "section": "t", "material": "m"}
    return corobeam.Model(
        nodes={"a": [0, 0], "b": [0.3, 3], "c": [4, 3.5], "d": [4, 0]},
        materials={"m": {"E": 3e4, "expansion": 1e-3, "weight": 1, **dict(material)}},
        sections={
            "s": section or {"shape": "rectangle", "width": 0.2, "depth": 0.2},
            "t": {"area": 2e-3},
        },
        members={name: it | members.get(name, {}) for name, it in parts.items()},
        supports=CLAMPED | {"d": {"fixed": ["ux", "uy"]}},
        loads=[{"node": "b", "fx": 0.2, "fy": -0.5}, *loads],
        analysis=PATH | dict(analysis),
    )


HEAT = [
    {"member": "top", "temperature": [4, -1]},
    {"member": "left", "misfit": 0.01, "constant": True},
]
TIES = {"rising": {"acts": "tension"}, "falling": {"acts": "tension"}}
BACK = {"until": [{"load_factor": 1}, {"load_factor": -1}]}
SMALL, ON_TOP = {"geometry": "small"}, {"member": "top", "q": -0.1}
YIELDS = {"yield_stress": 300, "tangent_modulus": 300}
COLLAPSE = SMALL | {"until": {"b.ux": 1}}
# Once both members at a corner have a hinge, nothing determines how its node turns.
ONE_HINGE = SMALL | {"until": {"b.ux": 0.45}, "formulation": "plastic-hinge"}
PATHS = {
    "springs": braced([{"member": "top", "at": 0, "mz": 0.1}], top={"springs": {"b": {"rz": 2}}}),
    "heat": braced([*HEAT, {"member": "rising", "temperature": 2}], elements=12, rising={}),
    "weight": braced([{"gravity": [0, -3]}, {"gravity": [1, 0], "constant": True}]),
    "ties": braced([{"member": "falling", "misfit": -0.002, "constant": True}], BACK, **TIES),
    "bow": braced([{"member": "left", "at": 1, "fx": -0.1, "axes": "member"}], left={"bow": 0.05}),
    "arc": braced([ON_TOP], top={"through": [2, 4.5], "hinges": ["c"], "elements": 16}),
    "small": braced([ON_TOP], SMALL, elements=1, top={"springs": {"b": {"uy": 2, "rz": 3}}}),
    "small-ties": braced([], SMALL | BACK, elements=1, **TIES),
    "hinges": braced([], ONE_HINGE, {"yield_stress": 300}, 1),
    "force-based": braced([], COLLAPSE | {"formulation": "force-based"}, YIELDS, 2, I_BEAM),
    "residual": braced([], {"until": {"b.ux": 0.5}, "formulation": "bernoulli"}, YIELDS, 4, I_BEAM),
}


# On these meshes, co-rotational elements with and without a bowing term differ by up to 3e-3.
@pytest.mark.parametrize(
    ("name", "path", "tolerance"),
    [
        *(("opensees", it, 5e-3) for it in ("springs", "heat", "weight", "ties", "bow", "arc")),
        *(("kratos", it, 5e-3) for it in ("springs", "weight", "bow")),
        # Its bars are linear in Green's strain, which adds 1.5 times their strain of up to 7e-3.
        *(("kratos", it, 1.5e-2) for it in ("heat", "ties")),
        ("opensees", "small", 1e-7),
        ("opensees", "small-ties", 1e-9),
        ("opensees", "residual", 1e-5),
        # Measured: its own result moves by 2e-5 between 130 and 420 steps.
        ("opensees", "force-based", 1e-4),
        # Its hinges are 0.01 of an element long, and yield gradually.
        ("opensees", "hinges", 1e-2),
        ("kratos", "small", 1e-9),
    ],
)
def test_the_end_of_a_path_agrees(program, name, path, tolerance):
    ours = corobeam.solve(model := PATHS[path], check_mesh=False).path
    groups = [
        [key for key in ours if "." in key and key.rpartition(".")[2][0] in letters]
        for letters in ("ur", "fmNVM")
    ]
    answer = program(name)(job_document(path, model, [*groups[0], *groups[1]]))
    assert "stopped" not in answer
    for names in groups:
        actual, expected = ([it[key][-1] for key in names] for it in (answer["values"], ours))
        assert actual == pytest.approx(expected, abs=tolerance * np.abs(expected).max())


@pytest.mark.parametrize("name", ["opensees", "pynite", "anastruct", "kratos", "calculix"])
@pytest.mark.parametrize(
    ("member", "load"),
    [
        ({"bow": 0.1}, {}),
        ({"springs": {"a": {"uy": 5}}, "elements": 4}, {}),
        ({"elements": 4}, {"follower": True}),
    ],
    ids=["a bow on one element", "a slip that turns", "a follower force"],
)
def test_what_a_program_would_take_for_another_model_is_declined(program, name, member, load):
    model = corobeam.Model(**beam([{"node": "b", "fy": 1, **load}], CLAMPED, PATH, **member))
    job = job_document("test", model, ["b.uy"], ["second-order", "large-displacement"])
    assert "lacks the feature" not in program(name)(job)["unsupported"]


def test_the_names_of_chords_are_never_a_users_and_are_not_in_the_answer(program):
    keys = beam([{"node": "b", "fy": 1}], CLAMPED, through=[3, 1], elements=3)
    keys["nodes"]["beam#1"] = [6, 2]
    keys["members"]["beam#0"] = {"nodes": ["b", "beam#1"], "section": "s", "material": "m"}
    assert max(gaps(program("opensees"), keys).values()) < 1e-9
    values = program("opensees")(job_document("test", corobeam.Model(**keys), []))["values"]
    assert {it.partition(".")[0] for it in values} == {"a", "b", "beam#1", "beam#0"}


@pytest.mark.parametrize("kind", ["truss", "beam"])
@pytest.mark.parametrize("yield_strains", [0.9, 1.5])
def test_opensees_is_given_no_misfit_that_would_make_a_free_member_yield(
    program, kind, yield_strains
):
    misfit, supports = 6e-3 * yield_strains, CLAMPED | {"b": {"fixed": ["uy"]}}
    loads = [{"member": "beam", "misfit": misfit, "constant": True}, {"node": "b", "fx": 1e-6}]
    keys = beam(loads, supports, PATH, type=kind)
    keys["materials"]["m"] = {"E": 1e3, "yield_stress": 1, "tangent_modulus": 500}
    keys["sections"]["s"] = {"shape": "rectangle", "width": 1, "depth": 1}
    answer = program("opensees")(job_document("test", corobeam.Model(**keys), ["b.ux"]))
    if yield_strains < 1:
        assert answer["values"]["b.ux"][0] == pytest.approx(misfit)
    else:
        assert "above the yield strain" in answer["unsupported"]


def test_calculix_declines_strains_that_cancel_only_at_a_load_factor_of_one(program):
    loads = [{"member": "beam", "misfit": it, "constant": it < 0} for it in (-0.1, 0.1)]
    keys = beam(loads, CLAMPED | {"b": {"fixed": ["uy"]}}, PATH, type="truss")
    answer = program("calculix")(job_document("test", corobeam.Model(**keys), ["b.ux"]))
    assert "thermal strain" in answer["unsupported"]


@pytest.mark.parametrize("cooling", [0, 30])
def test_opensees_does_not_refuse_a_frame_that_stands_on_a_prop(program, cooling):
    common, pin = {"section": "s", "material": "m"}, {"fixed": ["ux", "uy"]}
    model = corobeam.Model(
        nodes={"a": [0, 0], "b": [4, 0], "c": [6, -2]},
        materials={"m": {"E": 2e8, "expansion": 1e-5}},
        sections={"s": {"area": 0.01, "inertia": 1e-4}},
        members={
            "ab": common | {"nodes": ["a", "b"]},
            "bc": common | {"nodes": ["b", "c"], "type": "truss", "acts": "compression"},
        },
        supports={"a": pin, "c": pin},
        loads=[
            {"node": "b", "fy": -1},
            *[{"member": "bc", "temperature": -cooling}] * bool(cooling),
        ],
    )
    answer = program("opensees")(job_document("prop", model, ["c.fx"]))
    assert "unsupported" in answer if cooling else answer["values"]["c.fx"] == pytest.approx(-1)
