"""The hunt from start to end: frames in batches, and what is learnt from each batch."""

import math
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from corobench import validation
from corobench.case.records import SECOND_ORDER
from corobench.foreign import Lost
from corobench.hunt import merging
from corobench.hunt.bans import CONVENTIONS, Ban, is_avoided, known_wrong
from corobench.hunt.case_file import case_text, shown_claims
from corobench.hunt.examining import COARSE, SYMPTOMS, Examined, Setting, examine, explore, meshed
from corobench.hunt.expectations import trial_of
from corobench.hunt.frames.frame import Frame
from corobench.hunt.frames.simpler import complexity
from corobench.hunt.frames.traits import PLAIN, Traits, traits
from corobench.hunt.records import EXHAUSTED, Finding, Hunt
from corobench.hunt.shrinking import Shrinker
from corobench.hunt.supply import draw
from corobench.run.workers import Progress, Workers
from corobench.subjects.programs.subject import ran_out_of_time
from corobench.subjects.subject import Subject

# Batches grow between these sizes, which do not depend on the cores, so that the frames do not.
_FIRST_BATCH, _LARGEST_BATCH = 6, 48
# More would not be read, and mostly have the causes of these.
_MOST_FINDINGS, _MOST_PURSUITS = 20, 60
# A reason for declining that this many shrunk frames have not tied to any traits is let be.
_MOST_PUZZLES = 2
# Once it has answered, a job gets this many times the slowest so far, so that a hang is cheap to
# shrink. The finding is then tried with the whole timeout.
_PATIENCE, _LEAST_PATIENCE = 5, 2.0


