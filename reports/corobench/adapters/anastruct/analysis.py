"""Which jobs anaStruct takes, and which of its analyses answers each."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from corobench.adapters import levels, plain
from corobench.adapters.anastruct.frame import Frame
from corobench.adapters.anastruct.readings import read
from corobench.adapters.features import COMMON, IN_SPACE, decline
from corobench.adapters.job import has_large_geometry
from corobench.adapters.protocol import Json, Readings, Refused, Unsupported, answer_of

_DECLINED = {
    **dict.fromkeys(IN_SPACE, "anaStruct solves plane frames only"),
    "shear-strain": "anaStruct's elements are rigid in shear",
    "settlement": "anaStruct's supports cannot be moved",
    "yielding": "anaStruct limits the moments at nodes, and has no material that yields",
    "plastic-hinges": "anaStruct's hinges take no account of axial force",
    "residual-stress": "anaStruct's sections have no fibres",
    "releases": "anaStruct releases only the moment at an element's end",
    "slack-bars": "anaStruct's truss elements act both ways",
    "temperature": "anaStruct has no thermal loads",
    "temperature-gradient": "anaStruct has no thermal loads",
    "misfit": "anaStruct's elements take no initial strain",
    "follower-loads": "anaStruct's loads keep their direction",
    "branch-switching": "anaStruct does not leave a path at a bifurcation",
}
FEATURES = (*COMMON, *_DECLINED)
#: anaStruct keeps coordinates in single precision, and takes a clamped end for a stiff spring,
#: which leaves a fixed-end moment 5e-7 short. evidence/six_digits.py shows both.
DIGITS = 6
# Its time grows with the cube of this. At twice as many, a verdict would depend on the timeout.
_MOST_ELEMENTS = 200
# Of the loads. The buckling factor comes with a second-order solution, which must be stable.
_SHARES = (1.0, 1e-2, 1e-4, 1e-6)
_LOWERED = "If anaStruct rejects the loads as above the critical ones, a share of them is applied"
_NOTES = [
    "Loads on one node or element are added up first, since anaStruct keeps only the last",
    "Six digits are counted, since anaStruct keeps coordinates in single precision",
]


@plain.plainly
def solve(job: Json) -> Json:
    features, wanted = job["features"], job["derived"]["wanted"]
    decline(job, _DECLINED)
    if "buckling" in features and "constant-loads" in features:
        raise Unsupported("anaStruct's buckling factor scales every load")
    count = sum(it["elements"] for it in job["model"]["members"].values())
    if "linear" not in features and count > _MOST_ELEMENTS:
        raise Unsupported(f"anaStruct's dense eigenproblems take too long on {count} elements")

    def solved(factor: float, second_order: bool) -> Frame:
        with _refusals():
            frame = Frame(job, factor)
            # anaStruct rejects a frame without loads, which is how most paths start.
            if frame.is_loaded or factor:
                frame.system.solve(geometrical_non_linear=second_order)
        return frame

    def solve_at(factor: float) -> Readings:
        frame = solved(factor, has_large_geometry(job))
        return {key: read(frame, parts) for key, parts in wanted.items()}

    def buckling_factor() -> float:
        for share in _SHARES[:-1]:
            with suppress(Refused):
                return share * float(solved(share, True).system.buckling_factor)
        return _SHARES[-1] * float(solved(_SHARES[-1], True).system.buckling_factor)

    if "path" in features:
        return levels.follow(job, "anaStruct", solve_at) | {"notes": _NOTES}
    readings = solve_at(1.0)
    for key, parts in wanted.items():
        if (parts.get("point"), parts.get("number")) == ("buckling", 1):
            readings[key] = buckling_factor()
    return answer_of(readings) | {"notes": _NOTES + [_LOWERED] * ("buckling" in features)}


@contextmanager
def _refusals() -> Iterator[None]:
    from anastruct.basic import FEMException

    try:
        yield
    except FEMException as error:
        raise Refused(error.message) from error
    except np.linalg.LinAlgError as error:
        raise Refused(str(error)) from error
    except AssertionError as error:
        # Those with words are its checks of a model. Any other is a crash.
        if error.args:
            raise Refused(str(error)) from error
        raise
