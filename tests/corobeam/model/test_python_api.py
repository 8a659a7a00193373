"""Models and results as Python objects."""

import json
import pickle

import numpy as np
import pytest

import corobeam
from frames import CLAMP, cantilever, lee, member, model, rectangle, solve, two_bar

LOADS = [
    {"node": "tip", "fx": -1, "constant": False},
    {"member": "beam", "q": -1},
    {"member": "beam", "q": [1, 2], "span": [0.2, 0.4], "direction": "x", "per": "projection"},
    {"member": "beam", "q": [[0, 1], [1, 2]], "constant": True},
    {"member": "beam", "at": 0, "mz": 1, "axes": "member"},
]
PROP = {"fixed": ["uy"], "springs": {"rz": 2}, "settlement": {"uy": 0.1}, "angle": 5}
MODELS = {
    "linear": cantilever(2, LOADS) | {"supports": {"root": CLAMP, "tip": PROP}},
    "buckling": cantilever(4, LOADS, type="buckling", modes=2),
    "space": cantilever(1, LOADS, section=rectangle(1, 2))
    | {
        "nodes": {"root": [0, 0, 0], "tip": [1, 2, 3]},
        "supports": {"root": {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}},
    },
    "path": lee(
        plastic=True,
        until=[{"load_factor": 1}, {"load": {"uy": -20}}],
        stations={"load_factor": [0.5]},
        branch="-load.ux",
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", MODELS)
def test_a_model_survives_dumping_and_pickling(name):
    original = corobeam.Model(**MODELS[name])
    assert corobeam.Model(**original.model_dump(exclude_defaults=True)) == original
    assert corobeam.Model(**original.model_dump()) == original
    assert corobeam.Model(**json.loads(original.model_dump_json())) == original
    assert pickle.loads(pickle.dumps(original)) == original


@pytest.mark.parametrize("name", ["linear", "buckling", "space"])
def test_a_result_survives_pickling_and_is_plain_json(name):
    result = solve(MODELS[name])
    copy = pickle.loads(pickle.dumps(result))
    assert json.loads(json.dumps(copy.to_dict(), allow_nan=False)) == result.to_dict()
    diagram = pickle.loads(pickle.dumps(copy.diagrams["beam"]))
    assert diagram.fields == corobeam.Model(**MODELS[name]).member_fields("beam")
    for field in diagram.fields:
        assert diagram.at(field, 0.3) == result.diagrams["beam"].at(field, 0.3)


def test_an_input_error_survives_pickling():
    assert pickle.loads(pickle.dumps(corobeam.InputError("a", "b"))).faults == ("a", "b")


def test_a_model_can_be_built_from_numpy_values():
    first, last = np.arange(2)
    nodes = dict(zip(np.arange(2), np.array([[0, 0], [2, 0]]), strict=True))
    members = {first: member(first, last, np.int64(3))}
    result = solve(model(nodes, members, {first: CLAMP}, [{"node": last, "mz": np.float32(1)}]))
    assert result.displacements["1"]["rz"] == pytest.approx(2)


def test_a_model_cannot_be_changed_past_its_checks():
    with pytest.raises(ValueError, match="frozen"):
        corobeam.Model(**MODELS["linear"]).materials["m"].E = -1


def test_the_schema_holds_the_limits():
    schema = corobeam.Model.model_json_schema()["$defs"]
    points = schema["Section"]["properties"]["points"]
    assert (points["type"], points["minimum"], points["maximum"]) == ("integer", 2, 255)


def test_members_that_share_their_keys_keep_their_own_values_and_copies():
    members = corobeam.Model(**lee()).members.values()
    before = [it.model_dump(exclude_unset=True) for it in members]
    changed = next(iter(members)).model_copy(update={"bow": 0.1})
    assert changed.model_dump(exclude_unset=True) == before[0] | {"bow": 0.1}
    assert [it.model_dump(exclude_unset=True) for it in members] == before
    assert len({it["nodes"] for it in before}) == len(before)


def test_a_truss_bar_is_one_element_towards_the_limit():
    keys = two_bar()
    for bar in keys["members"].values():
        bar["elements"] = 15_000
    assert len(solve(keys).shapes.elements) == 2
    bar["elements"] = 10**30
    with pytest.raises(corobeam.InputError, match="elements, and the limit"):
        solve(keys)
