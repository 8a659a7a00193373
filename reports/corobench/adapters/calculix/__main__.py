"""Answer jobs with CalculiX."""

from corobench.adapters import joints, plain
from corobench.adapters.calculix import buckling, ccx, linear, path
from corobench.adapters.features import COMMON, IN_SPACE, decline
from corobench.adapters.protocol import Json, Unsupported, serve

_DECLINED = {
    "plastic-hinges": "CalculiX has no plastic hinges",
    "residual-stress": "CalculiX's beams yield only as solids, in a theory of finite strain",
    "temperature-gradient": "U1 takes no thermal curvature, and the solids have another depth",
    "follower-loads": "CalculiX's forces keep their direction, and U1 takes no pressure",
}
FEATURES = (
    *(*COMMON, *IN_SPACE, *_DECLINED),
    *("shear-strain", "settlement", "yielding", "slack-bars", "temperature", "misfit"),
)


@plain.plainly
def solve(job: Json) -> Json:
    decline(job, _DECLINED)
    if "slack-bars" in job["features"] and "path" not in job["features"]:
        raise Unsupported("CalculiX's springs go slack only in a nonlinear step")
    if joints.slides(job):
        raise Unsupported("CalculiX's equations keep their direction as the member turns")
    analyses = {"linear": linear.solve, "buckling": buckling.solve, "path": path.solve}
    return analyses[job["model"]["analysis"]["type"]](job)


if __name__ == "__main__":
    serve(ccx.version, FEATURES, solve, digits=7)
