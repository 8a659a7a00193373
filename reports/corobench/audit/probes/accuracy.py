"""Convergence to the exact solutions of the rod's equations, and a path with a snap-back."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from corobench.audit.probes import frames
from corobench.audit.probes.rig import Rig
from corobench.audit.records import Sample, Sweep
from corobench.judge.convergence import NoOrder, order_of_errors
from corobench.judge.studies import ELASTIC_NOISE
from corobench.subjects.continuum import stretches_linearly

# The Lee frame's limit load over EA.
_LEE_STRAIN = 1.86 / (720 * 6)
# A higher order holds only without axial strain, which adds that strain times a cubic's error of
# 2.2/n², and up to five times as much with another measure of it.
_STRETCHING = 5 * 2.2


def order(rig: Rig) -> Iterator[Sample | Sweep]:
    claimed = rig.element.order
    for sweep, strain in ((_cantilever(rig), 0.0), (_lee_frame(rig), _LEE_STRAIN)):
        noise = (
            max(ELASTIC_NOISE, (claimed > 2) * strain * _STRETCHING / n**2) for n in sweep.settings
        )
        yield from observed_order(rig, sweep, noise)


def observed_order(rig: Rig, sweep: Sweep, noise: Iterable[float]) -> Iterator[Sample | Sweep]:
    """An error at the level of its mesh's noise has no order left to show."""
    claimed = rig.element.order
    yield replace(sweep, orders=(None, *(_order(*it) for it in pairwise(sweep.errors))))
    telling = [it for it, least in zip(sweep.errors, noise, strict=True) if abs(it) > least]
    observed = _observed(telling) if len(telling) > 1 else claimed
    errors = ", ".join(f"{error:.2g}" for error in sweep.errors)
    what = f"{sweep.title}: as the mesh is halved the errors are {errors}, so the order"
    yield Sample(what, observed, claimed, max(claimed - observed, 0), "the element's claim")


def _order(coarse: float, fine: float) -> float | None:
    try:
        return order_of_errors(coarse, fine, ELASTIC_NOISE)
    except NoOrder:
        return None


def _observed(errors: list[float]) -> float:
    """From the two finest meshes. Near a change of sign they mislead, so then from all."""
    span = errors if min(errors[-3:]) < 0 < max(errors[-3:]) else errors[-2:]
    return math.log2(abs(span[0] / span[-1])) / (len(span) - 1)


def _cantilever(rig: Rig) -> Sweep:
    """Stocky for an element with shear strain, so that the shear counts."""
    section: dict[str, object]
    if rig.element.shear_flexible and stretches_linearly(rig.guarded()):
        stem = "exact-stocky-reissner" if frames.is_reissners(rig) else "exact-stocky"
        values, file = frames.exact(rig, "cantilever", stem=stem)
        section, E = {"shape": "rectangle", "width": 1, "depth": 0.25, "points": 3}, 768
    else:
        values, file = frames.exact(rig, "cantilever")
        section, E = {"area": 1e8, "inertia": 1, "shear_factor": 1}, 1
    meshes, load, found = (4, 8, 16, 32, 64), values["load_factor"], []
    for n in meshes:
        model = frames.cantilever(n, section, E, load)
        result = frames.solve(rig, model, f"the cantilever with {n} elements")
        found.append(-result.displacements["tip"]["uy"])
    exact = (-values["tip.uy"],) * len(meshes)
    return Sweep("Cantilever", "Elements", "Deflection/L", meshes, tuple(found), exact, file)


def _lee_frame(rig: Rig) -> Sweep:
    values, file = frames.exact(rig, "lee-frame")
    meshes, found = (10, 20, 40, 80), []
    for n in meshes:
        label = f"the Lee frame with {n} elements"
        found.append(frames.limit_load(frames.solve(rig, frames.lee_frame(n, 55), label), 1, label))
    exact = (values["limit1.load_factor"],) * len(meshes)
    return Sweep("Lee frame", "Elements", "First limit load", meshes, tuple(found), exact, file)


def snap_back(rig: Rig) -> Iterator[Sample]:
    """The Lee frame's least load lies beyond both turns of its deflection."""
    (values, file), label = frames.exact(rig, "lee-frame"), "the Lee frame with 80 elements"
    result = frames.solve(rig, frames.lee_frame(80, 70), label)
    for number in (1, 2):
        found, exact = (
            frames.limit_load(result, number, label),
            values[f"limit{number}.load_factor"],
        )
        yield Sample(f"limit load {number} of {label}", found, exact, abs(found / exact - 1), file)
