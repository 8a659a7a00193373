"""A frame in Kratos that can be put in any state, and take one step of Newton's method from it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import KratosMultiphysics as Kratos
import numpy as np

from corobench.adapters.job import material_of, section_of
from corobench.adapters.kratos import results, solvers
from corobench.adapters.kratos.states import State
from corobench.adapters.kratos.structure import DOFS, MOVEMENTS, Structure
from corobench.adapters.stepping.frame import Control

# The share of its elastic stiffness that a bar which can flow is given, to iterate with.
_PROP = 1e-7
_SPACE = Kratos.UblasSparseSpace()


class Iteration:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._part = structure, structure.part
        self._scheme = solvers.static_scheme()
        self._builder = solvers.block_builder(Kratos.SkylineLUFactorizationSolver())
        structure.load(0.0, 0.0)
        with solvers.refusing():
            self._strategy = solvers.linear_strategy(self._part, self._scheme, self._builder)
            self._strategy.InitializeSolutionStep()
        self._matrix = self._strategy.GetSystemMatrix()
        self._vectors = self._strategy.GetSolutionVector(), self._strategy.GetSystemVector()
        self.props = list(_props(structure))
        self._wants_reactions = results.wants_reactions(structure.job)

    def state(self) -> State:
        read = Kratos.VariableUtils().GetSolutionStepValuesVector
        moved = [np.array(read(self._part.Nodes, it, 0, 3)).reshape(-1, 3) for it in MOVEMENTS]
        return State(*self._structure.factors, np.hstack(moved), self._structure.used)

    def place(self, state: State) -> None:
        write = Kratos.VariableUtils().SetSolutionStepValuesVector
        for variable, values in zip(MOVEMENTS, np.hsplit(state.moved, 2), strict=True):
            write(self._part.Nodes, variable, Kratos.Vector(values.ravel().tolist()), 0)
        self._structure.load(state.factor, state.share)
        if self._structure.ties:
            self._strategy.Predict()  # It moves the slaves to their masters.
        # A beam takes up its nodes' turn as an iteration starts, and keeps it as that ends. It then
        # counts that turn twice until the next one starts.
        start, end = self._scheme.InitializeNonLinIteration, self._scheme.FinalizeNonLinIteration
        for event in (start, end, start):
            event(self._part, self._matrix, *self._vectors)

    def corrected(self, state: State, control: Control, nudge: float) -> State | None:
        """The next iterate after the state that was placed, unless the matrix is singular.

        A displacement keeps its value by a blend with the iterate for a nudged load factor.
        """
        try:
            balanced = self._solved(self._build_and_solve)
            if control is None:
                return balanced
            self.place(replace(state, factor=state.factor + nudge))
            nudged = self._solved(self._builder.BuildRHSAndSolve)
        except RuntimeError:
            return None
        a, b = balanced.point[control], nudged.point[control]
        return balanced.towards(nudged, (state.point[control] - a) / (b - a)) if a != b else None

    def commit(self) -> None:
        if self._wants_reactions:
            self._builder.CalculateReactions(self._scheme, self._part, self._matrix, *self._vectors)
        self._strategy.FinalizeSolutionStep()
        self._strategy.InitializeSolutionStep()

    def _solved(self, build_and_solve: Callable[..., None]) -> State:
        for vector in self._vectors:
            _SPACE.SetToZeroVector(vector)
        build_and_solve(self._scheme, self._part, self._matrix, *self._vectors)
        self._scheme.Update(self._part, self._builder.GetDofSet(), self._matrix, *self._vectors)
        return self.state()

    def _build_and_solve(self, scheme: Any, part: Any, A: Any, Dx: Any, b: Any) -> None:
        _SPACE.SetToZeroMatrix(A)
        if not self.props:
            self._builder.BuildAndSolve(scheme, part, A, Dx, b)
            return
        self._builder.Build(scheme, part, A, b)
        for equation, stiffness in self.props:
            A[equation, equation] += stiffness
        if self._structure.ties:
            self._builder.ApplyConstraints(scheme, part, A, b)
        _SPACE.SetToZeroVector(b)
        self._builder.BuildRHSAndSolve(scheme, part, A, Dx, b)


def _props(structure: Structure) -> Iterator[tuple[int, float]]:
    """Equations, and stiffnesses to add to their diagonal. They change no state of equilibrium.

    A bar that flows has no stiffness at all, and Kratos drops the load on an empty row.
    """
    job = structure.job
    for name in job["model"]["members"]:
        material = material_of(job, name)
        if "yield_stress" in material and not material["tangent_modulus"]:
            EA = material["E"] * section_of(job, name)["area"]
            for row, dof in product(structure.chains[name], DOFS[: 2 + structure.in_space]):
                equation = structure.nodes[row].GetDof(dof).EquationId
                yield equation, _PROP * EA / structure.lines[name].cuts[-1]
