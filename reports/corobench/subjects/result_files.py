"""A folder of results from any program as the subject."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from corobeam import InputError, Model, Result
from corobench.case.columns import added_columns, column, columns, file_stem, folded, quantities
from corobench.case.quantity import Quantity
from corobench.case.records import LARGE_DISPLACEMENT, SECOND_ORDER, Case
from corobench.case.settings import goals, has_theories
from corobench.series import Floats
from corobench.subjects.digits import Rounding, rounding
from corobench.subjects.sampled import sampled_path, sampled_values
from corobench.subjects.subject import Job, NoResults, Subject, Unsupported, in_another_theory
from corobench.tables import read_table

_SUFFIXES = (".csv", ".xlsx", ".tsv", ".txt", ".dat", ".rpt", ".lis", ".crv")
_SECOND_ORDER = re.compile(r"(?i)\W*(second|2nd)[\W_]*order(\stheory)?\W*")
_KEY = re.compile(r'\b(decimal|delimiter|thousands) = "[^"]*"')


@dataclass(frozen=True)
class _Wanted:
    file: Path
    series: tuple[str, ...]
    singles: tuple[str, ...]
    #: The columns whose absence is a failure.
    needed: frozenset[str]
    theory: str


@dataclass(frozen=True)
class ResultFiles(Subject):
    folder: Path

    @property
    def name(self) -> str:
        return f"the results in {self.folder.resolve().name}"

    def job(self, case: Case, variant: str, model: Model) -> Job:
        if case.is_mechanism(variant):
            raise Unsupported("a file of results cannot show that a mechanism is refused")
        file = self._file(case, variant)
        theory = _theory(file) if has_theories(model) else LARGE_DISPLACEMENT
        read = list(quantities(case, variant, theory))
        if not read and theory != LARGE_DISPLACEMENT:
            raise Unsupported(in_another_theory(theory))
        singles = dict.fromkeys(it.full_name for it in read if it.point)
        series = [name for name in columns(case, variant, theory) if name not in singles]
        if not (series or singles):
            raise Unsupported(f"no check reads {file.name}")
        needed = set(columns(case, variant, theory)) - added_columns(case, variant)
        needed -= {column(it) for it in read if self.cannot_give(it)}
        wanted = _Wanted(file, tuple(series), tuple(singles), frozenset(needed), theory)
        return Job(self, model, wanted, remark=f"read from {file.name}")

    def may_lack(self, case: Case, variant: str) -> set[str]:
        return added_columns(case, variant)

    def cannot_give(self, quantity: Quantity) -> str:
        if quantity.point == "bifurcation":
            name = quantity.full_name
            return f"a path does not show its bifurcations, and there is no column {name}"
        if quantity.name in ("negative_pivots", "stiffness_parameter"):
            return f"few programs report {quantity.name}, and there is no such column"
        return ""

    def run(self, job: Job) -> Result:
        wanted = job.options
        assert isinstance(wanted, _Wanted)
        try:
            found, errors = _read(wanted)
        except InputError as error:
            raise _with_place_for_keys(error, wanted.file) from None
        until = set(goals(job.model))
        if until and (until <= found.keys() or until & wanted.needed):
            return replace(sampled_path(job.model, found, rounding=errors), theory=wanted.theory)
        return replace(sampled_values(found, errors), theory=wanted.theory)

    def _file(self, case: Case, variant: str) -> Path:
        try:
            present = sorted(
                it for it in self.folder.iterdir() if not it.name.startswith((".", "~$"))
            )
        except OSError as error:
            fault = f"{self.folder}: cannot be read ({error.strerror}); check its access"
            raise InputError(fault) from None
        stem = file_stem(case, variant)
        tables = [path for path in present if path.suffix.lower() in _SUFFIXES]
        files = [path for path in tables if folded(path.stem) == folded(stem)]
        if len(files) > 1:
            raise InputError(f"{files[0]}: {files[1].name} is for the same case; keep one of them")
        if files:
            return files[0]
        # A file that starts with the name of a case beside this one is that case's, or a variant's.
        own = {folded(file_stem(case, it)) for it in case.models}
        others = {folded(it.stem) for it in case.path.parent.glob("*.toml")} - own
        strays = {
            folded(path.stem): path.name
            for path in present
            if not (path in tables and folded(path.stem) in own)
            and not {folded(path.stem), folded(path.name.partition(".")[0])} & others
            and path.suffix.lower() != ".toml"
        }
        near = [it for it in strays if it.startswith(folded(stem))]
        near += get_close_matches(folded(stem), strays, 1, 0.85)
        hint = f"; if {strays[near[0]]} is meant, save it under that name" if near else ""
        raise NoResults(f"there is no file {stem}.csv{hint}")


def _theory(file: Path) -> str:
    """From a line at its top. Any other words after `# theory:` are the user's own remark."""
    with suppress(InputError):  # That is for the run to report.
        if _SECOND_ORDER.fullmatch(read_table(file).provenance.get("theory", "")):
            return SECOND_ORDER
    return LARGE_DISPLACEMENT


def _read(wanted: _Wanted) -> tuple[dict[str, Floats], Rounding]:
    """The columns, with each single value repeated in every row."""
    table = read_table(wanted.file)
    series = {name: it for name in wanted.series if (it := table.column(name)) is not None}
    singles = {name: one for name in wanted.singles if (one := table.single(name)) is not None}
    if not (series or singles) and (wanted.needed or table.written("load_factor") is None):
        names = ", ".join(wanted.series or wanted.singles)
        also = "" if table.names else ". A header has a name for every column, row numbers too"
        fault = f"no column is named as a quantity; head them {names}{also}"
        raise InputError(f"{wanted.file}: {fault}")
    rows = max(map(len, series.values()), default=1)
    written = {name: table.written(name) or [] for name in (*series, *singles)}
    found = rounding(written | {name: written[name][:1] for name in singles})
    errors = {name: np.broadcast_to(it, rows) for name, it in found.errors.items()}
    repeated = {name: np.full(rows, value) for name, value in singles.items()}
    return series | repeated, replace(found, errors=errors)


def _with_place_for_keys(error: InputError, file: Path) -> InputError:
    """The reader's remedies name the keys of a check, and a results file has none."""
    if not (key := _KEY.search(str(error))):
        return error
    return InputError(*error.faults, f"{file}: set such a key in a line at the top, as # {key[0]}")
