"""The factorisation in panels, against dense algebra."""

import itertools

import numpy as np
import pytest
from scipy import sparse

from corobeam import InputError
from corobeam.structure.panel_factor import PanelFactor
from corobeam.structure.panels import Panels


def lattice(*sizes):
    points = np.arange(np.prod(sizes)).reshape(sizes)
    lines = (np.moveaxis(points, axis, 0) for axis in range(len(sizes)))
    return np.concatenate([np.c_[it[1:].ravel(), it[:-1].ravel()] for it in lines])


def wheel(count):
    return np.r_[lattice(count), [(count, it) for it in range(count)]]


GRAPHS = {
    "a chain": lattice(40),
    "a cube": lattice(5, 5, 5),
    "a wheel": wheel(50),
    "a clique, wider than a panel": np.array(list(itertools.combinations(range(45), 2))),
    "many parts": np.random.default_rng(0).integers(150, size=(110, 2)),
    "no links": np.array([[3, 3]]),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_an_indefinite_matrix_is_solved_and_its_negative_eigenvalues_are_counted(name):
    rng, links = np.random.default_rng(1), GRAPHS[name]
    linked = np.eye(links.max() + 1, dtype=bool)
    linked[*links.T] = linked[*links.T[::-1]] = True
    points = rng.permutation(np.repeat(np.arange(len(linked)), rng.integers(1, 7, len(linked))))
    free = rng.random(len(points)) < 0.9
    upper = np.triu(linked[np.ix_(points, points)] & np.outer(free, free), 1)
    factor = PanelFactor(sparse.csc_array(upper + 1e3 * np.eye(len(points))))
    for _ in range(2):
        A = upper * rng.uniform(-1, 1, upper.shape)
        A += A.T + np.diag(rng.choice([-40, 40], len(A)))
        factor.update(sparse.csc_array(np.triu(A)))
        sides = rng.standard_normal((2, len(A)))
        assert np.array(factor.solve_both(sides)) @ A == pytest.approx(sides, abs=1e-12)
        assert np.sum(factor.pivots() < 0) == np.sum(np.linalg.eigvalsh(A) < 0)


@pytest.mark.parametrize(
    ("links", "most"),
    [
        (lattice(20_000), 15),
        (wheel(20_000), 15),
        (lattice(150, 150), 50),
        (lattice(25, 25, 25), 160),
    ],
)
def test_the_factor_has_few_entries_for_each_point(links, most):
    """A band would have thousands for the wheel, 150 for the grid and hundreds for the cube."""
    count = links.max() + 1
    assert Panels(np.arange(count), links).entries < most * count


def test_a_factor_past_the_limit_is_refused_before_it_is_stored():
    links = np.random.default_rng(0).integers(20_000, size=(100_000, 2))
    with pytest.raises(InputError, match=r"would take [\d.]+ GB, and the limit is 4 GB"):
        Panels(np.arange(120_000) // 6, links)
