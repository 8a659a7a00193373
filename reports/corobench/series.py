"""A series of values along a path, read at places between its rows."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
#: A path with anything larger is no path, and its squares could overflow.
LARGEST = 1e50


def crossing(series: Floats, value: float, start: int = 0, slack: float = 1e-12) -> float | None:
    """The fractional index at which a series first has a value, from `start` on."""
    gap = series[start:] - value
    near = np.abs(gap) <= slack * np.abs(series[np.isfinite(series)]).max(initial=0)
    passes = np.append(np.sign(gap[:-1]) * np.sign(gap[1:]) < 0, False)
    found = np.flatnonzero(near | passes)
    if not len(found):
        return None
    index = int(found[0])
    return start + index + (gap[index] / (gap[index] - gap[index + 1]) if passes[index] else 0.0)


def value_at(series: Floats, index: float) -> float:
    row, share = int(index), index % 1
    return float(series[row] + share * (series[row + 1] - series[row]) if share else series[row])
