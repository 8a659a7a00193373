"""What must hold between a subject's own results, in any theory and with no reference.

Each relation takes the model, and the reference's claims for their names and sizes alone. It
returns further models and claims, or nothing if it does not apply.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from corobench.case.records import LARGE_DISPLACEMENT, MAIN
from corobench.hunt import claims, relations_in_space
from corobench.hunt.claims import Claim, Term, Trial, between
from corobench.hunt.expectations import trial_of
from corobench.hunt.frames import changes
from corobench.hunt.frames.frame import (
    FORCES,
    MOVES,
    Frame,
    Keys,
    analysis_of,
    copied,
    has_inclined_supports,
    in_space,
    is_clear,
    is_straight_beam,
    tidied,
)
from corobench.hunt.reference.model import read
from corobench.hunt.soundness import one_way
from corobench.series import Floats

Relation = Callable[[Keys, Sequence[Claim]], Trial | None]


def _same(name: str, other: Keys, sizes: Sequence[Claim]) -> Trial:
    return Trial({name: other}, tuple(between(it, name, Term(1, it.quantity)) for it in sizes))


def _permuted(name: str, keys: Keys, sizes: Sequence[Claim], Q: Floats) -> Trial:
    made = []
    for it in sizes:
        owner, _, field = it.quantity.partition(".")
        new, sign = (field, 1.0) if it.group == claims.FACTORS else changes.image(field, Q)
        made.append(between(it, name, Term(sign, it.quantity), quantity=f"{owner}.{new}"))
    return Trial({name: changes.moved(keys, Q)}, tuple(made))


def _turning(keys: Keys, sizes: Sequence[Claim]) -> Trial:
    about_z = not in_space(keys) or has_inclined_supports(keys)
    Q = changes.QUARTER_TURN if about_z else np.roll(np.eye(3), 1, 0)
    return _permuted("turned", keys, sizes, Q)


def _mirroring(keys: Keys, sizes: Sequence[Claim]) -> Trial:
    return _permuted("mirrored", keys, sizes, np.diag([-1.0, 1, 1]))


def _reversing(keys: Keys, sizes: Sequence[Claim]) -> Trial:
    return _same("reversed", changes.moved(keys, np.eye(3), tuple(keys["members"])), sizes)


def _renumbering(keys: Keys, sizes: Sequence[Claim]) -> Trial:
    tables = ("nodes", "members", "supports", "materials", "sections")
    backwards = {name: dict(reversed(keys[name].items())) for name in tables}
    return _same("renumbered", keys | backwards | {"loads": keys["loads"][::-1]}, sizes)


def _splitting(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    beams = (
        name for name, it in keys["members"].items() if is_straight_beam(it) and "bow" not in it
    )
    other = next(filter(is_clear, (changes.split(keys, name, 0.55) for name in beams)), None)
    return _same("split", other, sizes) if other else None


def _changing_units(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    if max(it["E"] for it in keys["materials"].values()) < 1e6:  # It is in N and mm already.
        return None
    made = []
    for it in sizes:
        unit = 1 if it.group == claims.FACTORS else changes.unit_of(it.quantity[-2:])
        made.append(between(it, "in-mm", Term(unit, it.quantity), scale=unit * it.scale))
    return Trial({"in-mm": changes.in_millimetres(keys)}, tuple(made))


def _remeshing(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    members = {
        name: it if "through" in it else it | {"elements": 4}
        for name, it in keys["members"].items()
    }
    linear = analysis_of(keys) == "linear"
    return _same("remeshed", keys | {"members": members}, sizes) if linear else None


def _is_linear(keys: Keys) -> bool:
    return analysis_of(keys) == "linear" and not one_way(keys)


def _without_settlement(keys: Keys, loads: list[Keys]) -> Keys:
    return tidied(copied(changes.under_only(keys, loads)))


def _superposition(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    *others, last = keys["loads"] or [{}]
    if not _is_linear(keys) or not others:
        return None
    parts = {"one-load": _without_settlement(keys, [last]), "the-rest": keys | {"loads": others}}
    made = (between(it, MAIN, *(Term(1, it.quantity, name) for name in parts)) for it in sizes)
    return Trial(parts, tuple(made))


def _reciprocity(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    """A load at one freedom moves another as far as the same load there moves the first."""
    free = [
        it for it in sizes if it.quantity[-2] == "u" and it.quantity[:-3] not in keys["supports"]
    ]
    if not _is_linear(keys) or len(free) < 2:
        return None
    pair = {"load-here": free[0], "load-there": free[-1]}
    loads = {
        name: [{"node": it.quantity[:-3], FORCES[MOVES.index(it.quantity[-2:])]: 1}]
        for name, it in pair.items()
    }
    models = {name: _without_settlement(keys, it) for name, it in loads.items()}
    # The reference gives only the size of the displacements, as for every relation.
    scale = max(trial_of(Frame(it)).claims[0].scale for it in models.values())
    there = Term(1, free[0].quantity, "load-there")
    return Trial(models, (between(free[-1], "load-here", there, scale=scale),))


def _equilibrium(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    """The reactions balance the loads, along each axis; but those that turn have no known sum."""
    turns = analysis_of(keys) == "path" and "geometry" not in keys["analysis"]
    if analysis_of(keys) == "buckling" or (turns and any("follower" in it for it in keys["loads"])):
        return None
    factor = keys["analysis"].get("until", [{"load_factor": 1}])[-1]["load_factor"]
    frame, total = read(keys), np.zeros(3)
    for node in frame.nodes.values():
        total += sum(np.array(it.forces[:3], float) * (it.constant or factor) for it in node.loads)
    for member in frame.members.values():
        own = [(np.array(it.forces[:3], float), it.constant) for it in member.point_loads]
        for it in member.line_loads:
            mean = np.mean(np.array([it.first, it.last], float), axis=0)
            own.append((mean * float(it.end - it.start), it.constant))
        total += sum(it * (held or factor) @ np.array(member.axes, float) for it, held in own)
    made = []
    for axis, name in enumerate(FORCES[: 2 + in_space(keys)]):
        first, *others = (it for it in sizes if it.quantity.endswith(f".{name}"))
        terms = (Term(-1, it.quantity) for it in others)
        balance = between(first, MAIN, *terms, value=-total[axis] + 0.0)
        # A second-order program may leave a gap of the third, which large rotations bring out.
        made.append(replace(balance, theories=first.theories or (LARGE_DISPLACEMENT,)))
    return Trial({}, tuple(made))


#: By name: what must hold, and the function that says so of a frame.
GENERAL: dict[str, tuple[str, Relation]] = {
    "equilibrium": ("The reactions balance the loads", _equilibrium),
    "splitting": ("A node put into a member changes nothing", _splitting),
    "turning": ("Turning the frame turns its results", _turning),
    "mirroring": ("Mirroring the frame mirrors its results", _mirroring),
    "renumbering": ("The order of nodes, members and loads changes nothing", _renumbering),
    "reversing": ("Reversing the members changes nothing at the nodes", _reversing),
    "units": ("Other units give the same results", _changing_units),
    "remeshing": ("More elements change nothing in linear statics", _remeshing),
    "superposition": ("The results of loads add up", _superposition),
    "reciprocity": ("A load at A moves B as far as that load at B moves A", _reciprocity),
}
RELATIONS = GENERAL | {
    "moments": ("The moments balance on the deformed frame", relations_in_space.moments),
    "skewing": ("Turning the frame about any axis turns its results", relations_in_space.skewing),
    "lightening": (
        "A light load gives the results of linear statics",
        relations_in_space.lightening,
    ),
    "raising": ("A plane frame gives the same results in space", relations_in_space.raising),
}


def related(trial: Trial, name: str) -> Trial | None:
    """The trial with this relation's models and claims too."""
    sizes = [it for it in trial.claims if it.group in claims.OF_NODES]
    if not sizes or not (more := RELATIONS[name][1](trial.models[MAIN], sizes)):
        return None
    named = (replace(it, relation=name) for it in more.claims)
    return Trial({**trial.models, **more.models}, (*trial.claims, *named))
