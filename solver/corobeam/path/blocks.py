"""A mesh's elements in blocks that share a formulation, a section and a material."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from corobeam.arrays import Flags, Floats, Integers
from corobeam.elements.bar import Bar
from corobeam.elements.force_based import ForceBased
from corobeam.elements.formulation import Formulation
from corobeam.elements.loaded import Loaded
from corobeam.elements.plastic_hinge.element import PlasticHinge
from corobeam.elements.plastic_hinge.spans import Bow
from corobeam.errors import InputError, Rejected
from corobeam.model.material import Material
from corobeam.model.model import Model
from corobeam.path.grouping import grouped
from corobeam.structure.loading import LineLoads, PointLoads, as_points, loading
from corobeam.structure.mesh import Mesh

History = tuple[Floats, ...]
Loads = TypeVar("Loads", PointLoads, LineLoads)


class Blocks:
    def __init__(
        self,
        mesh: Mesh,
        formulation: type[Formulation],
        softening: Floats | None = None,
        elastic: bool = False,
    ) -> None:
        """`softening` (members, 4) scales A, Iz, Iy and J. With `elastic`, nothing yields."""
        model, self.formulation = mesh.frame.model, formulation
        self._size = mesh.per_point
        self._blocks = list(grouped(mesh, formulation, softening, elastic))
        #: Whether yielding elements feel the loads between their ends.
        self.feel_loads = mesh.clock and not elastic and feels_loads(model, formulation)
        self._fixed_end = self._hand_out_loads(mesh) if self.feel_loads else {}
        #: Which elements have their bow in their own sections.
        self.bowed = np.zeros(len(mesh.member), bool)
        for rows, block in self._blocks:
            if isinstance(block, ForceBased):
                block.offsets, self.bowed[rows] = mesh.offsets(rows, block.xi), True
            elif isinstance(block, PlasticHinge) and mesh.curved[rows].any():
                block.curve(_bow(mesh, rows))
        self.shear_flexible = formulation.shear_flexible
        self.plastic = any(block.material.plastic for _, block in self._blocks)
        #: Whether fibres may yield in shear.
        self.shears = self.plastic and self.shear_flexible
        #: Whether a material hardens so little that the frame can flow under a constant load.
        self.flows = any(
            it.plastic and (it.tangent_modulus or 0) < 1e-6 * it.E
            for it in (block.material for _, block in self._blocks)
        )
        #: Whether bars may go slack, which puts kinks in an elastic path too.
        self.one_way = any(it.acts for it in model.members.values())
        self.symmetric = all(block.symmetric for _, block in self._blocks)
        self.initial: History = tuple(np.asarray(it.initial_state()) for _, it in self._blocks)

    def __iter__(self) -> Iterator[tuple[Integers, Formulation]]:
        """Each block, after its elements' rows, in the order of a history."""
        return iter(self._blocks)

    def _hand_out_loads(self, mesh: Mesh) -> dict[int, Floats]:
        """The elastic fixed-end forces (2, n, 3) of each block that is given the two sets."""
        spans = [mesh.spans(loading(mesh.frame, constant)) for constant in (True, False)]
        fixed_end = np.array([mesh.basic.fixed_end(as_points(*it))[0] for it in spans])
        given = {}
        for index, (rows, block) in enumerate(self._blocks):
            if isinstance(block, Loaded) and block.material.plastic:
                block.carry(*((_on(rows, points), _on(rows, lines)) for points, lines in spans))
                given[index] = fixed_end[:, rows]
        ForceBased.check_size([it for _, it in self._blocks if isinstance(it, ForceBased)])
        return given

    @cached_property
    def bowing(self) -> Floats:
        """G (elements, 2, 2), where bending with no axial force shortens a chord by ½ θ̄ᵀGθ̄.

        It is measured on an elastic twin of each block, so that a plug-in need not state it.
        """
        G, small = np.zeros((sum(len(rows) for rows, _ in self._blocks), 2, 2)), 2.0**-12
        for rows, block in self._blocks:
            if isinstance(block, Bar):
                continue
            elastic = Material(E=block.material.E, G=block.material.G)
            twin = type(block)(block.lengths, block.section, elastic, None)
            twin.second_order = block.second_order
            state, EA = np.asarray(twin.initial_state()), elastic.E * block.section.area
            for shape in np.array([[1.0, 1.0], [1.0, -1.0]]):
                q = np.zeros((len(rows), self._size))
                q[:, 1:3] = small * shape
                stretch = _respond(twin, q, state)[0][:, 0] * block.lengths / EA
                G[rows] += np.multiply.outer(stretch / (2 * small**2), np.outer(shape, shape))
        return G

    def respond_loaded(
        self, q: Floats, history: History, levels: Floats, rates: Floats
    ) -> tuple[Floats, Floats, History]:
        """f over its rate with λ, beyond the fixed-end forces that every element is given."""
        f, k, trials = np.zeros((2, *q.shape)), np.empty((*q.shape, self._size)), []
        for index, ((rows, block), state) in enumerate(zip(self._blocks, history, strict=True)):
            if isinstance(block, Loaded) and index in self._fixed_end:
                own, k[rows], trial, slopes = block.respond_loaded(q[rows], state, levels)
                f[0, rows] = own - (self._fixed_end[index].T @ levels).T
                f[1, rows] = ((slopes - self._fixed_end[index]).T @ rates).T
            else:
                f[0, rows], k[rows], trial = _respond(block, q[rows], state)
            trials.append(trial)
        return f, k, tuple(trials)

    def respond(self, q: Floats, history: History) -> tuple[Floats, Floats, History]:
        if len(self._blocks) == 1:
            f, k, trial = _respond(self._blocks[0][1], q, history[0])
            return f, k, (trial,)
        f, k, trials = np.empty(q.shape), np.empty((*q.shape, self._size)), []
        for (rows, block), state in zip(self._blocks, history, strict=True):
            f[rows], k[rows], trial = _respond(block, q[rows], state)
            trials.append(trial)
        return f, k, tuple(trials)

    def has_yielded(self, history: History) -> bool:
        return self.plastic and not all(map(np.array_equal, history, self.initial))

    def yielding(self, trial: History, committed: History) -> Flags:
        """Which entries of the elements' states differ, of those that only yielding changes."""
        differ = [(a != b).ravel() for a, b in zip(trial, committed, strict=True)]
        return np.asarray(np.concatenate(differ) & self._lasting)

    @cached_property
    def _lasting(self) -> Flags:
        """A state may also hold a stress, a strain or a count. An elastic step changes those."""
        flags = []
        for (_, block), state in zip(self._blocks, self.initial, strict=True):
            material, L, trial = block.material, block.lengths, state
            if material.yield_stress:
                turn = np.fmin(1, L * np.sqrt(block.section.area / block.section.inertia))
                q = np.column_stack(
                    [L, np.outer(turn, [0.7, -0.2, 0.3, 0.4, -0.1][: self._size - 1])]
                )
                with suppress(Rejected):
                    trial = _respond(block, 1e-3 * material.yield_stress / material.E * q, state)[2]
            flags.append((trial == state).ravel() & material.plastic)
        return np.concatenate(flags)

    def changed(self, history: History) -> Flags:
        """Whether each element may have yielded. A state of another layout speaks for them all."""
        flags = np.zeros(sum(len(rows) for rows, _ in self._blocks), bool)
        for (rows, block), state, initial in zip(self._blocks, history, self.initial, strict=True):
            if block.material.plastic:
                differs = np.asarray(state != initial)
                by_element = differs.shape[:1] == rows.shape
                flags[rows] = differs.any(tuple(range(by_element, differs.ndim)))
        return flags


