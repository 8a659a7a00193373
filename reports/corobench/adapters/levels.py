"""A path for an elastic, second-order program, which solves one level of load at a time."""

from collections.abc import Callable

import numpy as np

from corobench.adapters.job import has_large_geometry
from corobench.adapters.protocol import Json, Readings, Refused, Unsupported, answer_of

# Equal steps to a stage, unless the checks read the path only at load factors, where it lands.
_STEPS = 64


def load_factors(job: Json, program: str) -> list[float]:
    """Those of the path's rows. Declines a path that such a program cannot follow."""
    if "second-order" not in job["derived"]["theories"]:
        raise Unsupported(f"{program}'s theory is second-order, and the references' is not")
    analysis = job["model"]["analysis"]
    stations = analysis.get("stations", {})
    count = 1 if list(stations) == ["load_factor"] else _STEPS
    factors = [0.0]
    for stage in analysis["until"]:
        if "load_factor" not in stage:
            raise Unsupported(f"{program} applies loads, and cannot aim at a displacement")
        first, last = factors[-1], stage["load_factor"]
        passed = [it for it in stations.get("load_factor", ()) if (it - first) * (last - it) > 0]
        steps = {*np.linspace(first, last, count + 1)[1:].tolist(), *passed}
        factors += sorted(steps, reverse=last < first)
    return factors


def follow(job: Json, program: str, solve_at: Callable[[float], Readings]) -> Json:
    """The answer for a path. Each row is solved afresh, since an elastic frame has no memory."""
    rows, stopped = [], {}
    for factor in load_factors(job, program):
        try:
            rows.append(solve_at(factor) | {"load_factor": factor})
        except Refused as reason:
            if not rows:
                raise
            stopped = {"stopped": f"At a load factor of {factor:g}: {reason}"}
            break
    reasons = {key: it for row in rows for key, it in row.items() if isinstance(it, str)}
    return answer_of({key: [row[key] for row in rows] for key in rows[0]} | reasons) | stopped


def beyond(job: Json, parts: Json, program: str) -> str:
    """Why such a program lacks a quantity of a path, if it does."""
    if "point" in parts or parts["field"] in ("negative_pivots", "stiffness_parameter"):
        return f"{program} does not watch the stability of a path"
    if parts["field"] in ("V", "Vy", "Vz") and has_large_geometry(job):
        return f"{program}'s shear is across the undeformed member, not along the turned section"
    if parts["field"] in ("T", "My", "Mz") and has_large_geometry(job):
        return f"{program}'s moments are about the undeformed member's axes, not the section's"
    return ""
