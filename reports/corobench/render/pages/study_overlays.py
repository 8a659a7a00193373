"""A study's whole paths, drawn over each other: by formulation, by mesh and by Gauss points."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from corobeam import Model, Result
from corobench.case.quantity import Quantity
from corobench.case.records import Case, Study
from corobench.case.scales import scales
from corobench.case.settings import element_count
from corobench.judge import reading
from corobench.judge.records import ConvergenceTable, StudyResult
from corobench.judge.separation import RESOLUTION, Path, separation
from corobench.render import formatting
from corobench.render.figures.panels import Distances, Paths, panels_figure
from corobench.render.figures.paths import Curve
from corobench.render.pages.case_paths import Axes, Labels, axis_labels, checked_axes, default_axes
from corobench.render.pages.folder import Folder, Picture
from corobench.render.sheets.results import main_series

_VARIED = {"elements": "mesh", "points": "points through the depth", "along": "points along"}


@dataclass(frozen=True)
class Overlay:
    """Overlays of the same runs on the same axes are equal."""

    variant: str
    title: str
    labels: Labels
    names: tuple[str, ...]
    #: The name of the finest run, from which distances are measured.
    base: str
    paths: Mapping[str, Path] = field(compare=False)
    #: Whether it is drawn even if there is no difference to see.
    asked_for: bool


@dataclass(frozen=True)
class OverlayView:
    title: str
    summary: str
    picture: Picture | None


def overlays(case: Case, result: StudyResult) -> Iterator[Overlay]:
    """By default, only those that hold the model's own formulation or its own mesh."""
    study, model = result.study, case.models[result.study.variant]
    tables = [it for it in result.tables if it.results]
    if study.overlays == "none" or not tables:
        return
    own = next((it for it in tables if it.formulation == model.analysis.formulation), tables[0])
    finest, everything = max(own.results), study.overlays == "all"
    axes = _axes(case, study, own.results[finest])
    if not all(_varies(it, own.results[finest], model) for it in axes):
        return

    def overlay(title: str, runs: dict[str, Result], base: str, best: Result) -> Overlay:
        paths = {name: path_of(axes, it) for name, it in (runs | {base: best}).items()}
        labels = axis_labels(axes, case.about.labels)
        return Overlay(study.variant, title, labels, tuple(runs), base, paths, everything)

    if own.setting == "elements":
        meshes = sorted({it for table in tables for it in table.results})
        usual = next((it for it in meshes if it >= element_count(model)), meshes[-1])
        for mesh in meshes if everything else (usual,):
            runs = {it.formulation: it.results[mesh] for it in tables if mesh in it.results}
            if len(runs) > 1:
                title = f"Paths by formulation, with {_name(own, mesh)}"
                base = f"{own.formulation}, {_name(own, finest)}"
                yield overlay(title, runs, base, own.results[finest])
    for table in tables if everything else (own,):
        *coarser, last = sorted(table.results)
        if runs := {_name(table, it): table.results[it] for it in coarser}:
            title = f"Paths by {_VARIED[table.setting]}, with {table.formulation}"
            yield overlay(title, runs, _name(table, last), table.results[last])


def overlay_view(folder: Folder, overlay: Overlay) -> OverlayView:
    base = overlay.paths[overlay.base]
    apart = {name: separation(overlay.paths[name], base) for name in overlay.names}
    if not overlay.asked_for and all(it.largest < RESOLUTION for it in apart.values()):
        summary = (
            f"{', '.join(apart)}: all coincide with {overlay.base}, to {100 * RESOLUTION:g}\u00a0% "
            f"of the range, in the plot of “{overlay.labels[1]}” against “{overlay.labels[0]}”."
        )
        return OverlayView(overlay.title, summary, None)
    lines = [Curve(overlay.base, *base, background=True, quartered=True)]
    lines += [Curve(name, *overlay.paths[name]) for name in apart]
    svg = panels_figure([Paths(overlay.labels, lines), Distances(apart)])
    largest = "; ".join(f"{name}, {distance_text(it.largest)}" for name, it in apart.items())
    summary = f"Largest distance from {overlay.base}: {largest}."
    return OverlayView(overlay.title, summary, folder.picture("overlay", summary, svg))


def path_of(axes: Axes, result: Result) -> Path:
    return reading.series(axes[0], result), reading.series(axes[1], result)


def distance_text(share: float) -> str:
    words = f"< {100 * RESOLUTION:g} %" if share < RESOLUTION else formatting.percent(share)
    return words.replace(" ", "\u00a0")


def _name(table: ConvergenceTable, setting: int) -> str:
    return formatting.count(setting, "element" if table.setting == "elements" else "point")


def _axes(case: Case, study: Study, result: Result) -> Axes:
    """The study's own, or else those on which the page draws the same model."""
    x, y = checked_axes(case, study.variant) or default_axes(
        main_series(case.models[study.variant], result), result
    )
    # A study that names only one axis may name the other's quantity.
    x, y = (
        (y, x)
        if (study.x and study.x.name == y.name) or (study.y and study.y.name == x.name)
        else (x, y)
    )
    return study.x or x, study.y or y


def _varies(quantity: Quantity, result: Result, model: Model) -> bool:
    """By more than round-off, of which a plot would show only noise."""
    if quantity.name not in result.path:
        return False
    sizes = scales({name: float(np.abs(it).max()) for name, it in result.path.items()}, model)
    return bool(np.ptp(result.path[quantity.name]) > 1e-6 * sizes[quantity.name])
