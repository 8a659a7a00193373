"""Two members of unit length that bend and twist at once, against their closed forms."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from corobeam import Model
from corobench.audit.probes import accuracy, frames
from corobench.audit.probes.rig import Rig
from corobench.audit.records import Sample, Stopped, Sweep

# With this area, shear and Wagner's term change either result by less than the noise.
_AREA, _NOISE = 1e8, 1e-6


def large_turns(rig: Rig) -> Iterator[Sample | Sweep]:
    """A round cantilever winds by M radians about the fixed axis of the moment at its tip."""
    meshes, moment, found = (12, 24, 48), 10.0, []
    clamp = {"a": {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}}
    for n in meshes:
        model = _member(n, (1, 1, 1.5), clamp, [{"node": "b", "mx": 0.6, "mz": 0.8}], moment)
        found.append(
            frames.solve(rig, model, f"the helix of {n} elements").displacements["b"]["uy"]
        )
    exact = (0.8 * (1 - math.cos(moment)) / moment,) * len(meshes)
    source = "0.8 (1 − cos κL)/κL, with κL = 10"
    sweep = Sweep("Helix", "Elements", "Deflection/L", meshes, tuple(found), exact, source)
    return accuracy.observed_order(rig, sweep, [_NOISE] * len(meshes))


def lateral_buckling(rig: Rig) -> Iterator[Sample | Sweep]:
    """A beam on forks under a uniform moment, which first bends it in its plane."""
    meshes, (B, S, C), found = (8, 16, 32), (1.0, 10.0, 2.0), []
    forks = {"a": {"fixed": ["ux", "uy", "uz", "rx"]}, "b": {"fixed": ["uy", "uz", "rx"]}}
    moments = [{"node": "a", "mz": -1}, {"node": "b", "mz": 1}]
    critical = math.pi * math.sqrt(B * C / ((1 - B / S) * (1 - C / S)))
    for n in meshes:
        label = f"the beam on forks with {n} elements"
        result = frames.solve(rig, _member(n, (B, S, C), forks, moments, 1.3 * critical), label)
        if not result.critical_points:
            raise Stopped(f"{label}: it has not buckled at 1.3 times the critical moment")
        found.append(result.critical_points[0].load_factor)
    source = "π √(BC/((1 − B/S)(1 − C/S)))/L, with B = EIy, S = EIz and C = GJ"
    exact = (critical,) * len(meshes)
    sweep = Sweep(
        "Beam on forks", "Elements", "Critical moment", meshes, tuple(found), exact, source
    )
    return accuracy.observed_order(rig, sweep, [_NOISE] * len(meshes))


def _member(
    elements: int,
    rigidities: tuple[float, float, float],
    supports: Mapping[str, Any],
    loads: Sequence[Mapping[str, Any]],
    load_factor: float,
) -> Model:
    B, S, C = rigidities
    section = {"area": _AREA, "inertia": S, "inertia_y": B}
    section["torsion_constant"] = 2 * (1 + frames.NU) * C
    nodes, until = {"a": (0, 0, 0), "b": (1, 0, 0)}, {"load_factor": load_factor}
    return frames.chain(nodes, [elements], section, 1, loads, supports, until=until)
