"""An element must not depend on the others that were built before it, or beside it.

A cache whose key two sections or materials share gives both the response of whichever came first.
So pairs that differ in one thing are tried in both orders, the second time in a new import of the
plug-in. No two pairs share a property, or a third element could come first both times.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import (
    DEPTH,
    HARDENING,
    SLENDERNESS,
    WIDTH,
    E,
    Specimen,
    specimen,
)
from corobench.audit.records import Sample
from corobench.subjects.plug_ins import formulations
from corobench.subjects.plug_ins.guard import Breach, Floats

#: What the second of a pair changes in its section, its material or its block.
_ELASTIC: dict[str, dict[str, Any]] = {
    "width": {"shape": {"width": 2 * WIDTH}},
    "depth": {"shape": {"depth": 2 * DEPTH}},
    "inertia, but not their area,": {"shape": {"width": 2 * WIDTH, "depth": DEPTH / 2}},
    "area, but not their inertia,": {"shape": {"width": 8 * WIDTH, "depth": DEPTH / 2}},
    "shape, but not their outline,": {"shape": {"shape": "box", "thickness": 0.02}},
    "shape alone": {"section": "equivalent tube"},
    "shape, but not their area or depth,": {"section": "box of equal area"},
    "shear factor": {"shape": {"shear_factor": 0.5}},
    "points through the depth": {"shape": {"points": 3}},
    "E": {"material": {"E": 2 * E}},
    "Poisson's ratio": {"material": {"nu": 0.45}},
    "lengths": {"slenderness": (SLENDERNESS[0], *SLENDERNESS[2:0:-1], SLENDERNESS[3])},
    "number in a block": {"slenderness": SLENDERNESS[:2]},
}
_PLASTIC: dict[str, dict[str, Any]] = {
    "yield stress": {"material": {"yield_stress": E * 7e-4}},
    "tangent modulus": {"material": {"tangent_modulus": 2 * HARDENING * E}},
    "rule of hardening": {"material": {"hardening": "kinematic"}},
    "yielding": {"law": ""},
}
_IN_SPACE = {"Iy": "inertia_y", "J": "torsion_constant", "shear factor along z": "shear_factor_z"}
_ALONG = "points along"
# Enough for over 128 elements, which is more than a kernel is likely to take at a time.
_COPIES = 17
# An iteration that runs until a whole block has converged stops elsewhere in another block.
_ITERATING = 1e3


def independence(rig: Rig) -> Iterator[Sample]:
    changes = _ELASTIC | (_PLASTIC if rig.element.plastic else {})
    if rig.in_space:
        changes |= {name: {"edit": partial(_halved, key)} for name, key in _IN_SPACE.items()}
    if rig.element.points_along > 1:
        changes[_ALONG] = {}
    row = [
        (name, partial(_build, number=number, name=name * second, change=change if second else {}))
        for number, (name, change) in enumerate(changes.items(), 1)
        for second in (False, True)
    ]
    forwards = [_forces(_built(build, rig)) for _, build in row]
    # These are all built before any is used, as the blocks of one frame are.
    anew = replace(rig, element=formulations.load_anew(rig.name))
    built = [_built(build, anew) for _, build in reversed(row)]
    backwards = [(it, _forces(it)) for it in built][::-1]
    for (name, _), first, (it, second) in zip(row, forwards, backwards, strict=True):
        order = f"when two elements that differ in their {name} are built in the other order"
        if isinstance(it, Breach) or isinstance(first, Breach) or isinstance(second, Breach):
            # A fault in both orders is not of this kind, and is left to the other checks.
            if len(breaches := [it for it in (first, second) if isinstance(it, Breach)]) == 1:
                yield Sample.failure(f"{breaches[0]}, but not {order}")
        else:
            yield it.worst(
                lambda _, i, order=order: f"{rig.forces[i]}, {order},",
                second, first, it.exercise_scale, "as before",
            )  # fmt: skip
    yield _beside_others(rig)


def _halved(key: str, section: Any) -> Any:
    return replace(section, **{key: getattr(section, key) / 2})


def _beside_others(rig: Rig) -> Sample:
    """The last elements of a large block in which the others rest, against a block of their own."""
    law, count = "isotropic hardening" if rig.element.plastic else "", len(SLENDERNESS)
    alone, among = (specimen(rig, law=law, slenderness=SLENDERNESS * it) for it in (1, _COPIES))
    found = []
    for it in (alone, among):
        q = 0 * it.units
        q[-count:] = 2 * alone.deformation(0)
        state = it.reach(0 * q, q, it.element.initial_state())[2]
        found.append(it.reach(q, -q / 2, state)[0][-count:].copy())
    where = f"in a block of {count * _COPIES} of which most rest"
    return alone.worst(
        lambda i: f"{rig.forces[i]} on unloading, {where},",
        found[1], found[0], _ITERATING * alone.work / alone.units, f"as in a block of {count}",
    )  # fmt: skip


def _build(rig: Rig, number: int, name: str, change: dict[str, Any]) -> Specimen:
    along = rig.element.points_along + 1 if name == _ALONG else None
    own: dict[str, Any] = {
        "law": "isotropic hardening" if rig.element.plastic else "",
        "shape": {"shear_factor": 0.6 + number / 100, "points": 3 + number},
        "material": {"nu": 0.1 + number / 100},
        "slenderness": SLENDERNESS[:4],
    }
    keys = own | change | {key: own[key] | change.get(key, {}) for key in ("shape", "material")}
    scaled = replace(rig, length=1 + number / 32, force=1 + number / 4, along=along)
    return specimen(scaled, **keys)


def _built(build: Callable[[Rig], Specimen], rig: Rig) -> Specimen | Breach:
    try:
        return build(rig)
    except Breach as breach:
        return breach


def _forces(it: Specimen | Breach) -> Floats | Breach:
    try:
        return it if isinstance(it, Breach) else it.exercised()[0]
    except Breach as breach:
        return breach
