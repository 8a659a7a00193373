"""The hunt's next frame: one from the generator that is fit to be judged, and is not banned."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from corobench.hunt.bans import Ban, is_avoided
from corobench.hunt.claims import Trial, Unfit
from corobench.hunt.expectations import Movable, trial_of
from corobench.hunt.frames.frame import (
    Frame,
    analysis_of,
    copied,
    is_nonlinear_in_space,
    moves,
    tidied,
    translations,
)
from corobench.hunt.frames.generator import Generator, pick_kind
from corobench.hunt.frames.traits import traits
from corobench.hunt.relations import GENERAL, RELATIONS, related

_MOST_DRAWS, _DRAWS_OF_A_KIND, _MOST_REPAIRS = 150, 25, 3
# From this frame on, one in so many paths and bucklings is in space, and half as many are raised.
_FIRST_IN_SPACE, _ONE_IN = 300, 4


def draw(
    seed: int, number: int, bans: Sequence[Ban] = (), *, gentle: bool = False
) -> tuple[Frame, Trial] | None:
    """`gentle` favours the paths that a second-order program can be held to."""
    dice = random.Random(f"{seed} {number}")
    avoided = [it.traits for it in bans if not it.groups]
    late = number >= _FIRST_IN_SPACE
    for attempt in range(_MOST_DRAWS):
        # A kind is kept for some tries, or those that are hard to make fit would be rare.
        if not attempt % _DRAWS_OF_A_KIND:
            kind = pick_kind(dice, avoided)
            plainest = frozenset({"space", kind[1], "beam", "node-load"})
            if (
                late
                and number % _ONE_IN == 3
                and kind[1] != "linear"
                and not is_avoided(plainest, bans)
            ):
                kind = "space", kind[1]
        generator = Generator(dice, number + attempt // 4, kind, avoided)
        frame = replace(generator.frame(list(GENERAL)), mechanism=generator.wants_a_mechanism)
        if gentle and analysis_of(frame.keys) == "path" and not frame.relation:
            frame = replace(frame, gentle=True)
        if late and number % (2 * _ONE_IN) == 1 and kind[1] != "linear" and not frame.driven:
            frame = replace(frame, relation="raising")
        for _ in range(_MOST_REPAIRS):
            if is_avoided(traits(frame), bans):
                break
            with suppress(Unfit):
                try:
                    return _with_relation(frame, trial_of(frame), dice)
                except Movable:
                    frame = _with_support(frame, dice, held=True)
                    continue
            if not frame.mechanism:
                break
            frame = _with_support(frame, dice, held=False)
    return None


def _with_relation(frame: Frame, trial: Trial, dice: random.Random) -> tuple[Frame, Trial]:
    """A frame with no reference needs one that applies. Those that seldom do come first."""
    if not is_nonlinear_in_space(frame.keys):
        return frame, trial
    names = [it for it in ("moments", "skewing") if dice.random() < 0.6]
    names += dice.sample(list(RELATIONS), len(RELATIONS))
    return replace(frame, relation=next(it for it in names if related(trial, it))), trial


def _with_support(frame: Frame, dice: random.Random, *, held: bool) -> Frame:
    """With one more node held, or with one of its supports weakened."""
    keys = copied(frame.keys)
    node = dice.choice(sorted(keys["nodes"] if held else keys["supports"] or keys["nodes"]))
    support = keys["supports"].setdefault(node, {})
    if held:
        wanted = dice.choice((moves(keys), translations(keys)))
        fixed = {*support.get("fixed", ()), *wanted} - support.get("springs", {}).keys()
    else:
        fixed = {it for it in support.get("fixed", ()) if dice.random() < 0.5}
        fixed |= support.get("settlement", {}).keys()
    support["fixed"] = [it for it in moves(keys) if it in fixed]
    return replace(frame, keys=tidied(keys), relation=frame.relation * held)
