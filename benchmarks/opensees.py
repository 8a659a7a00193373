"""OpenSees's one domain: building it, which is not timed, and solving it once, which is.

Nothing of corobeam's, nor NumPy, is imported here, so that OpenSees's memory can be measured alone.
"""

import atexit
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import openseespy.opensees as ops

#: The name of one of OpenSees's commands, and its arguments.
Command = Sequence[Any]

ops.logFile(os.devnull, "-noEcho")
# Its "Process 0 Terminating" goes past that log, after Python's own exit handlers.
atexit.register(lambda: os.dup2(os.open(os.devnull, os.O_WRONLY), 2))


class Failed(Exception):
    """OpenSees does not solve the model with this setting."""


@dataclass(frozen=True)
class Setting:
    #: With its options, as in "Mumps -matrixType 1".
    system: str
    numberer: str
    element: str
    #: The uniaxial material of a plastic frame's fibres.
    material: str = ""
    geometry: str = "Corotational"

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.element, self.material, self.system, self.numberer)))


def build(commands: Iterable[Command]) -> None:
    ops.wipe()
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)


def linear(setting: Setting) -> dict[int, list[float]]:
    """Every node's displacements."""
    _analysis(setting, "Linear", "LoadControl", 1.0)
    if ops.analyze(1):
        raise Failed(setting)
    return displacements()


def displacements() -> dict[int, list[float]]:
    return {tag: ops.nodeDisp(tag) for tag in ops.getNodeTags()}


def by_deflection(
    setting: Setting, node: int, goal: float, steps: int, tolerance: float
) -> tuple[list[float], int]:
    """The load at equal steps of a node's deflection, and the tangents factorised."""
    ops.test("NormDispIncr", tolerance, 25)
    _analysis(setting, "Newton", "DisplacementControl", node, 2, goal / steps)
    loads, iterations = _steps(setting, steps)
    return loads, iterations + steps  # The predictor factorises one too.


def by_load(setting: Setting, steps: int, tolerance: float) -> int:
    """Raise the load to its whole in equal steps, and count the tangents factorised."""
    ops.test("NormDispIncr", tolerance, 25)
    _analysis(setting, "Newton", "LoadControl", 1 / steps)
    return _steps(setting, steps)[1]


def to_peak(
    setting: Setting, algorithm: str, node: int, goal: float, steps: int, tolerance: float
) -> tuple[float, int]:
    """The largest load while a node sways, and the iterations. It stops once the load falls."""
    ops.test("NormDispIncr", tolerance, 50)
    _analysis(setting, algorithm, "DisplacementControl", node, 1, goal / steps)
    peak, iterations = 0.0, 0
    for _ in range(steps):
        (_, load), taken = _steps(setting, 1)
        iterations += taken
        if load < peak:
            break
        peak = load
    return peak, iterations


def _analysis(setting: Setting, algorithm: str, *integrator: object) -> None:
    system, *options = (int(it) if it.isdigit() else it for it in setting.system.split())
    # Mumps passes over its last option, unless one more word follows.
    ops.system(system, *options, *["-"] * bool(options))
    ops.numberer(setting.numberer)
    ops.constraints("Plain")
    ops.algorithm(algorithm)
    ops.integrator(*integrator)
    ops.analysis("Static")


def _steps(setting: Setting, steps: int) -> tuple[list[float], int]:
    loads, iterations = [0.0], 0
    for _ in range(steps):
        if ops.analyze(1):
            raise Failed(setting)
        loads.append(ops.getLoadFactor(1))
        iterations += ops.testIter()
    return loads, iterations
