"""A miniature of a case's paths over its reference curves."""

from collections import defaultdict

import numpy as np
from matplotlib.ticker import MaxNLocator

from corobench.case.records import LITERATURE, Case, CurveCheck
from corobench.judge.records import CaseResult
from corobench.render import formatting
from corobench.render.figures.lines import evenly
from corobench.render.figures.miniature import Miniature, Ticks, as_text
from corobench.render.figures.paths import upright_axes
from corobench.render.figures.svg import Plane
from corobench.series import Floats

# The corners of the plot: bottom left, and top right.
_LOW, _HIGH = 32 + 134j, 194 + 16j
_MOST_POINTS, _MOST_MARKS = 300, 22
# How far a plot follows the path beyond the references, as a share of their range.
_BEYOND = 0.15


def miniature_path(case: Case, judged: CaseResult) -> Miniature | None:
    """On the axes that most of the published curves have, or else most of all the curves."""
    sharing: dict[tuple[str, str], list[CurveCheck]] = defaultdict(list)
    for check in case.checks:
        run = judged.runs.get(check.variant)
        if isinstance(check, CurveCheck) and run:
            x, y = upright_axes(check)
            if x.name in run.result.path and y.name in run.result.path:
                sharing[x.text, y.name].append(check)
    if not sharing:
        return None
    checks = max(sharing.values(), key=lambda it: (sum(map(_is_published, it)), len(it)))
    x, y = upright_axes(max(checks, key=_is_published))
    paths = [judged.runs[it].result.path for it in dict.fromkeys(it.variant for it in checks)]
    lines = [_finite(x.factor * it[x.name], y.factor * it[y.name]) for it in paths]
    marks: dict[str, list[Plane]] = defaultdict(list)
    for check in checks:
        across, up = upright_axes(check)
        xs, ys = (check.points.x, check.points.y)[:: 1 if across is check.x else -1]
        marks[check.provenance.kind].append(_finite(xs, ys * y.factor / up.factor))

    # An independent solution may go on up a steep tail, which would flatten what was published.
    framed = [kind for kind in marks if kind in LITERATURE] or list(marks)
    given = np.concatenate([[0], *(it for kind in framed for it in marks[kind])])
    every = np.concatenate([given, *lines])
    (left, right), (bottom, top) = _range(given.real, every.real), _range(given.imag, every.imag)

    def placed(points: Plane) -> Plane:
        across, up = (points.real - left) / (right - left), (points.imag - bottom) / (top - bottom)
        size = _HIGH - _LOW
        near = np.clip(across, -99, 99) * size.real + 1j * np.clip(up, -99, 99) * size.imag
        return np.asarray(_LOW + near)

    def shown(points: Plane) -> Plane:
        x, y = points.real, points.imag
        return _spaced(points[(left <= x) & (x <= right) & (bottom <= y) & (y <= top)], _MOST_MARKS)

    return Miniature(
        [" ".join(as_text(placed(_spaced(it, _MOST_POINTS)))) for it in lines],
        marks={
            kind: [at for it in group for at in as_text(placed(shown(it)))]
            for kind, group in marks.items()
        },
        x_label=case.about.labels.get(x.text, x.text),
        y_label=case.about.labels.get(y.text, y.text),
        x_ticks=_ticks(left, right, _LOW.real, _HIGH.real),
        y_ticks=_ticks(bottom, top, _LOW.imag, _HIGH.imag),
    )


def _is_published(check: CurveCheck) -> bool:
    return check.provenance.kind in LITERATURE


def _finite(x: Floats, y: Floats) -> Plane:
    sound = (np.abs(x) < 1e100) & (np.abs(y) < 1e100)
    return np.asarray(x[sound] + 1j * y[sound], complex)


def _range(given: Floats, every: Floats) -> tuple[float, float]:
    span = float(np.ptp(given)) or 1.0
    low = max(float(every.min()), float(given.min()) - _BEYOND * span)
    high = min(float(every.max()), float(given.max()) + _BEYOND * span)
    return low - 0.04 * span, high + 0.04 * span


def _ticks(low: float, high: float, start: float, end: float) -> Ticks:
    values = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [
        (round(start + (end - start) * (it - low) / (high - low), 1), formatting.significant(it))
        for it in map(float, values)
        if low <= it <= high
    ]


def _spaced(points: Plane, most: int) -> Plane:
    """At most that many of the points, about evenly spaced along the line through them."""
    return points if len(points) <= most else points[evenly(points.real, points.imag, most)]
