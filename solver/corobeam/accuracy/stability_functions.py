"""A frame's exact buckling factors, from stability functions and Wittrick and Williams's count.

A piece under a constant axial force N has an exact stiffness. With u² = −N L² / 4EI(1 + N/κGA):

    single curvature:  (M₁ − M₂) = (2EI/L) u cot u (θ̄₁ − θ̄₂)
    double curvature:  (M₁ + M₂) = (2EI/L) (θ̄₁ + θ̄₂) / g,   g = (1 − u cot u)/u² + Φ/3

The factors below λ are the negative pivots of the assembled matrix, and those of each piece with
its ends clamped, which are the poles that these two have passed. Only a member with axial loads
along it is cut into pieces. What N differs from its mean in a piece then works on cubic shapes.
"""

import math

import numpy as np

from corobeam.accuracy.meshes import remeshed
from corobeam.arrays import Floats, Integers
from corobeam.linear.buckling import meshed
from corobeam.linear.geometric import AxialForces, axial_forces, geometric
from corobeam.linear.spectrum import Pencil
from corobeam.linear.statics import Statics
from corobeam.model.model import Model
from corobeam.structure.frame import Frame
from corobeam.structure.loading import loading
from corobeam.structure.mesh import Mesh
from corobeam.structure.sparse import sums

# Pieces in one member, within which round-off spares the pivots; and in all, to bound the cost.
_MOST_PIECES, _MOST_IN_ALL = 256, 100_000
# A factor this many times the lowest is left out, as the mesh's own search leaves it out.
_RANGE = 1e8
_PRECISION = 1e-6


def applies(model: Model) -> bool:
    """The count needs a plane frame of straight members, a symmetric stiffness, and the same slack
    bars at any factor.

    A beam's end that slides can buckle in tension, where `_beyond` does not look."""
    members, loads = model.members.values(), model.loads
    beams = (it for it in members if it.type == "beam")
    return not (
        model.in_space
        or any(it.through for it in members)
        or any(it.follower for it in loads)
        or (any(it.acts for it in members) and any(it.constant for it in loads))
        or any({"ux", "uy"} & it._joint(node).keys() for it in beams for node in it.nodes)
    )


class _Force:
    """The axial force of the constant loads, or of those that scale, in each piece."""

    def __init__(self, statics: Statics, mesh: Mesh, constant: bool) -> None:
        loads = loading(statics.frame, constant)
        parts = axial_forces(statics.solve(loads), mesh, loads)
        L, count = mesh.basic.prisms.length, len(mesh.member)
        mean = sums(parts.element, parts.N * parts.reach, count) / L
        inside = (
            parts.reach > 1e-9 * L[parts.element],
            parts.reach > (1 - 1e-9) * L[parts.element],
        )
        values = np.array([mean, *(sums(parts.element, parts.N * it, count) for it in inside)])
        #: Rows: the mean, and the force just inside the start and the end.
        self.N: Floats = values * (np.abs(values) > parts.noise)
        #: The sum of the sizes of the axial loads on the piece.
        self.steps = sums(parts.element[count:], np.abs(parts.N[count:]), count)
        uniform = AxialForces(np.arange(count), mean, L, parts.noise)
        self.uneven = geometric(mesh, parts) - geometric(mesh, uniform)
        self.uneven[self.steps == 0] = 0


