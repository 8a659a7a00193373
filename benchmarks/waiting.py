"""What a user waits for: whole commands, from the start of the process to its end."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from benchmarks.markdown import duration, megabytes, table
from benchmarks.processes import family_bytes


def report() -> str:
    rows = []
    for argument in ("--help", "list"):
        seconds = min(_command(argument)[0] for _ in range(5))
        rows.append((f"`corobench {argument}`", duration(seconds)))
    return table(("Wait", "Measured"), rows + _catalogue())


def _catalogue() -> list[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        cache = str(Path(folder, "kernels"))
        outs = [Path(folder, f"report-{index}") for index in range(3)]
        (cold, _), *warm = [_command("validate", f"--out={it}", cache=cache) for it in outs]
        cases = len(list(outs[0].glob("cases/*/index.html")))
    seconds, peak = min(it for it, _ in warm), max(it for _, it in warm)
    compiling = cold - seconds
    return [
        (f"`corobench validate`, {cases} cases", duration(seconds)),
        ("Its peak memory, all processes", megabytes(peak)),
        ("What an empty kernel cache adds", duration(compiling)),
    ]


def _command(*arguments: str, cache: str | None = None) -> tuple[float, float]:
    """Its seconds, and its largest resident bytes, sampled ten times a second."""
    command, peak = [sys.executable, "-m", "corobench", *arguments], 0.0
    environment = {**os.environ, **({"NUMBA_CACHE_DIR": cache} if cache else {})}
    started = time.perf_counter()
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        while process.returncode is None:
            peak = max(family_bytes(process.pid), peak)
            with suppress(subprocess.TimeoutExpired):
                output = process.communicate(timeout=0.1)[0]
    if process.returncode:
        raise RuntimeError(f"corobench {arguments[0]} fails, so its time means nothing:\n{output}")
    return time.perf_counter() - started, peak
