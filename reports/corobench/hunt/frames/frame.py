"""A frame of the hunt, and what every change of one needs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from corobench.case.schema import SPANNING
from corobench.hunt.reference.model import own_axes
from corobench.series import Floats

#: A model as `tomllib` reads it, with no key that has its default; or one of its tables.
Keys = dict[str, Any]

MOVES = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
#: The keys that give a load its size.
SIZES = ("q", *FORCES, "temperature", "misfit", "gravity")
#: The keys by which a material yields.
OF_YIELDING = ("yield_stress", "tangent_modulus", "hardening")
# Closer than this, in metres, some programs take two nodes for one, or join a node to a member.
_CLEARANCE = 0.3
# Of half an arc's angle.
_FLATTEST, _FULLEST = 0.05, 2.6


@dataclass(frozen=True)
class Frame:
    """The keys are in kN and m, and their loads are yet to be scaled to suit the analysis."""

    keys: Keys
    #: Whether it is put to the subject in N and mm.
    millimetres: bool = False
    #: Whether its path keeps to rotations so small that second-order theory may hold.
    gentle: bool = False
    #: Whether its path ends at a displacement, and not at a load.
    driven: bool = False
    #: The name of the relation by which it is also judged.
    relation: str = ""
    #: Whether it is meant to be refused.
    mechanism: bool = False


def copied(item: Any) -> Any:
    if isinstance(item, dict):
        return {key: copied(value) for key, value in item.items()}
    return [copied(it) for it in item] if isinstance(item, list) else item


def in_space(keys: Keys) -> bool:
    return len(next(iter(keys["nodes"].values()))) == 3


def analysis_of(keys: Keys) -> str:
    return str(keys["analysis"]["type"])


def is_nonlinear_in_space(keys: Keys) -> bool:
    return in_space(keys) and analysis_of(keys) != "linear"


def turns_in_space(keys: Keys) -> bool:
    return in_space(keys) and analysis_of(keys) == "path" and "geometry" not in keys["analysis"]


def is_linear_statics_on_a_path(keys: Keys) -> bool:
    """In small geometry, and with no bow to take it away from the straight members."""
    return "geometry" in keys["analysis"] and not has_bows(keys)


def has_bows(keys: Keys) -> bool:
    return any("bow" in it for it in keys["members"].values())


def has_inclined_supports(keys: Keys) -> bool:
    return any("angle" in it for it in keys["supports"].values())


def has_a_collapse_element(keys: Keys) -> bool:
    return keys["analysis"].get("formulation") in SPANNING


def constant_loads(keys: Keys) -> list[Keys]:
    return [it for it in keys["loads"] if "constant" in it]


def moves(keys: Keys) -> tuple[str, ...]:
    return MOVES if in_space(keys) else ("ux", "uy", "rz")


def translations(keys: Keys) -> list[str]:
    return [it for it in moves(keys) if it[0] == "u"]


def forces(keys: Keys) -> tuple[str, ...]:
    return FORCES if in_space(keys) else ("fx", "fy", "mz")


def chord(keys: Keys, member: str) -> list[float]:
    first, last = (keys["nodes"][node] for node in keys["members"][member]["nodes"])
    return [b - a for a, b in zip(first, last, strict=True)]


def length(keys: Keys, member: str) -> float:
    """Along an arc."""
    span, half = math.sqrt(sum(it * it for it in chord(keys, member))), half_angle(keys, member)
    return span * half / math.sin(half) if half else span


def half_angle(keys: Keys, member: str) -> float:
    """Of an arc, or 0."""
    if not (point := keys["members"][member].get("through")):
        return 0.0
    first, last = (keys["nodes"][node] for node in keys["members"][member]["nodes"])
    there, on = (
        [b - a for a, b in zip(*it, strict=True)] for it in ((first, point), (point, last))
    )
    crossed = (there[i] * on[j] - there[j] * on[i] for i, j in combinations(range(len(on)), 2))
    return math.atan2(math.hypot(*crossed), sum(a * b for a, b in zip(there, on, strict=True)))


def is_beam(member: Keys) -> bool:
    return "type" not in member


def is_straight_beam(member: Keys) -> bool:
    return is_beam(member) and "through" not in member


def joint(member: Keys, node: str) -> Keys:
    """The stiffness of each freedom of that end that is not rigid. A release has none."""
    free = (
        *member.get("releases", {}).get(node, ()),
        *("ry", "rz") * (node in member.get("hinges", ())),
    )
    return dict.fromkeys(free, 0) | dict(member.get("springs", {}).get(node, {}))


def axes(keys: Keys) -> dict[str, Floats]:
    """Each member's x, y and z, as rows."""
    return {name: np.array(own_axes(keys, name), float) for name in keys["members"]}


