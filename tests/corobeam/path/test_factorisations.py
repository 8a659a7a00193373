"""Narrow bands, wide ones and large linear frames are factorised by different routes."""

import numpy as np
import pytest

import corobeam
import frames
from frames import CLAMP, member, model, solve


def test_a_wide_band_gives_the_path_of_a_narrow_one():
    """Limp springs from the knee to many nodes widen the band, and change nothing else."""
    keys = frames.lee(40)
    narrow = solve(keys)
    keys["sections"]["limp"] = {"area": 1e-14}
    for index in range(12):
        keys["nodes"][f"n{index}"] = [5.0 + index, 60]
        for end in ("knee", "load"):
            bar = member(end, f"n{index}", type="truss", section="limp")
            keys["members"][f"{end}{index}"] = bar
        keys["supports"][f"n{index}"] = {"springs": {"ux": 1e-13, "uy": 1e-13}}
    wide = solve(keys)
    assert frames.limits(wide) == pytest.approx(frames.limits(narrow), rel=1e-8)
    assert wide.displacements["load"] == pytest.approx(narrow.displacements["load"], rel=1e-8)


def grid(size):
    nodes = {f"{i} {j}": [i, j] for i in range(size) for j in range(size)}
    ends = [(f"{i} {j - 1}", f"{i} {j}") for i in range(size) for j in range(1, size)]
    ends += [(f"{i - 1} {j}", f"{i} {j}") for i in range(1, size) for j in range(1, size)]
    loads = [{"node": f"{i} {size - 1}", "fy": -1} for i in range(size)]
    feet = {f"{i} 0": CLAMP for i in range(size)}
    return model(nodes, {str(it): member(*it) for it in ends}, feet, loads)


@pytest.mark.parametrize("size", [8, 45])
def test_a_grid_of_any_size_shortens_as_its_columns_do_or_is_found_to_slide(size):
    keys = grid(size)
    assert solve(keys).displacements[f"3 {size - 1}"]["uy"] == pytest.approx(-(size - 1) / 1e4)
    keys["supports"] = {node: {"fixed": ["uy"]} for node in keys["supports"]}
    with pytest.raises(corobeam.InputError, match="can move in ux"):
        solve(keys)


def test_reactions_of_a_nearly_inextensible_frame_balance_its_load():
    keys = frames.deep_arch()
    path = solve(keys).path
    lift = sum(path[f"{node}.fy"] for node in keys["supports"])
    assert np.abs(lift - path["load_factor"]).max() < 2e-7 * path["load_factor"].max()


@pytest.mark.parametrize("plastic", [False, True])
def test_a_plug_ins_state_need_not_start_from_zero(plastic):
    class Offset(corobeam.built_in("bernoulli")):
        def initial_state(self):
            return super().initial_state() + 1

        def respond(self, q, state):
            f, k, trial = super().respond(q, state - 1)
            return f, k, trial + 1

    keys = frames.lee(10, plastic, formulation="bernoulli")
    expected = frames.limits(solve(keys))
    assert frames.limits(solve(keys, formulation=Offset)) == pytest.approx(expected, rel=1e-4)
