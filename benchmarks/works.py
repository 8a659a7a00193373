"""The kinds of work: how each program does it, and what it takes for their answers to agree."""

import math
import time
import tomllib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

import corobeam
from benchmarks import models, opensees
from benchmarks.opensees import Setting
from benchmarks.script import Script

Floats = NDArray[np.float64]

_EXACT = Path(__file__).parents[1] / "reference_data/lee-frame/exact.toml"
# Past the limit point and short of the snap-back, so that OpenSees can prescribe the deflection.
DEFLECTION = 55.0
# Mumps takes a matrix as unsymmetric unless it is told that it is definite (1) or symmetric (2).
# ICNTL7 is the ordering that it is asked for.
_AMD, _AMF, _PORD, _METIS = (f"Mumps -matrixType 1 -ICNTL7 {it}" for it in (0, 2, 4, 5))


class Disagreement(RuntimeError):
    pass


@dataclass(frozen=True)
class Run:
    #: Of CPU time, which other programs disturb less than the clock. Both sides use one thread.
    seconds: float
    #: Load factors at equal steps of the deflection, or (nodes, 3) displacements.
    answer: Floats
    iterations: int = 1
    #: Of the limit load, against the exact one.
    error: float | None = None


class Work(ABC):
    #: OpenSees's elements that can do it, each with the material of its fibres.
    elements: ClassVar[tuple[tuple[str, str], ...]] = (
        ("elasticBeamColumn", ""),
        ("dispBeamColumn", ""),
        ("forceBeamColumn", ""),
    )
    #: Each with its numberer. AMD would fill a band solver's whole matrix.
    solvers: ClassVar[tuple[tuple[str, str], ...]] = (
        *product(("BandGeneral", "BandSPD", "ProfileSPD"), ("Plain", "RCM")),
        *product(("SparseSYM", "SuperLU", "UmfPack"), ("Plain", "RCM", "AMD")),
        *product(("Mumps", "Mumps -matrixType 2", _AMD, _AMF, _PORD, _METIS), ("Plain",)),
    )
    #: How far the answers may differ, as a share of the largest value of each column.
    tolerance: ClassVar[float]

    @abstractmethod
    def ours(self) -> Run: ...

    @abstractmethod
    def theirs(self, setting: Setting) -> Run: ...


def agree(ours: Run, theirs: Run, tolerance: float) -> float:
    """The difference between two answers, if it is small enough."""
    gaps = np.abs(ours.answer - theirs.answer).max(axis=0) / np.abs(theirs.answer).max(axis=0)
    if not (gap := float(gaps.max())) <= tolerance:
        raise Disagreement(f"the answers differ by {gap:.1e}, and may differ by {tolerance:.0e}")
    if ours.error and theirs.error and not 1 / 1.5 < ours.error / theirs.error < 1.5:
        raise Disagreement(f"the errors, {ours.error:.1e} and {theirs.error:.1e}, are not equal")
    return gap


class Linear(Work):
    tolerance = 1e-8

    def __init__(self, make: Callable[[], corobeam.Model]) -> None:
        self.model = make()
        self.script = Script(self.model)

    def ours(self) -> Run:
        seconds, result = solved(self.model)
        return Run(seconds, np.array([[*it.values()] for it in result.displacements.values()]))

    def theirs(self, setting: Setting) -> Run:
        opensees.build(self.script.commands(setting))
        started = time.process_time()
        moved = opensees.linear(setting)
        seconds = time.process_time() - started
        return Run(seconds, np.array([moved[self.script.tags[it]] for it in self.model.nodes]))


class LinearInSpace(Linear):
    elements = (("elasticBeamColumn", ""),)


