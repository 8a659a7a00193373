"""The program of corobench/hunt/misreadings.py as a subject in this process, which is quicker.

`python tests/misreader.py [FRAMES]` hunts each misreading, and prints the hunt's score.
"""

import importlib.util
import json
import math
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from corobeam import Model, Result
from corobench.commands.hunt import FRAMES
from corobench.hunt import examining
from corobench.hunt.campaign import Campaign
from corobench.hunt.observing import observe
from corobench.run.workers import Workers
from corobench.subjects.programs.answer import read_answer, result_of
from corobench.subjects.programs.job import job_document
from corobench.subjects.programs.subject import Program, job_line
from corobench.subjects.subject import Refused

PROGRAM = Path(__file__).parent / "corobench" / "hunt" / "misreadings.py"
_spec = importlib.util.spec_from_file_location("misreadings", PROGRAM)
misreadings = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(misreadings)


@dataclass(frozen=True)
class Misreader(Program):
    command: tuple[str, ...] = ("misreadings.py",)
    misreading: str | None = None
    digits: int | None = None
    isolated = False

    def run(self, job):
        try:
            said = misreadings.answer(json.loads(job_line(job)), self.misreading, self.digits)
        except ZeroDivisionError:
            return Result(status="incomplete", message="the program crashed")
        answer = read_answer(json.dumps(said).encode())
        if answer.refused is not None:
            raise Refused(answer.refused)
        return result_of(answer, job.model, job.options.wanted)


def observe_sparingly(subject, keys, names, patience):
    """As `observe`. A model that a misreading leaves alone is solved once for them all."""
    text, (before, _) = json.dumps(keys), misreadings.MISREADINGS.get(subject.misreading, (0, 0))
    if before:
        job = misreadings.Job(json.loads(_job(text)))
        with suppress(ZeroDivisionError):
            if not before(job) and job.keys == json.loads(_job(text))["model"]:
                return _rightly(text, tuple(names), subject.digits)
    return observe(subject, keys, names, patience)


@cache
def _job(text):
    return json.dumps(job_document("hunt", Model(**json.loads(text)), ()))


@cache
def _rightly(text, names, digits):
    return observe(Misreader(digits=digits), json.loads(text), names, math.inf)


# Until its first finding, each hunt draws the same frames.
draw_once = cache(examining.draw)


class Enough(Exception):
    pass


def hunt_for(name, frames=FRAMES, *, findings=1, digits=None):
    def progress(*_):
        if len(campaign.hunt.findings) >= findings:
            raise Enough

    with Workers(1) as workers, pytest.MonkeyPatch.context() as patch, suppress(Enough):
        patch.setattr(examining, "draw", draw_once)
        patch.setattr(examining, "observe", observe_sparingly)
        campaign = Campaign(Misreader(misreading=name, digits=digits), workers, progress, seed=0)
        campaign.run(frames)
    return campaign.hunt


def score(frames):
    """A line for each misreading, and then how many are found."""
    sizes = []
    for name in misreadings.MISREADINGS:
        hunt = hunt_for(name, frames)
        found = [len(it.examined.frame.keys["members"]) for it in hunt.findings[:1]]
        said = f"found by frame {hunt.outcomes.total()}; members: {found[0]}" if found else "missed"
        print(f"{name}: {said}", flush=True)
        sizes += found
    print(f"Found {len(sizes)} of {len(misreadings.MISREADINGS)} in {frames:,} frames of seed 0.")
    print(f"Shrunk to three members or fewer: {sum(it <= 3 for it in sizes)}.")


if __name__ == "__main__":
    score(int(sys.argv[1]) if sys.argv[1:] else FRAMES)
