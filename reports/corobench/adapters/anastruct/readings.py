"""A quantity from a solved anaStruct system, in corobench's signs."""

import numpy as np

from corobench.adapters import levels
from corobench.adapters.anastruct.frame import Frame
from corobench.adapters.job import Floats
from corobench.adapters.protocol import Json

# A field's key in anaStruct's results and its sign. Those of a node are opposite to what acts.
_OF_A_NODE = {
    "ux": ("ux", -1),
    "uy": ("uy", -1),
    "rz": ("phi_z", -1),
    "fx": ("Fx", -1),
    "fy": ("Fy", -1),
    "mz": ("Tz", -1),
}
# The same, with a second sign for an element that runs leftwards, which anaStruct turns round.
_OF_AN_ELEMENT = {
    "N": ("N", 1, 1),
    "V": ("Q", -1, -1),
    "M": ("M", -1, 1),
    "deflection": ("wtot", -1, 1),
}


def read(frame: Frame, parts: Json) -> float | str:
    """Its value, or why anaStruct does not give it."""
    field, node = parts["field"], parts.get("node", "")
    if frame.on_a_path and (reason := levels.beyond(frame.job, parts, "anaStruct")):
        return reason
    if "point" in parts:
        return "anaStruct gives the lowest buckling factor only"
    if field not in (_OF_AN_ELEMENT if "member" in parts else _OF_A_NODE):
        return f"anaStruct gives no {field}"
    if field == "rz" and (frame.is_a_hinge(node) or not any(frame.rigid_ends(node))):
        return "anaStruct keeps no rotation at a hinge"
    if not frame.is_loaded:
        return 0.0
    if "member" in parts:
        return _of_member(frame, parts["member"], field, parts["at"])
    key, sign = _OF_A_NODE[field]
    return sign * float(frame.system.get_node_results_system(frame.nodes[node])[key])


def _of_member(frame: Frame, name: str, field: str, at: float | str) -> float | str:
    if field in ("V", "M") and frame.job["model"]["members"][name]["type"] == "truss":
        return f"anaStruct gives no {field} in a truss bar"
    line, numbers = frame.lines[name], frame.elements[name]
    if at in ("min", "max", "peak"):
        values = np.concatenate([_diagram(frame, name, it, field) for it in range(len(numbers))])
        return float({"min": values.min(), "max": values.max(), "peak": abs(values).max()}[str(at)])
    distance = {"start": 0.0, "end": line.cuts[-1]}[at] if isinstance(at, str) else at
    index = line.element_at(distance)
    values = _diagram(frame, name, index, field)
    places = np.linspace(line.cuts[index], line.cuts[index + 1], len(values))
    return float(np.interp(distance, places, values))


def _diagram(frame: Frame, name: str, index: int, field: str) -> Floats:
    """At equal steps along one of a member's elements, in the member's direction."""
    key, sign, leftwards_sign = _OF_AN_ELEMENT[field]
    results = frame.system.get_element_results(frame.elements[name][index], verbose=True)
    values: Floats = results[key]
    direction = np.cos(results["alpha"]), np.sin(results["alpha"])
    if frame.lines[name].axes[0, :2] @ direction > 0:
        return sign * values
    return leftwards_sign * values[::-1]
