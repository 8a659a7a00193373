"""How the size of the side load changes the asymmetric frame's branches."""

from functools import partial

import numpy as np

from corobeam import Result
from corobench.comparison import runs
from corobench.comparison.evidence import Evidence
from corobench.comparison.runs import Runs
from corobench.comparison.silva.records import Content
from corobench.render import formatting
from corobench.render.figures.panels import Paths, panels_figure
from corobench.render.figures.paths import Curve
from corobench.render.pages.case_paths import axis_labels
from corobench.render.pages.study_overlays import path_of
from corobench.render.sheets.sheet import Sheet

_OWN = "The case's own"


def side_loads(elastic: Evidence, plastic: Evidence, further: Runs) -> Content:
    panels, header, columns = [], ["Side load"], []
    for material, frame in (("Elastic", elastic), ("Elastoplastic", plastic)):
        [axes], lines = frame.plots, []
        for variant, way in runs.BRANCHES[frame.name].items():
            results = {_OWN: frame.run(variant)}
            for share in runs.SIDE_LOADS:
                job = runs.side_load_job(frame.case.models[variant], way * share)
                results[f"{share:g} P"] = frame.finished(further.outcomes.get(job))
            lines += [Curve(name, *path_of(axes, it)) for name, it in results.items()]
            header.append(f"{material}, {'towards' if way > 0 else 'away'}")
            columns.append(_cells([_peak(it) for it in results.values()]))
        x, y = axis_labels(axes, frame.case.about.labels)
        panels.append(Paths((x, f"{y}, {material.lower()}"), lines))
    rows = tuple(zip(results, *columns, strict=True))
    note = "In brackets is the change from the first row. A load that “rises” has not peaked yet."
    sheet = Sheet("Peak load", tuple(header), rows, 1, note)
    return Content(partial(panels_figure, panels), sheet=sheet)


def _peak(result: Result) -> float | None:
    loads = result.path["load_factor"]
    return float(loads.max()) if np.argmax(loads) < len(loads) - 1 else None


def _cells(peaks: list[float | None]) -> list[str]:
    cells, own = [], peaks[0]
    for row, peak in enumerate(peaks):
        change = f" ({100 * (peak / own - 1):+.1f} %)" if row and own and peak else ""
        cells.append("rises" if peak is None else formatting.significant(peak, 5) + change)
    return cells
