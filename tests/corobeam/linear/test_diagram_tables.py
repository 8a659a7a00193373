"""The tables of many members hold what each member's own diagram gives."""

import numpy as np
import pytest

from frames import solve
from grid_frames import grid_frame

SHAPES = [{"shape": "circle", "diameter": 1}, {"shape": "rectangle", "width": 1, "depth": 2}]
USES = ("trusses", "varying-loads")


@pytest.fixture(params=[(5, 2), (2, 2), (3, 3), (4, 3)])
def result(request):
    """Its members differ in their pieces and in their fields."""
    keys = grid_frame(*request.param, USES)
    keys["sections"] |= {f"m{n}": SHAPES[n % 2] for n in range(1, 4)}
    keys["loads"] += [{"member": "m1", "at": it, "fy": 1} for it in (0, 0.25, 0.5)]
    keys["members"]["m1"].pop("type", None)
    return solve(keys)


def test_each_member_is_sampled_in_turn_and_a_field_that_it_lacks_is_empty(result):
    table = result.along_members()
    assert list(dict.fromkeys(table["member"])) == list(result.diagrams)
    assert np.isnan(table[list(table)[-1]]).any()
    for name, diagram in result.diagrams.items():
        rows, (x, _) = table["member"] == name, diagram.sample("N")
        assert table["x"][rows].tolist() == x.tolist()
        for field in list(table)[2:]:
            expected = diagram.at(field, x) if field in diagram.fields else np.nan * x
            assert table[field][rows] == pytest.approx(expected, rel=1e-12, nan_ok=True)


def test_extremes_come_in_the_order_that_is_asked_for(result):
    members = list(result.diagrams)[::-2]
    table = result.extremes(members)
    assert list(dict.fromkeys(table["member"])) == members
    for name, field, least, min_at, greatest, max_at in zip(*table.values(), strict=True):
        assert result.diagrams[name].extremes(field) == ((min_at, least), (max_at, greatest))
