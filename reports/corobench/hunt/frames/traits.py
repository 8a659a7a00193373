"""What a frame has that a program might get wrong. These are finer than a job's features."""

import math
from collections import Counter
from collections.abc import Iterator

from corobench.hunt.frames.frame import (
    Frame,
    Keys,
    analysis_of,
    chord,
    has_a_collapse_element,
    in_space,
    is_beam,
    is_nonlinear_in_space,
    is_table,
    joint,
    length,
)

Traits = frozenset[str]

#: Those that are added to a frame once it is drawn.
ADDITIONS = {
    "shear-modulus": "a given shear modulus",
    "release": "a release at a member's end",
    "end-spring": "a spring at a member's end",
    "slip": "an end that can slide",
    "tension-only": "a bar that acts only in tension",
    "compression-only": "a bar that acts only in compression",
    "loaded-slack": "a load along a bar that can go slack",
    "arc": "an arc",
    "bow": "a bow",
    "weight": "self weight",
    "temperature": "a change of temperature",
    "gradient": "a temperature gradient",
    "misfit": "a misfit",
    "follower": "a force that follows its node",
    "pressure": "a pressure that follows its member",
    "first-order": "small geometry",
    "collapse-element": "an element for collapse",
}
#: Each trait's name, and the words for it.
TRAITS = {
    "plane": "a plane frame",
    "space": "a space frame",
    "linear": "linear statics",
    "buckling": "buckling",
    "path": "a path",
    "mechanism": "a mechanism",
    "beam": "a beam",
    "truss": "a truss bar",
    "joint": "a joint of two members",
    "junction": "a joint of three members",
    "vertical": "a vertical member",
    "sloping": "a sloping member",
    "slight": "a member that is nearly level or vertical",
    "along-z": "a member that leaves the x-y plane",
    "reversed": "a member that runs leftwards or down",
    "hinge": "a hinge",
    "two-hinges": "a beam hinged at both ends",
    "orientation": "an oriented member",
    "shear": "shear strain",
    "shear-factor": "a given shear factor",
    "nu": "a given Poisson's ratio",
    "materials": "two materials",
    "sections": "two sections",
    "shape": "a section with a shape",
    "elements": "a linear member of several elements",
    "yield-stress": "a yield stress that is not reached",
    "millimetres": "N and mm",
    "spring": "a spring",
    "settlement": "settlement",
    "inclined": "an inclined support",
    "guide": "a support that restrains large rotations in part",
    "node-load": "a load on a node",
    "moment": "an applied moment",
    "two-loads": "two loads on one node or member",
    "support-load": "a load on a support",
    "hinge-load": "a load on a hinge",
    "point-load": "a point load on a member",
    "end-load": "a point load at a member's very end",
    "near-end": "a point load close to a member's end",
    "line-load": "a distributed load",
    "varying": "a varying load",
    "partial": "a load on part of a member",
    "table": "a table of q",
    "projection": "a load per projected length",
    "member-axes": "a load in member axes",
    "constant": "a constant load",
    "stages": "unloading in a second stage",
    "driven": "a path that ends at a displacement",
    "control": "a given setting of the path",
    **ADDITIONS,
}
#: Those of the plainest frame. A fault that it shows is expected of every other.
PLAIN: Traits = frozenset({"plane", "linear", "beam", "node-load"})
_KINDS_OF_LOAD = {"node": "node-load", "at": "point-load", "q": "line-load", "gravity": "weight"}
_KINDS_OF_LOAD |= {"temperature": "temperature", "misfit": "misfit"}
# A slope, and a distance in metres, that a program's tolerance might take for none.
_SLIGHT, _NEAR = 0.05, 0.16


def traits(frame: Frame) -> Traits:
    recipe = {
        "millimetres": frame.millimetres,
        "driven": frame.driven,
        "mechanism": frame.mechanism,
    }
    own = {name for name, has in recipe.items() if has}
    return frozenset(own | ({frame.relation} - {""}) | traits_of(frame.keys))


def traits_of(keys: Keys) -> Traits:
    found = (*_of_the_whole(keys), *_of_members(keys), *_of_loads(keys))
    return frozenset(name for name, has in found if has)


