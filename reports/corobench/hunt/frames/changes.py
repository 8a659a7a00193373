"""The same frame, said another way. Each function returns new keys."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from corobench.hunt.frames.frame import (
    FORCES,
    MOVES,
    SIZES,
    Keys,
    axes,
    constant_loads,
    copied,
    corners,
    in_space,
    is_beam,
    is_table,
    length,
    loads_on,
    short,
    tidied,
)
from corobench.series import Floats

_GLOBAL, _OWN = ("x", "y", "z"), ("axial", "transverse", "transverse-z")
#: From kN and m to N and mm: the factor of forces, and of lengths.
MILLI = 1000
#: About z.
QUARTER_TURN = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
# The power of length in each key of a section.
_POWERS = {"area": 2, "inertia": 4, "inertia_y": 4, "torsion_constant": 4}
_NO_UNIT = ("shape", "points", "shear_factor")


def image(name: str, Q: Floats) -> tuple[str, float]:
    """What a freedom or a force becomes when Q permutes the axes, and its sign."""
    names = MOVES if name in MOVES else FORCES
    turns, axis = divmod(names.index(name), 3)
    new = int(np.abs(Q[:, axis]).argmax())
    return names[3 * turns + new], float(Q[new, axis] * (round(np.linalg.det(Q)) if turns else 1))


def moved(keys: Keys, Q: Floats, reverse: tuple[str, ...] = ()) -> Keys:
    """Turned or mirrored by Q, which permutes the axes, and with these members reversed.

    With an inclined support, Q must keep z.
    """
    new: Keys = copied(keys)
    for name, point in keys["nodes"].items():
        new["nodes"][name] = _turned(point, Q)
    for support in new["supports"].values():
        _move_support(support, Q)
    for name, member in new["members"].items():
        member["nodes"] = member["nodes"][:: -1 if name in reverse else 1]
        member |= {
            key: _turned(member[key], Q) for key in member.keys() & {"orientation", "through"}
        }
    before, after = {name: it @ Q.T for name, it in axes(keys).items()}, axes(new)
    for name, member in new["members"].items():
        if is_beam(member) and abs(after[name][1] @ before[name][1]) < 1 - 1e-12:
            member["orientation"] = [short(it) for it in before[name][1]]
    own = {name: np.diag(np.sign(np.diag(it @ before[name].T))) for name, it in axes(new).items()}
    for name, member in new["members"].items():
        if "bow" in member:
            bows = [short(it) for it in np.diag(own[name])[1:] * member["bow"]]
            member["bow"] = bows if in_space(keys) else bows[0]
    for load in new["loads"]:
        _move_load(load, Q, own.get(load.get("member"), Q))
        if load.get("member") in reverse and load.keys() & {"at", "q"}:
            _reverse_load(load, length(keys, load["member"]))
    return new


def _turned(vector: list[float], Q: Floats) -> list[float]:
    return [short(it) for it in (Q @ [*vector, 0][:3])[: len(vector)]]


def _move_support(support: Keys, Q: Floats) -> None:
    if "fixed" in support:
        fixed = {image(it, Q)[0] for it in support["fixed"]}
        support["fixed"] = [it for it in MOVES if it in fixed]
    if "springs" in support:
        support["springs"] = {image(key, Q)[0]: it for key, it in support["springs"].items()}
    if "settlement" in support:
        support["settlement"] = _components(support["settlement"], Q)
    if "angle" in support:
        support["angle"] *= round(np.linalg.det(Q))


def _components(table: Keys, Q: Floats) -> Keys:
    return {image(key, Q)[0]: short(image(key, Q)[1] * it) for key, it in table.items()}


def _move_load(load: Keys, Q: Floats, own: Floats) -> None:
    """`own` has the signs that the member's axes change by."""
    if "gravity" in load:
        load["gravity"] = _turned(load["gravity"], Q)
    if isinstance(load.get("temperature"), list) and own[1, 1] < 0:
        load["temperature"].reverse()
    if "q" not in load:
        given = {key: load.pop(key) for key in FORCES if key in load}
        load |= _components(given, own if "axes" in load else Q)
        return
    names = _OWN if (direction := load.pop("direction", "y")) in _OWN else _GLOBAL
    key, sign = image(FORCES[names.index(direction)], own if names == _OWN else Q)
    load["q"] = scaled_q(load["q"], sign)
    if names[FORCES.index(key)] != "y":
        load["direction"] = names[FORCES.index(key)]


