"""Remarks that only a space frame has: on its sections' axes, on warping, and on its joints."""

import numpy as np

from corobeam.arrays import Floats
from corobeam.model.load import Load
from corobeam.model.model import Model
from corobeam.model.parts import Member
from corobeam.remarks.wording import listed
from corobeam.structure.frame import Frame

# A member that leans less than this is a column out of plumb, and nobody's raking strut.
_NEARLY_VERTICAL = 1 / 20
# The change in a bending stiffness, or in the direction of a load, that is worth a remark.
_MATTERS = 0.005
# A moment under this share of the largest force is what Newton's method has left unbalanced.
_CONVERGED = 1e-6


def warping(model: Model) -> str:
    beams = {it.section for it in model.members.values() if it.type == "beam"}
    names = [name for name, it in model.sections.items() if it.shape == "i-beam" and name in beams]
    if not names:
        return ""
    return (
        f"the warping stiffness of {listed('section', names)} is ignored, so lateral buckling "
        "comes too soon, which is conservative, and buckling by twist alone is not seen"
    )


def held_joints(frame: Frame, moments: Floats, largest: float) -> str:
    """Of rotations that are held since nothing stiffened them at first, and take these moments."""
    taken = np.abs(moments).max(axis=1)
    names = [name for name, it in zip(frame.nodes, taken, strict=True) if it > _CONVERGED * largest]
    if not names:
        return ""
    return (
        f"the frame is not in equilibrium: every member at {listed('node', names)} is hinged, "
        f"and a moment of {taken.max():.3g}, which no support gives, keeps it from tilting under "
        "their torque; remove the hinge from one member there"
    )


def turned_sections(frame: Frame) -> list[str]:
    """Nearly vertical beams whose default axes are not those that they would have if plumb."""
    model, prisms = frame.model, frame.prisms
    along = prisms.axes[:, 0]
    leaning = (np.hypot(along[:, 0], along[:, 2]) < _NEARLY_VERTICAL) & ~prisms.truss
    # Plumb, a member's z is global z.
    twist = np.abs(np.arctan2(prisms.axes[:, 1, 2], prisms.axes[:, 2, 2]))
    turned = np.flatnonzero(leaning & (twist > _MATTERS))
    if not len(turned):
        return []
    loaded = {load.member for load in model.loads if _turns_with_the_section(load)}
    members, by_sense = list(model.members.items()), dict[int, dict[str, float]]()
    for index in turned:
        name, member = members[index]
        pairs = (prisms.bending[index], prisms.shear[index])
        unequal = _uneven_joint(member) or max(np.ptp(it) / (it.max() or 1.0) for it in pairs)
        sided = name in loaded or np.any(member.bow or 0.0)
        if (sided or unequal * np.sin(twist[index]) > _MATTERS) and not member.orientation:
            by_sense.setdefault(-1 if along[index, 1] > 0 else 1, {})[name] = twist[index]
    return [
        f"the section of {listed('member', found)} is turned by "
        f"{'up to ' * (len(found) > 1)}{np.degrees(max(found.values())):.3g} degrees, since a "
        "member that is nearly but not quite vertical has its depth the way that it leans; set "
        f"orientation = [{sense}, 0, 0] for the axes of a vertical member"
        for sense, found in by_sense.items()
    ]


def _turns_with_the_section(load: Load) -> bool:
    across = load.axes == "member" and any((load.fy, load.fz, load.my, load.mz))
    return across or load.direction.startswith("transverse") or len(set(load.faces)) > 1


def _uneven_joint(member: Member) -> bool:
    joints = map(member._joint, member.nodes)
    return any(it.get(f"{kind}y") != it.get(f"{kind}z") for it in joints for kind in "ur")
