"""The nonlinear equations of a mesh, assembled and factorised at any state."""

import math

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Flags, Floats, Integers
from corobeam.compiled import compiled_in_place, uint
from corobeam.path.attitudes import Attitudes
from corobeam.path.blocks import Blocks, History
from corobeam.path.hinges import Hinges
from corobeam.path.point import Point
from corobeam.path.response import Response
from corobeam.path.tangent import Tangent
from corobeam.structure.mesh import Mesh
from corobeam.structure.mesh_in_space import MeshInSpace
from corobeam.structure.mesh_loads import MeshLoads, is_conservative, mesh_loads
from corobeam.structure.sparse import Pattern, sums

# Springs of this share of the frame's least stiffness move later critical loads by about as much.
_NEUTRAL = 1e-5


class System:
    """Holds the tangent, the residual and the residual's rate with λ, at the last state."""

    def __init__(self, mesh: Mesh, blocks: Blocks, spinning: Flags | None = None) -> None:
        """`spinning` are the nodes' rotations that may be free, and that do not matter."""
        self.mesh, self.blocks, self.hinges = mesh, blocks, Hinges(mesh, blocks)
        #: Weights of the inner product: a norm is the RMS of rotations and of translations/size.
        self.weights = 1 / (mesh.units**2 * mesh.size)
        #: What makes each of an element's end forces a moment.
        self.levers = mesh.units[mesh.dofs[0]]
        self._idle = mesh.pattern.held
        self._diagonal = mesh.springs + self._idle
        #: The constant loads, and then those that scale.
        self.loads = [mesh_loads(mesh, constant, blocks.feel_loads) for constant in (True, False)]
        self.symmetric = blocks.symmetric and all(is_conservative(mesh, it) for it in self.loads)
        links = mesh.joints.links
        self._pattern = mesh.pattern if self.symmetric else Pattern(links, self._idle, lower=True)
        # Spins do not commute, which makes each element's K unsymmetric. The sum's is not, but for
        # the moments on the nodes, and their residuals.
        self._entries = _entries(self._pattern, mean=self.symmetric and mesh.frame.model.in_space)
        matrix = self._pattern.matrix(mesh.stiffness(), self._diagonal)
        #: The largest stiffness, as a moment. Round-off in the forces scales with it.
        self.stiffest = float(np.max(matrix.diagonal() * mesh.units**2 * ~self._idle))
        self.stiffness: Floats = matrix.data
        self.spinning, self._steadying = spinning, None
        if spinning is not None and spinning.any():  # Springs in the tangent, and in no force.
            self._steadying = mesh.steadying(spinning)
        #: On a branch from a multiple root, the mode that was not taken.
        self.swing: Floats | None = None
        #: The two right-hand sides of each iteration, and each by its name.
        self.sides = np.zeros((2, mesh.size))
        self.residual: Floats = self.sides[0]
        self.rate: Floats = self.sides[1]
        # The factor needs first values that are regular, which those of a slack frame are not.
        self.stiffness[self._pattern.diagonal] += 1e-9 * self.stiffest / mesh.units**2
        tangent = Tangent(matrix, self.symmetric)
        self.factor: Tangent | Attitudes = tangent
        if isinstance(mesh, MeshInSpace) and mesh.finite:
            self.factor = Attitudes(tangent, mesh.quaternions, mesh.size)
        self.has_quaternions = isinstance(self.factor, Attitudes)
        self.scaled = mesh_loads(mesh, None, felt=False)
        self.apply(self.scaled)

    def apply(self, scaled: MeshLoads) -> None:
        """Hold the loads that λ has scaled so far, and let it scale these."""
        self.constant, self.scaled = self.scaled, scaled
        self.settles = bool(scaled.settlement.any())
        self.response = Response(self.mesh, self.blocks, self.constant, scaled)
        self.trial = self.response.trial
        self.hinges.restart(self.response)
        # One array in place of five, since passing each costs as much as an element does.
        vectors = self.constant.dead, scaled.dead, scaled.settlement, self._diagonal
        self._vectors = np.array([*vectors, self._idle])

    def dot(self, a: Floats, b: Floats) -> float:
        return inner(self.weights, a, b)

    def norm(self, a: Floats) -> float:
        return math.sqrt(inner(self.weights, a, a))

    def normalised(self, u: Floats, start: Floats) -> Floats:
        """The same state, changed in place so that its quaternions have their length."""
        if isinstance(self.factor, Attitudes):
            self.factor.normalise(u, start)
        return u

    def steady(self, spring: float) -> None:
        """Add a spring on every free freedom to the last tangent, and to no force."""
        self.stiffness[self._pattern.diagonal] += spring * self.weights * ~self.mesh.held
        self.factor.update()

    def steady_branch(self, point: Point) -> None:
        """Keep weak springs in the tangent from here on, for a branch from a multiple root.

        A round column may buckle any way, so on its branch it is free to swing round its axis.
        """
        self.linearise(point.u, point.load_factor, point.history)
        swing = self.softest()[1]
        swing -= self.dot(swing, point.heading) * point.heading
        self.swing = swing / self.norm(swing)
        self.linearise(0 * point.u, 0.0, self.blocks.initial)
        springs = _NEUTRAL * self.softest()[0] * self.weights * ~self._idle
        self._steadying = springs + (0.0 if self._steadying is None else self._steadying)

    def softest(self, guess: Floats | None = None) -> tuple[float, Floats]:
        """The size of the last tangent's least eigenvalue, and its vector, by inverse iteration."""
        mode = np.random.default_rng(0).standard_normal(self.mesh.size) * self.mesh.units
        mode += 0.0 if guess is None else 1e6 * guess
        for _ in range(4):
            mode = self.factor.solve(self.weights * mode * ~self.mesh.held)
            growth = self.norm(mode)
            mode /= growth
        return 1 / growth, mode

    def linearise(self, u: Floats, load_factor: float, history: History) -> tuple[Floats, History]:
        """Move to this state. Returns the elements' end forces and their trial history."""
        pattern, links = self._pattern, self.mesh.joints.links
        on_ends, F, K, rate, trial = self.response.at(u, load_factor, history)
        _assemble(
            self.stiffness, self.sides, F, K, links, self._entries, pattern.diagonal,
            self._vectors, u, load_factor, self.settles,
        )  # fmt: skip
        if rate is not None:
            self.rate -= sums(links, rate, len(u)) * ~self.mesh.held
        if self._steadying is not None:
            self.stiffness[pattern.diagonal] += self._steadying
        if isinstance(self.factor, Attitudes):
            self.factor.move_to(u, self.sides)
        self.factor.update()
        return on_ends, trial


