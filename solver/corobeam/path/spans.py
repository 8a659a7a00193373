"""A member at the end of a path, in the pieces between its elements' ends and its loads."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator, gmres

from corobeam.arrays import Floats
from corobeam.linear.integration import load_breaks, piece_loads
from corobeam.path.final_state import FinalState

#: Real or complex: a field's values (pieces, points), or its values at an element's two ends.
Values = NDArray[Any]

# A field is known at Chebyshev's points of each piece. Degree 7 holds a linear analysis exactly.
_XI = (1 - np.cos(np.linspace(0, np.pi, 8))) / 2
_POWERS = np.arange(len(_XI))
_TO_POWERS = np.linalg.inv(_XI[:, None] ** _POWERS).T
_INTEGRAL = _TO_POWERS @ (_XI[:, None] ** (_POWERS + 1) / (_POWERS + 1)).T
# A load this near an element's end, as a share of the member, is on it and makes no sliver.
_SAME_PLACE = 1e-9
# First-order theory is the limit as all movements shrink. Scaling by a power of 2 loses no digit.
_FIRST_ORDER = 2.0**-70


class Span:
    """An element, in the pieces between its loads."""

    def __init__(self, knots: Floats, kinks: Floats) -> None:
        #: The rotation of a plastic hinge before each piece.
        self.kinks = kinks
        self._widths, self._length = np.diff(knots)[:, None], knots[-1] - knots[0]
        self.xi = (knots[:-1, None] - knots[0] + self._widths * _XI) / self._length

    def mean(self, values: Values) -> Any:
        return np.sum(values @ _INTEGRAL[:, -1:] * self._widths) / self._length

    def secant(self, ends: Values) -> Any:
        return (ends[1] - ends[0]) / self._length

    def integral(self, rate: Values, ends: Values, steps: Values | float = 0.0) -> Values:
        """With a step before each piece, and the constant added to the rate that meets the ends."""
        gains = rate @ _INTEGRAL * self._widths
        gains += np.cumsum(np.append(0, gains[:-1, -1]) + steps)[:, None]
        return np.asarray(ends[0] + gains + self.xi * (ends[1] - ends[0] - gains[-1, -1]))


@dataclass(frozen=True)
class Rod:
    """A member's flexibilities: 1/EA, 1/EI and 1/κGA."""

    axial: float
    bending: float
    shear: float
    #: Whether the element has a shear strain, and so need not leave its nodes along their tangents.
    slips: bool

    @classmethod
    def of(cls, state: FinalState, member: int, plane: int, scale: float) -> Self:
        prisms = state.frame.prisms
        own = prisms.axial[member], prisms.bending[member, plane], prisms.shear[member, plane]
        return cls(scale * own[0], scale * own[1], scale * own[2], state.shear_flexible)


class Pieces:
    def __init__(self, state: FinalState, member: int) -> None:
        first, last = state.end_elements[member]
        self.rows = slice(first, last + 1)
        #: By which movements and flexibilities are multiplied.
        self.scale = 1.0 if state.frame.model.analysis.geometry == "large" else _FIRST_ORDER
        self.breaks = load_breaks(state.loads, member, state.frame.prisms.length[member]).imag
        self.cuts = cuts = _cuts(self.breaks, last + 1 - first)
        knots, self.kinks = _with_kinks(np.union1d(self.breaks, cuts), cuts, state.kinks[self.rows])
        #: The ends of the pieces, and which of them are those of elements.
        self.knots, self.starts = knots, np.searchsorted(knots, cuts)
        self._widths = np.diff(knots)[:, None]
        self.x = knots[:-1, None] + self._widths * _XI
        line_loads, self.jumps = piece_loads(state.loads, member + 1j * knots)
        self.jumps[:, self.starts[:-1]] = 0  # An element's own end forces hold these.
        #: (3, pieces, points): all the line loads, and those of them that follow.
        self.loads = self._intensity(line_loads)
        self.pressure = 0 * self.loads
        for factor, loads in state.following:
            self.pressure += factor * self._intensity(piece_loads(loads, member + 1j * knots)[0])
        #: What the part beyond each end of each element exerts on the part before it.
        self.inside = _just_inside(state, member, cuts) * [[-1], [1]]

    def _intensity(self, line_loads: Floats) -> Floats:
        return np.asarray(line_loads[..., :1] + line_loads[..., 1:2] * self._widths * _XI)

    def powers(self, values: Floats) -> Floats:
        """A field's coefficients in each piece."""
        # Without its first value, a nearly constant field loses no digits to the change of basis.
        powers = (values - values[..., :1]) @ _TO_POWERS / self._widths**_POWERS
        powers[..., 0] = values[..., 0]
        return np.asarray(powers)


