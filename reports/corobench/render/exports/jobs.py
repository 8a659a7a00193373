"""The jobs that another program is sent first, as files, and the columns that it would export.

This is no report, and has no list of files: a loop over `*.json` must meet nothing but jobs.
"""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from corobeam import InputError
from corobench.case.columns import columns, file_stem
from corobench.case.records import Case
from corobench.render.exports.csv_tables import to_csv
from corobench.run.plan import plan
from corobench.subjects.programs.subject import Program, job_line
from corobench.subjects.subject import Job

COLUMNS = "columns.csv"
# How each kind of file starts, by which an earlier export is told from a file of the user's.
_STARTS = {".json": b'{"format": 1, "name": ', ".csv": b"file,column\n"}


@dataclass(frozen=True)
class Exported:
    name: str
    line: str
    columns: Sequence[str]


def exported(cases: Sequence[Case]) -> list[Exported]:
    found = []
    for case in cases:
        runs = plan(case, Program(()), studies=False).runs
        jobs = {variant: job for variant, job in runs.items() if isinstance(job, Job)}
        found += [
            Exported(file_stem(case, variant), job_line(job), columns(case, variant))
            for variant, job in jobs.items()
        ]
    if not found:
        raise InputError("no check here is for another program, so there is no job; add one")
    if unfit := [it.name for it in found if re.search(r"[/\\\x00-\x1f]", it.name)]:
        raise InputError(f"{unfit[0]!r} cannot be a file's name; rename the variant")
    [(name, times)] = Counter(it.name.casefold() for it in found).most_common(1)
    if times > 1:
        raise InputError(f"{name}.json would hold two jobs; rename a case or a variant")
    return found


def write(jobs: Sequence[Exported], out: Path) -> None:
    rows = [(f"{it.name}.csv", column) for it in jobs for column in it.columns]
    files = {out / f"{it.name}.json": it.line for it in jobs}
    files[out / COLUMNS] = to_csv(pd.DataFrame(rows, columns=["file", "column"]))
    try:
        if taken := next((it for it in files if os.path.lexists(it) and not _is_ours(it)), None):
            raise InputError(
                f"{taken}: this is no earlier export, and will not be replaced; move it, or give "
                "another --out"
            )
        out.mkdir(parents=True, exist_ok=True)
        for path, text in files.items():
            path.write_bytes(text.encode(errors="backslashreplace"))
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{out}: cannot be written ({cause}); give another --out") from None


def _is_ours(path: Path) -> bool:
    plain = path.is_file() and not path.is_symlink()
    return plain and path.read_bytes().replace(b"\r\n", b"\n").startswith(_STARTS[path.suffix])
