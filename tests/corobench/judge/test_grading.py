"""A published reference gets its tolerance by one rule, and the rule can fail."""

import numpy as np
import pytest

from commands import BAR, STRETCH, Validated, catalogue_case, catalogue_cases, write
from corobeam import InputError
from corobench import catalogue
from corobench.case.loading import load_case
from corobench.case.records import LITERATURE
from corobench.judge.grades import grade
from corobench.tables import read_table

EXACT = STRETCH + 'kind = "exact"\n'
PRINTED = """
[[checks]]
name = "Printed"
quantity = "100 * tip.ux"
value = 2.04
kind = "published"
graded_by = "Stretch"
cause = "A <b>misprint</b>"
"""
CURVES = """
[[checks]]
name = "Figure"
curve = "figure.csv"
x = "100 * tip.ux"
y = "load_factor"
kind = "digitized"
graded_by = "Line"
[[checks]]
name = "Line"
curve = "line.csv"
x = "tip.ux"
y = "load_factor"
kind = "exact"
source = "a, =SUM(1)"
tolerance = 1e-3
"""


def run(folder, *parts, figure="1,1.04\n2,2\n"):
    write(folder, "figure.csv", figure)
    write(folder, "line.csv", "0,0\n0.02,2\n")
    return Validated(folder / "out", write(folder, "bar.toml", *parts))


def test_a_values_tolerance_is_its_distance_plus_the_meshs_allowance(tmp_path):
    check = run(tmp_path, BAR, EXACT, PRINTED).checks["Printed"]
    assert (check["passed"], check["distance"]) == (True, pytest.approx(0.04 / 2.04))
    assert check["tolerance"] == pytest.approx((0.04 + 0.002) / 2.04)


def test_a_curves_distance_is_a_share_of_a_range_that_includes_the_origin(tmp_path):
    check = run(tmp_path, BAR, CURVES).checks["Figure"]
    assert check["distance"] == pytest.approx(0.04 / 2 / np.sqrt(2))
    assert check["tolerance"] == pytest.approx(check["distance"] + 1e-3)


def test_the_distance_does_not_depend_on_the_result(tmp_path):
    stiff = run(tmp_path, BAR.replace("E = 100", "E = 101"), EXACT, PRINTED).checks["Printed"]
    assert (stiff["passed"], stiff["distance"]) == (False, pytest.approx(0.04 / 2.04))


def test_beyond_the_ceiling_it_is_a_known_disagreement_even_if_the_result_meets_it(tmp_path):
    done = run(tmp_path, BAR.replace("E = 100", "E = 90"), EXACT, PRINTED.replace("2.04", "2.222"))
    check = done.checks["Printed"]
    assert (done.status, check["passed"], check["error"] < 1e-3) == (1, False, True)
    assert "a known disagreement" in check["message"]
    for page in ("index.html", "benchmarks.html"):
        assert "known disagreement" in (done.out / page).read_text("utf-8")


def test_a_deeper_section_trips_every_published_curve(tmp_path):
    case = catalogue_case("lee-frame-elastic", tmp_path, ("depth = 2,", "depth = 2.1,"))
    checks = Validated(tmp_path / "out", case).case["checks"]
    assert {it["passed"] for it in checks if it["distance"] and it["rms"]} == {False}


