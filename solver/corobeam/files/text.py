"""Reading a file, as bytes or as text, and saying why one cannot be read."""

import re
import stat
from contextlib import suppress
from pathlib import Path
from unicodedata import normalize

from corobeam.errors import InputError
from corobeam.files.decoding import decode
from corobeam.files.recording import note_read

MAX_FILE_BYTES = 50_000_000


def read_bytes(path: Path) -> bytes:
    """A regular file's content, refused before it is read if it is too large."""
    try:
        status = path.stat()
        note_read(path)
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is not a regular file; name a file")
        if status.st_size > MAX_FILE_BYTES:
            raise InputError(
                f"{path}: the file has {status.st_size:,} bytes and the limit is "
                f"{MAX_FILE_BYTES:,}; check that it is the right file, or make it smaller"
            )
        return path.read_bytes()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(_missing(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({cause}); check its name and access") from None


def read_text(path: Path) -> str:
    """A file's text, from Unicode or a Windows encoding, with every line end as a newline."""
    content = read_bytes(path)
    try:
        text = decode(content)
        _refuse_what_git_left(text)
    except InputError as error:
        raise error.within(path) from None
    return text


def _missing(path: Path) -> str:
    if re.search(r"[\b\t\n\f\r]", str(path)):  # TOML reads "data\new.csv" with a line end.
        return f"{str(path)!r}: no such file; write / for each backslash"
    # Windows and macOS take these for the same name, or hide the suffix that an editor has added.
    with suppress(OSError):
        lost = next((it for it in reversed(path.parents) if not it.exists()), path)
        for other in sorted(lost.parent.iterdir()):
            if other != lost and _folded(lost.name) in map(_folded, (other.name, other.stem)):
                return (
                    f"{path}: no such file, and {other.name!r} differs in its letter case, the "
                    "coding of its accents or its suffix; rename that, or correct the name"
                )
    return f"{path}: no such file; check the name and the folder"


def _folded(name: str) -> str:
    return normalize("NFC", name).casefold()


def _refuse_what_git_left(text: str) -> None:
    if re.match(r"version \S*git-lfs\S*\noid ", text):
        raise InputError("this is Git LFS's pointer, and not the file; run git lfs pull")
    if "\n>>>>>>> " in text and (conflict := re.search(r"(?m)^<{7} ", text)):
        line = text.count("\n", 0, conflict.start()) + 1
        raise InputError(f"line {line}: a merge conflict starts here; resolve it")
