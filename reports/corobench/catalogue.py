"""Finding case files: those that ship with corobench, and those that a user names."""

import re
from collections.abc import Sequence
from pathlib import Path

from corobeam import InputError
from corobeam.files import read_document, read_text, suggest

MAX_CASES = 1000
BASELINE_SUFFIX = ".baseline.toml"
_OF_A_CASE = {"extends", "nodes", "members", "loads", "analysis", "checks", "studies", "variants"}


def root() -> Path:
    """The folder of `cases`, `reference_data` and `examples`: in the wheel, or the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_data" if (package / "_data").is_dir() else package.parents[1]


def built_in() -> dict[str, Path]:
    files = sorted((root() / "cases").glob("[!.]*.toml"), key=lambda path: path.stem)
    return {path.stem: path for path in files}


def holds(path: Path) -> bool:
    """Whether a case file is the catalogue's own."""
    return path.resolve().parent == (root() / "cases").resolve()


def locate(name: str) -> Path:
    """The file of this name, or else the catalogue's case. A missing file is for its reader."""
    path, cases = Path(name), built_in()
    for file in (path, Path(f"{name}.toml")):
        if _exists(file) and not file.is_dir():
            return file
    if name.lower() in cases:
        return cases[name.lower()]
    if path.suffix.lower() == ".toml" or len(path.parts) > 1 or _exists(path):
        return path
    raise InputError(f"{name}: there is no such file, folder or case; {suggest(name, cases)}")


def find(names: Sequence[str]) -> list[Path | tuple[str, InputError]]:
    """The case files that names, files and folders stand for, each once, or why one does not."""
    found: list[Path | tuple[str, InputError]] = []
    for name in names or [str(root() / "cases")]:
        try:
            if _exists(Path(name)) and Path(name).is_dir():
                found += _in_folder(Path(name))
            else:
                found.append(locate(name))
        except InputError as error:
            found.append((name, error))
    unique = {it.resolve() if isinstance(it, Path) else it[0]: it for it in found}
    if len(unique) > MAX_CASES:
        raise InputError(f"there are {len(unique):,} cases; the limit for a run is {MAX_CASES:,}")
    by_name: dict[str, Path] = {}
    for path in (it for it in unique.values() if isinstance(it, Path)):
        # Names become file names, and some file systems ignore case.
        if (other := by_name.setdefault(path.stem.casefold(), path)) != path:
            raise InputError(f"{path}: {other} is also a case named {path.stem!r}; rename one")
    return list(unique.values())


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _serves_cases(path: Path, cases: set[str]) -> bool:
    """Whether it holds reference values or known failures, and nothing of a case."""
    try:
        keys = set(read_document(path))
    except InputError:  # Its reader reports the fault. Until then, go by how its lines start.
        try:
            keys = set(re.findall(r"""(?m)^[ \t\["']*(\w+)""", read_text(path).lower()))
        except InputError:
            return False
    serves = path.stem.lower() == "known" or bool(keys & {"values", "failures", *cases})
    return serves and not keys & _OF_A_CASE


def _in_folder(folder: Path) -> list[Path]:
    try:
        files = sorted(folder.iterdir(), key=lambda path: path.stem)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror}); check its access") from None
    names = {path.stem.lower() for path in files if path.suffix.lower() == ".toml"}
    names |= built_in().keys()
    cases = [
        path
        for path in files
        if path.suffix.lower() == ".toml"
        and not (path.name.startswith(".") or path.name.endswith(BASELINE_SUFFIX))
        and not _serves_cases(path, names)
    ]
    if not cases:
        raise InputError(f"{folder}: the folder has no .toml file; name one that holds cases")
    return cases
