"""What a hunt has found, and what it has looked at."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations_with_replacement

from corobench.hunt.bans import Ban
from corobench.hunt.examining import Examined
from corobench.hunt.frames.traits import PLAIN, TRAITS, Traits, traits

_SYMPTOMS = {
    "broken": ("no-answer", "No answer"),
    "stopped": ("path-stops-short", "The path stops short"),
    "refused": ("refused", "A sound frame is refused"),
    "solved": ("mechanism-solved", "A mechanism is solved"),
}
_UNJUDGED = ("declined", "undecided", "skipped")
#: The one reason to end early that leaves nothing untried.
EXHAUSTED = "every further frame would be declined, or show a known fault"
_KINDS = {"buckling": "in buckling", "path": "on a path", "space": "in space"}
_KINDS |= {"mechanism": "for a mechanism"}


@dataclass(frozen=True)
class Finding:
    examined: Examined
    #: The case file that shows it.
    text: str
    #: The smallest change that makes it vanish, to follow "if".
    cure: str = ""
    #: Those of its traits that nothing was seen to stand in for.
    needs: Traits = frozenset()
    #: False if the hunt ended before it was shrunk, and its file was tried.
    finished: bool = True

    @cached_property
    def traits(self) -> Traits:
        return traits(self.examined.frame) - PLAIN


def naming(examined: Examined) -> tuple[str, str]:
    """A file's name, and a title."""
    own = [it for it in TRAITS if it in traits(examined.frame) - PLAIN]
    if examined.misses:
        group = min(
            examined.misses, key=lambda it: examined.trial.claims.index(it.claim)
        ).claim.group
        stem, title = group.replace(" ", "-"), f"Wrong {group}"
    else:
        stem, title = _SYMPTOMS[examined.outcome]
    own = own * (examined.outcome != "solved")  # Round-off decides which mechanisms show.
    kinds = [it for it in own if it in _KINDS]
    own = [it for it in own if it not in kinds]
    for kind in (it for it in kinds if it not in title):
        stem, title = f"{stem}-{kind}", f"{title} {_KINDS[kind]}"
    *others, last = [TRAITS[it] for it in own] or [""]
    listed = f"{', '.join(others)} and {last}" if others else last
    return "-".join([stem, *own[:3]]), f"{title}, with {listed}" if own else title


@dataclass
class Hunt:
    """It grows as the hunt goes on, so that an interruption loses nothing."""

    subject: str
    seed: int
    findings: list[Finding] = field(default_factory=list)
    bans: list[Ban] = field(default_factory=list)
    #: The frames that were drawn, by their outcome.
    outcomes: Counter[str] = field(default_factory=Counter)
    #: The judged frames, by each pair of their traits, and by their relation.
    pairs: Counter[frozenset[str]] = field(default_factory=Counter)
    relations: Counter[str] = field(default_factory=Counter)
    #: Shrunk frames that were taken for a finding's like.
    merged: int = 0
    #: Disagreements that did not recur when their case file was run alone.
    unconfirmed: int = 0
    #: Why it ended before its last frame.
    cut_short: str = ""

    def count(self, examined: Examined) -> None:
        self.outcomes[examined.outcome] += 1
        if examined.outcome not in _UNJUDGED:
            own = traits(examined.frame) & TRAITS.keys()
            self.pairs.update(map(frozenset, combinations_with_replacement(own, 2)))
            self.relations.update([examined.frame.relation] * examined.related)

    @property
    def judged(self) -> int:
        unjudged = sum(self.outcomes[it] for it in _UNJUDGED)
        return self.outcomes.total() - unjudged

    @property
    def passed(self) -> bool:
        """A disagreement that did not recur bans its like too, which may be all that was left."""
        whole = not self.cut_short or (self.cut_short == EXHAUSTED and not self.unconfirmed)
        return self.outcomes["passed"] > 0 and whole and not self.findings
