"""How corobeam's time and memory grow with the mesh, on the plastic Lee frame."""

import time

import corobeam
from benchmarks import models
from benchmarks.markdown import duration, megabytes, table
from benchmarks.processes import alone, peak_bytes


def in_the_plane() -> str:
    counts = (100, 300, 1000, 3000, 10_000)
    heads = ("Elements", "Steps", "Iterations", "Time", "Per element and iteration", "Added memory")
    return table(heads, [alone(_measure, count) for count in counts])


def _measure(count: int) -> tuple[str, ...]:
    """The memory is the peak less that of the same process after a run of 10 elements."""
    small, model = (models.lee(n, "shallow-arch", 90, plastic=True) for n in (10, count))
    corobeam.solve(small, check_mesh=False)
    before = peak_bytes()
    first, stats = _timed(model)
    added = peak_bytes() - before
    seconds = min(first, *(_timed(model)[0] for _ in range(2)))
    each = seconds / (count * stats.iterations)
    counts = (f"{it:,}" for it in (count, stats.steps, stats.iterations))
    return *counts, duration(seconds), duration(each), megabytes(added)


def _timed(model: corobeam.Model) -> tuple[float, corobeam.Stats]:
    started = time.process_time()
    result = corobeam.solve(model, check_mesh=False)
    if result.status != "complete":
        raise RuntimeError(result.message)
    return time.process_time() - started, result.stats
