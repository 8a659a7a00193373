"""Remarks on a load that the frame does not carry, and on states that it would not stay in."""

import json
from bisect import bisect_left

import numpy as np

from corobeam.elements.formulation import Formulation
from corobeam.model.model import Model
from corobeam.model.parts import Hidden
from corobeam.result import CriticalPoint, Result
from corobeam.structure.frame import Frame

#: How the message of a path begins whose load factor is a share of the constant loads.
NOT_CARRIED = "the frame does not carry its constant loads"
# A mode's largest translation is 1. A node that moves less than this in it is at rest.
_AT_REST = 1e-5


def first_peak(model: Model, result: Result) -> CriticalPoint | None:
    """The first peak on the way to a load that was asked for, or to where the path stopped."""
    ends = (0, *result.stage_ends)
    for stage, (start, target) in enumerate(zip(ends, model.analysis.until, strict=False)):
        stopped = stage + 1 == len(ends)
        end = len(result.path["load_factor"]) if stopped else ends[stage + 1]
        for point in result.critical_points if stopped or "load_factor" in target else ():
            if start < point.step < end and _is_peak(point, result):
                return point
    return None


def peak(model: Model, result: Result) -> str:
    point = first_peak(model, result)
    if point is None or result.message.startswith(NOT_CARRIED):
        return ""
    stage = bisect_left(result.stage_ends, point.step)
    peaked = f"the load peaked at load_factor = {point.load_factor:.4g}"
    if (goal := model.analysis.until[stage].get("load_factor")) is None:
        return peaked
    if stage == len(result.stage_ends):
        return f"{peaked}, before the goal of {goal:g}"
    return (
        f"{peaked}, before the goal of {goal:g}: there the frame collapses or snaps through, and "
        "the results are those of a state beyond that"
    )


def _is_peak(point: CriticalPoint, result: Result) -> bool:
    """A limit point, or a bifurcation onto a branch on which the load turns back."""
    rises = np.diff(result.path["load_factor"][point.step - 1 : point.step + 2])
    return point.kind == "limit" or (len(rises) == 2 and rises[0] * rises[1] < 0)


def unstable_end(frame: Frame, result: Result) -> str:
    """A bifurcation that the path went straight through, and whose mode is still unstable."""
    analysis, pivots = frame.model.analysis, result.path["negative_pivots"]
    bifurcations = [it for it in result.critical_points if it.kind == "bifurcation"]
    for point in bifurcations[bool(analysis.branch) :]:
        after = pivots[point.step + 1 :]
        if not len(after) or after.min() <= pivots[max(point.step - 1, 0)]:
            continue
        if point is not bifurcations[0]:  # `branch` leaves only the first.
            remedy = "add a small load or crookedness in the shape of its mode"
        else:
            freedom = _moving_freedom(frame, point)
            remedy = (
                f"set branch = {json.dumps('+' + freedom, ensure_ascii=False)}"
                if freedom
                else "put a node inside the member that buckles, and name its movement in branch"
            )
            if analysis.control in ("load", "displacement"):
                remedy += ', with control = "arc-length"'
        return (
            f"the final state is unstable: the path went straight through a bifurcation at "
            f"load_factor = {point.load_factor:.6g}; to follow the buckled shape, {remedy}"
        )
    return ""


def unexplained(model: Model, result: Result, element: type[Formulation]) -> str:
    """A final state with a negative pivot, and no critical point before that appeared."""
    pivots = result.path["negative_pivots"]
    if flutter(model) or not element.symmetric:  # Only the parity has a meaning.
        pivots = pivots % 2
    since = np.flatnonzero(pivots == 0).max(initial=0)
    if not pivots[-1] or any(it.step <= since + 1 for it in result.critical_points):
        return ""
    return (
        "the final state is unstable: its tangent has had a negative pivot since load_factor = "
        f"{result.path['load_factor'][since]:.6g}, where no critical point could be located; add a "
        "small load or crookedness to see how the frame buckles"
    )


def _moving_freedom(frame: Frame, point: CriticalPoint) -> str:
    """The freedom of a node that moves most in a mode. A translation is easier to picture."""
    weights = {"u": 1.0, "r": frame.size / 100}
    moves = {
        f"{node}.{freedom}": abs(value) * weights[freedom[0]]
        for node, values in point.mode.items()
        for freedom, value in values.items()
        if not isinstance(node, Hidden)
    }
    most = max(moves.values())
    # Of those that symmetry makes equal, the first.
    return next(it for it in moves if moves[it] > 0.999 * most) if most > _AT_REST else ""


def flutter(model: Model) -> str:
    if any(load.follower for load in model.loads):
        return (
            "under loads that follow, the frame may flutter before any critical point, and a "
            "static analysis does not see that"
        )
    if model.in_space and any(any(load.forces[3:]) for load in model.loads):
        return (
            "a moment keeps its axis in space, so the frame may flutter where no critical point is "
            "found: even a small torque hides the buckling of a square or round column"
        )
    return ""