def feels_loads(model: Model, formulation: type[Formulation]) -> bool:
    """While a member is elastic, its fixed-end forces say all that its loads do."""
    beams = (it for it in model.members.values() if it.type == "beam")
    yields = any(model.materials[it.material].plastic for it in beams)
    return yields and issubclass(formulation, Loaded)


def _bow(mesh: Mesh, rows: Integers) -> Bow:
    """Eight cubics to a member follow its sine to 6e-5 of its height."""
    c = mesh.curved[rows] * mesh.lengths[rows, None]
    pieces = np.where(c.any(axis=1), -(-8 // mesh.divisions[mesh.member[rows]]), 1)
    return Bow(lambda elements, xi: mesh.offsets(rows[elements], xi), c, pieces)


def _on(rows: Integers, loads: Loads) -> Loads:
    """The loads on these elements, which are numbered anew."""
    mine = np.isin(loads.piece, rows)
    kept = {field.name: getattr(loads, field.name)[mine] for field in fields(loads)}
    return replace(type(loads)(**kept), piece=np.searchsorted(rows, kept["piece"]))


def _respond(block: Formulation, q: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
    """A block's response as the kernels need it. They check no bounds."""
    f, k, trial = block.respond(q, state)
    f, k, trial = np.ascontiguousarray(f, float), np.ascontiguousarray(k, float), np.asarray(trial)
    square = *q.shape, q.shape[1]
    if f.shape != q.shape or k.shape != square or trial.shape != state.shape:
        raise InputError(
            f"{type(block).__name__}.respond: the forces, tangent and state have the shapes "
            f"{f.shape}, {k.shape} and {trial.shape}; return {q.shape}, {square} and "
            f"{state.shape}"
        )
    return f, k, trial
