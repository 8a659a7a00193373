"""Buckling by Kratos's PrebucklingStrategy, which compares the tangents under two loads."""

import json
from contextlib import suppress
from functools import cache
from itertools import product, takewhile
from math import isclose
from typing import Any

import KratosMultiphysics as Kratos
from KratosMultiphysics import LinearSolversApplication as LinearSolvers
from KratosMultiphysics import StructuralMechanicsApplication as Structural

from corobench.adapters.kratos import linear, solvers
from corobench.adapters.kratos.structure import DOFS, Structure
from corobench.adapters.protocol import Json, Unsupported
from corobench.adapters.stepping import frame, pace

_BAR = "TrussElement3D2N"
_NOTE = (
    "A separate bar is added as the last equation: where the load does not change that one's "
    "stiffness, PrebucklingStrategy fails or crashes"
)
# That bar's strain. Its own factor is 1/3 over this, far above those of the frame.
_STRAIN = 1e-10
# The load that it starts from is the adapter's choice, so a factor counts only if half of that load
# gives the same, within this share.
_AGREEMENT = 1e-4
# Other loads to start from, as shares of the first factor. Too much deflects the frame, and too
# little leaves round-off.
_STARTS = (1e-4, 1e-3)


def solve(job: Json) -> Json:
    beam = "CrBeamElement3D2N" if "space" in job["features"] else "CrBeamElement2D2N"
    answer, factors = linear.solve(job), _steady_factors(job, beam)
    for quantity, parts in job["derived"]["wanted"].items():
        if parts.get("point") == "buckling":
            if parts["field"] == "load_factor" and parts["number"] <= len(factors):
                answer["values"][quantity] = factors[parts["number"] - 1]
                del answer["reasons"][quantity]
            else:
                answer["reasons"][quantity] = (
                    "Kratos does not find this mode, or its factor changes with the small load "
                    "that it starts from, as it can when members bend before they buckle"
                )
    answer["notes"] += f"The first estimate of PrebucklingStrategy, with {beam} and {_BAR}", _NOTE
    return answer


def _steady_factors(job: Json, beam: str) -> list[float]:
    """The lowest factors, as far as they do not depend on the load that it starts from."""

    @cache
    def starting_at(load: float) -> list[float]:
        return _factors(Structure(job, beam, _BAR), load)

    rough = starting_at(unit := pace.first_load(job))
    steady: list[float] = []
    for load in (unit, *(share * it for it in rough[:1] for share in _STARTS)):
        with suppress(Unsupported):
            pairs = zip(starting_at(load / 2), starting_at(load), strict=False)
            agreed = takewhile(lambda it: isclose(*it, rel_tol=_AGREEMENT), pairs)
            steady = max(steady, [it for it, _ in agreed], key=len)
        if len(steady) >= len(rough):
            break
    return steady


def _factors(structure: Structure, unit: float) -> list[float]:
    """The first estimate, which starts from `unit` times the loads, well below buckling.

    Its later estimates follow the loaded frame, and so are not those of linear buckling.
    """
    if structure.ties:
        raise Unsupported(
            "Kratos's prebuckling solver lacks the constraints for joints and inclined supports"
        )
    job, info = structure.job, structure.part.ProcessInfo
    eigenproblem = {
        "number_of_eigenvalues": _modes(structure),
        "tolerance": 1e-12,
        "echo_level": 0,
    }
    steps = {
        "initial_load_increment": 1.0,
        "small_load_increment": 0.0005,
        "path_following_step": 0.5,
        "convergence_ratio": 0.05,
        "make_matrices_symmetric": True,
    }
    eigensolver = LinearSolvers.EigensystemSolver(Kratos.Parameters(json.dumps(eigenproblem)))
    criterion = Kratos.DisplacementCriteria(1e-12, 1e-16 * frame.size(job))
    criterion.SetEchoLevel(0)
    strut = _add_strut(structure)
    with solvers.refusing(), solvers.warnings() as warnings:
        strategy = Structural.PrebucklingStrategy(
            structure.part,
            solvers.static_scheme(),
            Kratos.ResidualBasedEliminationBuilderAndSolver(eigensolver),
            Kratos.ResidualBasedEliminationBuilderAndSolver(solvers.direct_solver()),
            criterion,
            30,
            Kratos.Parameters(json.dumps(steps)),
        )
        solvers.start(strategy)
        for _ in range(2):
            structure.load(unit * info[Kratos.TIME])
            strut.SetValue(Structural.POINT_LOAD, [-_STRAIN * info[Kratos.TIME], 0.0, 0.0])
            strategy.InitializeSolutionStep()
            strategy.SolveSolutionStep()
            strategy.FinalizeSolutionStep()
    if any("EigensystemSolver" in it for it in warnings):
        raise Unsupported(
            "Kratos's eigensolver reports no success. It needs loads that only soften the frame, "
            "which tension and bending do not"
        )
    return sorted(unit * it for it in info[Structural.EIGENVALUE_VECTOR] if 0 < it < 0.1 / _STRAIN)


def _add_strut(structure: Structure) -> Any:
    """A unit bar apart from the frame, whose one freedom is the last. Returns the load on it."""
    part = structure.part
    ends = [structure.nodes[structure.add_node([x, 0.0])] for x in (0.0, 1.0)]
    for node, dof in product(ends, DOFS):
        node.Fix(dof)
    ends[1].Free(DOFS[0])
    given = part.CreateNewProperties(part.NumberOfProperties())
    for variable in (Kratos.YOUNG_MODULUS, Kratos.DENSITY, Structural.CROSS_AREA):
        given.SetValue(variable, 1.0)
    given.SetValue(Kratos.CONSTITUTIVE_LAW, Structural.TrussConstitutiveLaw())
    part.CreateNewElement(_BAR, part.NumberOfElements() + 1, [it.Id for it in ends], given)
    number = part.NumberOfConditions() + 1
    return part.CreateNewCondition("PointLoadCondition3D1N", number, [ends[1].Id], given)


def _modes(structure: Structure) -> int:
    """The eigensolver needs two freedoms for each, and does not check that it has them."""
    members, free = structure.job["model"]["members"], set()
    for name, chain in structure.chains.items():
        is_beam = members[name]["type"] == "beam"
        free |= set(product(chain, (it for it in structure.used if is_beam or it < 3)))
    if not (most := len(free - set(structure.fixed)) // 2):
        raise Unsupported("Kratos's eigensolver needs at least two free freedoms")
    return min(most, int(structure.job["model"]["analysis"]["modes"]))
