"""A yielding steel frame to its peak: each program at its fastest for an accuracy of that peak."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile
from typing import Any, TypeVar

from benchmarks import opensees
from benchmarks.markdown import duration, table
from benchmarks.models import ROOF, SWAY, steel_frame
from benchmarks.processes import alone
from benchmarks.script import Script
from benchmarks.works import Disagreement, solved

#: The error that each row allows in the peak.
ACCURACIES = {"steel-1": 1e-2, "steel-0.2": 2e-3}
# How near the two programs' finest settings must be.
_AGREEMENT = 5e-4
_ROUNDS = 3
_DETAILS = ("Peak within", "Program", "Fastest setting", "Error", "Iterations", "Time of one")


@dataclass(frozen=True)
class Ours:
    element: str = "force-based"
    #: The elements in a column and in a beam.
    columns: int = 4
    beams: int = 4
    sections: int = 7
    #: Of the fibres in each half of the depth. One more is on the axis.
    points: int = 7

    def run(self) -> tuple[float, float, int]:
        """The seconds, the peak and the iterations."""
        along = None if self.element == "plastic-hinge" else self.sections
        mesh = self.columns, self.beams
        model = steel_frame(mesh, self.points, formulation=self.element, points_along=along)
        seconds, result = solved(model)
        return seconds, float(result.path["load_factor"].max()), result.stats.iterations

    def __str__(self) -> str:
        words = f"{self.element}, {self.columns} in a column and {self.beams} in a beam"
        if self.element == "plastic-hinge":
            return words
        return f"{words}, {self.sections} sections of {2 * self.points + 1} fibres"


@dataclass(frozen=True)
class Theirs(Ours):
    element: str = "forceBeamColumn"
    steps: int = 60
    #: Of `NormDispIncr`, in m.
    tolerance: float = 1e-6
    algorithm: str = "Newton"
    system: str = "BandGeneral"
    material: str = "Steel01"
    geometry: str = "Corotational"

    def run(self) -> tuple[float, float, int]:
        mesh = self.columns, self.beams
        script = Script(steel_frame(mesh, self.points, points_along=self.sections))
        setting = opensees.Setting(self.system, "RCM", self.element, self.material, self.geometry)
        opensees.build(script.commands(setting))
        started = time.process_time()
        peak, iterations = opensees.to_peak(
            setting, self.algorithm, script.tags[ROOF], SWAY, self.steps, self.tolerance
        )
        return time.process_time() - started, peak, iterations

    def __str__(self) -> str:
        return (
            f"{super().__str__()} of {self.material}, {self.geometry}, {self.steps} steps, "
            f"{self.algorithm} to {self.tolerance:.0e}, {self.system}"
        )


Setting = TypeVar("Setting", bound=Ours)
#: Values that get coarser. They are taken in order, and only while the peak stays accurate.
_MESH = {"beams": (4, 2, 1), "columns": (2, 1), "sections": (5, 4, 3), "points": (5, 3, 2)}
_TOLERANCES = {"tolerance": (1e-4, 1e-2)}
#: Values of which each is tried. Whether long steps converge follows no order.
_OUR_CHOICES = {"element": ("force-based", "plastic-hinge", "shallow-arch")}
_THEIR_CHOICES = {
    "steps": (30, 20, 15, 12, 10, 8, 6),
    "algorithm": ("Newton", "KrylovNewton", "NewtonLineSearch", "ModifiedNewton"),
    "system": ("BandGeneral", "ProfileSPD", "SparseSYM", "UmfPack"),
    "material": ("Steel01", "Hardening"),
    "geometry": ("Corotational", "PDelta"),
    "element": ("forceBeamColumn", "forceBeamColumnCBDI", "dispBeamColumn"),
}


def report(keys: Sequence[str]) -> str:
    return alone(_report, sorted(ACCURACIES[key] for key in keys))


def _report(accuracies: list[float]) -> str:
    """Each accuracy starts from the settings that the finer one ended with."""
    finest = Ours(columns=8), Theirs(columns=8, beams=16, sections=5, steps=120)
    (_, our_peak, _), (_, converged, _) = (it.run() for it in finest)
    if abs(our_peak / converged - 1) > _AGREEMENT:
        raise Disagreement(f"the converged peaks, {our_peak:.5f} and {converged:.5f}, differ")
    ours, theirs, times, details = Ours(beams=2), Theirs(), [], []
    for accuracy in accuracies:
        ours = fastest(ours, _MESH, _OUR_CHOICES, _cost(converged, accuracy))
        theirs = fastest(theirs, _TOLERANCES | _MESH, _THEIR_CHOICES, _cost(converged, accuracy))
        turns = [(ours.run(), theirs.run()) for _ in range(_ROUNDS)]
        runs, within = [min(it) for it in zip(*turns, strict=True)], f"{100 * accuracy:g} %"
        (our_time, *_), (their_time, *_) = runs
        times.append(
            (within, duration(our_time), duration(their_time), f"{their_time / our_time:.2f}×")
        )
        for name, setting, run in zip(("corobeam", "OpenSees"), (ours, theirs), runs, strict=True):
            error = f"{100 * (run[1] / converged - 1):+.2f} %"
            details.append(
                (within, name, str(setting), error, f"{run[2]:,}", duration(run[0] / run[2]))
            )
    return "\n\n".join(
        [
            table(("Peak within", "corobeam", "OpenSees", "Speed-up"), times),
            table(_DETAILS, details),
            f"With its finest setting, OpenSees peaks at {converged:.4f}, and corobeam at "
            f"{our_peak:.4f}.",
        ]
    )


def _cost(converged: float, accuracy: float) -> Callable[[Ours], float]:
    def cost(setting: Ours) -> float:
        seconds, peak = _tried(setting)
        return seconds if abs(peak / converged - 1) <= accuracy else math.inf

    return cost


@cache
def _tried(setting: Ours) -> tuple[float, float]:
    try:
        return setting.run()[:2]
    except (opensees.Failed, Disagreement):
        return math.inf, math.nan


def fastest(
    start: Setting,
    coarser: Mapping[str, Sequence[Any]],
    choices: Mapping[str, Sequence[Any]],
    cost: Callable[[Setting], float],
) -> Setting:
    """Change one key at a time while that saves time. An inaccurate setting costs infinity."""
    if cost(start) == math.inf:
        raise Disagreement(f"the peak is not accurate enough with {start}")
    best, before = start, None
    while best != before:
        before = best
        for key, values in coarser.items():
            onward = (
                values[values.index(it) + 1 :] if (it := getattr(best, key)) in values else values
            )
            accurate = takewhile(lambda it: cost(it) < math.inf, _varied(best, key, onward))
            best = min([best, *accurate], key=cost)
        for key, values in choices.items():
            best = min([best, *_varied(best, key, values)], key=cost)
    return best


def _varied(setting: Setting, key: str, values: Sequence[Any]) -> Iterator[Setting]:
    return (replace(setting, **{key: it}) for it in values)
