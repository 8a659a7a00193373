"""Plainer places for the nodes, and plainer names."""

import math
from collections.abc import Iterator

import numpy as np

from corobench.hunt.frames import changes
from corobench.hunt.frames.edits.details import STEEL
from corobench.hunt.frames.edits.editing import Change, put, without
from corobench.hunt.frames.frame import (
    Keys,
    chord,
    copied,
    has_inclined_supports,
    short,
)

_OF_NODES = {"nodes", "hinges"}


def of_places(keys: Keys) -> Iterator[Change]:
    for origin in keys["nodes"].values():
        shifted = {name: np.subtract(it, origin) for name, it in keys["nodes"].items()}
        new = put(keys, "nodes", {name: [short(x) for x in it] for name, it in shifted.items()})
        for member in (it for it in new["members"].values() if "through" in it):
            member["through"] = [short(it) for it in np.subtract(member["through"], origin)]
        yield "", new
    yield "the nodes are listed in order", keys | {"nodes": dict(sorted(keys["nodes"].items()))}
    if not has_inclined_supports(keys):
        quarter = changes.QUARTER_TURN
        yield from (
            ("the frame is turned by 90°", changes.moved(keys, it)) for it in (quarter, quarter.T)
        )
    yield "the frame is mirrored", changes.moved(keys, np.diag([-1.0, 1, 1]))
    steps = {"level": (4, 0, 0), "vertical": (0, 4, 0), "at a slope of 3 in 4": (4, 3, 0)}
    for name, member in keys["members"].items():
        sense = math.copysign(1, next(filter(None, chord(keys, name))))
        for words, step in steps.items():
            for (stays, goes), sign in ((member["nodes"], sense), (member["nodes"][::-1], -sense)):
                point = [
                    short(a + sign * b) for a, b in zip(keys["nodes"][stays], step, strict=False)
                ]
                size = f"{math.hypot(*step):g} m long and {words}"
                yield f"member {name} is {size}", _with_node(keys, goes, point)
    for node, point in keys["nodes"].items():
        yield "", _with_node(keys, node, [round(it) for it in point])
    tidy = renamed(keys, along_members=True)
    for name in (name for name, it in keys["members"].items() if "through" in it):
        rounder, straight = (
            put(keys, "members", name, "through", _crown(keys, name)),
            put(keys, "members", name, without(keys["members"][name], "through", "elements")),
        )
        for words, new in ((f"member {name} is straight", straight), ("", rounder)):
            changes.keep_places(keys, new, name)
            yield words, new
    yield "", tidy | {"nodes": dict(sorted(tidy["nodes"].items()))}
    yield "", renamed(keys, along_members=False)


def renamed(keys: Keys, *, along_members: bool) -> Keys:
    """With the first names of each kind. Nodes go along the members, or keep their order."""
    met = dict.fromkeys(node for it in keys["members"].values() for node in it["nodes"])
    new: Keys = copied(keys)
    nodes = dict(zip(met if along_members else sorted(met), "abcdefghij", strict=False))
    members = {}
    for name, member in new["members"].items():
        member |= {key: [nodes[it] for it in member[key]] for key in member.keys() & _OF_NODES}
        for key in member.keys() & {"releases", "springs"}:
            member[key] = {nodes[end]: it for end, it in member[key].items()}
        members[name] = "".join(member["nodes"])
    for load in new["loads"]:
        load |= {
            key: names[load[key]]
            for key, names in (("node", nodes), ("member", members))
            if key in load
        }
    for table, names in (("nodes", nodes), ("supports", nodes), ("members", members)):
        new[table] = {names[name]: it for name, it in new[table].items()}
    for kind, name in (("material", "steel"), ("section", "s1")):
        [only, *others] = new[f"{kind}s"].values()
        if not others and only.get("E", STEEL) == STEEL:
            new[f"{kind}s"] = {name: only}
            for member in new["members"].values():
                member[kind] = name
    return new


def _crown(keys: Keys, name: str) -> list[float]:
    """Of a plain arc between the member's nodes."""
    x, y, z = [*chord(keys, name), 0][:3]
    steps = x / 2 - 0.3 * (y or z), y / 2 + 0.3 * x, z / 2
    start = keys["nodes"][keys["members"][name]["nodes"][0]]
    return [short(round(a + b, 1)) for a, b in zip(start, steps, strict=False)]


def _with_node(keys: Keys, node: str, point: list[float]) -> Keys:
    """Loads keep their places along the members, as shares."""
    new = put(keys, "nodes", node, point)
    if list(new["nodes"].values()).count(point) > 1:
        return keys
    for name in (name for name, it in keys["members"].items() if node in it["nodes"]):
        if "through" in new["members"][name]:
            new["members"][name]["through"] = _crown(new, name)
        changes.keep_places(keys, new, name)
    return new
