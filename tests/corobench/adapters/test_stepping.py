"""The driver of paths, on a frame of one freedom whose path is known."""

import numpy as np
import pytest

from corobench.adapters.stepping.frame import Frame, Point
from corobench.adapters.stepping.path import follow


class Arch(Frame):
    """It snaps through: the load is v(v − 1)(v − 2), with peaks of ±2/√27."""

    program, rows = "Toy", {"the.apex": 1}

    def __init__(self, held=0.0, breaks_at=np.inf):
        self.v = self.share = 0.0
        self.held, self.breaks_at = held, breaks_at

    def _carry(self, load):
        roots = np.roots([1, -3, 2, -load])
        nearest = roots[np.abs(roots - self.v).argmin()]
        self.v = self.v if nearest.imag else nearest.real
        return not nearest.imag

    def preload(self, share):
        if converged := self._carry(share * self.held):
            self.share = share
        return converged

    def step(self, control, increment):
        if control is None:
            return self._carry(self.point().load_factor + self.share * self.held + increment)
        if converged := self.v + increment < self.breaks_at:
            self.v += increment
        return converged

    def point(self):
        load = self.v * (self.v - 1) * (self.v - 2) - self.share * self.held
        return Point(load, np.array([[0, 0, 0], [0, self.v, 0]]))

    def values(self):
        return {"v": self.v}

    def obstacle(self):
        return "it broke"


def job(*until, features=(), **stations):
    return {
        "features": features,
        "model": {
            "nodes": {"foot": [0, 0], "the.apex": [10, 1]},
            "materials": {"m": {"E": 1e3}},
            "members": {"bar": {"type": "truss", "section": "s", "material": "m"}},
            "loads": [{"node": "the.apex", "fy": 1, "constant": False}],
            "supports": {},
            "analysis": {"control": "arc-length", "until": until, "stations": stations},
        },
        "derived": {"sections": {"s": {"area": 1}}, "materials": {"m": {}}, "members": {}},
    }


def test_a_path_passes_its_peaks_and_lands_on_them_on_its_stations_and_on_its_goal():
    answer = follow(job({"the.apex.uy": 2}, load_factor=[0.25]), Arch())
    loads, v = (np.array(answer["values"][it]) for it in ("load_factor", "v"))
    assert "stopped" not in answer
    assert (v[0], v[-1]) == (0, pytest.approx(2, abs=1e-14))
    assert [loads.max(), -loads.min()] == pytest.approx([2 / 27**0.5] * 2, rel=1e-8)
    assert (np.abs(loads - 0.25) < 1e-13).sum() == 2


def test_constant_loads_come_before_the_first_row_and_stages_follow_each_other():
    stages = job({"load_factor": 0.1}, {"load_factor": -0.2}, features=["constant-loads"])
    values = follow(stages, Arch(held=0.2))["values"]
    loads = values["load_factor"]
    assert [loads[0], max(loads), loads[-1], values["v"][-1]] == pytest.approx([0, 0.1, -0.2, 0])
    assert values["v"][0] > 0.1


def test_a_path_that_cannot_go_on_says_where_and_why():
    answer = follow(job({"the.apex.uy": 2}), Arch(breaks_at=1.5))
    assert answer["values"]["v"][-1] == pytest.approx(1.5, abs=1e-3)
    assert answer["stopped"].startswith("Toy stopped at load_factor = -0.37")
    assert answer["stopped"].endswith(": it broke")
    overloaded = follow(job({"load_factor": 1}, features=["constant-loads"]), Arch(held=1))
    assert "cannot apply the constant loads" in overloaded["stopped"]
