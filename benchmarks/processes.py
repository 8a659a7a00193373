"""Running a measurement in a fresh process, and reading memory. Only Linux has the latter."""

import math
import os
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

from benchmarks import blas

T = TypeVar("T")


def alone(function: Callable[..., T], *arguments: object) -> T:
    """Call a function in a process that imports only what the call needs, with `blas`'s setting."""
    before = dict(os.environ)
    os.environ.update(blas.environment())
    try:
        with ProcessPoolExecutor(1, get_context("spawn"), _silence) as executor:
            return executor.submit(function, *arguments).result()
    finally:
        os.environ.clear()
        os.environ.update(before)


def _silence() -> None:
    """Some of OpenSees's solvers print when they fail, which would break a table."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def peak_bytes() -> float:
    """The most that this process has had resident. `getrusage` would include its parent's."""
    return _status("self", "VmHWM")


def family_bytes(pid: int) -> float:
    """What a process and its descendants have resident. A shared page counts for each of them."""
    total = _status(str(pid), "VmRSS")
    with suppress(OSError):  # It has just ended.
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(family_bytes(int(child)) for child in children.read_text().split())
    return total


def _status(process: str, key: str) -> float:
    with suppress(OSError):
        if found := re.search(rf"{key}:\s+(\d+) kB", Path(f"/proc/{process}/status").read_text()):
            return 1024 * int(found[1])
    return 0.0 if Path("/proc/self/status").exists() else math.nan