class _Lee(Work):
    """OpenSees takes as many steps as corobeam does, so that the curves are equally fine."""

    # It covers the chords of corobeam's steps, and OpenSees's Hardening material once fibres
    # unload, which then differs from its Steel01 by 6e-4.
    tolerance = 1e-3

    def __init__(self, model: corobeam.Model, their_model: corobeam.Model) -> None:
        self.model, self.script = model, Script(their_model)
        self._steps = solved(model)[1].stats.steps
        self._grid = np.linspace(0, DEFLECTION, self._steps + 1)

    def ours(self) -> Run:
        seconds, result = solved(self.model)
        loads = np.interp(self._grid, -result.path["load.uy"], result.path["load_factor"])
        peak = result.critical_points[0].load_factor
        return Run(seconds, loads, result.stats.iterations, self._error(peak))

    def theirs(self, setting: Setting) -> Run:
        opensees.build(self.script.commands(setting))
        node, tolerance = self.script.tags["load"], _tolerance(self.script, DEFLECTION)
        started = time.process_time()
        curve, iterations = opensees.by_deflection(
            setting, node, -DEFLECTION, self._steps, tolerance
        )
        seconds, loads = time.process_time() - started, np.array(curve)
        # OpenSees does not look for the peak. A quartic through five points finds it, untimed.
        top = int(loads.argmax())
        quartic = np.polyfit(np.arange(-2, 3), loads[top - 2 : top + 3], 4)
        peak = np.polyval(quartic, np.linspace(-1, 1, 2001)).max()
        return Run(seconds, loads, iterations, self._error(float(peak)))

    def _error(self, peak: float) -> float | None:
        return None


class PlasticLee(_Lee):
    elements = (("dispBeamColumn", "Steel01"), ("dispBeamColumn", "Hardening"))

    def __init__(self, count: int) -> None:
        model = models.lee(count, "bernoulli", DEFLECTION, plastic=True)
        super().__init__(model, model)


class ElasticLee(_Lee):
    def __init__(self, count: int, their_count: int) -> None:
        super().__init__(*(models.lee(n, "shallow-arch", DEFLECTION) for n in (count, their_count)))

    def _error(self, peak: float) -> float:
        exact = tomllib.loads(_EXACT.read_text("utf-8"))["values"]["limit1.load_factor"]
        return abs(peak / float(exact) - 1)


class BowingLee(ElasticLee):
    """With OpenSees's elements that, as `shallow-arch` does, feel their own deflection."""

    elements = (("dispBeamColumnNL", ""), ("forceBeamColumnCBDI", ""))


class InSpace(Work):
    """Both raise the load in as many equal steps."""

    elements = (("elasticBeamColumn", ""),)
    solvers = (
        *product(("BandSPD", "ProfileSPD"), ("RCM",)),
        *product(("SparseSYM", _AMF, _METIS), ("Plain",)),
    )
    # OpenSees's element does not feel its own deflection, as `shallow-arch` does.
    tolerance = 1e-3

    def __init__(self, make: Callable[..., corobeam.Model], *sizes: int) -> None:
        self.model = make(*sizes)
        self.script = Script(self.model)
        result = solved(self.model)[1]
        self._steps, self._reach = result.stats.steps, float(np.abs(self._moved(result)).max())

    def _moved(self, result: corobeam.Result) -> Floats:
        return np.array([[*it.values()][:3] for it in result.displacements.values()])

    def ours(self) -> Run:
        seconds, result = solved(self.model)
        return Run(seconds, self._moved(result).reshape(-1, 1), result.stats.iterations)

    def theirs(self, setting: Setting) -> Run:
        opensees.build(self.script.commands(setting))
        started = time.process_time()
        iterations = opensees.by_load(setting, self._steps, _tolerance(self.script, self._reach))
        moved = opensees.displacements()
        seconds = time.process_time() - started
        named = [moved[self.script.tags[it]][:3] for it in self.model.nodes]
        return Run(seconds, np.reshape(named, (-1, 1)), iterations)


class Dome(InSpace):
    """A run takes OpenSees seconds, so it tries one band solver and two sparse ones."""

    solvers = (("BandSPD", "RCM"), ("SparseSYM", "Plain"), (_AMF, "Plain"))


def _tolerance(script: Script, reach: float) -> float:
    """corobeam stops at a correction of 1e-10 of the displacements. This is no stricter."""
    return 1e-10 * reach * math.sqrt(len(script.places))


def solved(model: corobeam.Model) -> tuple[float, corobeam.Result]:
    started = time.process_time()
    result = corobeam.solve(model, check_mesh=False)
    seconds = time.process_time() - started
    if result.status != "complete":
        raise Disagreement(f"corobeam does not finish: {result.message}")
    return seconds, result
