"""A frame put askew in space, and a plane frame put into space."""

import numpy as np

from corobench.hunt.frames import changes
from corobench.hunt.frames.frame import (
    FORCES,
    MOVES,
    OF_YIELDING,
    Keys,
    axes,
    copied,
    is_beam,
    length,
    short,
    tidied,
)
from corobench.hunt.reference.model import read

#: A rotation about no axis of note, in numbers that are exact.
ASKEW = np.array([[0.36, 0.48, -0.8], [-0.8, 0.6, 0], [0.48, 0.64, 0.6]])
# Out of its plane a raised member is so much stiffer, and so does not buckle that way.
_STIFFER = 1e4


def askew(keys: Keys) -> Keys | None:
    """Turned by `ASKEW`; or None, if a support or a load is tied to the global axes."""
    supports = keys["supports"].values()
    held = (sum(it[0] == kind for it in s.get("fixed", ())) for s in supports for kind in "ur")
    tied = any(it.keys() & {"springs", "angle", "per"} for it in (*supports, *keys["loads"]))
    if tied or any(it % 3 for it in held):
        return None
    new: Keys = copied(keys)
    new["nodes"] = {name: _turned(it) for name, it in keys["nodes"].items()}
    for name, own in axes(keys).items():
        member = new["members"][name]
        member |= {"through": _turned(member["through"])} if "through" in member else {}
        member |= {"orientation": _turned(list(own[1]))} if is_beam(member) else {}
    for support in new["supports"].values():
        _turn_components(support.get("settlement", {}), MOVES)
    new["loads"] = [part for it in new["loads"] for part in _turned_load(new, it)]
    return new


def _turned(vector: list[float]) -> list[float]:
    return [short(round(it, 12)) for it in (ASKEW @ vector).tolist()]


def _turn_components(table: Keys, names: tuple[str, ...]) -> None:
    for three in (it for it in (names[:3], names[3:]) if table.keys() & {*it}):
        turned = ASKEW @ [table.pop(it, 0) for it in three]
        table |= {name: short(it) for name, it in zip(three, turned, strict=True) if it}


def _turned_load(keys: Keys, load: Keys) -> list[Keys]:
    if "gravity" in load:
        return [load | {"gravity": [short(it) for it in ASKEW @ load["gravity"]]}]
    if "q" in load and (direction := load.get("direction", "y")) in ("x", "y", "z"):
        shares = zip("xyz", ASKEW[:, "xyz".index(direction)], strict=True)
        return [
            load | {"direction": to, "q": changes.scaled_q(load["q"], it)}
            for to, it in shares
            if it
        ]
    if "at" in load:
        load["at"] = min(load["at"], length(keys, load["member"]))
    if "axes" not in load:
        _turn_components(load, FORCES)
    return [load]


def raised(keys: Keys) -> Keys:
    """In z = 0, and held there. A rigid frame with a clamp needs no restraints but that clamp's."""
    new: Keys = copied(keys)
    frame, members, supports = read(keys), keys["members"].values(), new["supports"]
    clamps = [node for node, it in supports.items() if len(it.get("fixed", ())) == 3]
    rigid = clamps and not any(
        it.keys() & {"type", "hinges", "releases", "springs"} for it in members
    )
    for node, point in new["nodes"].items():
        point.append(0)
        support = supports.setdefault(node, {})
        turns = "rz" in (*support.get("fixed", ()), *support.get("springs", ()))
        fixed = {*support.get("fixed", ()), *MOVES[2:5] * (turns or not rigid)}
        support["fixed"] = [it for it in MOVES if it in fixed]
    for name, own in axes(keys).items():
        member, section = new["members"][name], frame.members[frame.parts(name)[0]].section
        if "through" in member:
            member["through"].append(0)
        elif is_beam(member):
            member["orientation"] = [short(it) for it in own[1]]
        member |= {"bow": [member["bow"], 0]} if "bow" in member else {}
        given = {key: getattr(section, key) for key in ("area", "inertia", "depth")}
        given["shear_factor"] = section.shear_factors[0]
        plain = {key: short(float(it)) for key, it in given.items() if it}
        stiff = dict.fromkeys(("inertia_y", "torsion_constant"), short(_STIFFER * plain["inertia"]))
        wide = {"width": plain["depth"]} if "depth" in plain else {}
        new["sections"][member["section"]] = plain | stiff | wide
    for material in new["materials"].values():
        for key in OF_YIELDING:
            material.pop(key, None)
    for load in (it for it in new["loads"] if "gravity" in it):
        load["gravity"].append(0)
    return tidied(new)
