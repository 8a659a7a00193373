"""A large frame is factorised in panels. Here small ones are too, which must change nothing."""

import pytest

from frames import solve

from .random_frames import assert_close, random_frame, seeded, table, with_joints


def in_both_ways(keys):
    usual = solve(keys)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("corobeam.structure.sparse._MUCH_BRANCHING", -1)
        return solve(keys), usual


@pytest.mark.parametrize("dimensions", [2, 3])
@seeded(8)
def test_panels_give_the_same_displacements(dimensions, rng):
    results = in_both_ways(with_joints(rng, random_frame(rng, dimensions)))
    assert_close(*(table(it.displacements) for it in results))


@pytest.mark.parametrize("dimensions", [2, 3])
@seeded(2)
def test_panels_give_the_same_buckling_factors(dimensions, rng):
    keys = random_frame(rng, dimensions)
    keys["loads"] = keys["loads"][:1]
    keys["analysis"] |= {"type": "buckling", "modes": 3}
    for member in keys["members"].values():
        member["elements"] = 15
    in_panels, usual = in_both_ways(keys)
    assert len(usual.buckling_factors) == 3
    assert_close(in_panels.buckling_factors, usual.buckling_factors)
