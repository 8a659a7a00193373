"""The program that --solver or --command names."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import resources
from pathlib import Path

from corobeam import InputError
from corobeam.files import suggest
from corobench.foreign import TIMEOUT
from corobench.subjects.programs.output import one_line
from corobench.subjects.programs.subject import Program

_QUOTED = re.compile(r"""\\.|'[^']*'|"(?:\\.|[^"\\])*\"""")
_FOR_A_SHELL = re.compile(r"[<>|&`]|;$|\$[\w{(]")
_LONGEST_WAIT = 1e6  # Seconds. `subprocess` overflows from about twice this, and on inf.


def adapters() -> list[str]:
    """The names of those that corobench ships."""
    folders = resources.files("corobench.adapters").iterdir()
    return sorted(it.name for it in folders if it.joinpath("__main__.py").is_file())


def shipped(name: str, timeout: float = TIMEOUT) -> Program:
    """Raises `InputError`, with what to install if the program is missing."""
    if name not in adapters():
        remedy = suggest(name, ["corobeam", *adapters()])
        raise InputError(f"--solver: {name!r} is not known; {remedy}; for another, use --command")
    command = (sys.executable, "-P", "-m", f"corobench.adapters.{name}")
    try:
        probe = subprocess.run(
            [*command, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=min(max(timeout, TIMEOUT), _LONGEST_WAIT),
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"--solver {name}: it hangs as it starts; install it again") from None
    said = (probe.stdout or probe.stderr).decode(errors="replace").strip().splitlines()
    words = one_line(said[-1]) if said else "it does not start; install it again"
    if probe.returncode:
        raise InputError(f"--solver {name}: {words}")
    return Program(command, timeout, words)


def commanded(text: str, timeout: float = TIMEOUT) -> Program:
    """Raises `InputError` if the command could never start."""
    try:
        words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"--command: {str(error).lower()}; mend its quotes") from None
    if not words:
        raise InputError('--command is empty; give a program, as in --command "python adapter.py"')
    if not (file := shutil.which(words[0])):
        raise InputError(f"--command: {words[0]!r} {_why_not(words[0])}")
    if os.name == "posix" and _is_a_windows_script(Path(file)):
        raise InputError(f"--command: {words[0]!r} has CRLF line ends; save it with LF")
    return Program(tuple(words), timeout)


def warnings_about(text: str) -> list[str]:
    """For a command with words that only a shell would act on."""
    bare = _QUOTED.sub("_", text).split()
    return [
        f"warning: --command is run without a shell, so {word!r} is passed to the program as an "
        "argument; use sh -c, or a script"
        for word in filter(_FOR_A_SHELL.search, bare)
    ][:1]


def _is_a_windows_script(file: Path) -> bool:
    with suppress(OSError), file.open("rb") as stream:
        first = stream.readline(1000)
        return first.startswith(b"#!") and first.endswith(b"\r\n")
    return False


def _why_not(program: str) -> str:
    if os.path.isfile(program):  # noqa: PTH113  It takes any text, where Path may raise.
        if os.access(program, os.X_OK):
            return f"is not on PATH; write ./{program}"
        example = f', as in "python {program}"' * (Path(program).suffix == ".py")
        return f"is not executable; make it so, or name its interpreter first{example}"
    if "=" in program or program in ("cd", "source", "export") or program.startswith("~"):
        return "needs a shell, and the command is run without one; use env or sh -c, or a script"
    return "is not found; give its path, or put it on PATH"