def _of_the_whole(keys: Keys) -> Iterator[tuple[str, object]]:
    analysis = keys["analysis"]
    yield "space" if in_space(keys) else "plane", True
    yield analysis["type"], True
    yield "shear", analysis.get("formulation") == "timoshenko"
    yield "stages", len(analysis.get("until", ())) > 1
    yield "control", analysis.keys() & {"control", "step", "max_steps", "stations", "points_along"}
    yield "first-order", "geometry" in analysis
    yield "collapse-element", has_a_collapse_element(keys)
    meeting = Counter(node for it in keys["members"].values() for node in it["nodes"])
    yield "joint", max(meeting.values()) > 1
    yield "junction", max(meeting.values()) > 2
    for kind in ("materials", "sections"):
        yield kind, len(keys[kind]) > 1
    for table, key, name in (
        ("materials", "nu", "nu"),
        ("materials", "G", "shear-modulus"),
        ("materials", "yield_stress", "yield-stress"),
        ("sections", "shape", "shape"),
        ("sections", "shear_factor", "shear-factor"),
        ("supports", "springs", "spring"),
        ("supports", "settlement", "settlement"),
        ("supports", "angle", "inclined"),
    ):
        yield name, any(key in it for it in keys[table].values())
    yield "guide", is_nonlinear_in_space(keys) and any(map(_is_guide, keys["supports"].values()))


def _is_guide(support: Keys) -> bool:
    """Whether it is neither a clamp nor free to turn."""
    fixed, sprung, moved = (
        sum(it[0] == "r" for it in support.get(key, ()))
        for key in ("fixed", "springs", "settlement")
    )
    return bool(fixed % 3 or sprung or moved)


def _of_members(keys: Keys) -> Iterator[tuple[str, object]]:
    for name, member in keys["members"].items():
        x, y, z = [*chord(keys, name), 0][:3]
        yield "beam" if is_beam(member) else "truss", True
        yield "vertical", y and not (x or z)
        yield "sloping", [x, y, z].count(0) < 2
        yield "slight", 0 < min(abs(y), math.hypot(x, z)) < _SLIGHT * length(keys, name)
        yield "along-z", z
        yield "reversed", (x or y or z) < 0
        yield "hinge", "hinges" in member
        yield "two-hinges", len(member.get("hinges", ())) == 2
        yield "orientation", "orientation" in member
        yield "arc", "through" in member
        yield (
            "elements",
            member.keys() & {"elements", "through"} == {"elements"}
            and analysis_of(keys) == "linear",
        )
        yield "release", "releases" in member
        yield "end-spring", "springs" in member
        yield (
            "slip",
            is_beam(member)
            and any(it[0] == "u" for end in member["nodes"] for it in joint(member, end)),
        )
        yield f"{member.get('acts')}-only", "acts" in member
        yield (
            "loaded-slack",
            "acts" in member
            and any(
                "gravity" in it or (it.get("member") == name and it.keys() & {"at", "q"})
                for it in keys["loads"]
            ),
        )
        yield "bow", "bow" in member


def _of_loads(keys: Keys) -> Iterator[tuple[str, object]]:
    hinged = {node for it in keys["members"].values() for node in it.get("hinges", ())}
    bearers = Counter(it.get("node") or it.get("member") for it in keys["loads"])
    yield "two-loads", max(bearers.values(), default=0) > 1
    for load in keys["loads"]:
        yield from ((name, key in load) for key, name in _KINDS_OF_LOAD.items())
        yield "gradient", isinstance(load.get("temperature"), list)
        yield "follower" if "node" in load else "pressure", "follower" in load
        yield "moment", load.keys() & {"mx", "my", "mz"}
        yield "support-load", load.get("node") in keys["supports"]
        yield "hinge-load", load.get("node") in hinged
        if "at" in load:
            gap = min(load["at"], length(keys, load["member"]) - load["at"])
            yield "end-load", gap < 1e-9
            yield "near-end", 1e-9 <= gap < _NEAR
        yield "varying", isinstance(load.get("q"), list)
        yield "partial", "span" in load or is_table(load.get("q"))
        yield "table", is_table(load.get("q"))
        yield "projection", "per" in load
        yield "member-axes", "axes" in load or len(load.get("direction", "y")) > 1
        yield "constant", "constant" in load
