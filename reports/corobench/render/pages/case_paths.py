"""Which curves and reference points share a figure on a case's page."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from corobeam import Result, TurningPoint
from corobench.case.quantity import Quantity
from corobench.case.records import Case, CurveCheck
from corobench.judge import reading
from corobench.judge.records import CaseResult, Match
from corobench.render.figures.paths import Curve, Dots, upright_axes
from corobench.render.sheets.results import main_series
from corobench.series import value_at

_LABELS = {"load_factor": "Load factor λ"}
Axes = tuple[Quantity, Quantity]
Labels = tuple[str, str]


@dataclass
class PathPlot:
    #: By variant: the subject's paths, and corobeam's where the subject is another program.
    curves: dict[str, Curve] = field(default_factory=dict)
    beside: dict[str, Curve] = field(default_factory=dict)
    references: list[Dots] = field(default_factory=list)


def default_axes(series: str, result: Result) -> Axes:
    """The load factor against a series, which is given the sign that makes it grow."""
    values = result.path[series]
    sign = "-" if values[np.argmax(np.abs(values))] < 0 else ""
    x = Quantity(sign + series, -1.0 if sign else 1.0, series)
    return x, Quantity("load_factor", 1.0, "load_factor")


def axis_labels(axes: Axes, labels: Mapping[str, str]) -> Labels:
    known = _LABELS | dict(labels)
    x, y = (known.get(it.text, it.text.replace("-", "−", it.text[0] == "-")) for it in axes)
    return x, y


def curve(name: str, axes: Axes, result: Result, *, background: bool = False) -> Curve:
    """Raises `Absent` if the result lacks a series."""
    series = (reading.series(quantity, result) for quantity in axes)
    x, y = (np.where(np.abs(it) < 1e100, it, np.nan) for it in series)
    if background:
        return Curve(name, x, y, background=True)
    turns = {
        it.name: [_spot(point, it.name, axes, result) for point in result.turning_points[it.name]]
        for it in axes
        if it.name in result.turning_points
    }
    return Curve(name, x, y, result.critical_points, turns=turns)


def _spot(point: TurningPoint, name: str, axes: Axes, result: Result) -> tuple[float, float]:
    known = {name: point.value, "load_factor": point.load_factor}
    x, y = (
        it.factor * known.get(it.name, value_at(result.path[it.name], point.position))
        for it in axes
    )
    return x, y


def path_plots(case: Case, judged: CaseResult, subject: str) -> dict[Labels, PathPlot]:
    """A figure for each pair of axes that a check uses, and one for each path that has none."""
    plots: dict[Labels, PathPlot] = defaultdict(PathPlot)

    def add(variant: str, axes: Axes) -> PathPlot:
        plot, title = plots[axis_labels(axes, case.about.labels)], case.variant_title(variant)
        for solver, runs, curves in (
            (subject, judged.runs, plot.curves),
            ("corobeam", judged.beside, plot.beside),
        ):
            if variant in runs and all(it.name in runs[variant].result.path for it in axes):
                name, ours = f"{solver}: {title}" if title else solver, curves is plot.beside
                curves[variant] = curve(name, axes, runs[variant].result, background=ours)
        return plot

    # References of the same quantities share a figure, in the units of the first that has labels.
    drawn = [(it.check, it.match) for it in judged.readings if isinstance(it.check, CurveCheck)]
    shared: dict[tuple[str, str, str], Axes] = {}
    for check, _ in sorted(drawn, key=lambda it: -len(_texts(it[0]) & case.about.labels.keys())):
        axes = upright_axes(check)
        shared.setdefault((check.variant, axes[0].name, axes[1].name), axes)
    for check, match in drawn:
        x, y = upright_axes(check)
        axes = shared[check.variant, x.name, y.name]
        add(check.variant, axes).references.append(_dots(check, match, axes))
    for variant, run in judged.runs.items():
        plotted = any(variant in plot.curves for plot in plots.values())
        if run.model.analysis.type == "path" and "load_factor" in run.result.path and not plotted:
            add(variant, default_axes(main_series(run.model, run.result), run.result))
    return dict(plots)


def checked_axes(case: Case, variant: str) -> Axes | None:
    """Those of a model's first curve check among the best labelled."""
    checks = [it for it in case.checks if isinstance(it, CurveCheck) and it.variant == variant]
    best = max(checks, key=lambda it: len(_texts(it) & case.about.labels.keys()), default=None)
    return upright_axes(best) if best else None


def _texts(check: CurveCheck) -> set[str]:
    return {it.text for it in check.quantities}


def _dots(check: CurveCheck, match: Match | None, axes: Axes) -> Dots:
    order = -1 if check.x.name == "load_factor" else 1
    across, up = (to.factor / own.factor for own, to in zip(upright_axes(check), axes, strict=True))
    worst = None
    if match and not match.strays:
        x, y = (match.x[match.worst], match.y[match.worst])[::order]
        worst = (match.worst, across * x, up * y)
    xs, ys = (check.points.x, check.points.y)[::order]
    xs, ys = across * xs, up * ys
    name, kind = check.name, check.provenance.kind
    if name == f"{check.y.text} against {check.x.text}":  # The axes say that already.
        name = check.provenance.file
    return Dots(name if kind in name.lower() else f"{name} ({kind})", xs, ys, worst)