def _entries(pattern: Pattern, mean: bool) -> NDArray[np.uint32]:
    """For each entry of the elements' K that is kept: its slot, and its place twice over.

    With `mean` the second place is that of its mirror image, for the symmetric part of K.
    """
    slots, kept = pattern.slots, pattern.slots < pattern.count
    places = np.arange(slots.size).reshape(slots.shape)
    columns = [it[kept] for it in (slots, places, places.mT if mean else places)]
    return np.column_stack(columns).astype(np.uint32)


@compiled_in_place
def inner(weights: Floats, a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(weights)):
        total += weights[i] * a[i] * b[i]
    return total


@compiled_in_place
def _assemble(
    stiffness: Floats,
    sides: Floats,
    F: Floats,
    K: Floats,
    dofs: Integers,
    entries: NDArray[np.uint32],
    diagonal_slots: Integers,
    vectors: Floats,
    u: Floats,
    load_factor: float,
    settles: bool,
) -> None:
    """Fill in K, P₀ + λP − F and its rate P − K uₛ, with uₛ the settlement."""
    constant, scaled, settlement, springs, held = vectors
    residual, rate = sides
    stiffness[:] = 0
    for n in range(len(entries)):
        stiffness[entries[n, 0]] += (K.flat[entries[n, 1]] + K.flat[entries[n, 2]]) / 2
    for i in range(len(u)):
        residual[i], rate[i] = constant[i] + load_factor * scaled[i] - springs[i] * u[i], scaled[i]
    for n in range(dofs.size):
        residual[uint(dofs.flat[n])] -= F.flat[n]
    for e in range(len(dofs) if settles else 0):
        for j, freedom in enumerate(dofs[e]):
            for i in range(len(dofs[e]) if settlement[freedom] else 0):
                rate[dofs[e, i]] -= K[e, i, j] * settlement[freedom]
    for i in range(len(u)):
        if springs[i]:
            stiffness[diagonal_slots[i]] += springs[i]
            if held[i]:  # Its row is that of the identity, so it moves as it is told to.
                residual[i], rate[i] = 0.0, settlement[i]
