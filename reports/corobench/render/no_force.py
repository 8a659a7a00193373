"""Where a result has no force to show: in slack bars, and where strains meet no restraint."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corobeam import Model, Result
from corobench.series import Floats

# Shares that are only round-off, in a linear solution and on a path.
_LINEAR, _PATH = 1e-13, 1e-10


def slack_bars(model: Model, result: Result) -> dict[str, NDArray[np.bool_]]:
    """For each bar that acts one way only, whether it is slack, in each state of the result.

    It then has no force, although its ends are not its free length apart.
    """
    if not (bars := [name for name, it in model.members.items() if it.acts]):
        return {}
    series = result.path or _one_state(result)
    forces = np.abs([it for name, it in series.items() if ".N@" in name]).max(axis=0, initial=0)
    free: dict[str, Any] = dict.fromkeys(bars, 0.0)
    for load in model.loads:
        if load.member in free:
            factor = 1.0 if load.constant else series.get("load_factor", 1.0)
            free[load.member] += factor * _free_stretch(model, load.member, load)
    slack = {}
    for name in bars:
        with suppress(KeyError):  # Another program gives only what it was asked for.
            idle = abs(series[f"{name}.N@start"] + series[f"{name}.N@end"]) <= _PATH * forces
            gap = abs(_stretch(model, name, series) - free[name])
            slack[name] = idle & (gap > _PATH * _span(model, name))
    return slack


def _one_state(result: Result) -> dict[str, Floats]:
    values = {
        f"{node}.{key}": it for node, own in result.displacements.items() for key, it in own.items()
    }
    for name, ends in result.end_forces.items():
        values |= {f"{name}.N@{end}": it["N"] for end, it in ends.items() if "N" in it}
    return {name: np.array([it]) for name, it in values.items()}


def _span(model: Model, name: str) -> float:
    return math.dist(*(model.nodes[node] for node in model.members[name].nodes))


def _stretch(model: Model, name: str, series: Mapping[str, Floats]) -> Floats:
    first, last = model.members[name].nodes
    chord = np.subtract(model.nodes[last], model.nodes[first])
    freedoms, length = model.freedoms[: len(chord)], np.linalg.norm(chord)
    moves = np.transpose([series[f"{last}.{it}"] - series[f"{first}.{it}"] for it in freedoms])
    if model.analysis.type == "path" and model.analysis.geometry == "large":
        return np.asarray(np.linalg.norm(chord + moves, axis=1) - length)
    return np.asarray(moves @ chord / length)


def _free_stretch(model: Model, name: str, load: Any) -> float:
    expansion = model.materials[model.members[name].material].expansion or 0.0
    heated = expansion * sum(load.faces) / 2 * _span(model, name)
    return float(heated + (load.misfit or 0.0))


def slack_at_the_end(model: Model, result: Result) -> list[str]:
    return [name for name, states in slack_bars(model, result).items() if states[-1]]


def strain_noise(model: Model, result: Result) -> tuple[float, float]:
    """The force and the movement that round-off leaves of temperatures and misfits.

    A frame that is free to expand has no other forces, and one that is held has no other movement.
    """
    force = movement = 0.0
    factor = float(np.abs(result.path.get("load_factor", 1.0)).max())
    for load in model.loads:
        if load.member is None or not (load.temperature or load.misfit):
            continue
        member, length = model.members[load.member], _span(model, load.member)
        material, section = model.materials[member.material], model.sections[member.section]
        bottom, top = (it * (material.expansion or 0) for it in load.faces)
        strain = abs(_free_stretch(model, load.member, load)) / length
        if bottom != top:
            strain += abs(bottom - top) * length / section.properties.depth
        strain *= 1 if load.constant else factor
        force = max(force, strain * material.E * section.properties.area)
        movement = max(movement, strain * length)
    return force * (_PATH if result.path else _LINEAR), movement * _LINEAR
