"""What makes a member's point `through` an arc."""

import math
from collections.abc import Iterator

import numpy as np

from corobeam.files.table import LARGEST
from corobeam.model.centre_line import CentreLine
from corobeam.model.draft import Ends
from corobeam.model.parts import Member


def faults(member: Member, ends: Ends) -> Iterator[str]:
    if fault := _no_circle(member, ends):
        yield f"through: {fault}"
    elif member.elements == 1 and (arc := centre_line(member, ends)):
        yield (
            "elements: an arc is a polygon of that many chords, and one is a straight member; set "
            f"elements = {max(8, round(math.degrees(arc.angle) / 5))} or so"
        )


def centre_line(member: Member, ends: Ends) -> CentreLine | None:
    """None for an arc whose fault is reported elsewhere."""
    if math.dist(*ends) < 1 / LARGEST or _no_circle(member, ends):
        return None
    return CentreLine.between(*ends, member.through)


def _no_circle(member: Member, ends: Ends) -> str:
    point, (first, last) = member.through or (), ends
    if len(point) != len(first):
        wanted = "[x, y], with no decimal comma" if len(first) == 2 else "[x, y, z]"
        return f"there are {len(point)} coordinates where nodes have {len(first)}; give {wanted}"
    sides = [math.dist(point, it) for it in ends]
    noise = max(1e-12 * max(map(abs, (*first, *last, *point))), 1 / LARGEST)
    a, b = ((*np.subtract(it, point), 0.0)[:3] for it in ends)
    if min(sides) <= noise:
        node = member.nodes[sides[1] < sides[0]]
        return f"this is where node {node!r} is; give a point of the arc between its ends"
    if first != last and math.hypot(*np.cross(a, b)) <= max(sides) * (noise + 1e-9 * min(sides)):
        return "this is in line with the nodes; give a point off that line, or remove through"
    return ""
