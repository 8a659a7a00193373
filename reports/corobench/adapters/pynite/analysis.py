"""Which jobs PyNite takes, and which of its analyses answers each."""

import warnings
from collections.abc import Callable

from scipy.sparse.linalg import MatrixRankWarning

from corobench.adapters import joints, levels, plain
from corobench.adapters.features import COMMON, IN_SPACE, decline
from corobench.adapters.job import has_large_geometry
from corobench.adapters.protocol import Json, Readings, Refused, Unsupported, answer_of
from corobench.adapters.pynite.frame import Frame
from corobench.adapters.pynite.readings import read

_DECLINED = {
    "buckling": "PyNite has no buckling analysis",
    "shear-strain": "PyNite's members are rigid in shear",
    "inclined-supports": "PyNite's supports act along the global axes",
    "plastic-hinges": "PyNite's pushover raises the load in equal steps, and cannot pass collapse",
    "yielding": "PyNite yields only in plastic hinges, on a wide-flange section's yield surface",
    "residual-stress": "PyNite's sections have no fibres",
    "end-springs": "PyNite's springs are axial ones between two nodes, and none is in a joint",
    "temperature": "PyNite has no thermal loads",
    "temperature-gradient": "PyNite has no thermal loads",
    "misfit": "PyNite's members take no initial strain",
    "follower-loads": "PyNite's loads keep their direction",
    "branch-switching": "PyNite does not leave a path at a bifurcation",
}
FEATURES = (*COMMON, *IN_SPACE, "settlement", "slack-bars", *_DECLINED)


@plain.plainly
def solve(job: Json) -> Json:
    decline(job, _DECLINED)
    if joints.slides(job):
        raise Unsupported("PyNite's releases keep their direction as the member turns")
    analysis = "analyze" if "slack-bars" in job["features"] else "analyze_linear"
    analysis = "analyze_PDelta" if has_large_geometry(job) else analysis
    notes = [analysis + " at each load factor" * ("path" in job["features"])]

    def solve_at(factor: float) -> Readings:
        frame = Frame(job, factor)
        notes[1:] = frame.notes
        _run(getattr(frame.model, analysis))
        return {key: read(frame, parts) for key, parts in job["derived"]["wanted"].items()}

    if "path" in job["features"]:
        return levels.follow(job, "PyNite", solve_at) | {"notes": notes}
    return answer_of(solve_at(1.0)) | {"notes": notes}


def _run(analyze: Callable[[], None]) -> None:
    try:
        with warnings.catch_warnings():
            # Older versions pass this warning on, and their results are then not numbers.
            warnings.simplefilter("error", MatrixRankWarning)
            analyze()
    except MatrixRankWarning as warning:
        raise Refused(str(warning)) from warning
    except Exception as error:
        # PyNite has no class of exception for a refusal, so its words tell one from a crash.
        if any(it in str(error).lower() for it in ("unstable", "diverged")):
            raise Refused(str(error)) from error
        raise
