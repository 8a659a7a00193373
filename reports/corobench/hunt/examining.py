"""The verdict on one frame. This runs in a worker."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, get_args

from corobench.case.records import MAIN
from corobench.hunt.bans import Ban, is_avoided, known_wrong
from corobench.hunt.claims import FACTORS, MOVES, Claim, Trial, Unfit
from corobench.hunt.expectations import trial_of
from corobench.hunt.frames.changes import with_chords
from corobench.hunt.frames.frame import (
    Frame,
    analysis_of,
    copied,
    is_straight_beam,
    translations,
    turns_in_space,
)
from corobench.hunt.frames.traits import traits, traits_of
from corobench.hunt.observing import Observation, observe
from corobench.hunt.relations import related
from corobench.hunt.supply import draw
from corobench.subjects.subject import Subject

#: Elements to a member, where a result depends on the mesh. The second is only to check a miss.
COARSE, FINE = 8, 32
# Even an error of first order falls by three times what is left of it between those meshes.
_BEYOND_REACH = 2

Symptom = Literal["wrong", "broken", "stopped", "refused", "solved"]
Outcome = Literal[Symptom, "passed", "undecided", "declined", "skipped"]
SYMPTOMS = get_args(Symptom)


@dataclass(frozen=True)
class Setting:
    """What is known of the subject so far."""

    subject: Subject
    bans: tuple[Ban, ...] = ()
    patience: float = math.inf
    second_order: bool = False


@dataclass(frozen=True)
class Reading:
    claim: Claim
    given: float
    expected: float
    tolerance: float

    @property
    def error(self) -> float:
        difference = abs(self.given - self.expected)
        return math.inf if math.isnan(difference) else difference

    @property
    def severity(self) -> float:
        return self.error / self.tolerance


@dataclass(frozen=True)
class Examined:
    frame: Frame
    outcome: Outcome
    message: str = ""
    #: What the subject said of itself, and of the frame's own model.
    seen: Observation = Observation("declined")  # noqa: RUF009
    #: For a symptom: the models as they were sent, and the claims that fail, the worst first.
    trial: Trial = Trial({})  # noqa: RUF009
    misses: tuple[Reading, ...] = ()
    #: Whether its results depend on the mesh.
    meshed: bool = False
    #: Whether its relation applied, and could be judged.
    related: bool = False
    seconds: float = 0.0

    @property
    def severity(self) -> float:
        return self.misses[0].severity if self.misses else math.inf

    @property
    def groups(self) -> frozenset[str]:
        return frozenset(it.claim.group for it in self.misses)

    @property
    def spoils_all(self) -> bool:
        """As no answer does; and wrong displacements bring any other wrong result with them."""
        return not self.groups or bool(self.groups & {MOVES, FACTORS})


def explore(setting: Setting, seed: int, number: int) -> Examined | None:
    """None if all that could be drawn is banned."""
    drawn = draw(seed, number, setting.bans, gentle=setting.second_order)
    return examine(setting, *drawn) if drawn else None


def examine(setting: Setting, frame: Frame, trial: Trial | None = None) -> Examined:
    if is_avoided(traits(frame), setting.bans):
        return Examined(frame, "skipped")
    try:
        trial = _prepared(setting, frame, trial or trial_of(frame))
    except Unfit:
        return Examined(frame, "skipped")
    start, linear = time.monotonic(), analysis_of(frame.keys) == "linear"
    found, readings = _on_a_mesh(setting, frame, trial, 0 if linear else COARSE)
    found = replace(found, seconds=time.monotonic() - start)
    if found.outcome == "wrong" and found.meshed:
        setting = replace(setting, patience=setting.patience * (FINE // COARSE) ** 3)
        try:
            if linear:
                _, readings = _on_a_mesh(
                    setting, frame, _redrawn(setting, frame, trial, COARSE), COARSE
                )
            fine, _ = _on_a_mesh(setting, frame, _redrawn(setting, frame, trial, FINE), FINE)
            found = _refined(found, readings, fine)
        except Unfit:
            found = replace(found, outcome="undecided", misses=())
    if found.outcome in SYMPTOMS and trial.claims and not any(it.theories for it in trial.claims):
        found = replace(found, outcome="undecided")  # No case file could show it.
    return found if found.outcome in SYMPTOMS else replace(found, trial=Trial({}))


def _prepared(setting: Setting, frame: Frame, trial: Trial) -> Trial:
    trial = _unmasked(setting.bans, frame, trial)
    if setting.subject.outside and turns_in_space(frame.keys):
        # It may measure a large rotation otherwise, or add up the increments.
        kept = (
            it for it in trial.claims if it.group != MOVES or it.quantity[-2] != "r" or not it.terms
        )
        trial = replace(trial, claims=tuple(kept))
    return _with_stations(trial) if setting.second_order else trial


def _redrawn(setting: Setting, frame: Frame, trial: Trial, chords: int) -> Trial:
    """An arc's mesh is its shape, so the reference is refined with it. Raises `Unfit`."""
    if "arc" not in traits(frame):
        return trial
    finer = replace(frame, keys=with_chords(frame.keys, chords))
    other = _prepared(setting, finer, trial_of(finer))
    if any(other.models[MAIN][it] != trial.models[MAIN][it] for it in ("loads", "supports")):
        raise Unfit
    return other


