"""The error of an arc's polygon is measured, in every analysis."""

import math
import re

import pytest

import corobeam
from circles import FIXED, R, arch, crown_load, on_circle, ring
from corobeam.model import limits
from frames import ROLLER, member, model, rectangle, solve


def advised(keys):
    message = solve(keys, check_mesh=True).message
    assert message.startswith("the mesh has too few elements"), message
    return int(re.search(r"set elements = (\d+) in members? '[alr]", message)[1])


def test_a_linear_analysis_remarks_on_a_coarse_polygon_and_its_advice_is_enough():
    n = advised(arch(90, 4, [crown_load(90)]))
    result = solve(arch(90, n, [crown_load(90)]), check_mesh=True)
    assert result.message == ""
    assert result.reactions["a"]["fx"] == pytest.approx(1 / math.pi, rel=0.005)


def test_a_polygon_is_remarked_on_where_only_the_inside_of_the_arc_shows_it():
    """Statics alone fix all that is at its ends, and the chords bend under the pressure."""
    loads = [{"member": it, "q": 1, "direction": "transverse"} for it in ("left", "right")]
    assert advised(ring(16, loads, rectangle(1, 0.1))) > 16


def test_converge_refines_the_arcs_of_a_linear_analysis_alone():
    keys = arch(90, 4, [crown_load(90)])
    keys["members"]["tie"] = member("a", "b", hinges=["a", "b"])
    keys["supports"]["b"] = ROLLER
    study = corobeam.converge(corobeam.Model(**keys))
    assert study.settled
    assert study.model.members["tie"].elements == 1
    assert study.rows[0].error > 0.05 > study.tolerance >= study.rows[-1].error
    assert study.result.end_forces["tie"]["end"]["N"] == pytest.approx(1 / math.pi, rel=0.001)


def test_buckling_is_measured_against_the_arc_and_not_its_polygon():
    """A ring under pressure that keeps its direction buckles at 4EI/R³, if it cannot spin."""

    def keys(n):
        loads = [{"member": it, "q": 1, "direction": "transverse"} for it in ("left", "right")]
        return ring(n, loads, {"area": 1e6, "inertia": 1}, type="buckling", modes=2)

    factors = solve(keys(advised(keys(4))), check_mesh=True)
    assert factors.message == ""
    assert min(abs(factors.buckling_factors * R**3 / 4 - 1)) < 0.005
    study = corobeam.converge(corobeam.Model(**keys(4)))
    assert study.settled
    assert min(abs(study.result.buckling_factors * R**3 / 4 - 1)) < 0.001


def test_a_path_is_measured_against_the_arc_and_not_its_polygon():
    def keys(n):
        section = {"area": 1e5, "inertia": 1}
        return arch(90, n, [crown_load(90)], section=section, until={"load_factor": 1e-3})

    result = solve(keys(advised(keys(4))))
    assert result.reactions["a"]["fx"] == pytest.approx(1e-3 / math.pi, rel=0.005)


def test_an_arc_too_fine_to_refine_is_measured_against_half_its_chords(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 520)
    keys = arch(90, 520, [crown_load(90)], section={"area": 1e5, "inertia": 1})
    [row] = corobeam.converge(corobeam.Model(**keys)).rows
    assert 1e-6 < row.error < 1e-4


def test_loads_that_go_straight_to_the_supports_leave_nothing_to_remark_on():
    loads = [{"member": "arch", "at": at, "fy": 1} for at in (0, math.pi * R)]
    assert solve(arch(90, 4, loads, section=rectangle(1, 0.1)), check_mesh=True).message == ""


def test_a_path_in_space_is_measured_by_its_movement_out_of_plane():
    members = {"a": member("tip", "root", 4, through=[*on_circle(30), 0])}
    nodes, loads = {"tip": [R, 0, 0], "root": [0, R, 0]}, [{"node": "tip", "fz": 1e-6}]
    keys = model(
        nodes, members, {"root": FIXED}, loads, rectangle(0.2, 0.3), until={"load_factor": 1}
    )
    assert "where finer meshes tend to" in solve(keys, check_mesh=True).message
