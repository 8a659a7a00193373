"""One field along several members, as polynomials, and the places at which it can be extreme."""

import math
from dataclasses import dataclass
from typing import Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PPoly

from corobeam.arrays import Floats

#: A member's number, plus i times a distance along it. NumPy sorts these by member, then distance.
Places = NDArray[np.complex128]


def places(distances: Floats) -> Places:
    """From a row of distances for each member."""
    return np.ravel(np.arange(len(distances))[:, None] + 1j * distances)


@dataclass(frozen=True)
class Curves:
    """As scipy's `PPoly`, for members that each have as many pieces."""

    #: (powers, all pieces): descending powers of the distance from the piece's start.
    terms: Floats
    #: (members, pieces + 1)
    knots: Floats

    @classmethod
    def of(cls, curve: PPoly) -> Self:
        return cls(np.asarray(curve.c, float), curve.x[None])

    def __call__(self, at: Places) -> Floats:
        starts = places(self.knots[:, :-1])
        piece = np.searchsorted(starts, at, "right") - 1
        x, power, total = at.imag - starts.imag[piece], np.ones(len(at)), self.terms[-1, piece]
        for term in self.terms[-2::-1]:
            power = power * x
            total = total + term[piece] * power
        return np.asarray(total + 0.0)

    def by_share(self) -> Floats:
        """The terms for the share of each piece's width."""
        powers = np.arange(len(self.terms))[::-1, None]
        return np.asarray(self.terms * np.diff(self.knots).ravel() ** powers)


Curve = TypeVar("Curve", PPoly, Curves)


@dataclass(frozen=True)
class OuterStress(Generic[Curve]):
    """The normal stress at the worst corner, or at the worst point of a round outline."""

    mean: Curve
    about_z: Curve
    about_y: Curve
    round: bool
    sign: int

    def __call__(self, at: ArrayLike) -> Floats:
        mean, z, y = (it(np.asarray(at)) for it in (self.mean, self.about_z, self.about_y))
        return np.asarray(mean + self.sign * (np.hypot(z, y) if self.round else abs(z) + abs(y)))


def turning_points(field: Curves | OuterStress[Curves]) -> Places:
    """Every place at which the slope is zero or has a kink, among some that do no harm."""
    knots = field.knots if isinstance(field, Curves) else field.mean.knots
    ends = places(knots[:, :-1]), places(knots[:, 1:])
    if isinstance(field, Curves):
        return np.append(_roots(_slope(field.by_share()), *ends), places(knots))
    terms = np.array([it.by_share() for it in (field.mean, field.about_z, field.about_y)])
    size = np.abs(terms).max(axis=(0, 1))
    n, z, y = terms = terms / np.where(size > 0, size, 1)
    if field.round:
        # At a free end roots crowd together, and only powers of the distance from it part them.
        found = [_roots(it, *ends) for it in _on_rim(terms)]
        found += [_roots(it, *ends[::-1]) for it in _on_rim(_backwards(terms))]
    else:
        slopes = [_slope(n + a * z + b * y) for a in (1, -1) for b in (1, -1)]
        found = [_roots(it, *ends) for it in (*slopes, z, y)]
    return np.concatenate([*found, places(knots)])


def _on_rim(terms: Floats) -> list[Floats]:
    """(n ± √r)′ = 0 where r′² = 4 n′² r, or with no bending where n′ = 0."""
    n, z, y = terms
    r = _product(z, z) + _product(y, y)
    dn, dr = _slope(n), _slope(r)
    return [dn, dr, _product(dr, dr) - 4 * _product(_product(dn, dn), r), z, y]


def _backwards(terms: Floats) -> Floats:
    """The same curves, from each piece's end to its start."""
    powers = range(terms.shape[1])[::-1]
    expansion = np.array([[(-1) ** k * math.comb(n, k) for n in powers] for k in powers])
    return np.asarray(expansion @ terms)


def _slope(terms: Floats) -> Floats:
    return terms[:-1] * np.arange(len(terms) - 1, 0, -1)[:, None]


def _product(a: Floats, b: Floats) -> Floats:
    product = np.zeros((len(a) + len(b) - 1, a.shape[1]))
    for power, term in enumerate(a):
        product[power : power + len(b)] += term * b
    return product


def _roots(terms: Floats, start: Places, end: Places) -> Places:
    # A negligible leading term would spoil the other roots.
    terms = np.where(np.abs(terms) < 1e-12 * np.abs(terms).max(axis=0), 0.0, terms)
    pieces = np.flatnonzero(terms[:-1].any(axis=0))
    if not len(pieces):
        return start[:0]
    found = PPoly(terms[:, None, pieces], [0, 1]).roots(discontinuity=False, extrapolate=False)
    piece, share = np.repeat(pieces, list(map(len, found))), np.concatenate(list(found))
    return np.where(share == 1, end[piece], start[piece] + share * (end - start)[piece])
