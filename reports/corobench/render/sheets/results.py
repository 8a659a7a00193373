"""A result as tables, for the terminal, a page or a CSV file."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import compress, islice

import numpy as np
import pandas as pd

from corobeam import Model, Result
from corobench.case.settings import frame_size
from corobench.render import formatting
from corobench.render.no_force import slack_at_the_end, strain_noise
from corobench.render.sheets.paths import (
    PATH_NOISE,
    at_rest,
    strain_rows,
    turning_cells,
    turning_rows,
)
from corobench.render.sheets.sheet import Rows, Sheet

# The tables that are cut short by rows, and not by nodes or members.
_LISTS = ("slack-bars", "plastic-hinges", "turning-points", "largest-plastic-strain")
# How numbers are written that may span many powers of ten in one column.
_UNALIGNED: dict[str, Callable[[float], str]] = {
    "buckling-factors": partial(formatting.significant, zeros=True),
    "plastic-hinges": formatting.significant,
    "largest-plastic-strain": partial(formatting.significant, digits=4),
}


def result_tables(model: Model, result: Result, most: int | None = None) -> dict[str, pd.DataFrame]:
    """The tables that a result has. Those of all nodes or members have at most `most` of them."""
    members = list(islice(result.end_forces, most))
    tables = {
        "displacements": _nodal(result.displacements, most),
        "reactions": _nodal(result.reactions, most),
        "end-forces": pd.DataFrame(
            {"member": name, "end": end, **forces}
            for name in members
            for end, forces in result.end_forces[name].items()
        ),
        "slack-bars": pd.DataFrame(
            {"member": name, "acts": model.members[name].acts}
            for name in slack_at_the_end(model, result)
        ),
        "extremes": pd.DataFrame(result.extremes(members if result.diagrams else [])),
        "buckling-factors": pd.DataFrame(
            {"mode": str(number), "load_factor": factor}
            for number, factor in enumerate(result.buckling_factors, 1)
        ),
        "plastic-hinges": pd.DataFrame(_plastic_hinges(model, result)),
        "critical-points": pd.DataFrame(_critical_points(model, result)),
    }
    if result.turning_points:
        tables["turning-points"] = pd.DataFrame(turning_rows(result, main_series(model, result)))
    tables["largest-plastic-strain"] = pd.DataFrame(strain_rows(model, result))
    return {name: table for name, table in tables.items() if len(table)}


def _nodal(values: Mapping[str, Mapping[str, float]], most: int | None) -> pd.DataFrame:
    return pd.DataFrame({"node": node, **row} for node, row in islice(values.items(), most))


def _critical_points(model: Model, result: Result) -> Iterator[dict[str, object]]:
    shown, numbers = main_series(model, result), {"limit": 0, "bifurcation": 0}
    for point in result.critical_points:
        numbers[point.kind] += 1
        row = {"load_factor": point.load_factor, shown: result.path[shown][point.step]}
        yield {"point": f"{point.kind}{numbers[point.kind]}", **row}


def _plastic_hinges(model: Model, result: Result) -> Iterator[dict[str, object]]:
    shown = main_series(model, result) if result.plastic_hinges else ""
    for number, it in enumerate(result.plastic_hinges, 1):
        row = {"distance": it.distance, "load_factor": it.load_factor}
        yield {"hinge": str(number), "member": it.member, **row, shown: result.path[shown][it.step]}


def main_series(model: Model, result: Result) -> str:
    """What a path is best plotted against: the freedom of `until`, or the one that moves most.

    In space, that of a `branch` comes between these, and so does one that leaves the frame's plane.
    """

    def ranges(names: Iterable[str], least: float = 0.0) -> dict[str, float]:
        found = ((name, result.path[name]) for name in names if name in result.path)
        sizes = {name: float(np.ptp(np.where(np.isfinite(it), it, 0))) for name, it in found}
        return {name: it for name, it in sizes.items() if it > least}

    def of_nodes(*freedoms: str) -> list[str]:
        return [f"{node}.{freedom}" for node in model.nodes for freedom in freedoms]

    # A shaft that only twists has round-off for translations.
    noise, in_space = 1e-12 * frame_size(model) * model.in_space, []
    moves = ranges(of_nodes("uy", "ux", "uz"), noise)
    if model.in_space:
        flat = compress(("ux", "uy", "uz"), np.ptp(list(model.nodes.values()), axis=0) <= noise)
        in_space = [
            ranges([str(model.analysis.branch).lstrip("+-")], noise),
            ranges(of_nodes(*flat), max(moves.values(), default=noise) / 3),
        ]
    named = ranges(it for stage in model.analysis.until for it in stage if it != "load_factor")
    for found in (named, *in_space, moves, ranges(of_nodes("rz", "rx", "ry"))):
        if found:
            return max(found, key=found.__getitem__)
    return next((name for name in result.path if name != "load_factor"), "load_factor")


def sheets(model: Model, result: Result, most: int = 40) -> Iterator[Sheet]:
    """Each with at most `most` nodes, members or rows."""
    sizes = {"displacements": len(result.displacements), "reactions": len(result.reactions)}
    sizes |= dict.fromkeys(("end-forces", "extremes"), len(result.end_forces))
    for name, table in result_tables(model, result, most).items():
        if name in _LISTS:
            sizes[name], table = len(table), table[:most]
        if rows := _cells(name, table, model, result):
            note = f"The first {most} of {sizes[name]:,}." if sizes.get(name, 0) > most else ""
            header = tuple("at" if it.endswith("_at") else it for it in table.columns)
            labels = table.select_dtypes(exclude="number").shape[1]
            yield Sheet(name.replace("-", " ").capitalize(), header, rows, labels, note)


def _cells(name: str, table: pd.DataFrame, model: Model, result: Result) -> Rows:
    if name == "extremes":
        unloaded, unmoved = at_rest(model, result)
        table = table[~np.where(table["result"].str.startswith("deflection"), unmoved, unloaded)]
        return _extreme_rows(table, PATH_NOISE if result.path else 1e-10) if len(table) else ()
    if name == "turning-points":
        return tuple(turning_cells(table, result))
    words, numbers = table.select_dtypes(exclude="number"), table.select_dtypes("number")
    columns = [words[it].tolist() for it in words]
    if name in _UNALIGNED:
        columns += [list(map(_UNALIGNED[name], numbers[it])) for it in numbers]
    elif len(numbers.columns):
        force, movement = strain_noise(model, result)
        floors = {"displacements": movement, "reactions": force, "end-forces": force}
        # Values ten digits below the table's largest are round-off.
        noise = max(1e-10 * np.abs(numbers.to_numpy()).max(), floors[name]) if name in floors else 0
        columns += [formatting.column(numbers[it].tolist(), 6, noise) for it in numbers]
    return tuple(zip(*columns, strict=True))


def _extreme_rows(table: pd.DataFrame, share: float) -> Rows:
    """Rows that are only round-off beside others of their kind are left out."""
    kind = table["result"].str.replace(r".*(stress|deflection).*|.*", r"\1", n=1, regex=True)
    size = table[["min", "max"]].abs().max(axis=1)
    noise = share * size.groupby(kind).transform("max")
    rows = []
    for row, floor in zip(table[size > noise].to_dict("records"), noise[size > noise], strict=True):
        least, greatest = (
            formatting.significant(row[it] * (abs(row[it]) > floor)) for it in ("min", "max")
        )
        # A constant has no place at which it is least.
        places = [
            formatting.significant(row[it], 4) * (least != greatest) for it in ("min_at", "max_at")
        ]
        rows.append((row["member"], row["result"], least, places[0], greatest, places[1]))
    return tuple(rows)
