"""What only a path has to show: turning points, plastic strain, and a final state at rest."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from corobeam import Model, Result
from corobench.case.settings import frame_size
from corobench.render.formatting import significant
from corobench.render.no_force import strain_noise

#: Newton's method balances a path's forces to this share of the largest.
PATH_NOISE = 1e-8


def at_rest(model: Model, result: Result) -> tuple[bool, bool]:
    """Whether a result ends with only round-off left of its forces, and of its displacements."""
    unloaded = unmoved = False
    if result.path and result.shapes:
        ends = [it for name, it in result.path.items() if name.endswith(("@start", "@end"))]
        forces = np.abs(ends).max(axis=0)
        moves = np.abs(result.shapes.translations).max(axis=(1, 2))
        unloaded = forces[-1] < PATH_NOISE * forces.max()
        unmoved = moves[-1] < PATH_NOISE * moves.max()
    force, movement = strain_noise(model, result)
    if force and result.diagrams:
        moment = force * frame_size(model)
        unloaded |= _within(result, ("N", "V"), force) and _within(result, ("M", "T"), moment)
        unmoved |= _within(result, ("axial", "deflection"), movement)
    return unloaded, unmoved


def _within(result: Result, kinds: tuple[str, ...], noise: float) -> bool:
    return all(
        np.abs(diagram.sample(field)[1]).max() < noise
        for diagram in result.diagrams.values()
        for field in diagram.fields
        if field.startswith(kinds)
    )


def turning_rows(result: Result, first: str) -> Iterator[dict[str, object]]:
    """By displacement, beginning with the one named, and then in path order."""
    for name in sorted(result.turning_points, key=lambda name: name != first):
        for it in result.turning_points[name]:
            row = {"displacement": name, "kind": it.kind}
            yield {**row, "value": it.value, "load_factor": it.load_factor}


def turning_cells(table: pd.DataFrame, result: Result) -> Iterator[tuple[str, ...]]:
    """They are interpolated, so they get five digits, and what lies below those is zero."""

    def cell(value: float, series: str) -> str:
        return significant(value * (abs(value) > 1e-5 * np.abs(result.path[series]).max()), 5)

    for name, kind, value, load_factor in table.to_numpy():
        yield name, kind, cell(value, name), cell(load_factor, "load_factor")


def strain_rows(model: Model, result: Result) -> Iterator[dict[str, object]]:
    """The most strained Gauss point of each member that has yielded, the largest first."""
    if result.shapes is None or not result.shapes.yielded[-1:].any():
        return
    strains, fibres = result.shapes.plastic_strain(), result.shapes.fibres
    members = list(model.members.items())
    counts = np.array([1 if it.type == "truss" else it.elements for _, it in members])
    firsts = np.cumsum(counts) - counts
    order = np.argsort(-strains, kind="stable")[: np.count_nonzero(strains > 0)]
    owners = np.searchsorted(firsts, fibres[order, 0], side="right") - 1
    for place in np.sort(np.unique(owners, return_index=True)[1]):
        index, (element, along, *across) = owners[place], fibres[order[place]]
        name, member = members[index]
        length = model.centre_line(name).length
        section = model.sections[member.section].properties
        sizes = zip("yz", across, (section.depth, section.width), strict=False)
        yield {
            "member": name,
            "strain": strains[order[place]],
            "x": length * (element - firsts[index] + along) / counts[index],
            **{axis: share and share * size / 2 for axis, share, size in sizes},
        }
