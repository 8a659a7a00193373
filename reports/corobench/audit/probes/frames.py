"""The small frames that an audit solves, and their exact values."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from corobeam import InputError, Model, Result
from corobeam.files import read_document
from corobench import catalogue
from corobench.audit.probes.rig import Rig
from corobench.audit.records import Stopped
from corobench.case.schema import Values
from corobench.subjects import continuum
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.plug_ins.guard import Allowance, Breach
from corobench.subjects.subject import Job

# Several times what a built-in element needs on any of these frames.
_ALLOWANCE = Allowance(calls=5000)
_PIN, _CLAMP = {"fixed": ["ux", "uy"]}, {"fixed": ["ux", "uy", "rz"]}
NU = 0.3


def solve(rig: Rig, model: Model, label: str) -> Result:
    subject = Corobeam(rig.name, _ALLOWANCE, rig.plane)
    try:
        result = subject.run(Job(subject, model))
    except Breach:
        raise
    except InputError as refusal:  # The model is sound, so the element is the cause.
        raise Stopped(f"{label}: {refusal}") from None
    if result.status != "complete":
        raise Stopped(f"{label}: {result.message}")
    return result


def exact(rig: Rig, frame: str, *, stem: str = "") -> tuple[Mapping[str, float], str]:
    """A frame's exact values and their file, of the rod to which the element converges."""
    if not stem and rig.element.shear_flexible:
        stem = "exact-reissner" if is_reissners(rig) else "exact-shear"
    stem = stem or "exact"
    file = f"reference_data/{frame}/{stem}.toml"
    return Values(**read_document(catalogue.root() / file)).values, file


def is_reissners(rig: Rig) -> bool:
    return continuum.nearest_rod(rig.guarded()) == continuum.REISSNER


def chain(
    nodes: Mapping[str, tuple[float, ...]],
    elements: list[int],
    section: Mapping[str, object],
    E: float,
    loads: Sequence[Mapping[str, object]],
    supports: Mapping[str, object] | None = None,
    **analysis: Any,
) -> Model:
    """Members from each node to the next. By default the first node is clamped."""
    return Model(
        nodes=nodes,
        materials={"m": {"E": E, "nu": NU}},
        sections={"s": section},
        members={
            "-".join(ends): {"nodes": ends, "section": "s", "material": "m", "elements": count}
            for ends, count in zip(pairwise(nodes), elements, strict=True)
        },
        supports=supports or {next(iter(nodes)): _CLAMP},
        loads=loads,
        analysis={"type": "path", **analysis},
    )


def cantilever(
    elements: int, section: Mapping[str, object], E: float, load: float, **analysis: Any
) -> Model:
    """Of unit length, with a load down at its tip."""
    nodes, force = {"root": (0, 0), "tip": (1, 0)}, {"node": "tip", "fy": -1}
    return chain(nodes, [elements], section, E, [force], until={"load_factor": load}, **analysis)


def lee_frame(elements: int, deflection: float) -> Model:
    return chain(
        {"base": (0, 0), "knee": (0, 120), "load": (24, 120), "end": (120, 120)},
        [elements // 2, elements // 10, 4 * elements // 10],
        {"shape": "rectangle", "width": 3, "depth": 2, "shear_factor": 1, "points": 3},
        720,
        [{"node": "load", "fy": -1}],
        {"base": _PIN, "end": _PIN},
        until={"load.uy": -deflection},
    )


def limit_load(result: Result, number: int, label: str) -> float:
    limits = [point.load_factor for point in result.critical_points if point.kind == "limit"]
    if len(limits) < number:
        raise Stopped(f"{label}: the path has no limit point {number}")
    return limits[number - 1]
