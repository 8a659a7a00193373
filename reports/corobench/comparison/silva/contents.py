"""What each of the figures plots."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from corobeam import Result
from corobench.case.records import MAIN
from corobench.comparison import runs
from corobench.comparison.evidence import Evidence, Missing
from corobench.comparison.findings import NEGLIGIBLE
from corobench.comparison.runs import Runs
from corobench.comparison.silva.records import NAMES, Content
from corobench.comparison.silva.references import references, stand_ins
from corobench.judge import reading
from corobench.judge.separation import separation
from corobench.render.figures.panels import Distances, Paths, panels_figure
from corobench.render.figures.paths import Curve
from corobench.render.figures.plot import Window
from corobench.render.figures.shapes import superposed
from corobench.render.pages.case_paths import Axes, Labels, axis_labels
from corobench.render.pages.study_overlays import distance_text, path_of

_SHAPES = 5


@dataclass(frozen=True)
class _Run:
    name: str
    frame: Evidence
    variant: str
    result: Result
    #: What tells its reference points from those of the figure's other runs, if their names do not.
    model: str = ""


def formulations(lee: Evidence, elements: int, window: Window) -> Content:
    results = {name: lee.result("elements", elements, it) for it, name in NAMES.items()}
    base = NAMES["shallow-arch"]
    return _compared(lee, results, {name: base for name in results if name != base}, window)


def gauss_points(lee: Evidence, further: Runs) -> Content:
    seven = further.outcomes.get(runs.seven_points_job(lee.case.models[MAIN]))
    results = {
        "Bernoulli 2, 7 points": lee.result("points", 7),
        "Bernoulli 2, 15 points": lee.result("points", 15),
        "Bernoulli, 7 points": lee.finished(seven),
        "Bernoulli, 15 points": lee.result("elements", 20, "bernoulli"),
    }
    names = list(results)
    return _compared(lee, results, dict(zip(names[::2], names[1::2], strict=True)))


def _compared(
    frame: Evidence,
    results: Mapping[str, Result],
    bases: Mapping[str, str],
    window: Window | None = None,
) -> Content:
    """The paths, and under each plot the distance of some from others."""
    plots, below = [], []
    for axes in frame.plots:
        paths = {name: path_of(axes, it) for name, it in results.items()}
        first = next(iter(bases.values()))
        lines = [Curve(name, *it, quartered=name == first) for name, it in paths.items()]
        plots.append(Paths(_labels(frame, axes), lines, window=window))
        apart = {name: separation(paths[name], paths[base]) for name, base in bases.items()}
        below.append(Distances(apart, NEGLIGIBLE))
    largest = (
        f"{distance_text(max(it.separations[name].largest for it in below))} for “{name}” from "
        f"“{base}”"
        for name, base in bases.items()
    )
    remark = f"Under each plot is the distance between its paths: at most {', and '.join(largest)}."
    return Content(partial(panels_figure, [*plots, *below]), [remark])


def literature(lee: Evidence, further: Runs, window: Window | None = None) -> Content:
    """A published curve is drawn with the variant of the frame that it is for."""
    formulation, case = runs.LEE_ELEMENTS[lee.name], lee.case
    results = {MAIN: lee.result("elements", 20, formulation)}
    for variant in runs.published_variants(case):
        job = runs.lee_job(case.models[variant], formulation)
        results[variant] = lee.finished(further.outcomes.get(job))
    drawn = []
    for variant, result in results.items():
        title = case.variant_title(variant) * (len(results) > 1)
        name = NAMES[formulation] + f": {title}" * bool(title)
        drawn.append(_Run(name, lee, variant, result, title.partition(" (")[0]))
    return _over_references(drawn, [window])


def shapes(lee: Evidence) -> Content:
    """The limit points and the end, and then the states that look least like those."""
    result = lee.run()
    if result.shapes is None:
        raise Missing(f"{lee.name} has no deformed shapes")
    moves, loads = result.shapes.translations, reading.series(lee.plots[0][1], result)
    limits = [it.step for it in result.critical_points if it.kind == "limit"]
    steps = {*limits[: _SHAPES - 1], len(moves) - 1}
    for _ in range(_SHAPES - len(steps)):
        unlike = [np.abs(moves - moves[it]).max(axis=(1, 2)) for it in (0, *steps)]
        steps.add(int(np.min(unlike, axis=0).argmax()))
    labels = {
        step: f"{number}: P = {loads[step]:.2f}".replace("-", "−")
        for number, step in enumerate(sorted(steps), 1)
    }
    at_limits = " and ".join(str(n) for n, it in enumerate(sorted(steps), 1) if it in limits)
    draw = partial(superposed, lee.case.models[MAIN], result.shapes, labels, "load")
    return Content(draw, [f"States {at_limits} are limit points."] * bool(limits))


def cantilever(frame: Evidence, window: Window | None = None) -> Content:
    return _over_references([_Run(NAMES["shallow-arch"], frame, MAIN, frame.run())], [window])


def toggle(elastic: Evidence, plastic: Evidence, enlarged: Window) -> Content:
    frames = {"elastic": elastic, "elastoplastic": plastic}
    drawn = [_Run(name.capitalize(), it, MAIN, it.run(), name) for name, it in frames.items()]
    return _over_references(drawn, [None, enlarged])


def branches(frame: Evidence, enlarged: Window) -> Content:
    titles = {it: frame.case.variant_title(it).capitalize() for it in runs.BRANCHES[frame.name]}
    drawn = [_Run(title, frame, it, frame.run(it)) for it, title in titles.items()]
    return _over_references(drawn, [None, enlarged])


def _over_references(drawn: Sequence[_Run], windows: Sequence[Window | None]) -> Content:
    """A panel for each of the frame's plots in each window."""
    first, panels, every = drawn[0].frame, [], []
    for axes, window in product(first.plots, windows):
        lines, points = [], []
        for it in drawn:
            lines.append(Curve(it.name, *path_of(axes, it.result), it.result.critical_points))
            points += references(it.frame.case, it.variant, axes, it.model)
        panels.append(Paths(_labels(first, axes), lines, [it.marks for it in points], window))
        every += points
    sources = list(dict.fromkeys(it.check.provenance for it in every))
    return Content(partial(panels_figure, panels), list(stand_ins(every)), sources)


def _labels(frame: Evidence, axes: Axes) -> Labels:
    return axis_labels(axes, frame.case.about.labels)
