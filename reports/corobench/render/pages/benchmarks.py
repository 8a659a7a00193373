"""The page that grades the literature, and the exact curves that it offers for download."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from corobeam import InputError
from corobench.case.columns import file_stem
from corobench.case.grading import independent_value
from corobench.case.records import LITERATURE, Case, Check, CurveCheck, Provenance, ValueCheck
from corobench.judge.grades import CEILING, Grade, grade
from corobench.judge.records import Validation
from corobench.render import formatting
from corobench.render.exports.csv_tables import to_csv
from corobench.render.figures.distances import distances_figure
from corobench.render.pages.folder import Folder
from corobench.render.publishing import Files
from corobench.render.run_stamp import Origin
from corobench.render.templating import page
from corobench.series import Floats
from corobench.tables import read_table


@dataclass(frozen=True)
class Entry:
    check: Check
    grade: Grade | None

    @property
    def detail(self) -> str:
        """The two values, or where a curve is furthest."""
        check, digits = self.check, 7
        if isinstance(check, ValueCheck):
            other = formatting.significant(independent_value(check), digits) if self.grade else ""
            return formatting.significant(check.expected, digits) + f" for {other}" * bool(other)
        if not isinstance(check, CurveCheck):
            return "a mechanism"
        points = formatting.count(len(check.points.x), "point")
        if not self.grade:
            return points
        x, y = (
            formatting.significant(it[self.grade.worst], 4)
            for it in (check.points.x, check.points.y)
        )
        return f"{points}, furthest at ({x}, {y})"


@dataclass(frozen=True)
class Source:
    """What one publication gives for one case."""

    case: Case
    entries: Sequence[Entry]

    @property
    def provenance(self) -> Provenance:
        return self.entries[0].check.provenance

    @property
    def authors(self) -> str:
        """The first name of the citation, without initials, and its year."""
        source = self.provenance.source or self.entries[0].check.name
        first = re.split(r"[,:;]| and | of | \(", re.sub(r"\b[A-Z]\.[ -]?", "", source))[0]
        year = re.search(r"\(\d{4}\)", source)
        return f"{first} {year[0]}" if year else first

    @property
    def distance(self) -> float | None:
        return max((it.grade.distance for it in self.entries if it.grade), default=None)

    def stated(self, key: str) -> list[str]:
        """Each different statement of a key of its checks, or of their provenance."""
        checks = (it.check if key == "cause" else it.check.provenance for it in self.entries)
        return list(filter(None, dict.fromkeys(getattr(it, key) for it in checks)))


def benchmarks_files(validation: Validation, origin: Origin) -> Files:
    """From the case files alone: what was run has no part in it."""
    cases = [judged.case for judged in validation.cases if judged.case]
    sources = [source for case in cases for source in _sources(case)]
    sources.sort(key=lambda it: 1.0 if it.distance is None else -it.distance)
    folder = Folder()
    bars = [
        (f"{it.authors}: {it.case.name}", it.provenance.kind, it.distance)
        for it in sources
        if it.distance is not None
    ]
    folder.files["benchmarks.html"] = page(
        "benchmarks.html",
        origin=origin,
        root="",
        sources=sources,
        ceiling=CEILING,
        figure=bars and folder.picture("benchmarks", "", distances_figure(bars, CEILING)),
        curves={
            case.name: found for case in cases if (found := list(_curves(folder, case, origin)))
        },
        titles={case.name: case.title for case in cases},
        citation=_citation(origin),
    )
    return folder.files


def _sources(case: Case) -> list[Source]:
    found = defaultdict(list)
    for check in case.checks:
        if check.provenance.kind in LITERATURE or check.graded_by:
            stated = check.provenance
            graded = grade(check)
            entry = Entry(check, None if graded and graded.unfit else graded)
            found[stated.kind, stated.source or check.name].append(entry)
    return [Source(case, entries) for entries in found.values()]


def _citation(origin: Origin) -> str:
    commit = f", commit {origin.commit}" * bool(origin.commit)
    return f"corobench {origin.versions.get('corobench', '')}{commit}"


def _curves(
    folder: Folder, case: Case, origin: Origin
) -> Iterator[tuple[str, list[str], Provenance]]:
    """The file, columns and provenance of each exact curve, with bare quantities in its columns."""
    by_file = defaultdict(list)
    for check in case.checks:
        if isinstance(check, CurveCheck) and check.provenance.kind == "exact":
            by_file[check.variant, check.provenance, check.points.lines.tobytes()].append(check)
    for (variant, stated, _), checks in by_file.items():
        name, whole = file_stem(case, variant), _whole_file(checks[0])
        table = whole or {
            quantity.name: values / quantity.factor + 0.0
            for it in checks
            for quantity, values in ((it.x, it.points.x), (it.y, it.points.y))
        }
        # A note may describe the file's own columns.
        left_out = ("file", "path", *(() if whole else ("note",)))
        header = {k.replace("_", " "): it for k, it in vars(stated).items() if k not in left_out}
        header |= {"units": case.about.units, "cite as": f"{_citation(origin)}, case {name}"}
        names = sorted(table, key=lambda it: it != "load_factor")
        stem = f"exact/{formatting.slug(name.replace('.', '-'))}"
        yield folder.add(stem, "csv", to_csv(pd.DataFrame(table)[names], header)), names, stated


def _whole_file(check: CurveCheck) -> dict[str, Floats]:
    """Every column, if the file holds bare quantities and reads the same with no keys."""
    assert check.provenance.path
    with suppress(InputError):
        table = read_table(check.provenance.path)
        columns = {name: it for name in table.names if (it := table.column(name)) is not None}
        pairs = ((check.x, check.points.x), (check.y, check.points.y))
        if all(
            np.array_equal(it.factor * columns.get(it.name, np.empty(0)), to) for it, to in pairs
        ):
            return columns
    return {}