def test_a_deeper_section_with_its_own_exact_curve_trips_the_ceiling(tmp_path):
    exact = read_table(catalogue.root() / "reference_data/lee-frame/exact.csv")
    # With a section 1.1 times as stiff in both ways, the exact loads are 1.1 times as large.
    rows = np.c_[
        1.1 * exact.column("load_factor"), exact.column("load.ux"), exact.column("load.uy")
    ]
    np.savetxt(tmp_path / "own.csv", rows, header="kind: exact\nload_factor load.ux load.uy")
    changes = ("width = 3,", "width = 3.3,"), ("../reference_data/lee-frame/exact.csv", "own.csv")
    checks = Validated(
        tmp_path / "out", catalogue_case("lee-frame-elastic", tmp_path, *changes)
    ).checks
    assert checks["Exact path"]["passed"]
    assert "a known disagreement" in checks["de Souza"]["message"]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ((EXACT, PRINTED + "tolerance = 0.1"), "takes no tolerance"),
        ((EXACT, PRINTED.replace('"Stretch"', '"Strech"')), "did you mean 'Stretch'"),
        ((EXACT, EXACT, PRINTED), "2 checks of this variant"),
        ((STRETCH, PRINTED), "name a check whose kind is exact or peer"),
        ((EXACT, PRINTED.replace("tip.ux", "root.fx")), "reads other quantities"),
        ((EXACT, PRINTED + "at = { load_factor = 1 }"), "reads other quantities"),
        ((EXACT, PRINTED.replace('"Stretch"', '"Printed"')), "no checks of this variant"),
        ((EXACT, PRINTED.replace("2.04", "0")), "this is zero"),
        ((CURVES.replace("curve =", "table ="),), "has no row at"),
        ((CURVES.replace('curve = "figure', 'table = "figure'),), "name a table"),
    ],
)
def test_a_grade_that_means_nothing_is_refused(tmp_path, parts, words):
    write(tmp_path, "figure.csv", "1,1.04\n2,2\n")
    write(tmp_path, "line.csv", "0,0\n0.02,2\n")
    with pytest.raises(InputError, match=words):
        load_case(write(tmp_path, "bar.toml", BAR, *parts))


def test_the_page_gives_each_distance_and_offers_the_exact_curves(tmp_path):
    done = run(tmp_path, BAR, EXACT, PRINTED, CURVES)
    page = (done.out / "benchmarks.html").read_text("utf-8")
    assert all(it in page for it in ("2.0 %", "1.4 %", "2.04 for 2", "A &lt;b&gt;misprint"))
    table = read_table(done.out / "exact/bar.csv")
    assert (table.column("tip.ux").tolist(), table.provenance["source"]) == (
        [0, 0.02],
        "a, '=SUM(1)",
    )
    assert table.provenance["cite as"].startswith("corobench 0.")


def test_every_published_reference_of_the_catalogue_is_graded_and_has_its_cause():
    checks = [it for case in catalogue_cases().values() for it in case.checks]
    for check in (it for it in checks if it.provenance.kind in LITERATURE):
        assert check.graded_by.provenance.kind == "exact", check.name
        assert check.cause, check.name
        assert grade(check).distance <= 0.05, check.name


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("0,0\n0.0195,1.95\n", "ends before line 2"),
        ("0,0\n0.006,0.7\n0.014,1.42\n0.02,1.9\n0.024,2.1\n", "too far apart"),
    ],
)
def test_a_short_or_coarse_independent_curve_earns_no_tolerance(tmp_path, line, words):
    write(tmp_path, "figure.csv", "1,1.1\n2,2\n" if "apart" in words else "1,1\n2,2\n")
    write(tmp_path, "line.csv", line)
    done = Validated(tmp_path / "out", write(tmp_path, "bar.toml", BAR, CURVES))
    assert (done.checks["Figure"]["passed"], words in done.checks["Figure"]["message"]) == (
        False,
        True,
    )
    assert "not graded" in (done.out / "benchmarks.html").read_text("utf-8")


def test_a_slip_in_a_graded_curve_is_still_named(tmp_path):
    assert (
        "the sign of y seems to be flipped"
        in run(tmp_path, BAR, CURVES, figure="0.5,-0.5\n1,-1\n2,-2\n").stderr
    )


def test_an_exact_file_of_bare_quantities_is_offered_whole(tmp_path):
    done = Validated(tmp_path / "out", catalogue_case("elastica", tmp_path))
    assert read_table(done.out / "exact/elastica.csv").names == (
        "load_factor",
        "tip.ux",
        "tip.uy",
        "tip.rz",
    )


def test_a_small_constant_reference_suggests_no_slip_for_a_result_of_zero(tmp_path):
    write(tmp_path, "small.csv", "0.005,1e-9\n0.01,1e-9\n0.015,1e-9\n")
    check = '[[checks]]\nname = "Zero"\ntable = "small.csv"\n'
    check += 'x = "tip.ux"\ny = "tip.uy"\ntolerance = 1e-6\n'
    done = Validated(tmp_path / "out", write(tmp_path, "bar.toml", BAR, check))
    assert not done.checks["Zero"]["passed"]
    assert "seems" not in done.checks["Zero"]["message"]
