"""What OpenSees cannot express or give, and why."""

from corobench.adapters import joints, spins
from corobench.adapters.features import COMMON, IN_SPACE, decline
from corobench.adapters.protocol import Json, Unsupported

_DECLINED = {
    "buckling": "OpenSees has no analysis for buckling factors",
    "branch-switching": "OpenSees cannot switch to a branch at a bifurcation",
    "follower-loads": "OpenSees's loads on nodes and beams keep their direction",
}
FEATURES = (
    *(*COMMON, *IN_SPACE, *_DECLINED),
    *("shear-strain", "settlement", "yielding", "slack-bars", "residual-stress", "misfit"),
    *("temperature", "temperature-gradient", "plastic-hinges"),
)


def check(job: Json) -> None:
    """Raises `Unsupported` for a model that cannot be run."""
    decline(job, _DECLINED)
    if joints.slides(job):
        raise Unsupported("OpenSees's zeroLength keeps its direction as the member turns")
    for support in job["model"]["supports"].values():
        if support["angle"] and ("rx" in support["fixed"]) != ("ry" in support["fixed"]):
            raise Unsupported("OpenSees cannot fix a rotation about an inclined axis")
    spins.check(job, "OpenSees")


def not_given(job: Json, parts: Json) -> str:
    """Why a wanted quantity has no value."""
    field = parts["field"]
    if parts.get("point") == "bifurcation":
        return "OpenSees does not look for bifurcations"
    if reason := spins.not_given(job, parts, "OpenSees"):
        return reason
    if "node" in parts:
        return "no beam is rigid at this joint, which leaves its rotation undetermined"
    if "member" not in parts:
        return f"OpenSees does not report {field}"
    if "stress" in field:
        return "OpenSees's elastic members give forces, and no stresses"
    if isinstance(parts["at"], str):
        return "OpenSees gives results at nodes, and does not look for extremes between them"
    return "OpenSees has no node that moves with this point of the member"