class ExactBuckling:
    """Exact up to the factor `highest`, which may be infinite."""

    def __init__(self, statics: Statics, highest: float) -> None:
        self._statics = statics
        self._cut(np.ones(len(statics.frame.members), int))
        if (pieces := self._pieces(highest)).max() > 1:
            self._cut(pieces)
        self._pencil = Pencil(self._mesh)
        self._counts: dict[float, float] = {}

    def _cut(self, pieces: Integers) -> None:
        statics = self._statics
        self._mesh = meshed(statics, Frame(remeshed(statics.frame.model, pieces)))
        self._held, self._scaled = (_Force(statics, self._mesh, it) for it in (True, False))

    def _pieces(self, highest: float) -> Integers:
        """Enough that a piece is short beside a wave, and that N varies little in it."""
        prisms, factor = self._mesh.basic.prisms, min(highest, 1e100)
        steps = self._held.steps + factor * self._scaled.steps
        largest = steps + np.abs(self._held.N[2] + factor * self._scaled.N[2])
        waves = 4 * prisms.length * np.sqrt(largest * prisms.bending[:, 0])
        # With shear strain the slope jumps where N does, which no cubic follows.
        wanted = np.clip(waves + 1000 * steps * prisms.shear[:, 0], 4, _MOST_PIECES) * (steps > 0)
        wanted *= _MOST_IN_ALL / max(wanted.sum(), _MOST_IN_ALL)
        return np.asarray(np.ceil(wanted).clip(1), int)

    def forces(self, factor: float) -> tuple[Floats, Floats]:
        """The least and the greatest N in each member."""
        N, first = self._held.N + factor * self._scaled.N, self._mesh.end_elements[:, 0]
        return np.minimum.reduceat(N.min(axis=0), first), np.maximum.reduceat(N.max(axis=0), first)

    def count(self, factor: float) -> float:
        """How many factors lie below this one. Past the load at which shear fails, all do."""
        if factor not in self._counts:
            self._counts[factor] = self._count(factor)
        return self._counts[factor]

    def _count(self, factor: float) -> float:
        mesh, prisms = self._mesh, self._mesh.basic.prisms
        L, bending, shear = prisms.length, prisms.bending[:, 0], prisms.shear[:, 0]
        forces = self._held.N + factor * self._scaled.N
        if np.any(forces * shear <= -1):
            return math.inf
        # The parts of a piece shear in series, so it is κGA + N that has a harmonic mean.
        mean, first, last = forces
        variance = ((mean - first) * (last - mean)).clip(0)
        N = mean - variance * shear / np.where(variance, 1 + (first + last - mean) * shear, 1)
        flexure = np.where(prisms.truss, 1.0, bending)
        u2 = -N * L**2 * bending / (4 * (1 + N * shear))
        u = np.sqrt(np.abs(u2)).clip(1e-3)
        u_cot_u = u / np.where(u2 > 0, np.tan(u), np.tanh(u))
        softening = np.where(
            np.abs(u2) < 1e-4, 1 / 3 + u2 / 45, (1 - u_cot_u) / (np.sign(u2) * u**2 + (u2 == 0))
        )
        g = softening + 4 * shear / (flexure * L**2)
        single, double = np.array([1 - softening * u2, 1 / g]) * ~prisms.truss / (flexure * L)
        poles = np.where(u2 > 0, 2 * np.floor(u / np.pi) - (g < 0), 0).sum()

        k = mesh.basic.k.copy()
        k[:, 1, 1] = k[:, 2, 2] = double + single
        k[:, 1, 2] = k[:, 2, 1] = double - single
        sway = mesh.basic.rotation[:, 4] - mesh.basic.rotation[:, 1]
        K = mesh.basic.B.mT @ k @ mesh.basic.B
        K += (N / L)[:, None, None] * sway[:, :, None] * sway[:, None, :]
        # A taut piece is straight but for its very ends, and nothing like a cubic.
        K += (self._held.uneven + factor * self._scaled.uneven) * (u2 > -4)[:, None, None]
        matrix = mesh.pattern.matrix(mesh.joints.linked(K), mesh.springs + mesh.held)
        return float(poles + self._pencil.unstable_modes(matrix.data))

    def factors(self, wanted: int, bounds: Floats) -> Floats:
        """The lowest factors. `bounds` are those of a mesh, which lie above as many of them."""
        found: list[float] = []
        for mode in range(1, wanted + 1):
            if mode <= len(bounds):
                high = float(bounds[mode - 1])
            elif not (high := self._beyond(mode, found)):
                break
            low = high / 1.001
            while self.count(low) >= mode:
                low, high = low * (low / high) ** 3, low
            while high > (1 + _PRECISION) * low:
                middle = math.sqrt(low * high)
                low, high = (low, middle) if self.count(middle) >= mode else (middle, high)
            found.append(high)
        return np.array(found)

    def _beyond(self, mode: int, lower: list[float]) -> float:
        """A factor above that of this mode, or 0 if there is no such mode."""
        prisms = self._mesh.basic.prisms
        softest = (-self._scaled.N[0] * prisms.length**2 * prisms.bending[:, 0]).max()
        if softest <= 0:  # No beam is compressed, and one element is exact for a bar.
            return 0.0
        high = lower[-1] if lower else 1 / softest
        ceiling = _RANGE * (lower[0] if lower else high)
        while high < ceiling:
            if self.count(high := 3 * high) >= mode:
                return high
        return 0.0
