"""The rows on which corobeam meets OpenSees on the same problem."""

import json
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks import footprints
from benchmarks.contest import contest
from benchmarks.markdown import duration, megabytes, table
from benchmarks.models import bend, building, building_in_space, dome
from benchmarks.opensees import Setting
from benchmarks.processes import alone
from benchmarks.script import Script
from benchmarks.works import (
    BowingLee,
    Dome,
    ElasticLee,
    InSpace,
    Linear,
    LinearInSpace,
    PlasticLee,
    Work,
)
from corobeam import Model

Maker = Callable[[], Model]
_HEADS = ("corobeam", "OpenSees", "Speed-up", "OpenSees's fastest setting", "Answers differ by")


@dataclass(frozen=True)
class PathRow:
    name: str
    make: Callable[[], Work]
    rounds: int
    per_iteration: bool = True
    #: The work on which OpenSees's settings are first tried, if not on this one.
    smaller: Callable[[], Work] | None = None


@dataclass(frozen=True)
class LinearRow:
    name: str
    kind: type[Linear]
    #: One that warms a process, one on which settings are first tried, and the real one.
    models: tuple[Maker, Maker, Maker]
    rounds: int


def _plane(bays: int, trial: int) -> tuple[Maker, Maker, Maker]:
    tiny, smaller, real = (partial(building, it, 2 * it) for it in (2, trial, bays))
    return tiny, smaller, real


def _space(bays: int, trial: int) -> tuple[Maker, Maker, Maker]:
    tiny, smaller, real = (partial(building_in_space, it) for it in (2, trial, bays))
    return tiny, smaller, real


PATHS = {
    "lee-20": PathRow("Iteration, plastic Lee frame, 20 elements", partial(PlasticLee, 20), 40),
    "lee-320": PathRow(
        "Iteration, plastic Lee frame, 320 elements",
        partial(PlasticLee, 320),
        3,
        smaller=partial(PlasticLee, 40),
    ),
    "elastic-320": PathRow(
        "Path, elastic Lee frame, 20 elements against 320", partial(ElasticLee, 20, 320), 6, False
    ),
    "elastic-20": PathRow(
        "Path, elastic Lee frame, 20 elements against 20", partial(BowingLee, 20, 20), 40, False
    ),
    "bend": PathRow("Iteration, bend in space, 256 elements", partial(InSpace, bend, 256), 2),
    "dome-4": PathRow("Iteration, dome, 462 members of 4 elements", partial(Dome, dome, 7, 4), 1),
    "dome-1": PathRow("Iteration, dome, 2,070 members of 1 element", partial(Dome, dome, 15, 1), 1),
}
FRAMES = {
    "plane-10k": LinearRow("Plane, 10,100 members", Linear, _plane(50, 35), 8),
    "plane-100k": LinearRow("Plane, 100,172 members", Linear, _plane(158, 50), 2),
    "space-25k": LinearRow("Space, 25,620 members", LinearInSpace, _space(20, 9), 2),
}


def paths(keys: Sequence[str]) -> str:
    return table(("Work", *_HEADS, "Iterations"), [_path(PATHS[key]) for key in keys])


def frames(keys: Sequence[str]) -> str:
    times, memories = zip(*(_frame(FRAMES[key]) for key in keys), strict=True)
    heads = ("corobeam's peak", "OpenSees's peak", "corobeam adds", "OpenSees adds")
    return f"{table(('Frame', *_HEADS), times)}\n\n{table(('Frame', *heads), memories)}"


def _path(row: PathRow) -> tuple[str, ...]:
    outcome = alone(contest, row.make, row.rounds, row.smaller)
    runs = (outcome.ours, outcome.theirs)
    ours, theirs = (it.seconds / (it.iterations if row.per_iteration else 1) for it in runs)
    cells = _cells(ours, theirs, outcome.setting, outcome.difference)
    return row.name, *cells, " and ".join(f"{it.iterations:,}" for it in runs)


def _frame(row: LinearRow) -> tuple[tuple[str, ...], tuple[str, ...]]:
    tiny, smaller, real = row.models
    outcome = alone(contest, partial(row.kind, real), row.rounds, partial(row.kind, smaller))
    cells = _cells(
        outcome.ours.seconds, outcome.theirs.seconds, outcome.setting, outcome.difference
    )
    sides = alone(footprints.ours, tiny, real), _their_peaks(outcome.setting, tiny, real)
    memory = [peak for _, peak in sides] + [peak - warm for warm, peak in sides]
    return (row.name, *cells), (row.name, *map(megabytes, memory))


def _their_peaks(setting: Setting, *makers: Maker) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.jsonl") for index in range(len(makers))]
        for file, make in zip(files, makers, strict=True):
            file.write_text("\n".join(map(json.dumps, Script(make()).commands(setting))))
        return alone(footprints.theirs, setting, *files)


def _cells(ours: float, theirs: float, setting: Setting, difference: float) -> tuple[str, ...]:
    speed_up = f"{theirs / ours:.1f}×"
    return duration(ours), duration(theirs), speed_up, str(setting), f"{difference:.0e}"
