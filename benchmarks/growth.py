"""How corobeam's time and memory grow: along a chain of elements, and over a dome."""

import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import corobeam
from benchmarks import models
from benchmarks.markdown import duration, megabytes, table
from benchmarks.processes import alone, peak_bytes

Maker = Callable[[int], corobeam.Model]


def _chain(counts: Sequence[int] = (100, 1000, 10_000)) -> str:
    make, rows = partial(models.lee, formulation="shallow-arch", deflection=90, plastic=True), []
    for count in counts:
        iterations, each, added = alone(_measure, make, 10, count)
        cells = duration(each), duration(each / count), megabytes(added)
        rows.append((f"{count:,}", f"{iterations:,}", *cells))
    return table(("Elements", "Iterations", "Time of one", "Per element", "Added memory"), rows)


def _dome(sizes: Sequence[int] = (10, 20, 40)) -> str:
    make, rows = partial(models.dome, elements=1), []
    for rings in sizes:
        model, (_, each, added) = make(rings), alone(_measure, make, 3, rings)
        entries = factor_entries(model)
        cells = (
            duration(each),
            duration(each / entries),
            megabytes(added),
            f"{added / entries:.0f} B",
        )
        rows.append((f"{len(model.members):,}", f"{entries:,}", *cells))
    heads = ("Time of an iteration", "Per entry", "Added memory", "Per entry")
    return table(("Members", "Entries of the factor", *heads), rows)


ROWS: dict[str, Callable[[], str]] = {"chain-growth": _chain, "dome-growth": _dome}


def report(keys: Sequence[str]) -> str:
    return "\n\n".join(ROWS[key]() for key in keys)


def factor_entries(model: corobeam.Model) -> int:
    """Of the stiffness's triangular factor, with the joints in SuperLU's minimum-degree order."""
    index = {name: i for i, name in enumerate(model.nodes)}
    ends = np.array([[index[it] for it in member.nodes] for member in model.members.values()])
    links = sparse.csc_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), (len(index),) * 2)
    links = sparse.csc_array(links + links.T)
    dominant = sparse.csc_array(sparse.diags_array(links.sum(axis=0) + 1e-3) - links)
    blocks = splu(dominant, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).L.count_nonzero()
    size = len(model.freedoms)
    return int(blocks * size**2 - len(index) * size * (size - 1) // 2)


def _measure(make: Maker, small: int, size: int) -> tuple[int, float, float]:
    """The iterations, the time of one, and the peak memory beyond that of the small model."""
    corobeam.solve(make(small), check_mesh=False)
    model, before = make(size), peak_bytes()
    first, iterations = _timed(model)
    added = peak_bytes() - before
    return iterations, min(first, _timed(model)[0]) / iterations, added


def _timed(model: corobeam.Model) -> tuple[float, int]:
    started = time.process_time()
    result = corobeam.solve(model, check_mesh=False)
    if result.status != "complete":
        raise RuntimeError(result.message)
    return time.process_time() - started, result.stats.iterations