def loads_on(keys: Keys, member: str) -> list[Keys]:
    return [it for it in keys["loads"] if it.get("member") == member]


def is_table(q: Any) -> bool:
    return isinstance(q, list) and isinstance(q[0], list)


def corners(load: Keys, whole: float) -> list[list[float]]:
    """The [distance, q] of a distributed load, on a member of this length."""
    q = load["q"]
    if is_table(q):
        return list(q)
    ends = q if isinstance(q, list) else [q, q]
    return [list(it) for it in zip(load.get("span", (0, whole)), ends, strict=True)]


def short(number: float) -> float:
    """Without what round-off adds to a round number. A whole one is written without a point."""
    rounded = float(f"{number:.14g}") + 0.0
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e6 else rounded


def tidied(keys: Keys) -> Keys:
    """Without what no member uses, and without empty tables."""
    members = keys["members"].values()
    used = {node for it in members for node in it["nodes"]}
    keys["nodes"] = {name: it for name, it in keys["nodes"].items() if name in used}
    for kind in ("section", "material"):
        names = {it[kind] for it in members}
        keys[f"{kind}s"] = {name: it for name, it in keys[f"{kind}s"].items() if name in names}
    ends = [it[key] for it in members for key in ("releases", "springs") if key in it]
    for table in (*ends, *members, *keys["supports"].values()):
        for key in [key for key, value in table.items() if value in ([], {})]:
            del table[key]
    keys["supports"] = {
        name: it for name, it in keys["supports"].items() if name in used and it.keys() - {"angle"}
    }
    keys["loads"] = [
        it
        for it in keys["loads"]
        if (it.get("node") in used or it.get("member") in keys["members"] or "gravity" in it)
        and it.keys() & {*SIZES}
    ]
    for load, key in (("temperature", "expansion"), ("gravity", "weight")):
        if not any(load in it for it in keys["loads"]):
            for material in keys["materials"].values():
                material.pop(key, None)
    return keys


def has_sound_loads(keys: Keys) -> bool:
    """Whether each lies on its member; and a distributed one has a length, and is not zero."""
    for load in (it for it in keys["loads"] if it.keys() & {"at", "q"}):
        whole = length(keys, load["member"])
        if "at" in load:
            if load["at"] > whole * (1 + 1e-12):
                return False
            continue
        places, sizes = zip(*corners(load, whole), strict=True)
        steps = [b - a for a, b in pairwise(places)]
        if not (steps and steps[0] and steps[-1] and min(steps) >= 0 and any(sizes)):
            return False
        if places[-1] > whole * (1 + 1e-12) or (0, 0) in pairwise(steps):
            return False
    return True


def is_clear(keys: Keys) -> bool:
    """Whether no node lies on another, or on a member that does not end at it; and whether
    each orientation and each arc's point says something."""
    pairs = [frozenset(it["nodes"]) for it in keys["members"].values()]
    apart = all(math.dist(*it) > _CLEARANCE for it in combinations(keys["nodes"].values(), 2))
    oriented = (
        (name, it["orientation"]) for name, it in keys["members"].items() if "orientation" in it
    )
    apart = apart and all(lies_across(keys, *it) for it in oriented)
    arcs = (name for name, it in keys["members"].items() if "through" in it)
    apart = apart and all(_FLATTEST < half_angle(keys, it) < _FULLEST for it in arcs)
    return apart and len(set(pairs)) == len(pairs) and all(it > _CLEARANCE for it in _gaps(keys))


def lies_across(keys: Keys, member: str, vector: list[float]) -> bool:
    along = sum(a * b for a, b in zip(chord(keys, member), vector, strict=True))
    return abs(along) < 0.95 * math.hypot(*chord(keys, member)) * math.hypot(*vector)


def _gaps(keys: Keys) -> Iterator[float]:
    for name, member in keys["members"].items():
        start, along = keys["nodes"][member["nodes"][0]], chord(keys, name)
        for node, point in keys["nodes"].items():
            if node not in member["nodes"]:
                reach = sum((p - s) * a for p, s, a in zip(point, start, along, strict=True))
                share = min(max(reach / sum(it * it for it in along), 0), 1)
                yield math.dist(point, [s + share * a for s, a in zip(start, along, strict=True)])
