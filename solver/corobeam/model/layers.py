"""Gauss points through the depth of any symmetric section."""

from typing import NamedTuple

import numpy as np

from corobeam.arrays import Floats, gauss_rule


class Solid(NamedTuple):
    """A rectangle or a disc about the centroid. A negative width makes it a hole."""

    width: float
    depth: float
    round: bool = False
    #: Whether a hole is cut from the two sides, and not from the middle.
    open: bool = False


def layers(solids: tuple[Solid, ...], count: int) -> tuple[Floats, Floats]:
    """Heights and areas of the Gauss rule whose weight function is the section's width b(y).

    It integrates polynomials in y up to degree 2 count − 1 exactly, so any count gives the true
    area and inertia. For a rectangle it is the Gauss–Legendre rule.
    """
    parts = [_exact_rule(solid, count + 1) for solid in solids]
    y, dA = (np.concatenate(column) for column in zip(*parts, strict=True))
    return weighted_rule(y, dA, count)


def weighted_rule(y: Floats, dA: Floats, count: int) -> tuple[Floats, Floats]:
    """The Gauss rule that stands for these areas, which are symmetric about y = 0."""
    heights, areas = _gauss(y, dA, count, symmetric=True)
    return (heights - heights[::-1]) / 2, (areas + areas[::-1]) / 2


def _gauss(y: Floats, w: Floats, count: int, *, symmetric: bool) -> tuple[Floats, Floats]:
    """The points and weights that stand for the weights w at the heights y.

    Their orthonormal polynomials obey βₖ₊₁ pₖ₊₁ = (y − αₖ) pₖ − βₖ pₖ₋₁. The rule's points are the
    eigenvalues of the tridiagonal matrix of the αₖ and βₖ. By symmetry, every αₖ is exactly 0.
    """
    before, p = np.zeros_like(y), np.full_like(y, w.sum() ** -0.5)
    alpha, beta = np.zeros((2, count))
    for k in range(count):
        if k:
            following = (y - alpha[k - 1]) * p - beta[k - 1] * before
            beta[k] = np.sqrt(w @ following**2)
            before, p = p, following / beta[k]
        alpha[k] = 0.0 if symmetric else w @ (y * p**2)
    points, vectors = np.linalg.eigh(np.diag(alpha) + np.diag(beta[1:], -1))
    return points, w.sum() * vectors[0] ** 2


def _exact_rule(solid: Solid, count: int) -> tuple[Floats, Floats]:
    if solid.round:  # Chebyshev's rule of the second kind
        angle = np.pi * np.arange(1, count + 1) / (count + 1)
        share = np.pi / 2 * np.sin(angle) ** 2 / (count + 1)
        return solid.depth / 2 * np.cos(angle), solid.width * solid.depth * share
    points, share = gauss_rule(count)
    return solid.depth * (points - 0.5), solid.width * solid.depth * share


def halved_layers(solids: tuple[Solid, ...], count: int) -> tuple[Floats, Floats]:
    """Radau's rule on each half, with a shared point on the axis. The plastic modulus is exact too.

    A half's other `count` points are those of the Gauss rule whose weight function is y b(y).
    """
    s, share = gauss_rule(2 * count + 16)  # Enough for a disc's angle, to round-off.
    arc = np.sin(np.pi / 2 * s), np.pi / 2 * np.cos(np.pi / 2 * s) ** 2 * share
    y = np.concatenate([it.depth / 2 * (arc[0] if it.round else s) for it in solids])
    dA = np.concatenate(
        [it.width * it.depth / 2 * (arc[1] if it.round else share) for it in solids]
    )
    heights, moments = _gauss(y, y * dA, count, symmetric=False)
    areas = moments / heights
    middle = 2 * (dA.sum() - areas.sum())
    return np.r_[-heights[::-1], 0, heights], np.r_[areas[::-1], middle, areas]
