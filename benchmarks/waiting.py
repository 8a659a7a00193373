"""What a user waits for: whole commands, today and at the first release, in the same run."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from benchmarks import models
from benchmarks.markdown import duration, megabytes, table
from benchmarks.processes import family_bytes

_ROOT = Path(__file__).parents[1]
_FIRST_RELEASE = "5080eb0"
_NO_HISTORY = f"The first release is not measured, since git has no commit {_FIRST_RELEASE} here."


@dataclass(frozen=True)
class Version:
    source: Path
    #: Where its commands run, and where it keeps its kernels.
    folder: Path

    def run(self, *arguments: str) -> tuple[float, float]:
        """A command's seconds, and its largest resident bytes, sampled ten times a second."""
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(str(self.source / it) for it in ("solver", "reports")),
            "NUMBA_CACHE_DIR": str(self.folder / "kernels"),
            "PYTHONDONTWRITEBYTECODE": "",  # Or only an installed version would have its bytecode.
        }
        self.folder.mkdir(exist_ok=True)
        started, peak = time.perf_counter(), 0.0
        with subprocess.Popen(
            [sys.executable, "-m", "corobench", *arguments],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ) as process:
            while process.returncode is None:
                peak = max(family_bytes(process.pid), peak)
                with suppress(subprocess.TimeoutExpired):
                    output = process.communicate(timeout=0.1)[0]
        if process.returncode:
            raise RuntimeError(f"corobench {arguments[0]} fails in {self.source}:\n{output}")
        return time.perf_counter() - started, peak


#: What is measured, its value, and how that is written.
Figure = tuple[str, float, Callable[[float], str]]


def _start(version: Version) -> Iterator[Figure]:
    for it in ("--help", "list"):
        yield f"`corobench {it}`", min(version.run(it)[0] for _ in range(5)), duration


def _catalogue(version: Version) -> Iterator[Figure]:
    (cold, _), (warm, peak) = (version.run("validate", f"--out={it}") for it in ("cold", "warm"))
    cases = len(list(version.folder.glob("warm/cases/*/index.html")))
    yield "`corobench validate`", warm, duration
    yield "Its cases", cases, "{:.0f}".format
    yield "Its peak memory, all processes", peak, megabytes
    yield "The same with no compiled kernels", cold, duration


def _solve(version: Version) -> Iterator[Figure]:
    for name, sizes in (("small", (2, 2)), ("large", (70, 142))):
        (model := version.folder.with_name(f"{name}.toml")).write_text(building_file(*sizes))
        seconds, peak = version.run("solve", str(model), f"--out={name}")
    yield "`corobench solve --out`, 20,022 members", seconds, duration
    yield "Its peak memory", peak, megabytes


ROWS = {"catalogue": _catalogue, "solve-out": _solve, "start": _start}


def report(keys: Sequence[str]) -> str:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        today, first = Version(_ROOT, folder / "today"), _first_release(folder)
        for key in keys:
            before = [value for _, value, _ in ROWS[key](first)] if first else []
            for index, (label, value, show) in enumerate(ROWS[key](today)):
                then = (show(before[index]), f"{value / before[index]:.2f}") if first else ("", "")
                rows.append((label, show(value), *then))
    text = table(("Wait", "Today", "First release", "Ratio"), rows)
    return text if first else f"{text}\n\n{_NO_HISTORY}"


def _first_release(folder: Path) -> Version | None:
    archive = folder / "first.zip"
    try:
        command = ("git", "-C", _ROOT, "archive", f"--output={archive}", _FIRST_RELEASE)
        subprocess.run(command, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    shutil.unpack_archive(archive, folder / "source")
    return Version(folder / "source", folder / "first")


def building_file(bays: int, storeys: int) -> str:
    """`models.building` as TOML, with a shape for its stresses and a load along every member."""
    keys = models.building(bays, storeys).model_dump(mode="json", exclude_defaults=True)
    keys["sections"] = {"s": {"shape": "rectangle", "width": 0.1, "depth": 0.4}}
    loads = keys.pop("loads") + [{"member": it, "q": -3} for it in keys["members"]]
    lines = ["loads = [", *(f"{_inline(it)}," for it in loads), "]"]
    for name, entries in keys.items():
        lines += [f"[{name}]", *(f"{key} = {_inline(it)}" for key, it in entries.items())]
    return "\n".join(lines)


def _inline(value: object) -> str:
    return json.dumps(value, separators=(", ", " = "))
