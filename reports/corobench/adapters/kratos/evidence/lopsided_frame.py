"""Three skew members carry forces, and a moment M about a fixed axis, up to a load factor of 1.4.

Kratos's Newton strategy stops converging near 0.4, in long steps or short ones. The true tangent
has a skew part of M/2 at the loaded node, and that of CrBeamElement3D2N is symmetric. With that
part added to its matrix, and nothing else changed, the iteration reaches the end.
"""

import sys
from itertools import pairwise, product

import KratosMultiphysics as Kratos
import numpy as np
from KratosMultiphysics import LinearSolversApplication as Solvers
from KratosMultiphysics import StructuralMechanicsApplication as Structural

CORNERS = np.array([[0, 0, 0], [30, 40, 10], [70, 30, -20], [80, -10, 10]])
TOWARDS_Y = np.array([[1, 0, 1], [0, 1, 1], [1, 0, 0]])
SECTION = {"CROSS_AREA": 1.5, "I22": 0.125, "I33": 0.28125, "TORSIONAL_INERTIA": 0.29364}
MATERIAL = {"YOUNG_MODULUS": 21000.0, "POISSON_RATIO": 0.3, "DENSITY": 1.0}
COUNT, MOMENT = 4, np.array([30, -20, 60])
ELBOW, TIP = COUNT + 1, 3 * COUNT + 1
LOADS = [
    ("PointLoadCondition3D1N", Structural.POINT_LOAD, ELBOW, np.array([0.2, 0, -0.3])),
    ("PointLoadCondition3D1N", Structural.POINT_LOAD, TIP, np.array([-0.1, 0.25, 0.15])),
    ("PointMomentCondition3D1N", Structural.POINT_MOMENT, TIP, MOMENT),
]


class Frame:
    def __init__(self) -> None:
        self.model = Kratos.Model()
        self.part = part = self.model.CreateModelPart("frame", 2)
        for variable in (Kratos.DISPLACEMENT, Kratos.ROTATION, Kratos.VOLUME_ACCELERATION):
            part.AddNodalSolutionStepVariable(variable)
        points = [it for a, b in pairwise(CORNERS) for it in np.linspace(a, b, COUNT + 1)[1:]]
        for number, point in enumerate([np.zeros(3), *points], 1):
            node = part.CreateNewNode(number, *point)
            for name, axis in product(("DISPLACEMENT_", "ROTATION_"), "XYZ"):
                node.AddDof(getattr(Kratos, name + axis))
                if number == 1:
                    node.Fix(getattr(Kratos, name + axis))
        given = part.CreateNewProperties(1)
        for name, value in (SECTION | MATERIAL).items():
            given[Kratos.KratosGlobals.GetVariable(name)] = value
        for i in range(3 * COUNT):
            x = np.diff(CORNERS, axis=0)[i // COUNT]
            y = np.cross(np.cross(x, TOWARDS_Y[i // COUNT]), x)
            element = part.CreateNewElement("CrBeamElement3D2N", i + 1, [i + 1, i + 2], given)
            element[Kratos.LOCAL_AXIS_2] = (y / np.linalg.norm(y)).tolist()
        for number, (kind, _, at, _) in enumerate(LOADS, 1):
            part.CreateNewCondition(kind, number, [at], given)
        self.scheme = Kratos.ResidualBasedIncrementalUpdateStaticScheme()
        self.builder = Kratos.ResidualBasedBlockBuilderAndSolver(Solvers.SparseLUSolver())
        criterion = Kratos.DisplacementCriteria(1e-6, 0.0)
        criterion.SetEchoLevel(0)
        self.strategy = Kratos.ResidualBasedNewtonRaphsonStrategy(
            part, self.scheme, criterion, self.builder, 100, False, False, False
        )
        self.strategy.SetEchoLevel(0)
        self.strategy.Initialize()

    def reached(self, steps: int, *, skew: bool) -> float:
        """The last load factor at which it converges."""
        for last, factor in pairwise(np.linspace(0, 1.4, steps + 1).tolist()):
            for number, (_, variable, _, load) in enumerate(LOADS, 1):
                self.part.GetCondition(number)[variable] = (factor * load).tolist()
            self.strategy.InitializeSolutionStep()
            if not (self.with_skew_part(factor) if skew else self.strategy.SolveSolutionStep()):
                return float(last)
            self.strategy.FinalizeSolutionStep()
        return 1.4

    def with_skew_part(self, factor: float) -> bool:
        strategy, space, tip = self.strategy, Kratos.UblasSparseSpace(), self.part.GetNode(TIP)
        A, dx = strategy.GetSystemMatrix(), strategy.GetSolutionVector()
        b = strategy.GetSystemVector()
        rows = [tip.GetDof(getattr(Kratos, f"ROTATION_{it}")).EquationId for it in "XYZ"]
        skew = np.cross(factor * MOMENT / 2, np.eye(3))
        for _ in range(100):
            self.scheme.InitializeNonLinIteration(self.part, A, dx, b)
            space.SetToZeroMatrix(A)
            self.builder.Build(self.scheme, self.part, A, b)
            for i, j in product(range(3), repeat=2):
                A[rows[i], rows[j]] += skew[i, j]
            space.SetToZeroVector(b)
            self.builder.BuildRHSAndSolve(self.scheme, self.part, A, dx, b)
            self.scheme.Update(self.part, self.builder.GetDofSet(), A, dx, b)
            self.scheme.FinalizeNonLinIteration(self.part, A, dx, b)
            if space.TwoNorm(dx) < 1e-5:
                return True
        return False


Kratos.Logger.GetDefaultOutput().SetSeverity(Kratos.Logger.Severity.WARNING)
long, short = (Frame().reached(it, skew=False) for it in (70, 280))
mended = Frame().reached(70, skew=True)
print(f"With 100 iterations to a step, it reaches {long:.2f}, and in shorter steps {short:.2f}.")
print(f"With the skew part, it reaches {mended:.3f}.")
sys.exit(0 if max(long, short) < 0.45 and mended == 1.4 else 1)
