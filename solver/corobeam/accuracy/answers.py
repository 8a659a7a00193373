"""The numbers that a path answers with, in a form that two meshes of one model share."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from corobeam.accuracy.meshes import Run, beams, divisions
from corobeam.accuracy.scales import KINDS, Answer, floored
from corobeam.arrays import Flags, Floats
from corobeam.remarks.stability import NOT_CARRIED, first_peak
from corobeam.result import Result

# A path that stops with less than this share of its first stiffness has reached its collapse load.
_FLAT = 1e-3


@dataclass(frozen=True)
class Answers:
    #: The state at the end of each finished stage, and the load's extremes on the way there.
    states: dict[str, Answer]
    limits: tuple[Answer, ...]
    #: The first critical point, or else the largest load, and whether that is a bifurcation.
    stable_to: Answer
    bifurcates: bool
    #: The peak before a load goal, or else the largest load, and whether there is such a peak.
    peak: Answer
    peaks: bool
    #: Whether the answers go to the path's end.
    whole: bool
    #: If not, the load factor is a share of the constant loads.
    preloaded: bool

    @property
    def critical(self) -> bool:
        return self.bifurcates or bool(self.limits)

    def like(self, other: "Answers") -> bool:
        """To carry a load that the other does not is a difference, however close the peak."""
        both = (self, other)
        return not (any(it.peaks for it in both) and any(it.whole and not it.peaks for it in both))


def answers(mesh: Run) -> Answers:
    result, load = mesh.result, mesh.result.path["load_factor"]
    largest = np.maximum.accumulate(np.abs(load)).tolist()
    peak, yielded = _peak_before_a_load(mesh), yielded_elements(mesh)
    # The answer of a frame that collapses under its load is the peak, and not how the wreck hangs.
    last = peak if peak and yielded.any() else len(load) - 1
    series = _series(mesh, yielded)
    scales = np.maximum.accumulate(floored(_largest(result, series), mesh.model), axis=1)
    states: dict[str, Answer] = {}
    ends = [end for end in result.stage_ends if end <= last]
    for stage, (start, end) in enumerate(pairwise([0, *ends]), 1):
        when = f" in stage {stage}" if len(mesh.model.analysis.until) > 1 else ""
        part = load[start : end + 1]
        loads = {"load_factor": part[-1], "greatest load": part.max(), "least load": part.min()}
        states |= {name + when: Answer(float(it), largest[end]) for name, it in loads.items()}
        for name, kind in series.items():
            states[name + when] = Answer(float(result.path[name][end]), float(scales[kind, end]))

    def load_at(step: int) -> Answer:
        return Answer(float(load[step]), largest[step])

    points = [it for it in result.critical_points if it.step <= last]
    top = int(np.argmax(np.abs(load)))
    return Answers(
        states,
        tuple(load_at(it.step) for it in points if it.kind == "limit"),
        load_at(points[0].step if points else top),
        bool(points) and points[0].kind == "bifurcation",
        load_at(peak or top),
        bool(peak),
        len(ends) == len(mesh.model.analysis.until),
        not result.message.startswith(NOT_CARRIED),
    )


def _peak_before_a_load(mesh: Run) -> int | None:
    """The step at which the frame fails to carry a load that `until` asks for."""
    until, result = mesh.model.analysis.until, mesh.result
    if point := first_peak(*mesh):
        step, stage = point.step, bisect_left(result.stage_ends, point.step)
    elif abs(result.path["stiffness_parameter"][-1]) < _FLAT and "max_steps" not in result.message:
        step, stage = len(result.path["load_factor"]) - 1, len(result.stage_ends)
    else:
        return None
    return step if stage < len(until) and "load_factor" in until[stage] else None


def yielded_elements(mesh: Run) -> Flags:
    """The elements in which a fibre has yielded, or a hinge has formed."""
    model, result = mesh
    assert result.shapes
    found = np.zeros(len(result.shapes.elements), bool)
    found[result.shapes.fibres[result.shapes.yielded[-1], 0].astype(int)] = True
    counts = divisions(model)
    firsts = dict(zip(model.members, (np.cumsum(counts) - counts).tolist(), strict=True))
    for hinge in result.plastic_hinges:
        count = model.members[hinge.member].elements
        place = int(count * hinge.distance / model.centre_line(hinge.member).length)
        found[firsts[hinge.member] + min(place, count - 1)] = True
    return found


def _series(mesh: Run, yielded: Flags) -> dict[str, int]:
    """The series to compare, each with its kind.

    A section inside a plastic hinge has no one rotation, and so no one axis for N and T.
    """
    model, counts = mesh.model, divisions(mesh.model)
    last, in_hinges = np.cumsum(counts) - 1, set()
    at_ends = np.column_stack([yielded[last - counts + 1], yielded[last]]) & beams(model)[:, None]
    for (name, member), flags in zip(model.members.items(), at_ends, strict=True):
        for node, end in compress(zip(member.nodes, ("start", "end"), strict=True), flags):
            in_hinges |= {*(f"{node}.r{it}" for it in "xyz"), f"{name}.N@{end}", f"{name}.T@{end}"}
    fields = {it: it.rpartition(".")[2].partition("@")[0] for it in mesh.result.path}
    compared = (it for it, field in fields.items() if field in KINDS and field[0] != "V")
    return {it: KINDS[fields[it]] for it in compared if it not in in_hinges}


def _largest(result: Result, series: dict[str, int]) -> Floats:
    """The largest translation, rotation, force and moment, at each point of the path."""
    scales = np.zeros((4, len(result.path["load_factor"])))
    for name, kind in series.items():
        scales[kind] = np.maximum(scales[kind], np.abs(result.path[name]))
    if result.shapes:
        for kind, moves in enumerate((result.shapes.translations, result.shapes.rotations)):
            sizes = np.nan_to_num(np.abs(moves)).reshape(len(moves), -1)
            scales[kind] = np.maximum(scales[kind], sizes.max(axis=1))
    return scales


def shared(meshes: list[Answers]) -> list[dict[str, Answer]]:
    """Each mesh's answers by name, of those that the last mesh has.

    Limit points are paired only with a mesh that has as many, since ripples come and go.
    """
    own, finest, tables = meshes[0], meshes[-1], []
    for mesh in meshes:
        # A path that stopped early sets no bound on a peak or a bifurcation.
        table = {}
        if (own.peaks or finest.peaks) and (mesh.whole or mesh.peaks):
            table["peak load"] = mesh.peak
        if (own.bifurcates or finest.bifurcates) and (mesh.whole or mesh.critical):
            table["first critical load"] = mesh.stable_to
        if len(mesh.limits) == len(finest.limits) or not (mesh.whole and finest.whole):
            limits = mesh.limits[: len(finest.limits)]
            table |= {f"limit{number}": it for number, it in enumerate(limits, 1)}
        table |= {it: mesh.states[it] for it in mesh.states if it in finest.states}
        tables.append(table if mesh.preloaded == finest.preloaded else {})
    return tables
