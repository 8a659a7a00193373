"""What is drawn and tabulated of paths and modes in space."""

import numpy as np
import pandas as pd
import pytest

import corobeam
from commands import Validated
from corobench.render.figures.mesh_parts import MeshParts
from corobench.render.figures.rods import Rods
from corobench.render.figures.viewpoint import upright
from corobench.render.pages.solution import solution_page
from corobench.render.run_stamp import origin
from corobench.render.sheets.results import main_series
from space_frames import CLAMPED, ROD, frame, traced

SPAN = {"a": [0, 0, 0], "b": [10, 0, 0]}
BLADE = {"shape": "rectangle", "width": 0.1, "depth": 1}


def cantilever(load, section=ROD, material=None, elements=12, **analysis):
    members, loads = {"ab": {"elements": elements}}, [{"node": "b", **load}]
    return frame(SPAN, members, {"a": CLAMPED}, loads, section, material, **analysis)


def rods(model):
    result = traced(model)
    return Rods(MeshParts.of(model, result, result.shapes), result.shapes)


def written(model, folder):
    result = corobeam.solve(model, check_mesh=False)
    for name, text in solution_page("frame", model, result, origin(["solve"])).items():
        (folder / name).write_text(text, "utf-8")
    return folder / "index.html"


def test_a_helix_is_drawn_on_the_exact_one_between_the_meshs_points_too():
    pose = rods(cantilever({"mx": 30, "mz": 40})).pose(-1, 1.0)
    s, n, t = np.linspace(0, 10, len(pose.centres))[:, None], np.r_[0.6, 0, 0.8], np.r_[1, 0, 0]
    across = (t - 0.6 * n) * np.sin(s / 2) + np.cross(n, t) * (1 - np.cos(s / 2))
    assert len(s) > 13
    assert pose.centres == pytest.approx(0.6 * s * n + 2 * across, abs=0.01)


def test_a_shaft_that_only_twists_is_drawn_twisted_and_plotted_against_its_twist():
    model = cantilever({"mx": 5 * 150 / 26})  # Five radians.
    drawn = rods(model)
    y = drawn.pose(-1, drawn.magnification).axes[:, 1]
    assert y[:, 1:] @ [1, 1j] == pytest.approx(np.exp(1j * np.linspace(0, 5, len(y))), abs=0.01)
    assert main_series(model, drawn.parts.result) == "b.rx"


def test_a_frame_is_plotted_against_the_freedom_in_which_it_leaves_its_plane():
    model = cantilever({"fy": -1}, BLADE, {"E": 2e4}, branch="+b.uz", until={"load_factor": 0.2})
    result = traced(model)
    assert np.ptp(result.path["b.uy"]) > np.ptp(result.path["b.uz"])
    assert main_series(model, result) == "b.uz"


@pytest.mark.parametrize("up", [1, 2])
def test_a_frame_stands_on_its_supports_whichever_way_it_is_pushed(up):
    points = {"a": [0, 0, 0], "b": [4, 0, 1], "c": [1, 0, 4], "d": [2, 3, 2]}
    nodes = {name: [x, *[y, z][:: 3 - 2 * up]] for name, (x, y, z) in points.items()}
    members, push = {it + "d": {} for it in "abc"}, {"node": "d", "f" + "_zy"[up]: 1}
    model = frame(nodes, members, dict.fromkeys("abc", CLAMPED), [push])
    assert upright(model)[1, up] == 1


def test_each_mode_in_space_is_drawn(tmp_path):
    keys = cantilever({"fy": -1}, BLADE).model_dump(exclude_unset=True)
    written(corobeam.Model(**keys | {"analysis": {"type": "buckling", "modes": 2}}), tmp_path)
    assert len({it.read_text("utf-8") for it in tmp_path.glob("mode*.svg")}) == 1 + 2  # model.svg


def test_the_slider_moves_turns_and_shows_a_corner_yielding(browser, tmp_path):
    section = {"shape": "rectangle", "width": 0.8, "depth": 0.5, "points": 3}
    steel = {"E": 1000, "yield_stress": 10, "tangent_modulus": 100}
    model = cantilever({"fy": 0.06, "fz": 0.06}, section, steel, elements=3)
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(written(model, tmp_path).as_uri())

    def drawn():
        paths = (
            page.locator(f".slider {it}").all() for it in (".ribbons", ".ribs", ".yielded path")
        )
        return ["".join(it.get_attribute("d") for it in group) for group in paths]

    place, turn = page.locator(".slider input").all()
    place.press("Home")
    start = drawn()
    place.press("End")
    end = drawn()
    turn.press("Home")
    assert all(len(set(it)) == 3 for it in zip(start, end, drawn(), strict=True))
    assert (start[2], faults, "NaN" in "".join(end)) == ("", [], False)
    page.close()
    worst = pd.read_csv(tmp_path / "largest-plastic-strain.csv").iloc[0]
    assert worst[["y", "z"]].abs().tolist() == pytest.approx(np.r_[0.25, 0.4] * 0.6**0.5)


def test_the_report_keeps_of_a_wide_path_what_its_checks_read(tmp_path):
    run = Validated(tmp_path, "star-dome", "--quick")
    path = pd.read_csv(tmp_path / "cases/star-dome/path.csv")
    assert {"load_factor", "crown.uz"} <= set(path)
    assert "crown.rx" not in path
    assert "solve --out writes all" in run.page
    assert "function inSpace" in run.page
