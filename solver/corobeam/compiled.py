"""Compiling kernels with numba, and keeping them on disk."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
#: In an index, it spares numba the test for a negative one, which costs as much as the arithmetic.
uint = cast(Callable[[Any], int], numba.uint64)

# numba drops a cached kernel when its own file changes, but not when a kernel that it calls does,
# or an option below. Naming each kernel after the source of them all makes a stale one impossible.
_SOURCES = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
_DIGEST = hashlib.sha256(b"".join(it for it in _SOURCES if b"@compiled" in it)).hexdigest()[:8]


def compiled(function: Kernel) -> Kernel:
    """As `@compiled`, compile on first use. Division by zero gives inf or NaN, as in NumPy."""
    return _cached(function, _nrt=True, fastmath=False)


def compiled_in_place(function: Kernel) -> Kernel:
    """For a kernel that makes no array and returns none, and that every iteration calls.

    With no references to count, a call costs half as much. It may also round a·b + c only once.
    """
    return _cached(function, _nrt=False, fastmath={"contract"})


def _cached(function: Kernel, **options: object) -> Kernel:
    """An option that was left out would be that of whichever kernel calls this one first."""
    function.__qualname__ += f"_{_DIGEST}"
    kernel = numba.njit(function, error_model="numpy", **options)
    with suppress(RuntimeError, OSError):  # No folder for the cache is writable.
        kernel._cache = _Cache(function)  # As `cache=True` does, with numba's own class.
        _remove_stale(Path(kernel._cache.cache_path))
    return cast(Kernel, kernel)


class _Cache(FunctionCache):  # type: ignore[misc]
    """A cache only saves time, so a file that cannot be read or written is no reason to stop."""

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()  # Saving reads the index too, so it must be sound.
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


@cache
def _remove_stale(folder: Path) -> None:
    """numba overwrites only a kernel of the same name. It recompiles one whose file is gone."""
    for path in folder.glob("*.nb[ic]"):
        if re.search(rf"_(?!{_DIGEST})[0-9a-f]{{8}}-\d+\.py\d", path.name):
            path.unlink(missing_ok=True)
