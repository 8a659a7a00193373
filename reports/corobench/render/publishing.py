"""Putting a report in its folder: whole or not at all, and never at the cost of another file."""

import itertools
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path

from corobeam import InputError
from corobench.render import manifest
from corobench.render.manifest import Entry

#: Text by its path inside the folder.
Files = dict[str, str]

_FRONT_PAGE = "index.html"
_LOCK, _STAGING = ".corobench.lock", ".corobench-staging-"
# A run holds the lock only while it writes, so one that holds it for this long is suspended.
_PATIENCE_SECONDS = 120


def check_folder(out: Path, names: Iterable[str] = (_FRONT_PAGE,)) -> None:
    """Refuse a folder that cannot take these files, before any time is spent on making them."""
    with _explained(out):
        existing = next(it for it in (out, *out.resolve().parents) if it.exists())
        tempfile.TemporaryFile(dir=existing).close()
        # The list comes before the files, so one that was there without it is not another run's.
        present = [name for name in names if os.path.lexists(out / name)]
        with _locked(out) if (out / manifest.NAME).exists() else nullcontext():
            _refuse_clashes(out, present, manifest.read(out))


def publish(files: Mapping[str, str], out: Path, inputs: Iterable[Path] = ()) -> list[str]:
    """Replace the last report, sparing the run's `inputs`. Returns what the user must be told."""
    content = {name: text.encode(errors="backslashreplace") for name, text in files.items()}
    with _explained(out):
        out.mkdir(parents=True, exist_ok=True)
        with _locked(out), _staging(out) as staging:
            before = manifest.read(out)
            read = _among(inputs, out, before)
            if lost := sorted(read & content.keys()):
                raise InputError(
                    f"{out / lost[0]}: this run reads it, and its report would replace it; copy it "
                    "out of the folder and name the copy, or give another --out"
                )
            _refuse_clashes(out, content, before)
            before |= {name: replace(before[name], needed=True) for name in read}
            edited = _replace_report(content, out, before, staging)
    return [
        f"{out / name} was edited since corobench wrote it; that version is now {kept}"
        for name, kept in edited.items()
    ]


def _replace_report(
    content: Mapping[str, bytes], out: Path, before: Mapping[str, Entry], staging: Path
) -> dict[str, Path]:
    """Returns where each edited file went.

    All old files leave before any new one comes, and the front page is the first to leave and the
    last to come. So even a kill leaves no mixture of two reports, and no part that looks whole.
    """
    names = sorted(content, key=lambda name: name == _FRONT_PAGE)
    staged = {name: staging / f"new-{number}" for number, name in enumerate(names)}
    during, after = dict(before), dict(before)
    for name, path in staged.items():
        path.write_bytes(content[name])
        old, new = before.get(name, Entry()), manifest.digest(content[name])
        during[name] = replace(old, digests=(*old.digests, new))
        after[name] = replace(old, digests=(new,))
    present = [name for name in reversed(names) if os.path.lexists(out / name)]
    edited = {
        name: _free_name(out / name)
        for name in present
        if not _is_unchanged(out / name, during[name])
    }
    moves = [
        *((out / it, edited.get(it, staging / f"old-{n}")) for n, it in enumerate(present)),
        *((path, out / name) for name, path in staged.items()),
    ]
    with _uninterrupted():
        _list(during, out, staging)
        for name in names:
            (out / name).parent.mkdir(parents=True, exist_ok=True)
        _move_all_or_none(moves)
        for name in before.keys() - content.keys():
            if _clear_away(out, name, before[name]):
                del after[name]
        with suppress(OSError):  # The report is whole, and the list above holds for it too.
            _list(after, out, staging)
    return edited


def _list(entries: Mapping[str, Entry], out: Path, staging: Path) -> None:
    manifest.write(entries, staging / manifest.NAME)
    (staging / manifest.NAME).replace(out / manifest.NAME)


def _move_all_or_none(moves: Sequence[tuple[Path, Path]]) -> None:
    for done, (source, target) in enumerate(moves):
        try:
            source.replace(target)
        except OSError:
            with suppress(OSError):  # If this fails too, it ends as a kill would.
                for origin, moved in reversed(moves[:done]):
                    moved.replace(origin)
            raise


def _clear_away(out: Path, name: str, entry: Entry) -> bool:
    """Delete a file of an earlier report, unless it is edited or needed. True if it is gone."""
    path = out / name
    with suppress(OSError, ValueError):
        if _inside(out, name) and not entry.needed and _is_unchanged(path, entry):
            path.unlink()
            for folder in Path(name).parents[:-1]:
                (out / folder).rmdir()  # It refuses a folder that still holds anything.
    return not os.path.lexists(path)


def _is_unchanged(path: Path, entry: Entry) -> bool:
    return path.is_file() and entry.matches(path.read_bytes())


def _free_name(path: Path) -> Path:
    marks = itertools.chain(["edited"], (f"edited-{number}" for number in itertools.count(2)))
    paths = (path.with_stem(f"{path.stem}.{mark}") for mark in marks)
    return next(it for it in paths if not os.path.lexists(it))


def _among(inputs: Iterable[Path], out: Path, names: Iterable[str]) -> set[str]:
    """The names that are among the inputs, by whatever link or spelling those were reached."""
    identities = set(map(_identity, inputs)) - {None}
    return {name for name in names if _identity(out / name) in identities}


def _identity(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _inside(out: Path, name: str) -> bool:
    return (out / name).resolve().is_relative_to(out.resolve())


def _refuse_clashes(out: Path, names: Iterable[str], written: Collection[str]) -> None:
    for name in names:
        path = out / name
        if not _inside(out, name):
            raise InputError(f"{path}: a link leads out of the folder; remove it, or change --out")
        if path.is_dir() or (os.path.lexists(path) and name not in written):
            raise InputError(
                f"{path}: corobench did not write this, and will not replace it; move it, or give "
                "another --out"
            )


@contextmanager
def _explained(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{out}: cannot be written ({cause}); give another --out") from None


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    """One run at a time. The system frees the lock of a run that is killed."""
    import filelock

    with ExitStack() as stack:
        try:
            lock = filelock.FileLock(out / _LOCK, timeout=_PATIENCE_SECONDS, fallback_to_soft=False)
            stack.enter_context(lock)
        except filelock.Timeout:
            raise InputError(
                f"{out}: another run has been writing here for {_PATIENCE_SECONDS} s; end it, or "
                "give another --out"
            ) from None
        except (OSError, NotImplementedError):
            pass  # Some network file systems have no locks, and one run alone needs none.
        yield


@contextmanager
def _staging(out: Path) -> Iterator[Path]:
    for left_by_a_kill in out.glob(f"{_STAGING}*"):
        shutil.rmtree(left_by_a_kill, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix=_STAGING, dir=out, ignore_cleanup_errors=True) as name:
        yield Path(name)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the moves are done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    signals = (signal.SIGINT, signal.SIGTERM)
    before = {it: signal.signal(it, lambda number, _: held.append(number)) for it in signals}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    if held:
        signal.raise_signal(held[0])
