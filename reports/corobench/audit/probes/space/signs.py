"""What a section's two symmetries ask of the signs, and of the two planes of bending."""

from collections.abc import Iterator

import numpy as np

from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import Specimen, kinds, specimens
from corobench.audit.records import Sample
from corobench.subjects import planes
from corobench.subjects.plug_ins.guard import Floats

#: A mirror keeps the rotations about its normal, and reverses the others.
_MIRRORS = {"xy": (1, 1, 1, -1, -1, -1), "xz": (1, -1, -1, -1, 1, 1)}
#: In axes with y′ = z and z′ = −y, θz′ = −θy and θy′ = θz.
_QUARTER = np.eye(6)[:, [0, 4, 5, 3, 1, 2]] * [1, -1, -1, 1, 1, 1]


def mirror(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig):
        forces = _after_two_steps(it, np.eye(6))
        for plane, signs in _MIRRORS.items():
            yield it.worst(
                lambda i, plane=plane: f"{rig.forces[i]} of the mirror image in {plane}",
                _after_two_steps(it, np.diag(signs)), forces * signs, it.work / it.units,
                "the mirror image of the forces",
            )  # fmt: skip


def quarter_turn(rig: Rig) -> Iterator[Sample]:
    """Only while elastic, since an element may have more fibres one way than the other."""
    for build in kinds(rig):
        if not (it := build(rig)).element.material.plastic:
            yield it.worst(
                lambda i: f"{rig.forces[i]}, with y and z named the other way and converted back,",
                _after_two_steps(build(rig, edit=planes.turned), _QUARTER, it) @ _QUARTER.T,
                _after_two_steps(it, np.eye(6)), it.work / it.units, "as before",
            )  # fmt: skip


def _after_two_steps(it: Specimen, change: Floats, original: Specimen | None = None) -> Floats:
    first, second = ((original or it).deformation(seed) @ change for seed in (1, 2))
    state = it.reach(0 * first, first, it.element.initial_state())[2]
    return it.reach(first, second, state)[0].copy()
