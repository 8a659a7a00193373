"""Whether `respond` is what the interface asks for: a pure function of q and the state."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from corobeam import Rejected
from corobench.audit.probes import units
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import SLENDERNESS, Specimen, kinds, specimen, specimens
from corobench.audit.records import Sample
from corobench.subjects.continuum import INCREMENTS
from corobench.subjects.plug_ins import formulations
from corobench.subjects.plug_ins.guard import Breach

_REPEATS = 8


def interface(rig: Rig) -> Iterator[Sample]:
    """The guard does the checking. Blocks of 1 and of 3 upset careless broadcasting."""
    small = (partial(specimen, slenderness=SLENDERNESS[:count]) for count in (1, 3))
    builds: list[Callable[[Rig], Specimen]] = [*kinds(rig), *small]
    for build in builds:
        try:
            build(rig).exercised()
        except (Breach, Rejected) as fault:
            if isinstance(fault, Rejected) and rig.increments < INCREMENTS[-1]:
                raise
            raise type(fault)(f"{fault}{_cause(rig, build)}") from None
    yield Sample("the number of faults", 0, 0, 0)


def _cause(rig: Rig, build: Callable[[Rig], Specimen]) -> str:
    """What a fault depends on, if it goes away in other circumstances."""
    with suppress(Breach, Rejected):
        build(replace(rig, element=formulations.load_anew(rig.name))).exercised()
        return ". It does not in the first element that is built, so look for a shared cache"
    for length, force in units.SYSTEMS:
        with suppress(Breach, Rejected):
            build(replace(rig, length=length, force=force)).exercised()
            return ". It does not in other units, so look for an absolute tolerance"
    return ""


def committed_state(rig: Rig) -> Iterator[Sample]:
    """An element that has tried a step and given it up, against a twin that has not."""
    for it, twin in zip(specimens(rig), specimens(rig), strict=True):
        (q, state), scale = it.loaded(), it.work / it.units
        before = it.element.respond(q, state)[0].copy()
        with suppress(Rejected):
            it.element.respond(q + (3 * it.deformation(3) - q) / rig.increments, state)
        yield it.worst(
            lambda i: f"{rig.forces[i]}, after a trial that was not committed,",
            it.element.respond(q, state)[0], before, scale, "as before it",
        )  # fmt: skip
        with suppress(Rejected):
            it.element.respond(2 * q / rig.increments, it.element.initial_state())
        with suppress(Rejected):
            it.element.respond(q, it.element.initial_state())
        yield it.worst(
            lambda i: f"{rig.forces[i]}, after a trial of the same q from another state,",
            it.element.respond(q, state)[0], before, scale, "as before it",
        )  # fmt: skip
        twin.element.initial_state()
        yield it.worst(
            lambda i: f"{rig.forces[i]} of a new element with the same q and state",
            twin.element.respond(q, state)[0], before, scale, "as in the old one",
        )  # fmt: skip


def repeated_step(rig: Rig) -> Iterator[Sample]:
    """A state is judged by the forces that follow from it, so it may hold a count or a guess."""
    for it in specimens(rig):
        (q, state), scale = it.loaded(), it.work / it.units
        first, _, once = (part.copy() for part in it.element.respond(q, state))
        again = once
        for _ in range(_REPEATS):
            last, _, again = (part.copy() for part in it.element.respond(q, again))
        when = f"once the same q is committed {_REPEATS} times more,"
        yield it.worst(
            lambda i, when=when: f"{rig.forces[i]}, {when}", last, first, scale, "as before"
        )
        for onward in (2 * q, -q):
            found, expected = (it.reach(q, onward, it_is)[0].copy() for it_is in (again, once))
            yield it.worst(
                lambda i, when=when: f"{rig.forces[i]} in the next step, {when}",
                found, expected, scale, "as when it is committed once",
            )  # fmt: skip