def _unmasked(bans: Sequence[Ban], frame: Frame, trial: Trial) -> Trial:
    """With the frame's relation, and without the claims that a known fault would fail."""
    with suppress(Unfit):
        if frame.relation and (more := related(trial, frame.relation)):
            others = [traits_of(it) | traits(frame) for it in more.models.values()]
            if not any(ban.traits <= it for it in others for ban in bans):
                trial = more
    wrong = known_wrong(traits(frame), bans)
    return replace(trial, claims=tuple(it for it in trial.claims if it.group not in wrong))


def _with_stations(trial: Trial) -> Trial:
    """Only a path's end is read. Told so, a second-order program solves at no other load."""
    models = copied(dict(trial.models))
    for analysis in (it["analysis"] for it in models.values()):
        if ends := [it["load_factor"] for it in analysis.get("until", ()) if "load_factor" in it]:
            analysis.setdefault("stations", {"load_factor": ends[-1:]})
    return replace(trial, models=models)


def _refined(coarse: Examined, before: Sequence[Reading], fine: Examined) -> Examined:
    """Only a miss that refinement does not mend is a fault."""
    earlier = {it.claim.topic: it for it in before}
    lasting = tuple(
        it
        for it in fine.misses
        if it.claim.topic in earlier
        if not it.error - it.tolerance <= _BEYOND_REACH * _mended(earlier[it.claim.topic], it)
    )
    outcome: Outcome = "wrong" if lasting else "passed" if fine.outcome == "passed" else "undecided"
    return replace(fine, outcome=outcome, misses=lasting, seconds=coarse.seconds)


def _mended(coarse: Reading, fine: Reading) -> float:
    """Both sides of a relation have a mesh, and their gap may stay while both converge."""
    if fine.claim.relation:
        return max(abs(fine.given - coarse.given), abs(fine.expected - coarse.expected))
    return coarse.error - fine.error


def _on_a_mesh(
    setting: Setting, frame: Frame, trial: Trial, elements: int
) -> tuple[Examined, list[Reading]]:
    trial = meshed(trial, elements)
    seen: dict[str, Observation] = {}
    for variant, keys in trial.models.items():
        it = observe(setting.subject, keys, _wanted(frame, trial, variant), setting.patience)
        if it.ending == "answered":
            seen[variant] = it
        elif frame.mechanism and it.ending == "refused":
            return Examined(frame, "passed", seen=it), []
        elif it.ending != "declined" or variant == MAIN:
            return Examined(frame, it.ending, it.message, it, trial, meshed=bool(elements)), []
    own = seen[MAIN]
    trial = _sized(trial, own)
    # Another program may rightly solve the true arc, to which the polygon only tends.
    curved = setting.subject.outside and "arc" in traits(frame)
    on_a_mesh = own.approximate or curved or analysis_of(frame.keys) != "linear"
    found = Examined(frame, "undecided", seen=own, trial=trial, meshed=on_a_mesh)
    if frame.mechanism:
        given = ", ".join(f"{name} = {it:.3g}" for name, it in own.values.items())
        return replace(found, outcome="solved", message=given) if given else found, []
    readings = list(_readings(trial, seen, on_a_mesh))
    misses = sorted((it for it in readings if it.severity > 1), key=lambda it: -it.severity)
    outcome: Outcome = "wrong" if misses else "passed" if readings else "undecided"
    has_related = any(it.claim.relation for it in readings)
    return replace(found, outcome=outcome, misses=tuple(misses), related=has_related), readings


def _sized(trial: Trial, own: Observation) -> Trial:
    """A buckling factor with no reference is measured by the subject's own, if it finds one."""
    for size in (it for it in trial.claims if it.group == FACTORS and not it.theories):
        factor = own.values.get(size.quantity, math.nan)
        sized = (replace(it, scale=factor) for it in trial.claims if 0 < factor < math.inf)
        return replace(trial, claims=tuple(sized))
    return trial


def meshed(trial: Trial, elements: int) -> Trial:
    """With so many to each straight beam; or with 0, as it is."""
    models = copied(dict(trial.models))
    for keys in models.values() if elements else ():
        for member in filter(is_straight_beam, keys["members"].values()):
            member["elements"] = elements
    return replace(trial, models=models)


def _wanted(frame: Frame, trial: Trial, variant: str) -> list[str]:
    if frame.mechanism:
        loaded = (it["node"] for it in frame.keys["loads"] if "node" in it)
        node = next(loaded, next(iter(frame.keys["nodes"])))
        return [f"{node}.{it}" for it in translations(frame.keys)]
    read = (it for claim in trial.claims for it in claim.reads)
    return list(dict.fromkeys(it.quantity for it in read if it.variant == variant))


def _readings(trial: Trial, seen: Mapping[str, Observation], on_a_mesh: bool) -> Iterator[Reading]:
    own = seen[MAIN]
    for claim in (it for it in trial.claims if own.theory in it.theories):
        with suppress(KeyError):  # What it does not give is not judged.
            terms = sum(it.factor * seen[it.variant].values[it.quantity] for it in claim.terms)
            given = seen[claim.variant].values[claim.quantity]
            yield Reading(claim, given, claim.value + terms, claim.tolerance(own.digits, on_a_mesh))
