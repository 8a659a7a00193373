"""The page and CSV files of one solved model."""

from dataclasses import replace

import pandas as pd

from corobeam import Convergence, Model, Result
from corobench.case.records import MAIN, Case
from corobench.render import formatting
from corobench.render.exports.csv_tables import to_csv
from corobench.render.exports.result_file import checked_values, path_table
from corobench.render.figures.paths import path_figure
from corobench.render.pages.case_paths import axis_labels, curve, default_axes
from corobench.render.pages.folder import Folder
from corobench.render.pages.model_facts import facts
from corobench.render.pages.run_view import model_drawing, run_view
from corobench.render.publishing import Files
from corobench.render.run_stamp import Origin
from corobench.render.sheets.matrices import MatrixTables
from corobench.render.sheets.refinement import refinement_sheet, refinement_table
from corobench.render.sheets.results import main_series, result_tables
from corobench.render.templating import page, stylesheet


def solution_page(
    name: str,
    model: Model,
    result: Result,
    origin: Origin,
    case: Case | None = None,
    matrices: MatrixTables | None = None,
    study: Convergence | None = None,
) -> Files:
    """With the `case` that the model is of, the files hold all that its checks read."""
    folder, figures, plot = Folder(), [], None
    if result.path:
        result = replace(result, diagrams=dict(result.diagrams))  # Each is worked out only once.
    tables = result_tables(model, result)
    if result.path:
        axes = default_axes(main_series(model, result), result)
        plot = curve("corobeam", axes, result), axis_labels(axes, {})
        figures.append(folder.picture("path", "", path_figure([plot[0]], [], plot[1])))
        tables["path"] = path_table(result, case, MAIN)
    elif case and not (checked := checked_values(result, case, MAIN)).empty:
        tables["checked-values"] = checked
    if result.diagrams:
        tables["along-members"] = pd.DataFrame(result.along_members())
    if matrices:
        tables |= matrices.tables()
    if study:
        tables["convergence"] = refinement_table(study)
    html = page(
        "solution.html",
        root="",
        origin=origin,
        title=model.title or name,
        result=result,
        final=formatting.significant(result.path["load_factor"][-1]) if result.path else "",
        study=study,
        refinement=study and refinement_sheet(study),
        drawings=[(model_drawing(folder, model), facts(model))],
        figures=figures,
        matrices=matrices.steps() if matrices else [],
        view=run_view(folder, "", model, replace(result, message=""), plot),  # It heads the page.
        data=[(folder.add(it, "csv", to_csv(table)), "") for it, table in tables.items()],
    )
    return folder.files | stylesheet() | {"index.html": html}
