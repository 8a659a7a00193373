"""A frame's parts in textbook problems, at which unlike frames with one fault can meet."""

import math
from collections.abc import Iterator
from itertools import combinations, product

from corobench.hunt.frames.changes import flattened, under_only
from corobench.hunt.frames.edits.analysis import in_linear_statics
from corobench.hunt.frames.edits.editing import Change, without
from corobench.hunt.frames.frame import Keys, chord, copied, is_beam, moves, short, tidied


def of_beams(keys: Keys) -> Iterator[Change]:
    """Under a uniform load alone: level and clamped, only clamped, and in its frame."""
    clamp = {"fixed": list(moves(keys))}
    for name, member in ((name, it) for name, it in keys["members"].items() if is_beam(it)):
        loaded = in_linear_statics(keys) | {"loads": [{"member": name, "q": -1}]}
        alone = {"members": {name: member}, "supports": dict.fromkeys(member["nodes"], clamp)}
        lone = tidied(copied(loaded | alone))
        run = short(math.copysign(4, next(filter(None, chord(keys, name)))))
        ends: Keys = dict(zip(member["nodes"], ([0, 0, 0], [run, 0, 0]), strict=True))
        level = lone | {
            "members": {
                name: without(member, "through", "elements") if "through" in member else member
            }
        }
        level |= {"nodes": {key: ends[key][: len(it)] for key, it in lone["nodes"].items()}}
        yield from (("", it) for it in (flattened(level), level))
        yield "", lone
        yield "", under_only(loaded, loaded["loads"])


def of_supports(keys: Keys) -> Iterator[Change]:
    """Each inclined or sprung one as the prop of a level cantilever, under a uniform load."""
    plane = flattened(in_linear_statics(keys))
    first = next(iter(plane["members"].values()))
    beam = {"nodes": ["a", "b"], "section": first["section"], "material": first["material"]}
    cantilever = plane | {"nodes": {"a": [0, 0], "b": [4, 0]}, "members": {"ab": beam}}
    cantilever["loads"] = [{"member": "ab", "q": -1}]
    kinds = (("angle",), ("springs",), ("angle", "springs"))
    for support, kept in product(plane["supports"].values(), kinds):
        if all(map(support.get, kept)):
            prop = {key: support[key] for key in kept}
            prop |= {} if "springs" in prop else {"fixed": ["uy"]}
            yield "", cantilever | {"supports": {"a": {"fixed": list(moves(plane))}, "b": prop}}


def of_joints(keys: Keys) -> Iterator[Change]:
    """Each two members that meet, in line between two clamps, with a force on their joint."""
    plane = flattened(in_linear_statics(keys))
    clamp = {"fixed": list(moves(plane))}
    for pair in combinations(plane["members"].values(), 2):
        for joint in set(pair[0]["nodes"]) & set(pair[1]["nodes"]):
            members = {}
            for member, name, far in zip(pair, ("ab", "bc"), "ac", strict=True):
                hinges = ["b" if it == joint else far for it in member.get("hinges", ())]
                ends = {it: "b" if it == joint else far for it in member["nodes"]}
                members[name] = without(member, "through") | {"nodes": list(name), "hinges": hinges}
                for key in member.keys() & {"releases", "springs"}:
                    members[name][key] = {ends[end]: it for end, it in member[key].items()}
            line = {"nodes": {"a": [0, 0], "b": [4, 0], "c": [8, 0]}, "members": members}
            loads = [{"node": "b", "fx": 1, "fy": -1}]
            yield "", plane | line | {"supports": {"a": clamp, "c": clamp}, "loads": loads}
