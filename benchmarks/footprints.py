"""The peak memory of a linear analysis, in a process that holds one program alone.

Each function solves a tiny model and then the real one, and gives the peak after each. The imports
are inside the functions, so that neither process has the other's.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.processes import peak_bytes

if TYPE_CHECKING:
    from benchmarks.opensees import Setting
    from corobeam import Model


def ours(*makers: Callable[[], "Model"]) -> list[float]:
    import corobeam

    peaks = []
    for make in makers:
        corobeam.solve(make())
        peaks.append(peak_bytes())
    return peaks


def theirs(setting: "Setting", *scripts: Path) -> list[float]:
    """A script has a command in each line, as JSON, so that it is never in memory whole."""
    from benchmarks import opensees

    peaks = []
    for script in scripts:
        with script.open() as lines:
            opensees.build(map(json.loads, lines))
        opensees.linear(setting)
        peaks.append(peak_bytes())
    return peaks
