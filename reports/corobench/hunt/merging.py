"""Whether two shrunk frames show one fault. A cause is not seen, so this goes by their needs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from corobench.hunt.examining import Examined
from corobench.hunt.frames.changes import loaded
from corobench.hunt.frames.frame import Frame, analysis_of, forces, is_beam, length
from corobench.hunt.frames.simpler import leaps, neighbours
from corobench.hunt.frames.traits import PLAIN, Traits, traits
from corobench.hunt.records import Finding
from corobench.hunt.shrinking import Examine
from corobench.subjects.programs.subject import log_in

_MOST_PROBES = 16
# This share of the loads leaves nothing to see of an error that grows with them.
_LIGHT = 1e-4


def needs(examined: Examined, examine: Examine) -> Traits:
    """Its traits, less those that something else can stand in for, as one load can for another."""
    frame, own = examined.frame, traits(examined.frame) - PLAIN
    # Shrinking has tried those that only lose traits.
    probes = [it for it in _one_change_away(frame) if own - traits(it) and traits(it) - PLAIN - own]
    kept = (it for it in examine(probes[:_MOST_PROBES]) if it.outcome == examined.outcome)
    return own.intersection(*(traits(it.frame) for it in kept))


def _one_change_away(frame: Frame) -> Iterator[Frame]:
    """With another load on a beam in place of its own, and then its neighbours."""
    keys = frame.keys
    push = {it: -1 for it in forces(keys) if it[0] == "f"}
    for name in (name for name, it in keys["members"].items() if is_beam(it)):
        for load in ({"q": -1}, {"at": round(length(keys, name) / 3, 1), **push}):
            yield replace(frame, keys=keys | {"loads": [{"member": name, **load}]})
    yield from (it for _, it in neighbours(frame))


def is_known(new: Finding, findings: Sequence[Finding], examine: Examine) -> bool:
    """`examine` is to have no bans."""
    examined = new.examined
    alike = [it for it in findings if _has_its_symptom(it.examined, examined)]
    if any(new.needs == it.needs or _ends_alike(examined, it.examined) for it in alike):
        return True
    if _is_not_linear(examined, examine) and any(
        _is_not_linear(it.examined, examine) for it in findings
    ):
        return True
    # One change may give it the very traits of a finding, and keep it failing.
    known = {it.traits for it in alike}
    near = [it for it in _one_change_away(examined.frame) if traits(it) - PLAIN in known]
    # A leap can land on any fault, so it counts only from a frame that has all that one needs.
    within = {it.traits for it in alike if it.needs and it.needs <= new.traits}
    near += [it for it in leaps(examined.frame) if traits(it) - PLAIN in within]
    return any(it.outcome == examined.outcome for it in examine(near[: _MOST_PROBES // 2]))


def supersedes(new: Finding, old: Finding) -> bool:
    """The same results are wrong, with fewer traits."""
    same = new.examined.outcome == old.examined.outcome
    spoils = new.examined.spoils_all or new.examined.groups >= old.examined.groups
    return same and new.traits < old.traits and spoils


def _has_its_symptom(one: Examined, other: Examined) -> bool:
    overlap = one.spoils_all or other.spoils_all or one.groups & other.groups
    return one.outcome == other.outcome and bool(overlap)


def _is_not_linear(examined: Examined, examine: Examine) -> bool:
    """Whether linear statics is right under light loads. Its traits then only make it move far."""
    frame = examined.frame
    if examined.outcome != "wrong" or analysis_of(frame.keys) != "linear":
        return False
    return examine([replace(frame, keys=loaded(frame.keys, _LIGHT))])[0].outcome == "passed"


def _ends_alike(one: Examined, other: Examined) -> bool:
    """Whether both crash with one traceback; or solve a mechanism, where round-off picks which."""
    if one.outcome == "solved":
        return True
    logs = {re.sub(r"\d+", "", log_in(it.message))[-200:] for it in (one, other)}
    return one.outcome == "broken" and len(logs) == 1 and "line" in logs.pop()
