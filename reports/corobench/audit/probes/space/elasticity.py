"""An elastic element's forces depend on its deformation alone, and linearly if that is asked."""

from collections.abc import Iterator

from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import E, elastic, kinds
from corobench.audit.records import Sample

_SCALE = 2.0**-10


def path_independence(rig: Rig) -> Iterator[Sample]:
    """Rotations do not commute, so an element that adds up its increments remembers their order."""
    for it in elastic(rig):
        q, state = it.loaded()
        yield it.worst(
            lambda i: f"{rig.forces[i]}, reached by way of another deformation,",
            it.element.respond(q, state)[0].copy(), it.from_rest(q), it.work / it.units,
            "as when it is reached directly",
        )  # fmt: skip


def first_order(rig: Rig) -> Iterator[Sample]:
    for build in kinds(rig):
        # Fibres may have code of their own. These never yield.
        it = build(rig, material={"yield_stress": E} if build(rig).element.material.plastic else {})
        it.element.second_order = False
        q, rest = it.deformation(1), it.element.initial_state()
        f, k, _ = (part.copy() for part in it.reach(0 * q, q, rest))
        yield it.worst(
            lambda i: f"{rig.forces[i]} with second_order = False",
            f, it.from_rest(_SCALE * q) / _SCALE, it.work / it.units, "in proportion to q",
        )  # fmt: skip
        at_rest = it.element.respond(0 * q, rest)[1]
        yield it.worst(
            lambda i, j: f"{rig.entry(i, j)} with second_order = False",
            k, at_rest, it.largest(at_rest), "as at rest",
        )  # fmt: skip
