"""Giving OpenSees OpenBLAS, for the reference LAPACK in its wheel, and seeing what it loads."""

import ctypes
import importlib
import os
import re
from contextlib import suppress
from pathlib import Path

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MISSING = (
    "**That is not OpenBLAS, so OpenSees is slower here than it can be.** On Debian or Ubuntu, "
    "install `libopenblas0-serial`. Elsewhere, put the folder of an OpenBLAS that is named "
    "`liblapack.so.3` first on `LD_LIBRARY_PATH`."
)


def environment() -> dict[str, str]:
    """One thread for both programs, and Debian's OpenBLAS first, where it is installed."""
    found = [str(it.parent) for it in Path("/usr/lib").glob("*/openblas-serial/liblapack.so.3")]
    folders = filter(None, [*found, os.environ.get("LD_LIBRARY_PATH")])
    return _ONE_THREAD | {"LD_LIBRARY_PATH": os.pathsep.join(folders)}


def of_opensees() -> str:
    """Call it in a fresh process, where OpenSees alone has loaded a BLAS."""
    libraries = _loaded_by("openseespy.opensees")
    if not libraries:
        return "OpenSees's BLAS and LAPACK cannot be seen on this system."
    builds = _builds(libraries)
    names = " and ".join(f"`{it.parent.name}/{it.name}`" for it in libraries)
    return f"OpenSees has loaded {names}" + (f": {builds}." if builds else f". {_MISSING}")


def of_corobeam() -> str:
    builds = _builds(_loaded_by("scipy.linalg"))
    return f"NumPy and SciPy have loaded {builds or 'a BLAS that is not known to be OpenBLAS'}."


def _loaded_by(module: str) -> list[Path]:
    importlib.import_module(module)
    with suppress(OSError):
        maps = Path("/proc/self/maps").read_text()
        return sorted(set(map(Path, re.findall(r"/.*/lib[^/\n]*(?:blas|lapack).*", maps))))
    return []


def _builds(libraries: list[Path]) -> str:
    """Each OpenBLAS among them, with the processor whose kernels it has chosen."""
    builds = set()
    for library in map(ctypes.CDLL, map(str, libraries)):
        for form in ("openblas_get_{}", "scipy_openblas_get_{}", "scipy_openblas_get_{}64_"):
            with suppress(AttributeError):
                config, core = (library[form.format(it)] for it in ("config", "corename"))
                config.restype = core.restype = ctypes.c_char_p
                version = config().decode().split()[1]
                builds.add(f"OpenBLAS {version} with kernels for {core().decode()}")
    return " and ".join(sorted(builds))
