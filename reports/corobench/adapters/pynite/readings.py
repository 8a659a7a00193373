"""A quantity from a solved PyNite model, in corobench's signs."""

from corobench.adapters import levels
from corobench.adapters.job import FORCES, FREEDOMS
from corobench.adapters.protocol import Json
from corobench.adapters.pynite.frame import DIRECTIONS, Frame, Member

# A field's method, the method's direction, and the sign that it takes in the same axes.
_FIELDS = {
    "N": ("axial", (), -1),
    "T": ("torque", (), -1),
    "Vy": ("shear", ("Fy",), 1),
    "Vz": ("shear", ("Fz",), 1),
    "My": ("moment", ("My",), 1),
    "Mz": ("moment", ("Mz",), -1),
    "axial_displacement": ("deflection", ("dx",), 1),
    "deflection_y": ("deflection", ("dy",), 1),
    "deflection_z": ("deflection", ("dz",), 1),
}
_FIELDS |= {"V": _FIELDS["Vy"], "M": _FIELDS["Mz"], "deflection": _FIELDS["deflection_y"]}
_ALONG_THE_AXIS = ("N", "T", "axial_displacement")


def read(frame: Frame, parts: Json) -> float | str:
    """Its value, or why PyNite does not give it."""
    field = parts["field"]
    if frame.on_a_path and (reason := levels.beyond(frame.job, parts, "PyNite")):
        return reason
    if "member" in parts:
        is_bar = frame.job["model"]["members"][parts["member"]]["type"] == "truss"
        if is_bar and "self-weight" in frame.job["features"] and field not in _ALONG_THE_AXIS:
            return "PyNite's truss bar is a beam with hinges, which its weight bends"
        return _of_member(frame.members[parts["member"]], field, parts["at"])
    if "node" not in parts:
        return f"PyNite gives no {field}"
    if (parts["node"], field) in frame.loose:
        return "No member determines this rotation of a pinned joint"
    name = "Rxn" + field.upper() if field in FORCES else DIRECTIONS[FREEDOMS.index(field)]
    return float(getattr(frame.nodes[parts["node"]], name)["Combo 1"])


def _of_member(member: Member, field: str, at: float | str) -> float | str:
    if field not in _FIELDS:
        return f"PyNite gives no {field} along a member"
    method, direction, sign = _FIELDS[field]
    if method == "deflection" and not member.physical.active["Combo 1"]:
        return "PyNite takes a slack bar out of the frame"
    sign *= 1 if field in _ALONG_THE_AXIS else member.sense
    if at not in ("min", "max", "peak"):
        length = member.physical.L()
        distance = {"start": 0.0, "end": length}[at] if isinstance(at, str) else min(at, length)
        return sign * float(getattr(member.physical, method)(*direction, distance))
    if method == "deflection":
        return "PyNite looks for a deflection's extreme only among 100 points"
    least, greatest = sorted(
        sign * float(getattr(member.physical, f"{it}_{method}")(*direction))
        for it in ("min", "max")
    )
    return {"min": least, "max": greatest, "peak": max(-least, greatest)}[str(at)]
