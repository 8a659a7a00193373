"""A study's tables and figure, as a page shows them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from corobench.case.records import Case, MeshStudy, Study
from corobench.judge.records import ConvergenceTable, Row, StudyResult
from corobench.render import formatting
from corobench.render.figures.convergence import log_log
from corobench.render.pages.folder import Folder, Picture
from corobench.render.pages.study_overlays import Overlay, OverlayView, overlay_view, overlays
from corobench.render.sheets.sheet import Sheet

_SETTINGS = {"elements": "Elements", "points": "Points through the depth", "along": "Points along"}
_NOUNS = {"elements": "element", "points": "point", "along": "point"}


@dataclass(frozen=True)
class StudyView:
    study: Study
    is_mesh: bool
    sheets: tuple[Sheet, ...]
    picture: Picture | None
    overlays: list[OverlayView]
    #: False for another program's, of which the case's note says nothing.
    binding: bool


def study_views(folder: Folder, case: Case, results: Sequence[StudyResult]) -> list[StudyView]:
    """Studies that read different values off the same runs share the first one's overlays."""
    views, drawn = [], set[Overlay]()
    for result in results:
        new = [it for it in overlays(case, result) if it not in drawn]
        drawn.update(new)
        views.append(_view(folder, result, [overlay_view(folder, it) for it in new]))
    return views


def _view(folder: Folder, result: StudyResult, overlaid: list[OverlayView]) -> StudyView:
    is_mesh = isinstance(result.study, MeshStudy)
    plotted = {
        table.formulation: errors
        for table in result.tables
        if table.setting != "along"
        if (
            errors := {
                float(it.setting): abs(it.error) for it in table.rows if abs(it.error) > table.noise
            }
        )
    }
    picture = None
    if plotted:
        labels = (
            ("Elements", "Relative error")
            if is_mesh
            else (_SETTINGS["points"], "Difference from the finest")
        )
        caption = "Values at the level of round-off or step error are left out."
        dropped = sum(map(len, plotted.values())) < sum(
            len(it.rows) for it in result.tables if it.setting != "along"
        ) - (not is_mesh)
        picture = folder.picture("convergence", caption * dropped, log_log(plotted, labels))
    make = _mesh_sheet if is_mesh else _points_sheet
    return StudyView(
        result.study, is_mesh, tuple(map(make, result.tables)), picture, overlaid, result.binding
    )


def _digits(table: ConvergenceTable) -> int:
    """Enough to show the smallest error that stands above the noise."""
    errors = [abs(row.error) for row in table.rows if math.isfinite(row.error) and row.error]
    least = max(min(errors, default=1e-5), table.noise)
    return min(max(math.ceil(-math.log10(least)) + 2, 5), 9)


def _floor(table: ConvergenceTable) -> float:
    return float(10 ** math.floor(math.log10(table.noise)))


def _error(table: ConvergenceTable, row: Row) -> str:
    is_target = table.target == "finest" and row is table.rows[-1]
    return "" if is_target else formatting.scientific(row.error, _floor(table))


def _mesh_sheet(table: ConvergenceTable) -> Sheet:
    rows, digits = table.rows, _digits(table)
    numbers = formatting.column(
        [*(it.value for it in rows), *(it.extrapolated for it in rows)], digits
    )
    cells = tuple(
        (
            str(row.setting),
            numbers[index],
            _error(table, row),
            (row.remark if math.isfinite(row.value) else "failed")
            if row.order is None
            else f"{row.order:.2f}",
            numbers[len(rows) + index],
            formatting.scientific(row.convergence_index, _floor(table)),
        )
        for index, row in enumerate(rows)
    )
    source = {"extrapolation": "the last extrapolation", "finest": "the finest mesh"}.get(
        table.target
    )
    if reference := table.reference:
        value = formatting.significant(reference.value, digits)
        source = f"the {reference.provenance.kind} value, {value}"
    header = ("Elements", "Value", "Error", "Order", "Extrapolated", "GCI")
    return Sheet(table.formulation, header, cells, 0, f"Errors are from {source}.", _advice(table))


def _points_sheet(table: ConvergenceTable) -> Sheet:
    values = formatting.column([row.value for row in table.rows], _digits(table))
    cells = tuple(
        (
            str(row.setting),
            value,
            _error(table, row),
        )
        for row, value in zip(table.rows, values, strict=True)
    )
    title = f"{_SETTINGS[table.setting]}, {table.formulation}"
    return Sheet(title, ("Points", "Value", "From the finest"), cells, 0, answer=_advice(table))


def _advice(table: ConvergenceTable) -> str:
    if not any(math.isfinite(row.error) for row in table.rows):
        return "The runs that errors are measured from did not give a value."
    none = "only the finest" if table.target == "finest" else "none of these"
    noun = _NOUNS[table.setting]
    answers = (
        f"within {100 * goal:g} %: {formatting.count(setting, noun) if setting else none}"
        for goal, setting in table.cheapest.items()
    )
    return "Cheapest " + "; ".join(answers) + "."


def study_table(results: tuple[StudyResult, ...]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "study": it.study.name,
            "formulation": table.formulation,
            "varies": table.setting,
            **vars(row),
        }
        for it in results
        for table in it.tables
        for row in table.rows
    )
