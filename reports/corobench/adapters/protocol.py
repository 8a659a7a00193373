"""The adapter's side of the protocol: jobs from standard input, and answers to standard output."""

import json
import os
import sys
from collections.abc import Callable, Collection, Mapping
from importlib import import_module, metadata
from typing import Any

#: A job, an answer, or a table in one.
Json = dict[str, Any]
#: Each wanted quantity's value, or in words why the program does not give it.
Readings = dict[str, float | str]


class Unsupported(Exception):
    """The program cannot express the model."""


class Refused(Exception):
    """The program itself rejects the model, in these words."""


class Missing(Exception):
    """The program is not installed, or does not start. The message says what to do."""


def installed(name: str, module: str, distribution: str) -> str:
    """The name and version of a program that is a Python package. Raises `Missing`."""
    try:
        import_module(module)
        return f"{name} {metadata.version(distribution)}"
    except ImportError as error:
        raise Missing(f"{name} does not load ({error}). Run: pip install {distribution}") from error


def answer_of(readings: Mapping[str, object]) -> Json:
    """The `values` and `reasons`, from numbers or series, and words for those that are lacking."""
    reasons = {key: it for key, it in readings.items() if isinstance(it, str)}
    return {"values": {**readings, **dict.fromkeys(reasons)}, "reasons": reasons}


def serve(
    program: Callable[[], str],
    features: Collection[str],
    solve: Callable[[Json], Json],
    **always: object,
) -> None:
    """Answer each job that has no other `features` by `solve`, and add `always` to the answer.

    `program` gives its name and version, or raises `Missing`. With the argument --version, that is
    all that is done. Any other exception ends the process, which fails the job with its traceback.
    """
    # What the program prints, even from C, must not mix with the answers.
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    try:
        name = program()
    except Missing as advice:
        print(advice, file=answers, flush=True)
        sys.exit(2)
    if "--version" in sys.argv[1:]:
        print(name, file=answers, flush=True)
        return
    for line in filter(bytes.strip, sys.stdin.buffer):
        job = json.loads(line)
        try:
            if lacking := [it for it in job["features"] if it not in features]:
                raise Unsupported(f"{name.rpartition(' ')[0]} lacks the feature {lacking[0]!r}")
            answer = solve(job)
        except Unsupported as reason:
            answer = {"unsupported": str(reason)}
        except Refused as reason:
            answer = {"refused": str(reason)}
        text = json.dumps({"program": name, **always, **answer}, default=lambda it: it.tolist())
        print(text, file=answers, flush=True)