def bow(span: Span, rod: Rod, F: Values, M: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The slope p and the rotation φ against the chord, of a beam-column with these end rotations.

    M′ = V + N p,  φ′ = M/EI + c₀ + c₁ ξ,  p = φ − M′/κGA + c₂,  ∫ p dx = 0

    N and V are along and across the chord. The constants stand for the strain that is not
    elastic, and for the element's error: c₀ with c₂ if it has shear strain, and else with c₁.
    """
    N, V, held = F.real, -F.imag, np.zeros(2)
    free = np.ones_like(span.xi) if rod.slips else span.xi * (1 - span.xi)

    def bend(
        shear: Floats, moment: Floats | float, ends: Floats, kinks: Floats | float = 0.0
    ) -> tuple[Floats, Floats]:
        phi = span.integral(rod.bending * (moment + span.integral(shear, held)), ends, kinks)
        slope = phi - rod.shear * shear
        closing = free * span.mean(slope) / span.mean(free)
        return slope - closing, phi if rod.slips else phi - closing

    def unbowed(p: Any) -> Floats:
        return np.asarray(p - bend(N * p.reshape(N.shape), 0.0, held)[0].ravel())

    # Repeating the substitution would diverge in a taut element, and a matrix would grow with the
    # square of the number of loads.
    operator = LinearOperator((N.size, N.size), unbowed, dtype=float)
    p, _ = gmres(
        operator, bend(V, M, ends, span.kinks)[0].ravel(), rtol=1e-12, restart=100, maxiter=3
    )
    return bend(V + N * p.reshape(N.shape), M, ends, span.kinks)


def _cuts(breaks: Floats, count: int) -> Floats:
    """The ends of a member's elements."""
    L = breaks[-1]
    cuts, nearest = np.linspace(0, L, count + 1), np.rint(breaks / L * count).astype(int)
    on_cut = (np.abs(cuts[nearest] - breaks) < _SAME_PLACE * L) & (nearest % count > 0)
    cuts[nearest[on_cut]] = breaks[on_cut]
    return cuts


def _just_inside(state: FinalState, member: int, cuts: Floats) -> Floats:
    """What acts on each end (elements, 2, 3): the node, and the point loads that lie there."""
    points, (first, last) = state.loads.points, state.end_elements[member]
    mine, total = points.piece == member, state.exerted[first : last + 1].copy()
    element, at, forces = state.holders[mine] - first, points.at[mine], points.forces[mine]
    for end, there in enumerate((at <= cuts[element], at >= cuts[element + 1])):
        np.add.at(total[:, end], element[there], forces[there][:, state.frame.freedoms])
    return total


def _with_kinks(knots: Floats, cuts: Floats, kinks: Floats) -> tuple[Floats, Floats]:
    """The knots with one at each hinge inside an element, and the kink before each piece."""
    turns = kinks[:, 2] != 0
    at = (cuts[:-1] + np.diff(cuts) * kinks[:, 3].clip(1e-5, 1 - 1e-5))[turns]
    apart = np.abs(at[:, None] - knots).min(axis=1) > 1e-6 * np.diff(cuts)[turns]
    knots = np.union1d(knots, at[apart])
    steps = np.zeros(len(knots) - 1)
    steps[np.abs(at[:, None] - knots).argmin(axis=1)] = kinks[turns, 2]
    return knots, steps
