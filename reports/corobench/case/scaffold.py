"""Writing a new case: the starter, or a copy of a case with the files that it names."""

from collections.abc import Callable, Iterable, Iterator
from importlib import resources
from pathlib import Path
from typing import Any

import tomlkit

from corobeam import InputError
from corobeam.files import read_bytes, read_text
from corobench.case.loading import load_case

# The keys of a check or a study that name a file.
_FILE_KEYS = ("values", "shear_values", "reissner", "curve", "table")


def write_case(path: Path, original: Path | None) -> list[Path]:
    """Returns the files that it wrote. It replaces none."""
    files: dict[Path, bytes] = {}
    if original is None:
        text = (resources.files("corobench.case") / "starter.toml").read_text("utf-8")
        text = text.replace("THIS-FILE", _quoted(path.name)).replace(
            '"A new case"', _quoted(path.stem)
        )
    else:
        load_case(original)
        folder = path.with_name(f"{path.stem}-files")
        text = (
            f"# Run this with: corobench validate {_quoted(path.name)}\n"
            f"# A copy of {_quoted(original.stem)}, with its files in {_quoted(folder.name)}.\n"
            "# The references hold for the original frame: change them when you change it.\n"
        ) + _relocated(original, folder, f"{folder.name}/", files)
    files[path] = text.encode(errors="backslashreplace")
    try:
        for target in (path, *files):
            if target.exists() or target.is_symlink():
                raise InputError(
                    f"{target}: this exists, and is left as it is; choose another name"
                )
        for target, content in files.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                file.write(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another") from None
    return list(files)


def _relocated(source: Path, folder: Path, prefix: str, files: dict[Path, bytes]) -> str:
    """The file's text, with each file that it names added to `files` and named by its copy."""
    document = tomlkit.parse(read_text(source))

    def relocate(table: Any, key: str, read: Callable[[Path], bytes]) -> None:
        named = source.parent / table[key].replace("\\", "/")
        content, target, number = read(named), folder / named.name, 1
        while files.setdefault(target, content) != content:
            number += 1
            target = folder / f"{named.stem}-{number}{named.suffix}"
        table[key] = prefix + target.name

    for key in _spellings(document, "extends"):
        relocate(document, key, lambda base: _model_only(_relocated(base, folder, "", files)))
    if prefix:  # Of an extended file, only the model counts.
        for table, key in _named_files(document):
            relocate(table, key, read_bytes)
    return document.as_string()


def _named_files(document: Any) -> Iterator[tuple[Any, str]]:
    """The table and the key of each reference's file, and of each curve of a chart."""
    for entries in _under(document, "checks", "studies"):
        yield from ((it, key) for it in entries for key in _spellings(it, *_FILE_KEYS))
    for charts in (it for about in _under(document, "about") for it in _under(about, "charts")):
        for curves in (it for chart in charts for it in _under(chart, "curves")):
            yield from ((curves, name) for name in list(curves))


def _under(table: Any, *keys: str) -> list[Any]:
    return [table[it] for it in _spellings(table, *keys)]


def _spellings(table: Iterable[str], *keys: str) -> list[str]:
    return [it for it in table if it.lower() in keys]


def _quoted(text: str) -> str:
    return tomlkit.string(text).as_string()


def _model_only(text: str) -> bytes:
    return ("# The new case takes its model from this file, but not its checks.\n" + text).encode()
