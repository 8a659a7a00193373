"""A miniature of a deflected frame over the reference displacements of its nodes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from corobeam import Model, Result
from corobench.case.records import MAIN, Case, ValueCheck
from corobench.case.settings import frame_size
from corobench.judge.records import CaseResult
from corobench.render import formatting
from corobench.render.figures.miniature import Miniature, as_text
from corobench.render.figures.svg import Plane

# The largest displacement that is drawn, and half of a tangent, as shares of the frame's size.
_BENT, _TANGENT = 0.16, 0.13


def miniature_frame(case: Case, judged: CaseResult) -> Miniature | None:
    """A linear plane frame as it deflects, with the references' places and slopes of its nodes."""
    run = judged.runs.get(MAIN)
    if run is None or run.model.in_space or run.model.analysis.type != "linear":
        return None
    model, references = run.model, _at_nodes(case)
    members = list(_members(model, run.result))
    if not (members and references):
        return None
    nodes = {name: complex(*point) for name, point in model.nodes.items()}
    size = frame_size(model)
    largest = max(np.abs(moves).max() for _, moves in members)
    if not 1e-100 < largest < 1e100:
        return None
    factor = float(f"{_BENT * size / largest:.0e}")

    marks, slopes = defaultdict(list), []
    for (kind, node), values in references.items():
        at = nodes[node] + factor * complex(values.get("ux", 0), values.get("uy", 0))
        if "uy" in values:
            marks[kind].append(at)
        # A slope means nothing beside the straight lines that join another program's nodes.
        if "uy" in values and "rz" in values and run.result.diagrams:
            for member in model.members.values():
                if node in member.nodes:
                    chord = sum(nodes[it] - nodes[node] for it in member.nodes)
                    tangent = chord * complex(1, factor * values["rz"])
                    slopes.append(at + np.array([-1, 1]) * _TANGENT * size * tangent / abs(tangent))
    bent = [points + factor * moves for points, moves in members]
    every = np.concatenate([list(nodes.values()), *bent, *slopes, *marks.values()])
    extent = _extent(every)
    scale = 1 / max(extent.real / 180, extent.imag / 124)
    middle = complex(every.real.min(), every.imag.min()) + extent / 2

    def placed(points: Iterable[complex]) -> list[str]:
        return as_text(100 + 76j + scale * (it - middle).conjugate() for it in points)

    drawn = "Displacements" if run.result.diagrams else "Nodal displacements"
    return Miniature(
        [" ".join(placed(it)) for it in bent],
        [" ".join(placed(points[[0, -1]])) for points, _ in members],
        [" ".join(placed(it)) for it in slopes],
        {kind: placed(it) for kind, it in marks.items()},
        x_label=f"{drawn} × {formatting.significant(factor)}",
    )


def _extent(points: Plane) -> complex:
    return complex(np.ptp(points.real), np.ptp(points.imag))


def _at_nodes(case: Case) -> dict[tuple[str, str], dict[str, float]]:
    """The reference displacements, by kind of reference and node."""
    found: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for check in case.checks:
        if isinstance(check, ValueCheck) and check.variant == MAIN:
            node, _, freedom = check.quantity.name.rpartition(".")
            if freedom in ("ux", "uy", "rz"):
                found[check.provenance.kind, node][freedom] = check.expected / check.quantity.factor
    return found


def _members(model: Model, result: Result) -> Iterator[tuple[Plane, Plane]]:
    """Points along each member, and their displacements. Without diagrams, only its ends."""
    for name, member in model.members.items():
        start, end = (complex(*model.nodes[it]) for it in member.nodes)
        if name in result.diagrams:
            diagram, share = result.diagrams[name], np.linspace(0, 1, 21)
            along, across = (
                diagram.at(it, share * diagram.length)
                for it in ("axial_displacement", "deflection")
            )
            yield (
                start + share * (end - start),
                (along + 1j * across) * (end - start) / diagram.length,
            )
        elif all({"ux", "uy"} <= set(result.displacements.get(it, ())) for it in member.nodes):
            moves = (result.displacements[it] for it in member.nodes)
            yield np.array([start, end]), np.array([complex(it["ux"], it["uy"]) for it in moves])
