"""The further relations by which paths and buckling in space are judged."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from corobench.case.records import LARGE_DISPLACEMENT, MAIN
from corobench.hunt import claims
from corobench.hunt.claims import MESHED, Claim, Term, Trial, between
from corobench.hunt.frames import changes
from corobench.hunt.frames.frame import (
    FORCES,
    MOVES,
    Keys,
    has_bows,
    has_inclined_supports,
    in_space,
    turns_in_space,
)
from corobench.hunt.frames.raising import ASKEW, askew, raised
from corobench.hunt.in_space import at_the_end, is_for_a_plane
from corobench.hunt.measures import claims_of
from corobench.hunt.reference.model import read
from corobench.series import Floats

_LIGHT = 1e-3


def skewing(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    if not in_space(keys) or not (other := askew(keys)):
        return None
    made = []
    for it in sizes:
        terms = [Term(1, it.quantity)]
        if it.group != claims.FACTORS:
            row = zip(ASKEW["xyz".index(it.quantity[-1])].tolist(), "xyz", strict=True)
            terms = [Term(share, it.quantity[:-1] + axis) for share, axis in row if share]
        made.append(between(it, "askew", *terms))
    return Trial({"askew": other}, tuple(made))


def raising(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    """The plane's reference holds for it, in the y-z plane unless a support is inclined."""
    if in_space(keys) or is_for_a_plane(keys):
        return None
    Q = np.roll(np.eye(3), not has_inclined_supports(keys), 0)
    made = []
    for it in sizes:
        owner, _, field = it.quantity.partition(".")
        new = field if it.group == claims.FACTORS else changes.image(field, Q)[0]
        made.append(replace(it, quantity=f"{owner}.{new}", variant="raised"))
    return Trial({"raised": changes.moved(raised(keys), Q)}, tuple(made))


def lightening(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    """No force is read: a beam that is held at both ends pulls on them under the least load."""
    if not turns_in_space(keys) or has_bows(keys):
        return None
    light = changes.loaded(keys, _LIGHT)
    found = claims_of(light | {"analysis": {"type": "linear"}}, at_the_end(light), MESHED)
    moments = tuple(f".{it}@{end}" for it in ("T", "My", "Mz") for end in ("start", "end"))
    kept = (it for it in found if it.group == claims.MOVES or it.quantity.endswith(moments))
    return Trial({"light": light}, tuple(replace(it, variant="light") for it in kept))


def moments(keys: Keys, sizes: Sequence[Claim]) -> Trial | None:
    """Σ (x + u) ∧ F + M = 0. It is a sum of results if F is known at each node, or else u."""
    lumped = all(it.keys().isdisjoint({"at", "q", "gravity", "follower"}) for it in keys["loads"])
    nodes = read(keys).nodes
    pinned = all(all(nodes[it].fixed[:3]) for it in keys["supports"])
    if not (turns_in_space(keys) and lumped and pinned):
        return None
    factor = keys["analysis"]["until"][-1]["load_factor"]
    arms: dict[str, Floats] = {}
    known, named = np.zeros(3), {it.quantity: it for it in sizes}
    for name in keys["nodes"]:
        node, x = nodes[name], np.array(nodes[name].position, float)
        loads = (np.array(it.forces, float) * (it.constant or factor) for it in node.loads)
        load = sum(loads, np.zeros(6))
        if name in keys["supports"]:
            x += factor * np.array(node.settlement[:3], float) @ np.array(node.axes, float)
            shares = np.vstack([np.cross(x, np.eye(3)), np.eye(3)])
            arms |= {f"{name}.{it}": row for it, row in zip(FORCES, shares, strict=True)}
        else:
            shares = np.cross(np.eye(3), load[:3])
            arms |= {f"{name}.{it}": row for it, row in zip(MOVES, shares, strict=False)}
        known += np.cross(x, load[:3]) + load[3:]
    made = []
    for axis, field in enumerate(FORCES[3:]):
        own = f"{next(iter(keys['supports']))}.{field}"
        terms = (
            Term(-float(it[axis]), name) for name, it in arms.items() if it[axis] and name != own
        )
        balance = between(named[own], MAIN, *terms, value=-float(known[axis]) + 0.0)
        made.append(replace(balance, theories=(LARGE_DISPLACEMENT,)))
    return Trial({}, tuple(made))
