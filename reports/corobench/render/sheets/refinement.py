"""The meshes that `solve --converge` went through, for the terminal, a page or a CSV file."""

import pandas as pd

from corobeam import Convergence
from corobench.render import formatting
from corobench.render.sheets.sheet import Sheet


def refinement_table(study: Convergence) -> pd.DataFrame:
    names = _names(study)
    return pd.DataFrame(
        [(row.elements, row.status, *map(row.values.get, names), row.error) for row in study.rows],
        columns=["elements", "status", *names, "error"],
    )


def refinement_sheet(study: Convergence) -> Sheet:
    names = _names(study)
    rows = tuple(
        (
            f"{row.elements:,}" + f" ({row.status})" * (row.status != "complete"),
            *(formatting.significant(row.values.get(it), zeros=True) for it in names),
            "–" if row.error is None else formatting.percent(round(row.error, 7)),
        )
        for row in study.rows
    )
    return Sheet("Convergence", ("elements", *names, "error"), rows, 0)


def _names(study: Convergence) -> list[str]:
    return list(dict.fromkeys(name for row in study.rows[::-1] for name in row.values))