class Campaign:
    def __init__(self, subject: Subject, workers: Workers, progress: Progress, seed: int) -> None:
        self.hunt = Hunt(subject.name, seed, bans=[*CONVENTIONS] * subject.outside)
        self._subject, self._workers, self._progress = subject, workers, progress
        self._accepted: set[Traits] = set()
        self._puzzles: Counter[str] = Counter()
        self._slowest, self._second_order, self._pursuits = 0.0, False, 0
        self._drawn = self._total = 0
        self._pursued: Shrinker | None = None

    def run(self, frames: int) -> None:
        self._total = frames
        while self._drawn < frames and not self.hunt.cut_short:
            self._progress("Hunting", self._drawn, frames)
            size = min(max(self._drawn // 3, _FIRST_BATCH), _LARGEST_BATCH, frames - self._drawn)
            batch = self._batch(range(self._drawn, self._drawn + size))
            self._drawn += size
            for examined in sorted(batch, key=lambda it: complexity(it.frame)):
                if examined.outcome == "declined":
                    self._learn(examined)
                elif examined.outcome in SYMPTOMS and self._is_news(examined):
                    self._pursue(examined)
            self.hunt.cut_short = self._reason_to_stop(bool(batch))
        if self._subject.isolated:
            self._workers.in_each(self._subject.finish)

    def interrupted(self) -> None:
        self.hunt.cut_short = "it was interrupted"
        if self._pursued:
            self._keep_unfinished(self._pursued.best)

    def _reason_to_stop(self, any_drawn: bool) -> str:
        if self._workers.given_up:
            return self._subject.explain(self._workers.given_up)
        if len(self.hunt.findings) >= _MOST_FINDINGS or self._pursuits >= _MOST_PURSUITS:
            return "it has found enough to be going on with"
        return "" if any_drawn else EXHAUSTED

    @property
    def _setting(self) -> Setting:
        patience = max(_PATIENCE * self._slowest, _LEAST_PATIENCE) if self._slowest else math.inf
        return Setting(self._subject, tuple(self.hunt.bans), patience, self._second_order)

    def _call(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> list[Any]:
        if self._subject.isolated:
            return self._workers.contain("", function, calls, expected=True)
        return self._workers.map("", function, calls)

    def _batch(self, numbers: range) -> list[Examined]:
        setting, seed, batch = self._setting, self.hunt.seed, []
        results = self._call(explore, [(setting, seed, number) for number in numbers])
        for number, result in zip(numbers, results, strict=True):
            if isinstance(result, Lost):
                drawn = draw(seed, number, setting.bans, gentle=setting.second_order)
                assert drawn
                result = self._lost(drawn[0], result)
            if result:
                batch.append(result)
                self._note(result)
        return batch

    def _note(self, examined: Examined) -> None:
        self.hunt.count(examined)
        self.hunt.subject = examined.seen.program or self.hunt.subject
        self._second_order |= examined.seen.theory == SECOND_ORDER
        if examined.outcome != "broken":
            self._slowest = max(self._slowest, examined.seconds)
        if examined.seen.ending == "answered":
            self._accepted.add(traits(examined.frame))

    def _lost(self, frame: Frame, lost: Lost) -> Examined:
        trial = meshed(trial_of(frame), COARSE)
        return Examined(frame, "broken", self._subject.explain(lost), trial=trial, meshed=True)

    def _examine(self, frames: Sequence[Frame], setting: Setting | None = None) -> list[Examined]:
        self._progress("Shrinking", self._drawn, self._total)
        results = self._call(examine, [(setting or self._setting, it) for it in frames])
        return [
            self._lost(frame, it) if isinstance(it, Lost) else it or Examined(frame, "skipped")
            for frame, it in zip(frames, results, strict=True)
        ]

    def _learn(self, declined: Examined) -> None:
        """Ban the least traits that it declines, unless it has answered a frame with them."""
        if is_avoided(traits(declined.frame), self.hunt.bans):
            return
        if self._puzzles[declined.message] >= _MOST_PUZZLES:
            return
        shrinker = Shrinker(declined, self._examine)
        shrinker.shrink(depth=2)
        least, reason = traits(shrinker.best.frame), shrinker.best.message
        # Two frames that are declined for one reason may have only its cause in common.
        shared = (least & it.traits for it in self.hunt.bans if it.declined == reason)
        guesses = [it for it in shared if "linear" in it]
        # It may be the plain traits that it declines, until it has answered a frame with them.
        guesses += [least - PLAIN] * any(least & PLAIN <= it for it in self._accepted)
        for banned in (*guesses, least):
            if banned and not any(banned <= it for it in self._accepted):
                kept = (it for it in self.hunt.bans if not (it.declined and banned <= it.traits))
                self.hunt.bans = [*kept, Ban(banned, declined=reason)]
                return
        self._puzzles[declined.message] += 1

    def _is_news(self, examined: Examined) -> bool:
        own, bans = traits(examined.frame), self.hunt.bans
        if is_avoided(own, bans) or len(self.hunt.findings) >= _MOST_FINDINGS:
            return False
        return not examined.groups or bool(examined.groups - known_wrong(own, bans))

    def _pursue(self, start: Examined) -> None:
        if self._workers.given_up:  # A plug-in hangs, and each try would cost its timeout.
            if not any(it.examined.outcome == "broken" for it in self.hunt.findings):
                self._keep_unfinished(start)
            return
        self._pursuits += 1
        self._pursued = shrinker = Shrinker(start, self._examine)
        shrinker.shrink()
        best = shrinker.best
        if self._workers.given_up:
            self._keep_unfinished(best)
        elif not self._keep(shrinker) and ran_out_of_time(best.message):
            self._slowest, self._pursued = _PATIENCE * self._setting.patience, None
            return  # It was only slow.
        self._pursued = None
        spoilt = frozenset() if best.spoils_all else best.groups
        self.hunt.bans.append(Ban(traits(best.frame) - PLAIN, spoilt))

    def _keep_unfinished(self, examined: Examined) -> None:
        text = case_text(examined, shown_claims(examined))
        self.hunt.findings.append(Finding(examined, text, finished=False))

    def _keep(self, shrinker: Shrinker) -> bool:
        """False if it does not recur."""
        best, findings = shrinker.best, self.hunt.findings
        new = Finding(best, "", needs=merging.needs(best, self._examine))
        unbanned = partial(self._examine, setting=replace(self._setting, bans=()))
        if merging.is_known(new, findings, unbanned):
            self.hunt.merged += 1
        elif text := self._confirmed(best):
            # Whether a mechanism is noticed hangs on round-off, so no change would tell anything.
            new = replace(new, text=text, cure="" if best.outcome == "solved" else shrinker.cure())
            self.hunt.findings = [*(it for it in findings if not merging.supersedes(new, it)), new]
        else:
            self.hunt.unconfirmed += 1
            return False
        return True

    def _confirmed(self, examined: Examined) -> str:
        """Its case file, if `validate` fails that. A fault may show only when all is asked for."""
        if examined.outcome == "broken" and not self._subject.isolated:
            return case_text(examined, shown_claims(examined))
        for chosen in (shown_claims(examined), examined.trial.claims):
            text = case_text(examined, chosen)
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "finding.toml")).write_text(text, "utf-8")
                judged = validation.validate(
                    [str(path)], self._subject, self._workers, studies=False
                )
            # A file that cannot be read, or has no check, would fail a right program too.
            if any(it.case and it.case.checks for it in judged.failures):
                return text
        return ""