def _reverse_load(load: Keys, whole: float) -> None:
    def back(distance: float) -> float:
        return whole if distance == 0 else short(max(round(whole - distance, 12), 0))

    if "at" in load:
        load["at"] = back(load["at"])
    elif is_table(load["q"]):
        load["q"] = [[back(at), q] for at, q in reversed(load["q"])]
    elif isinstance(load["q"], list):
        load["q"].reverse()
    if "span" in load:
        load["span"] = [back(it) for it in reversed(load["span"])]


def scaled_q(q: float | list[float] | list[list[float]], factor: float) -> object:
    if not isinstance(q, list):
        return short(factor * q)
    return [
        [it[0], short(factor * it[1])] if isinstance(it, list) else short(factor * it) for it in q
    ]


def stretch_places(load: Keys, factor: float, digits: int = 14) -> None:
    """In place: the distances of a load on a member."""

    def far(distance: float) -> float:
        return short(round(distance * factor, digits))

    if "at" in load:
        load["at"] = far(load["at"])
    if "span" in load:
        load["span"] = [far(it) for it in load["span"]]
    if is_table(load.get("q")):
        load["q"] = [[far(at), q] for at, q in load["q"]]


def keep_places(old: Keys, new: Keys, name: str) -> None:
    """In place: on a member of another length, loads keep their places as shares."""
    before, whole = length(old, name), length(new, name)
    for load in loads_on(new, name):
        at_the_end = [holder[key] >= before * (1 - 1e-12) for holder, key in _distances(load)]
        stretch_places(load, whole / before, 1)
        for (holder, key), stays in zip(_distances(load), at_the_end, strict=True):
            if stays or holder[key] > whole:
                holder[key] = whole if key == "at" and short(whole) != whole else short(whole)


def _distances(load: Keys) -> Iterator[tuple[Any, Any]]:
    yield from [(load, "at")] * ("at" in load)
    yield from ((load["span"], end) for end in (0, 1) if "span" in load)
    yield from ((row, 0) for row in load["q"]) if is_table(load.get("q")) else ()


def give_depth(section: Keys) -> None:
    """In place, as a temperature gradient needs."""
    if "shape" not in section:
        section.setdefault("depth", float(f"{2 * section['area'] ** 0.5:.1g}"))


def with_chords(keys: Keys, count: int) -> Keys:
    members = {
        name: it | {"elements": count} if "through" in it else it
        for name, it in keys["members"].items()
    }
    return keys | {"members": members}


def at_factor(keys: Keys, factor: float) -> Keys:
    """With the loads that there are at this load factor."""
    new = loaded(without_constant_loads(keys), factor)
    return new | {"loads": constant_loads(keys) + new["loads"]}


def without_constant_loads(keys: Keys) -> Keys:
    return keys | {"loads": [it for it in keys["loads"] if "constant" not in it]}


def under_only(keys: Keys, loads: list[Keys]) -> Keys:
    """With these loads, and with no settlement."""
    still = {
        node: {key: it for key, it in support.items() if key != "settlement"}
        for node, support in keys["supports"].items()
    }
    return keys | {"supports": still, "loads": loads}


def loaded(keys: Keys, factor: float, *, only_constant: bool = False) -> Keys:
    """With its loads and settlement multiplied."""
    new: Keys = copied(keys)
    for load in new["loads"]:
        if "constant" in load or not only_constant:
            load |= {key: scaled_q(load[key], factor) for key in SIZES if key in load}
    for support in () if only_constant else new["supports"].values():
        for key, value in support.get("settlement", {}).items():
            support["settlement"][key] = short(factor * value)
    return new


def ending_at_two(keys: Keys) -> Keys:
    """The same path, ending at a load factor of 2. At 1, what fails to scale would be right."""
    stages = [it["load_factor"] for it in keys["analysis"]["until"]]
    factor = 2 / stages[-1]
    furthest = factor * stages[0]
    new = loaded(loaded(keys, 1 / furthest), furthest, only_constant=True)
    for stage in new["analysis"]["until"]:
        stage["load_factor"] = short(factor * stage["load_factor"])
    return new


def in_millimetres(keys: Keys) -> Keys:
    """From kN and m to N and mm. A load or a stiffness per length keeps its number."""
    new: Keys = copied(keys)
    new["nodes"] = {name: [short(MILLI * x) for x in it] for name, it in keys["nodes"].items()}
    for material in new["materials"].values():
        stresses = material.keys() & {"E", "G", "yield_stress", "tangent_modulus"}
        material |= {key: short(material[key] / MILLI) for key in stresses}
        material |= {"weight": short(material["weight"] / MILLI**2)} if "weight" in material else {}
    for member in new["members"].values():
        member |= {key: scaled_q(member[key], MILLI) for key in member.keys() & {"bow", "through"}}
    for section in new["sections"].values():
        for key in section.keys() - {*_NO_UNIT}:
            section[key] = short(section[key] * MILLI ** _POWERS.get(key, 1))
    for springs in _springs(new):
        springs |= {key: short(it * MILLI**2) for key, it in springs.items() if key[0] == "r"}
    for support in new["supports"].values():
        for key, value in support.get("settlement", {}).items():
            support["settlement"][key] = short(value * unit_of(key))
    for load in new["loads"]:
        at_the_end = "at" in load and load["at"] >= length(keys, load["member"])
        stretch_places(load, MILLI, 10)
        load |= {key: short(load[key] * unit_of(key)) for key in FORCES if key in load}
        load |= {"misfit": short(load["misfit"] * MILLI)} if "misfit" in load else {}
        load |= {"at": length(new, load["member"])} if at_the_end else {}
    return new


