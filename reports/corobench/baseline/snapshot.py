"""The results of a case that a baseline pins."""

import math
from collections.abc import Iterator, Sequence

from corobeam import Model, Result
from corobench.baseline.places import places
from corobench.case.records import ValueCheck
from corobench.judge.records import CaseResult
from corobench.series import value_at
from corobench.subjects.programs.answer import Answered

#: Values by place, then by quantity.
Rows = dict[str, dict[str, float]]

_HELD = {"fx": "ux", "fy": "uy", "fz": "uz", "mx": "rx", "my": "ry", "mz": "rz"}
_MOST_NODES = {"path": 6, "linear": 40, "buckling": 40}


def snapshot(judged: CaseResult) -> dict[str, Rows]:
    """The rows of each variant that was run."""
    pinned: dict[str, Rows] = {}
    read = {verdict.variant for verdict in judged.readings}
    for variant, run in judged.runs.items():
        if isinstance(run.result, Answered) and variant not in read:
            continue  # A program that gives nothing which is checked might as well have declined.
        on_path = run.model.analysis.type == "path"
        pinned[variant] = dict((_path if on_path else _linear)(run.model, run.result))
    for verdict in judged.readings:
        check = verdict.check
        if isinstance(check, ValueCheck) and _adds_a_value(check, pinned[check.variant]):
            value = math.nan if verdict.computed is None else verdict.computed
            place = "checks"
            if at := check.quantity.at:
                place = f"checks at {at[0].name} = {at[1] / at[0].factor:.10g}"
            row = pinned[verdict.variant].setdefault(place, {})
            row[check.quantity.full_name] = value / check.quantity.factor
    for result in (it for it in judged.studies if it.binding):
        quantity, rows = result.study.quantity, pinned.get(result.study.variant, {})
        for table in result.tables:
            for it in table.rows:
                place = (
                    f"study {result.study.name}: {table.formulation}, {table.setting} {it.setting}"
                )
                rows.setdefault(place, {})[quantity.full_name] = it.value / quantity.factor
    # NaN always counts as drift, so what a known failure does not give cannot be pinned.
    return {name: _finite(rows) for name, rows in pinned.items()} if judged.known else pinned


def _finite(rows: Rows) -> Rows:
    kept = {at: {k: v for k, v in row.items() if math.isfinite(v)} for at, row in rows.items()}
    return {place: row for place, row in kept.items() if row}


def _adds_a_value(check: ValueCheck, rows: Rows) -> bool:
    """Whether a check reads what is not pinned yet, at a place that does not depend on steps."""
    quantity = check.quantity
    if quantity.at:
        return quantity.at[0].can_be_landed_on
    if not quantity.point:
        return not any(quantity.name in row for row in rows.values())
    if quantity.point == "hinge":
        return True
    if quantity.point == "stage":
        return quantity.name not in rows.get(f"stage{quantity.number}", {})
    # Another program gives a bifurcation or a buckling factor as a column, and not as a place.
    is_load = quantity.point in ("bifurcation", "buckling") and quantity.name == "load_factor"
    return is_load and f"{quantity.point}{quantity.number}" not in rows


def _some(names: Sequence[str], most: int) -> list[str]:
    return list(names[:: math.ceil(len(names) / most)]) if names else []


def _nodes(model: Model) -> list[str]:
    """All of a small model's nodes. Of a large one, some that are held or loaded, and a sample."""
    most, nodes = _MOST_NODES[model.analysis.type], list(model.nodes)
    loaded = {load.node for load in model.loads}
    special = [node for node in nodes if node in model.supports or node in loaded]
    chosen = {*_some(special, most), *_some(nodes, most)}
    return [node for node in nodes if node in chosen]


def _linear(model: Model, result: Result) -> Iterator[tuple[str, dict[str, float]]]:
    nodes = _nodes(model)
    for place, table in (("displacements", result.displacements), ("reactions", result.reactions)):
        if row := {
            f"{it}.{key}": value for it in nodes for key, value in table.get(it, {}).items()
        }:
            yield place, row
    if members := _some(list(result.end_forces), _MOST_NODES["linear"]):
        yield "end forces", {
            f"{member}.{force}@{end}": value
            for member in members
            for end, forces in result.end_forces[member].items()
            for force, value in forces.items()
        }  # fmt: skip
    for number, factor in enumerate(result.buckling_factors, 1):
        yield f"buckling{number}", {f"buckling{number}.load_factor": float(factor)}


def _path(model: Model, result: Result) -> Iterator[tuple[str, dict[str, float]]]:
    keys = (*model.freedoms, *(it for it in _HELD if _HELD[it] in model.freedoms))
    names = ["load_factor", *(f"{node}.{key}" for node in _nodes(model) for key in keys)]
    # What is zero by definition, as a fixed freedom or a pin's moment, is not worth a line.
    names = [name for name in names if name in result.path and not _always_zero(model, name)]
    for place in places(model, result):
        # The path is flat at a peak, so its load is well defined there and nothing else is.
        columns = names if place.by else ["load_factor"]
        yield place.name, {name: value_at(result.path[name], place.index) for name in columns}


def _always_zero(model: Model, name: str) -> bool:
    node, _, key = name.rpartition(".")
    support = model.supports.get(node)
    if support is None or support.angle:
        return False
    freedom = _HELD.get(key)
    if freedom:
        return freedom not in (*support.fixed, *support.springs)
    return key in support.fixed and key not in support.settlement
