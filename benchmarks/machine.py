"""The hardware and the versions, without which a timing says little."""

import os
import platform
import re
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from joblib import cpu_count

from benchmarks import blas
from benchmarks.processes import alone

_PACKAGES = ("numpy", "scipy", "numba", "qdldl", "openseespy")
_BLAS_SETTINGS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")


def describe() -> str:
    processor, versions = platform.processor(), [f"Python {platform.python_version()}"]
    with suppress(OSError):
        if name := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = name[1]
    for package in _PACKAGES:
        with suppress(PackageNotFoundError):
            versions.append(f"{package} {version(package)}")
    versions += [f"{key}={os.environ[key]}" for key in _BLAS_SETTINGS if key in os.environ]
    hardware = f"{processor}, {cpu_count()} cores, {platform.system()} {platform.machine()}"
    lines = (f"{hardware}.", f"{', '.join(versions)}.")
    return "\n".join([*lines, alone(blas.of_opensees), alone(blas.of_corobeam)])
