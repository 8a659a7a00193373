"""A sloping cantilever, from the origin to (1, 1, 1), has its weight along its own axis.

For the moments of its weight, the beam takes the root of 1 − cos², and round-off makes that
negative. Its results are then not numbers. With gravity a millionth off the axis, they are right.
"""

import math
import sys

import KratosMultiphysics as Kratos
from KratosMultiphysics import LinearSolversApplication as Solvers
from KratosMultiphysics import StructuralMechanicsApplication  # noqa: F401


def stretch(gravity: list[float]) -> float:
    model = Kratos.Model()
    part = model.CreateModelPart("beam", 2)
    for variable in (Kratos.DISPLACEMENT, Kratos.ROTATION, Kratos.VOLUME_ACCELERATION):
        part.AddNodalSolutionStepVariable(variable)
    root, tip = part.CreateNewNode(1, 0, 0, 0), part.CreateNewNode(2, 1, 1, 1)
    for name in (f"{it}_{axis}" for it in ("DISPLACEMENT", "ROTATION") for axis in "XYZ"):
        for node in (root, tip):
            node.AddDof(getattr(Kratos, name))
            node.SetSolutionStepValue(Kratos.VOLUME_ACCELERATION, gravity)
        root.Fix(getattr(Kratos, name))
    given = part.CreateNewProperties(1)
    for name in ("YOUNG_MODULUS", "DENSITY", "I22", "I33", "TORSIONAL_INERTIA", "CROSS_AREA"):
        given[Kratos.KratosGlobals.GetVariable(name)] = 1.0
    given[Kratos.POISSON_RATIO] = 0.3
    part.CreateNewElement("CrLinearBeamElement3D2N", 1, [1, 2], given)
    scheme = Kratos.ResidualBasedIncrementalUpdateStaticScheme()
    builder = Kratos.ResidualBasedBlockBuilderAndSolver(Solvers.SparseLUSolver())
    strategy = Kratos.ResidualBasedLinearStrategy(part, scheme, builder, False, False, False, False)
    strategy.Initialize()
    strategy.Solve()
    return float(sum(tip.GetSolutionStepValue(Kratos.DISPLACEMENT))) / math.sqrt(3)


Kratos.Logger.GetDefaultOutput().SetSeverity(Kratos.Logger.Severity.WARNING)
along, beside = stretch([1, 1, 1]), stretch([1, 1, 1 + 1e-6])
exact = math.sqrt(3) * 3 / 2
print(f"qL²/2EA is {exact:.5f}. Kratos gives {along}, and off the axis {beside:.5f}.")
sys.exit(0 if math.isnan(along) and abs(beside - exact) < 1e-5 else 1)