def _springs(keys: Keys) -> Iterator[Keys]:
    yield from (it.get("springs", {}) for it in keys["supports"].values())
    yield from (end for it in keys["members"].values() for end in it.get("springs", {}).values())


def unit_of(name: str) -> int:
    """The factor of a freedom or a force in N and mm."""
    return {"u": MILLI, "r": 1, "f": MILLI, "m": MILLI**2}[name[0]]


def split(keys: Keys, name: str, share: float) -> Keys:
    """With a node, m, in this straight member."""
    new: Keys = copied(keys)
    member, whole = new["members"].pop(name), length(keys, name)
    first, last = member["nodes"]
    ends = zip(keys["nodes"][first], keys["nodes"][last], strict=True)
    new["nodes"]["m"] = [short(a + share * (b - a)) for a, b in ends]
    new["loads"] = [it for it in new["loads"] if it.get("member") != name]
    for nodes, offset in (([first, "m"], 0.0), (["m", last], share * whole)):
        part = "".join(nodes)
        new["members"][part] = {key: it for key, it in member.items() if key != "hinges"}
        for key in member.keys() & {"releases", "springs"}:
            new["members"][part][key] = {end: it for end, it in member[key].items() if end in nodes}
        hinges = [it for it in member.get("hinges", ()) if it in nodes]
        new["members"][part] |= {"nodes": nodes} | ({"hinges": hinges} if hinges else {})
        size = length(new, part)
        for load in (it | {"member": part} for it in keys["loads"] if it.get("member") == name):
            if "q" in load:
                new["loads"] += _clipped(load, whole, offset, size)
            elif "at" not in load:
                own = {"misfit": short(load["misfit"] * size / whole)} if "misfit" in load else {}
                new["loads"].append(load | own)
            elif (load["at"] > share * whole) == (offset > 0):
                new["loads"].append(load | {"at": min(short(load["at"] - offset), size)})
    return tidied(new)


def _clipped(load: Keys, whole: float, offset: float, size: float) -> list[Keys]:
    pieces = []
    for (a, first), (b, last) in pairwise(corners(load, whole)):
        span = max(a - offset, 0), min(b - offset, size)
        if span[1] - span[0] > 1e-9:
            q = [short(first + (last - first) * (it + offset - a) / (b - a)) for it in span]
            pieces.append(load | {"q": q, "span": [short(it) for it in span]})
    return pieces


def flattened(keys: Keys) -> Keys:
    """The part of a space frame that lies in the x-y plane."""
    new: Keys = copied(keys)
    if in_space(keys):
        new["nodes"] = {name: it[:2] for name, it in keys["nodes"].items()}
    out_of_plane = {"uz", "rx", "ry", "fz", "mx", "my", "inertia_y", "torsion_constant"}
    supports = new["supports"].values()
    inner = *_springs(new), *(it.get("settlement", {}) for it in supports)
    for table in (*new["members"].values(), *new["sections"].values(), *new["loads"], *inner):
        for key in table.keys() & {"orientation", *out_of_plane}:
            del table[key]
        table |= {key: table[key][:2] for key in table.keys() & {"through", "gravity"}}
        table |= {"bow": table["bow"][0]} if isinstance(table.get("bow"), list) else {}
        for node, free in table.get("releases", {}).items():
            table["releases"][node] = [it for it in free if it not in out_of_plane]
    for section in new["sections"].values():
        if "shape" not in section:
            section.pop("width", None)
    for support in supports:
        support["fixed"] = [it for it in support.get("fixed", ()) if it not in out_of_plane]
    new["loads"] = [it for it in new["loads"] if not it.get("direction", "").endswith("z")]
    for name in (it for it in keys["members"] if length(new, it) < length(keys, it)):
        placed = [
            it for it in loads_on(new, name) if it.keys() & {"at", "span"} or is_table(it.get("q"))
        ]
        new["loads"] = [it for it in new["loads"] if it not in placed]  # They may now lie off it.
    return new
