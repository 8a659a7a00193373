"""What `solve` shows of a path, beside its series."""

import json
import re

import pandas as pd
import pytest

from commands import Validated, catalogue_case, corobench, write


def rows(run):
    return [line.split() for line in run.stdout.splitlines()]


def test_a_path_is_printed_drawn_and_exported_with_its_diagrams(tmp_path):
    run = corobench("solve", "cantilever-rolled-up", "--out", tmp_path)
    assert ["beam", "M", "12.5664", "12.5664"] in rows(run)  # 4π, all along
    assert "e-1" not in run.stdout
    page = (tmp_path / "index.html").read_text("utf-8")
    for name in ("shape.svg", "deformed.svg", "m.svg", "extremes.csv", "path.csv"):
        assert name in page
        assert (tmp_path / name).is_file()
    assert "Deformed shape, to true scale" in page
    along = pd.read_csv(tmp_path / "along-members.csv")
    assert along["rotation"].tolist() == pytest.approx((along["M"] * along["x"]).tolist())


def test_an_extreme_at_a_flat_end_is_placed_on_the_end():
    [moment] = [it for it in rows(corobench("solve", "elastica")) if it[:2] == ["beam", "M"]]
    assert (moment[3], moment[5]) == ("1", "0")


def test_a_frame_that_is_unloaded_again_shows_no_diagram_of_round_off(tmp_path):
    head = catalogue_case("cantilever-elastic", tmp_path).read_text("utf-8").partition("[analysis]")
    stages = '[analysis]\ntype = "path"\nuntil = [{ load_factor = 1 }, { load_factor = 0 }]\n'
    run = corobench("solve", write(tmp_path, "back.toml", head[0], stages), "--out", tmp_path / "a")
    assert (run.exit_code, "Extremes" in run.stdout) == (0, False)
    assert "Along the members" not in (tmp_path / "a/index.html").read_text("utf-8")


def test_turning_points_are_printed_with_the_plotted_displacement_first(tmp_path):
    lines = rows(corobench("solve", "cantilever-rolled-up", "--out", tmp_path))
    table = pd.read_csv(tmp_path / "turning-points.csv")
    assert len([it for it in lines if it[1:2] in (["min"], ["max"])]) == len(table) == 6
    lines = rows(corobench("solve", "lee-frame-elastic"))
    first = lines.index(["displacement", "kind", "value", "load_factor"]) + 2
    assert [it[:2] for it in lines[first : first + 2]] == [["load.uy", "min"], ["load.uy", "max"]]
    printed = json.loads(corobench("solve", "lee-frame-elastic", "--json").stdout)
    assert printed["turning_points"]["load.uy"][0]["value"] == pytest.approx(
        float(lines[first][2]), rel=1e-4
    )


def test_a_cases_page_lists_and_marks_the_turns_of_what_it_plots_and_no_others(tmp_path):
    text = catalogue_case("lee-frame-elastic", tmp_path).read_text("utf-8")
    Validated(tmp_path / "out", write(tmp_path, "lee.toml", text.partition("[[studies]]")[0]))
    folder = tmp_path / "out/cases/lee"
    table = (folder / "index.html").read_text("utf-8").partition("<caption>Turning points")[2]
    listed = re.findall(r"<tr><td>(.*?)</td>", table.partition("</table>")[0])
    assert listed == ["load.uy", "load.uy", "load.ux", "load.ux"]
    for name in ("path.svg", "path-2.svg"):  # Two on the path, and one in the legend.
        figure = (folder / name).read_text("utf-8")
        [marker] = re.findall(r'id="(\w+)"[^>]* fill="#56b4e9"', figure)
        assert figure.count(f'href="#{marker}"') == 3


def test_the_largest_plastic_strain_is_printed_with_its_place_and_drawn(tmp_path):
    # A tie that stays elastic comes first, so that the beam's elements are not the first.
    model = write(
        tmp_path,
        "beam.toml",
        """
        nodes = { tip = [0, 0], root = [4, 0], far = [5, 0] }
        materials.m = { E = 1e6, yield_stress = 1, tangent_modulus = 1e5 }
        sections.s = { shape = "rectangle", width = 1, depth = 2, points = 2 }
        supports = { root.fixed = ["ux", "uy", "rz"], far.fixed = ["ux", "uy"] }
        loads = [{ node = "tip", fy = -1, fx = -0.1 }]
        analysis = { type = "path", until = { load_factor = 1 } }
        [members]
        tie = { nodes = ["root", "far"], section = "s", material = "m", type = "truss" }
        beam = { nodes = ["tip", "root"], section = "s", material = "m", elements = 2 }
        """,
    )
    run = corobench("solve", model, "--out", tmp_path / "out")
    x, y = 3 + 3**-0.5, 3**-0.5  # The last Gauss point, of two with an area of 1 each.
    strain = (0.05 + x / (2 * y) - 1) * (1 / 1e5 - 1 / 1e6)
    [row] = pd.read_csv(tmp_path / "out/largest-plastic-strain.csv").to_numpy().tolist()
    assert row == ["beam", pytest.approx(strain, rel=1e-4), pytest.approx(x), pytest.approx(y)]
    assert ["beam", "1.933e-5", "3.577", "0.5774"] in rows(run)
    page = (tmp_path / "out/index.html").read_text("utf-8")
    legend = re.findall(r'<i style="background: (#\w+)"></i>(\S+) to ([^<]+)<', page)
    assert float(legend[-1][1]) < strain < float(legend[-1][2])
    first, last = ((tmp_path / "out" / it).read_text() for it in ("shape.svg", "shape-4.svg"))
    assert (legend[-1][0] in first, legend[-1][0] in last) == (False, True)


def test_of_very_many_yielded_fibres_a_sample_is_drawn_with_the_most_strained(tmp_path):
    model = write(
        tmp_path,
        "bent.toml",
        """
        nodes = { root = [0, 0], tip = [1, 0] }
        materials.m = { E = 1000, yield_stress = 1, tangent_modulus = 100 }
        sections.s = { shape = "rectangle", width = 0.1, depth = 0.2, points = 200 }
        members.beam = { nodes = ["root", "tip"], section = "s", material = "m", elements = 20 }
        supports.root.fixed = ["ux", "uy", "rz"]
        loads = [{ node = "tip", mz = 1 }]
        analysis = { type = "path", until = { "tip.rz" = 0.1 } }
        """,
    )
    corobench("solve", model, "--out", tmp_path / "out")
    page, shape = (
        (tmp_path / "out" / it).read_text("utf-8") for it in ("index.html", "shape-4.svg")
    )
    assert "one in 2 of the Gauss points" in page
    assert 3000 < shape.count("h0") <= 6000
    assert re.findall(r'<i style="background: (#\w+)"', page)[-1] in shape
