"""Paths and buckling in space have no reference. Linear statics sizes their loads and results."""

import math
from dataclasses import replace

import numpy as np

from corobench.hunt import claims
from corobench.hunt.claims import MESHED, Claim, Unfit
from corobench.hunt.frames import changes
from corobench.hunt.frames.frame import (
    MOVES,
    Keys,
    analysis_of,
    has_a_collapse_element,
    is_beam,
    is_linear_statics_on_a_path,
)
from corobench.hunt.measures import claims_of
from corobench.hunt.reference import linear
from corobench.hunt.reference.linear_equations import Equations
from corobench.hunt.reference.linear_stability import compliance
from corobench.hunt.reference.model import read
from corobench.hunt.soundness import one_way

# The share of the largest force that a beam's compression must have, to give a clear factor.
_CLEAR = 0.05


def check_fit(keys: Keys, statics: linear.Statics) -> None:
    """No bar may go slack, no beam's node spin, and no buckling factor be complex."""
    ends = {node for it in filter(is_beam, keys["members"].values()) for node in it["nodes"]}
    spins = any(statics.value(it, node) is None for node in ends for it in MOVES[3:])
    unsymmetric = any(it.keys() & {"mx", "my", "mz", "follower"} for it in keys["loads"])
    if spins or is_for_a_plane(keys) or (unsymmetric and analysis_of(keys) == "buckling"):
        raise Unfit


def is_for_a_plane(keys: Keys) -> bool:
    return has_a_collapse_element(keys) or bool(one_way(keys))


def peak(statics: linear.Statics, member: str, *fields: str) -> float:
    return math.hypot(*(statics.value(it, member=member, at="peak") or 0 for it in fields))


def safe_factor(keys: Keys) -> float:
    """A low estimate of the critical factor of all its loads, in either sense.

    A member's second-order work is at most ∫ |F| θ² + 2 |M| θ θ'. Each member is taken to have
    the greatest force and moment throughout, and the greatest θ that a unit of energy can give it.
    That overrates the moments' part more than threefold in lateral buckling, so a third is taken.
    """
    frame, statics = read(keys), linear.solve(keys)
    equations = Equations(frame)
    C, work = compliance(equations), 0.0
    for name in keys["members"]:
        F, M = peak(statics, name, "N", "Vy", "Vz"), peak(statics, name, "T", "My", "Mz")
        for member in (frame.members[it] for it in frame.parts(name)):
            L, chord, ends = float(member.length), np.zeros((3, len(C))), [0.0]
            for sign, node in zip((-1, 1), member.nodes, strict=True):
                row, axes = equations.first[node], np.array(frame.nodes[node].axes, float)
                chord[:, row : row + 3] = sign * axes.T / L
                ends.append(float(np.linalg.norm(C[row + 3 : row + 6, row + 3 : row + 6], 2)))
            turn, own = float(np.linalg.norm(chord @ C @ chord.T, 2)), 0.0
            if not member.truss:
                springs = ((n, float(k)) for it in member.joints for n, k in it.items() if k)
                own = L * float(max(member.flexibility[3:]))
                own += sum(1 / (k * L**2 if n < 3 else k) for n, k in springs)
                turn = max(turn, *ends) + own / 3
            work += F * L * turn + 2 / 3 * M * math.sqrt(turn * own)
    return 1 / work if work else math.inf


def sizes(keys: Keys) -> list[Claim]:
    """Claims that hold in no theory: they only name and size the results, for the relations."""
    if analysis_of(keys) == "buckling":
        return [_of_buckling(keys)]
    found = claims_of(keys, at_the_end(keys), MESHED)
    if is_linear_statics_on_a_path(keys):
        return found
    return [replace(it, theories=()) for it in found if it.group in claims.OF_NODES]


def at_the_end(keys: Keys) -> linear.Statics:
    return linear.solve(changes.at_factor(keys, keys["analysis"]["until"][-1]["load_factor"]))


def _of_buckling(keys: Keys) -> Claim:
    """A beam must be compressed, since a program need not know of lateral buckling."""
    scaling = changes.without_constant_loads(keys)
    found = claims_of(scaling | {"analysis": {"type": "linear"}}, linear.solve(scaling), MESHED)
    beams = (f"{name}.N@" for name, it in keys["members"].items() if is_beam(it))
    along = ([it for it in found if it.quantity.startswith(name)] for name in beams)
    if not any(all(it.value < -_CLEAR * it.scale for it in each) for each in along):
        raise Unfit
    least = safe_factor(scaling)
    return Claim("buckling1.load_factor", claims.FACTORS, least, least, MESHED, theories=())
