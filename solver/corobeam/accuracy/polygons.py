"""The answers of a linear analysis with arcs, beside those with twice the chords."""

from typing import NamedTuple

import numpy as np

from corobeam.accuracy.meshes import Run
from corobeam.accuracy.scales import KINDS, Answer, Gap, floored
from corobeam.arrays import Floats

# Loads that go straight to the supports, and a gradient that they hold, leave only round-off for
# displacements. These count as at least this share of what the largest force or moment would bend.
_UNMOVED = 1e-11
# Diagrams cost more than solutions do, so only those of the most loaded arcs are compared.
_WATCHED = 4


class _Key(NamedTuple):
    name: str
    kind: int


def worst(coarse: Run, fine: Run) -> Gap:
    """A polygon's error falls with order 2, so it is 4/3 of what doubling changes."""
    own, finer, model = _at_ends(coarse), _at_ends(fine), fine.model
    largest = _largest(finer)
    for member in _watched(coarse, fine):
        ours, theirs = (it.result.diagrams[member] for it in (coarse, fine))
        part = coarse.model.members[member]
        # The corners, and the middles of the chords, which are furthest from the arc.
        x = np.linspace(0, ours.length, 2 * part.elements + 1)
        for field in (it for it in ours.fields if it in KINDS):
            values, better = ours.at(field, x), theirs.at(field, x)
            worst = np.abs(values - better).argmax()
            key = _key(member, field, f"@{x[worst]:.4g}")
            own[key], finer[key] = float(values[worst]), float(better[worst])
            largest[key.kind] = max(largest[key.kind, 0], np.abs(better).max())
        EI = model.materials[part.material].E * model.sections[part.section].properties.inertia
        moment = max(largest[2, 0] * ours.length, largest[3, 0])
        largest[0] = max(largest[0, 0], _UNMOVED * moment * ours.length**2 / EI)
    scales = floored(largest, model)[:, 0].tolist()
    limits = {it: Answer(finer[it] + (finer[it] - own[it]) / 3, scales[it.kind]) for it in own}
    return max((Gap(it.name, own[it], limits[it]) for it in own), key=lambda it: it.error)


def headlines(first: Run, mesh: Run) -> dict[str, float]:
    """Of each kind of result at the nodes and the members' ends, the first mesh's largest."""
    own, found = _at_ends(first), _at_ends(mesh)
    scales = floored(_largest(own), mesh.model)[:, 0]
    shown = (it for it in own if abs(own[it]) >= scales[it.kind] > 0)
    return {it.name: found[it] for it in {it.kind: it for it in shown}.values()}


def _largest(table: dict[_Key, float]) -> Floats:
    largest = np.zeros((4, 1))
    np.maximum.at(largest[:, 0], [it.kind for it in table], np.abs(list(table.values())))
    return largest


def _watched(coarse: Run, fine: Run) -> list[str]:
    """The arcs whose forces have the greatest moment about the middle of a chord."""
    moments = {}
    for name, member in coarse.model.members.items():
        if member.elements < fine.model.members[name].elements:
            line, ends = coarse.model.centre_line(name), coarse.result.end_forces[name].values()
            force = max(abs(it) for end in ends for key, it in end.items() if key[0] in "NV")
            moments[name] = force * line.length * line.angle / member.elements**2
    return sorted(moments, key=lambda it: -moments[it])[:_WATCHED]


def _at_ends(mesh: Run) -> dict[_Key, float]:
    result = mesh.result
    tables = [(*it, "") for it in (*result.displacements.items(), *result.reactions.items())]
    tables += [(name, it[end], f"@{end}") for name, it in result.end_forces.items() for end in it]
    return {_key(name, field, at): it[field] for name, it, at in tables for field in it}


def _key(owner: str, field: str, place: str) -> _Key:
    return _Key(f"{owner}.{field}{place}", KINDS[field])
