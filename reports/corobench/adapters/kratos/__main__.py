"""Kratos prints as it is imported, so that waits until `serve` has set standard output aside."""

import os

from corobench.adapters import joints, plain, spins
from corobench.adapters.features import COMMON, IN_SPACE, decline
from corobench.adapters.protocol import Json, Missing, Unsupported, serve

_DECLINED = {
    "plastic-hinges": "Kratos's co-rotational beams are elastic; only its truss bars yield",
    "follower-loads": "Kratos's point loads keep their direction, and its pressure is per "
    "strained length",
}
FEATURES = (
    *(*COMMON, *IN_SPACE, *_DECLINED),
    *("shear-strain", "settlement", "yielding", "slack-bars", "residual-stress", "misfit"),
    *("temperature", "temperature-gradient"),
)


def program() -> str:
    os.environ["OMP_NUM_THREADS"] = "1"  # There is an adapter on each core, and sums keep order.
    try:
        import KratosMultiphysics as Kratos
        import KratosMultiphysics.ConstitutiveLawsApplication
        import KratosMultiphysics.LinearSolversApplication
        import KratosMultiphysics.StructuralMechanicsApplication
    except ImportError as error:
        advice = 'In a clone of corobench, run: pip install ".[kratos]"'
        raise Missing(f"Kratos cannot be imported ({error}). {advice}") from error
    Kratos.Logger.GetDefaultOutput().SetSeverity(Kratos.Logger.Severity.WARNING)
    version: str = Kratos.KratosGlobals.Kernel.Version()  # Such as 10.4."4"--0-Release-x86_64
    return "Kratos " + version.partition("-")[0].replace('"', "")


@plain.plainly
def solve(job: Json) -> Json:
    from corobench.adapters.kratos import buckling, linear, path

    decline(job, _DECLINED)
    if joints.slides(job):
        raise Unsupported("Kratos's constraints keep their direction as the member turns")
    spins.check(job, "Kratos")
    analyses = {"linear": linear.solve, "buckling": buckling.solve, "path": path.solve}
    return analyses[job["model"]["analysis"]["type"]](job)


if __name__ == "__main__":
    serve(program, FEATURES, solve)
