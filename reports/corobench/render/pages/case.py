"""One case's page, with its figures and data."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from corobeam import Model, Result
from corobench.case.columns import columns, file_stem
from corobench.case.records import MAIN, Case, Chart, CurveCheck, ValueCheck
from corobench.judge.drift import Regression
from corobench.judge.records import CaseResult
from corobench.render.exports.csv_tables import to_csv
from corobench.render.exports.result_file import path_table
from corobench.render.figures.drift import drift_figure
from corobench.render.figures.paths import Curve, Dots, path_figure
from corobench.render.figures.thumbnail import thumbnail
from corobench.render.pages.case_paths import path_plots
from corobench.render.pages.folder import Folder, Picture
from corobench.render.pages.model_facts import facts
from corobench.render.pages.run_view import model_drawing, run_view
from corobench.render.pages.sources import sources
from corobench.render.pages.study_view import study_table, study_views
from corobench.render.pages.variants import variant_tables
from corobench.render.publishing import Files
from corobench.render.run_stamp import Origin
from corobench.render.sheets.matrices import MatrixTables
from corobench.render.sheets.results import main_series
from corobench.render.templating import page

# Newton's method balances a path to no more digits than these.
_DIGITS = {"path": 8}
# Every series of every long path would be a third of the report.
_MOST_VALUES = 6000
_DRAWN: dict[str, Any] = dict.fromkeys(("nodes", "supports", "loads"), True) | {
    "members": {"__all__": {"type", "hinges", "releases", "springs", "acts", "bow", "through"}}
}


@dataclass(frozen=True)
class CasePage:
    files: Files
    thumbnail: tuple[str, ...]


def case_page(judged: CaseResult, subject: str, origin: Origin) -> CasePage:
    folder, case = Folder(), judged.case
    context = {
        "judged": judged,
        "case": case,
        "subject": subject,
        "origin": origin,
        "root": "../../",
    }
    if case is None or not (judged.runs or judged.verdicts):
        return CasePage({"index.html": page("broken_case.html", **context)}, ())

    plots = path_plots(case, judged, subject)
    figures = [
        folder.picture(
            "path",
            "",
            path_figure([*it.beside.values(), *it.curves.values()], it.references, labels),
        )
        for labels, it in plots.items()
    ]
    views = []
    for variant, run in judged.runs.items():
        along = [
            (it.curves[variant], labels) for labels, it in plots.items() if variant in it.curves
        ]
        title, result = case.variant_title(variant), run.result
        if result.path:  # No check reads a path's diagrams, so the report does not pay for them.
            plotted = {name: result.turning_points[name] for it, _ in along for name in it.turns}
            result = replace(result, diagrams={}, turning_points=plotted)
        views.append(run_view(folder, title, run.model, result, along[0] if along else None))
    matrices = _matrices(case, judged)
    of_matrices = [
        (folder.add(stem, "csv", to_csv(table)), "")
        for stem, table in (matrices.tables() if matrices else {}).items()
    ]
    folder.files["index.html"] = page(
        "case.html",
        **context,
        drawings=list(_drawings(folder, case)),
        variants=variant_tables(case),
        matrices=matrices.steps() if matrices else [],
        figures=figures,
        charts=[_chart(folder, it, judged, subject) for it in case.charts],
        drift=_drift(folder, judged.regression),
        studies=study_views(folder, case, judged.studies),
        views=[view for view in views if view.pictures or view.sheets],
        sources=sources(judged),
        bases=list(dict.fromkeys(it.basis for it in judged.verdicts if it.basis)),
        data=_data(folder, case, judged) + of_matrices,
        exports={
            file_stem(case, it) + ".csv": names
            for it in case.models
            if (names := columns(case, it))
        },
    )
    first = list(plots.values())[: case.models[MAIN].analysis.type == "path"]
    curves = [curve for plot in first for curve in plot.curves.values()]
    return CasePage(folder.files, thumbnail(curves, case.models[MAIN]))


def _chart(folder: Folder, chart: Chart, judged: CaseResult, subject: str) -> Picture:
    found = [
        (chart.checks[it.name], it.computed)
        for it in judged.verdicts
        if it.name in chart.checks and it.computed is not None
    ]
    dots = [Dots(subject, *np.transpose(found))] if found else []
    curves = [Curve(name, it.x, it.y) for name, it in chart.curves.items()]
    return folder.picture("chart", chart.title, path_figure(curves, dots, chart.labels))


def _drift(folder: Folder, regression: Regression | None) -> Picture | None:
    if not (regression and regression.moved):
        return None
    return folder.picture("drift", "", drift_figure(regression.changes, regression.moved[0]))


def _drawings(folder: Folder, case: Case) -> Iterator[tuple[Picture | None, dict[str, list[str]]]]:
    """One for each distinct frame, with the facts of the first variant that has it."""
    first: dict[str, str] = {}
    for variant, model in case.models.items():
        first.setdefault(model.model_dump_json(include=_DRAWN), variant)
    for variant in first.values():
        model = case.models[variant]
        yield model_drawing(folder, model, case.variant_title(variant)), facts(model)


def _matrices(case: Case, judged: CaseResult) -> MatrixTables | None:
    """Those of the model as it was run, which may be with another formulation."""
    if not case.about.matrices:
        return None
    return MatrixTables(judged.runs[MAIN].model if MAIN in judged.runs else case.models[MAIN])


def _path(case: Case, variant: str, model: Model, result: Result) -> tuple[str, pd.DataFrame]:
    """What its file holds, and the table."""
    title, table = case.variant_title(variant), path_table(result, case, variant)
    what = f"the path{': ' * bool(title)}{title}"
    if table.size <= _MOST_VALUES:
        return what, table
    read = {it.name for _, it in case.read_from(variant)}
    read |= {"load_factor", main_series(model, result), *columns(case, variant)}
    kept = [it for it in table if it in read or it not in result.path]
    return f"{what}. Only the series that are checked or plotted; solve --out writes all", table[
        kept
    ]


def _data(folder: Folder, case: Case, judged: CaseResult) -> list[tuple[str, str]]:
    """(file, what it holds) of each CSV file."""
    tables = [
        ("path", *_path(case, name, run.model, run.result))
        for name, run in judged.runs.items()
        if run.result.path and run.model.analysis.type == "path"
    ]
    checks = pd.DataFrame(
        {
            "check": it.name,
            "kind": it.provenance.kind,
            "quantity": it.check.quantity.label if isinstance(it.check, ValueCheck) else "",
            "computed": it.computed,
            "expected": it.expected,
            "error": it.error,
            "tolerance": it.tolerance,
            "passed": str(it.passed).lower(),
        }
        for it in judged.verdicts
    )
    tables += [
        ("checks", "the checks", checks),
        ("convergence", "the studies", study_table(judged.studies)),
    ]
    for verdict in judged.verdicts:
        if isinstance(verdict.check, CurveCheck) and (match := verdict.match):
            points = verdict.check.points
            pairs = {"x": points.x, "y": points.y, "path_x": match.x, "path_y": match.y}
            table = pd.DataFrame({"line": points.lines, **pairs, "error": match.errors})
            tables.append(("reference", f"the points of “{verdict.name}”", table))
    return [
        (folder.add(stem, "csv", to_csv(table, digits=_DIGITS.get(stem, 12))), what)
        for stem, what, table in tables
        if len(table)
    ]
