"""Whether keys that have been added or edited still agree with the others."""

from corobench.hunt.frames.frame import (
    Keys,
    analysis_of,
    has_bows,
    has_sound_loads,
    is_beam,
    is_clear,
    joint,
)


def is_valid(keys: Keys) -> bool:
    members, loads = keys["members"].values(), keys["loads"]
    return (
        is_clear(keys)
        and has_sound_loads(keys)
        and all(_has_sound_ends(it) for it in members)
        and (analysis_of(keys) == "path" or not has_bows(keys))
        and all(_has_what_it_needs(keys, it) for it in loads)
    )


def _has_sound_ends(member: Keys) -> bool:
    """Whether it cannot move between its nodes, and no freedom is given twice."""
    if not is_beam(member):
        return True
    first, last = (
        {key for key, it in joint(member, end).items() if not it} for end in member["nodes"]
    )
    swings = (
        turn in first & last and across in first | last
        for across, turn in (("uy", "rz"), ("uz", "ry"))
    )
    unsprung = {key: it for key, it in member.items() if key != "springs"}
    twice = (
        joint(unsprung, end).keys() & it.keys() for end, it in member.get("springs", {}).items()
    )
    return not (first & last - {"ry", "rz"} or any(swings) or any(twice) or "acts" in member)


def _has_what_it_needs(keys: Keys, load: Keys) -> bool:
    if "gravity" in load:
        return any("weight" in it for it in keys["materials"].values()) and any(load["gravity"])
    if "node" in load:
        return "follower" not in load or _turns_with_a_beam(keys, load["node"])
    member = keys["members"][load["member"]]
    if isinstance(load.get("temperature"), list):
        return is_beam(member) and bool(
            keys["sections"][member["section"]].keys() & {"depth", "diameter"}
        )
    return "follower" not in load or load.get("direction", "").startswith("transverse")


def _turns_with_a_beam(keys: Keys, node: str) -> bool:
    beams = (it for it in keys["members"].values() if is_beam(it) and node in it["nodes"])
    return any(joint(it, node).get("rz") != 0 for it in beams)
