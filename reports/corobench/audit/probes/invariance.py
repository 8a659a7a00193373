"""What must not matter: rigid motion, the element's direction, and the order of its nodes."""

from collections.abc import Iterable, Iterator

import numpy as np

from corobench.audit.probes.ends import Ends
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import elastic, specimens
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Floats

_TURNS = (0, 0.01, 0.25, -0.3, 0.5, 0.6, -0.75, 1, -1.5, 2.2, 3, -3.4)
_SHIFT = np.array([0.7, -1.3, 0.4])
# An eigenvalue is found to about 1e-16 of the largest. The softest true mode has about 1e-2 of it.
_ZERO = 1e-10


def rigid_motion(rig: Rig) -> Iterator[Sample]:
    """Forces are measured by EA and moments by EA L, so that the error is a strain."""
    for it in specimens(rig):
        ends, L, state = Ends.of(it), it.element.lengths[:, None], it.element.initial_state()
        for turns in _TURNS:
            u = ends.displaced(0 * it.units, 2 * np.pi * turns) + ends.shifted(turns * _SHIFT)
            when = f"after {turns:g} turns" + " about a skew axis" * rig.in_space
            yield it.worst(
                lambda i, ends=ends, when=when: f"{ends.force(i)} {when}",
                ends.respond(u, state)[0], 0 * ends.units, it.EA * L**ends.are_moments,
            )  # fmt: skip


def zero_energy_modes(rig: Rig) -> Iterator[Sample]:
    for it in elastic(rig):
        units = (ends := Ends.of(it)).units
        K = ends.respond(0 * units, it.element.initial_state())[1]
        K = K * units[:, :, None] * units[:, None, :]
        values = np.linalg.eigvalsh(K + K.transpose(0, 2, 1))
        zero, rigid = _ZERO * np.abs(values).max(1, keepdims=True), len(ends.kept) // 2
        counts = (("negative", values < -zero, 0), ("zero", np.abs(values) <= zero, rigid))
        for word, flags, wanted in counts:
            yield it.worst(
                lambda word=word: f"the number of {word} eigenvalues at rest",
                flags.sum(1), np.array(wanted), np.ones(1),
            )  # fmt: skip


def direction(rig: Rig) -> Iterator[Sample]:
    """The same deformation, of an element that is built at an angle, or is carried to it."""
    for it in specimens(rig):
        ends, (q, state) = Ends.of(it), it.loaded()
        u = ends.displaced(q)
        forces = ends.respond(u, state)[0]
        for degrees in (20, 90, 135, 180, -110):
            angle = np.radians(degrees)
            built = ends.built_at(angle).respond(ends.turned(u, angle), state)[0]
            carried = ends.respond(ends.displaced(q, angle), state)[0]
            for how, found in (("built", built), ("carried", carried)):
                when = f"when {how} {degrees}° further round"
                yield it.worst(
                    lambda i, ends=ends, when=when: f"{ends.force(i)} {when}",
                    found, ends.turned(forces, angle), it.work / ends.units,
                    "the same forces, turned",
                )  # fmt: skip


def node_order(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig):
        ends, first, second = Ends.of(it), it.deformation(1), it.deformation(2)
        steps = (*it.path(0 * first, first), *it.path(first, second))
        path = [ends.displaced(q, 0.4) for q in steps]
        backwards = _swapped(_forces_after(ends.reversed(), map(_swapped, path)))
        yield it.worst(
            lambda i, ends=ends: f"{ends.force(i)} with the nodes swapped",
            backwards, _forces_after(ends, path), it.work / ends.units, "as before",
        )  # fmt: skip


def _swapped(values: Floats) -> Floats:
    return np.roll(values, values.shape[1] // 2, axis=1)


def _forces_after(ends: Ends, path: Iterable[Floats]) -> Floats:
    state = ends.it.element.initial_state()
    for u in path:
        forces, _, state = ends.respond(u, state)
    return forces
