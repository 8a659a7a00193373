"""The programs that a command line enters, each with its known failures."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from corobeam import InputError
from corobeam.files import read_text, suggest
from corobench import adapters, catalogue
from corobench.case.loading import load_cases
from corobench.judge.known import read_known
from corobench.judge.records import KnownFailure
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.programs import choice
from corobench.subjects.subject import Subject


@dataclass(frozen=True)
class Entry:
    #: The folder of its own report.
    key: str
    subject: Subject
    known: Sequence[KnownFailure]
    #: What chooses it in `validate`.
    arguments: Sequence[str]


def entries(
    solvers: Sequence[str],
    commands: Sequence[str],
    known: Path | None,
    cases: Sequence[str],
    timeout: float,
) -> tuple[list[Entry], dict[str, str]]:
    """Those that can run, and what to install for each of the others. Bad input is raised now."""
    names = list(dict.fromkeys(map(str.lower, solvers))) or choice.adapters()
    offered = [*choice.adapters(), "corobeam"]
    if unknown := [it for it in names if it not in offered]:
        remedy = f"{suggest(unknown[0], offered)}; add a program by --command, or a case by --case"
        raise InputError(f"{unknown[0]!r} is no program that corobench knows; {remedy}")
    if known and not commands:
        raise InputError("--known is for your own program; add --command, or leave it out")
    # An adapter's causes were found on the catalogue, and not on a user's case of the same name.
    ours = [str(it.path) for it in load_cases(cases) if catalogue.holds(it.path)]
    accepted = _readable(read_known(known, cases)) if known else ()
    own = [
        Entry(
            "command" + f"-{number}" * (number > 1),
            choice.commanded(command, timeout),
            accepted,
            ["--command", command, *["--known", str(known)] * bool(known)],
        )
        for number, command in enumerate(commands, 1)
    ]
    found, missing = [], {}
    for name in names:
        try:
            subject = Corobeam() if name == "corobeam" else choice.shipped(name, timeout)
        except InputError as error:
            missing[name] = str(error).removeprefix(f"--solver {name}: ")
            continue
        file = Path(adapters.__file__).with_name(name) / "known.toml"
        causes = read_known(file, ours) if ours and file.exists() else ()
        found.append(Entry(name, subject, causes, ["--solver", name]))
    if not (own or found):
        raise InputError(*(f"{name}: {advice}" for name, advice in missing.items()))
    return own + found, missing


def _readable(known: Sequence[KnownFailure]) -> Sequence[KnownFailure]:
    """A script that cannot be shown must stop the run before its time is spent."""
    for it in known:
        if it.script:
            read_text(it.script)
    return known
