"""N and M along simply supported elements, as polynomials on the pieces between their loads."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from corobeam.arrays import Floats, Integers, gauss_rule
from corobeam.elements.loaded import Span

# A load this near an end or another load, as a share of the element, makes no piece of its own.
_SAME_PLACE = 1e-9
_POWERS = np.arange(4)
# A cubic through these t has a curve's value and slope at both ends of a piece.
_HERMITE = np.array([0, 1e-4, 1 - 1e-4, 1])


class Spans(NamedTuple):
    #: (elements + 1,): the first piece of each element.
    first: Integers
    #: (pieces, 2): x/L at the ends of each.
    xi: Floats
    #: (pieces, 2, 4, 6): N and M in powers of t, which runs from 0 to 1 along the piece, for a unit
    #: of each entry of z = (N, M₁, M₂, r, the two levels). r gives none.
    forces: Floats
    #: (elements, 3, 2): the forces f with which each set of loads leaves q = 0.
    fixed_end: Floats

    @property
    def element(self) -> Integers:
        """That of each piece."""
        return np.repeat(np.arange(len(self.fixed_end)), np.diff(self.first))

    def along(self, t: Floats) -> Floats:
        """x/L (pieces, len(t))."""
        return self.xi[:, :1] + np.diff(self.xi) * t


class Bow(NamedTuple):
    #: w₀ for an array of elements, at a row of x/L for each.
    offsets: Callable[[Integers, Floats], Floats]
    #: (elements, 2): the solver adds Nc to the end moments that an element returns.
    c: Floats
    #: (elements,): how many cubics follow w₀ closely.
    pieces: Integers


def spans(lengths: Floats, sets: Sequence[Span], bow: Bow | None = None) -> Spans:
    knots = [np.arange(it + 1) / it for it in (bow.pieces if bow else [1] * len(lengths))]
    loaded = np.unique(np.concatenate([np.zeros(0, int), *(a.piece for it in sets for a in it)]))
    for e in loaded:
        places = [(a.at[a.piece == e], b.span[b.piece == e].ravel()) for a, b in sets]
        inner = np.concatenate([it for pair in places for it in pair]) / lengths[e]
        inner = np.union1d(inner, knots[e])
        apart = (np.diff(inner, prepend=0) > _SAME_PLACE) & (inner < 1 - _SAME_PLACE)
        knots[e] = np.array([0.0, *inner[apart], 1.0])
    first = np.cumsum([0, *(len(it) - 1 for it in knots)])
    xi = np.column_stack([np.concatenate([it[a] for it in knots]) for a in np.s_[:-1, 1:]])
    forces, fixed_end = np.zeros((len(xi), 2, 4, 6)), np.zeros((len(lengths), 3, 2))
    forces[:, 0, 0, 0] = 1
    forces[:, 1, 0, 1:3] = xi[:, :1] - [1, 0]
    forces[:, 1, 1, 1:3] = np.diff(xi)
    for e in loaded.tolist():
        pieces = slice(first[e], first[e + 1])
        for index, loads in enumerate(sets):
            found, fixed_end[e, :, index] = _under(loads, e, float(lengths[e]), knots[e])
            forces[pieces, :, :, 4 + index] = found
    whole = Spans(first, xi, forces, fixed_end)
    if bow:
        _add_bow(whole, bow)
    return whole


def _add_bow(found: Spans, bow: Bow) -> None:
    """M gains the mean N times w₀, and the line between the end moments Nc."""
    e, M = found.element, found.forces[:, 1]
    arm = np.linalg.solve(_HERMITE[:, None] ** _POWERS, bow.offsets(e, found.along(_HERMITE)).T).T
    arm += np.einsum("pkj,pj->pk", M[..., 1:3], bow.c[e])
    M[..., 0] += arm
    M[..., 4:] -= arm[..., None] * found.fixed_end[e, :1]


def _under(loads: Span, e: int, L: float, knots: Floats) -> tuple[Floats, Floats]:
    """N′ = −qx and M″ = qy, with N(L) = M(0) = M(L) = 0. And f = −k ∫ (N/EA, b M/EI) dx."""
    (points, lines), x, h = loads, L * knots, L * np.diff(knots)
    jumps, q = np.zeros((len(x), 3)), np.zeros((len(h), 2, 2))
    mine = points.piece == e
    nearest = np.searchsorted(x[:-1] + h / 2, points.at[mine])
    np.add.at(jumps, nearest, points.forces[mine][:, [0, 1, 5]])
    mine = lines.piece == e
    for (a, b), (qa, qb) in zip(lines.span[mine], lines.q[mine, :, :2], strict=True):
        i = np.flatnonzero(np.abs(2 * x[:-1] + h - a - b) < b - a)
        q[i, :, 0] += np.outer(x[i] - a, qb - qa) / (b - a) + qa
        q[i, :, 1] += np.outer(h[i], qb - qa) / (b - a)

    def integral(rate: Floats, steps: Floats) -> Floats:
        gains = rate[:, :3] * h[:, None] / _POWERS[1:]
        return np.column_stack([np.cumsum(steps[:-1] + np.r_[0, gains[:-1].sum(axis=1)]), gains])

    qx, qy = np.pad(q, ((0, 0), (0, 0), (0, 2))).transpose(1, 0, 2)
    N, M = integral(-qx, -jumps[:, 0]), integral(integral(qy, jumps[:, 1]), -jumps[:, 2])
    N[:, 0] -= N[-1].sum() - jumps[-1, 0]
    M[:, :2] -= (M[-1].sum() - jumps[-1, 2]) * np.column_stack([x[:-1], h]) / L

    t, weights = gauss_rule(3)
    share, xi = np.outer(h / L, weights), (x[:-1, None] + np.outer(h, t)) / L
    n, m = np.array([N, M]) @ t ** _POWERS[:, None] * share
    fixed_end = -np.sum([n, (6 * xi - 4) * m, (6 * xi - 2) * m], axis=(1, 2))
    return np.stack([N, M], axis=1), fixed_end
