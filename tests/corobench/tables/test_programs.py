"""What programs export gives their numbers. The files in exports/ were written in their forms."""

import io
import json
import tarfile
from pathlib import Path

import pytest

from corobeam import InputError
from corobench.tables import limits

CURVE = [(0, 0), (0.5, 0.025), (6.86, 7.25), (19.57, 12.9), (35.06, 14.62), (48.96, -13.52)]
DOUBLED = [(x, 2 * y) for x, y in CURVE]


def export(name):
    return (Path(__file__).parent / "exports" / name).read_text()


@pytest.mark.parametrize("top", ["", "# kind: peer\n"])
@pytest.mark.parametrize(
    ("name", "keys", "curve"),
    [
        ("abaqus-minmax.rpt", {}, CURVE),
        ("abaqus-minmax.rpt", {"series": "XYData-1"}, CURVE),
        ("ansys-prvar-paged.lis", {"columns": (2, 3)}, CURVE),
        ("ansys-prvar-paged.lis", {"columns": ("UY_2", "FY_3")}, CURVE),
        ("ansys-prvar-paged.lis", {"columns": ("2 UY", "FY")}, CURVE),
        ("calculix.dat", {"columns": ("time", "vy")}, CURVE),
        ("engauge-blocks.csv", {"series": "Curve1"}, CURVE),
        ("engauge-blocks.csv", {"columns": ("x", "Curve2")}, DOUBLED),
        ("engauge-gnuplot.csv", {"series": "Curve1"}, CURVE),
        ("engauge-gnuplot.csv", {"series": "Curve2"}, DOUBLED),
        ("fortran-touching.dat", {}, CURVE),
        ("lsprepost.crv", {}, CURVE),
        ("lsprepost.crv", {"series": "21", "columns": ("Time", "Y-displacement")}, CURVE),
        ("matlab-rows.csv", {}, CURVE),
        ("wpd-project.json", {}, CURVE),
        ("wpd-project.json", {"series": "Default Dataset"}, CURVE),
    ],
)
def test_an_export_gives_its_curve_and_its_provenance(table, points, top, name, keys, curve):
    assert points(top + export(name), **keys) == curve
    assert table(top + export(name)).provenance == ({"kind": "peer"} if top else {})


@pytest.mark.parametrize("row", ["7.25", "12.9", "14.62"])
@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("abaqus-minmax.rpt", None),
        ("ansys-prvar-paged.lis", (2, 3)),
        ("calculix.dat", ("time", "vy")),
        ("lsprepost.crv", None),
    ],
)
def test_a_spoilt_row_of_an_export_is_reported_at_its_line(table, refusal, name, columns, row):
    lines = export(name).split("\n")
    curve = table(export(name)).pair(columns)
    line = curve.lines[curve.y.tolist().index(float(row))]
    lines[line - 1] = lines[line - 1].replace(".", ".oops")
    assert f"line {line}" in refusal("\n".join(lines), columns=columns)


@pytest.mark.parametrize("gap", ["\t", " \u00a0"])
def test_an_editor_may_have_changed_a_reports_spaces(points, gap):
    assert points(export("abaqus-minmax.rpt").replace("  ", gap)) == CURVE


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_COLUMNS", "MAX_CELLS"])
def test_a_programs_own_form_has_the_limits_of_any_table(refusal, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    assert "which is the limit" in refusal(export("calculix.dat"))


ABAQUS = """
                              U:U2 PI: PART-1-1  RF:RF2 PI: PART-1
                X                   N: 3             -1 N: 1            short

                0.                 0.                 0.               NoValue
              500.E-03            -1.5               20.                 7.
                1.                -4.                30.                 8.

 TOTAL          1.5               -5.5               50.                15.
 MINIMUM                          -4.                 0.                 7.
  at X =                           1.                 0.               500.E-03
"""
ABAQUS_APART = "\n    X     {}\n\n    0.    0.\n    1.    {}\n\n Maximum    9.\n  At X =   1.\n\n\n"


def test_abaqus_names_are_unwrapped_and_a_missing_value_is_no_point(points):
    columns = ("U:U2 PI: PART-1-1 N: 3", "RF:RF2 PI: PART-1-1 N: 1")
    assert points(ABAQUS, columns=columns) == [(0, 0), (-1.5, 20), (-4, 30)]
    assert points(ABAQUS, series="short") == [(0.5, 7), (1, 8)]


def test_abaqus_tables_at_the_same_times_can_be_paired(table, points, refusal):
    text = ABAQUS_APART.format("tip U2", "2.") + ABAQUS_APART.format("base RF2", "9.")
    assert points(text, series="base RF2") == [(0, 0), (1, 9)]
    assert points(text, columns=("tip U2", "base RF2")) == [(0, 0), (2, 9)]
    assert table(text).column("base RF2").tolist() == [0, 9]
    other = text.replace("1.    9.", "3.    9.")
    assert "same steps" in refusal(other, columns=("tip U2", "base RF2"))
    with pytest.raises(InputError, match="several series"):
        table(other).column("base RF2")


def test_a_report_that_was_appended_to_counts_once_or_holds_two_series(points, refusal):
    first, second = ABAQUS_APART.format("P", "2."), ABAQUS_APART.format("P", "3.")
    assert points(first + first) == [(0, 0), (1, 2)]
    assert "several series" in refusal(first + second)
    assert points(first + second, series="2") == [(0, 0), (1, 3)]


def test_a_title_above_x_is_not_joined_to_a_name(points):
    assert points("        Lee's frame, elastic\nX    Y\n0    1\n", columns=("X", "Y")) == [(0, 1)]


def test_ansys_page_headers_are_passed_over_and_listings_are_kept_apart(points):
    page = (
        "1\n ***** MAPDL - ENGINEERING ANALYSIS SYSTEM  RELEASE 2023 R1  23.1 *****\n"
        " 00000000  VERSION=LINUX x64   10:11:12  JAN 02, 2024 CP=      1.250\n\n"
        "   ***** MAPDL POST26 VARIABLE LISTING *****\n\n    TIME     {}\n             {}\n"
        "  {}\n"
    )
    rows = ("0.10000E-01-0.500000", "1.0000  -2.00000")
    text = "".join(page.format("12 UY", "tip", row) for row in rows)
    assert points(text) == [(0.01, -0.5), (1, -2)]
    text += "".join(page.format("4 PROD", "load", row.replace("-0.5", "-0.7")) for row in rows)
    assert points(text, columns=("tip", "load")) == [(-0.5, -0.7), (-2, -2)]


INCREMENT = """
                                INCREMENT     {time}

 displacements (vx,vy,vz) for set FREE and time  0.{time}000000E+00

         2  0.000000E+00 -{time}.000000E-01  1.000000-100 L
         3  0.000000E+00 -{time}.000000E+00  0.000000E+00

 forces (fx,fy,fz) for set FIX and time  0.{time}000000E+00

         1  0.000000E+00  {time}.500000E+00  0.000000E+00

 total force (fx,fy,fz) for set FIX and time  0.{time}000000E+00

        0.000000E+00  {time}.000000E+01  0.000000E+00

 stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set EALL and time  0.{time}000000E+00

         1   4  {time}.0E+02  0.0E+00  0.0E+00  0.0E+00  0.0E+00  0.0E+00

 total internal energy for set EALL and time  0.{time}000000E+00

        {time}.500000E+00
"""
CALCULIX = "      S T E P       1\n" + INCREMENT.format(time=1) + INCREMENT.format(time=2)
BUCKLING = """
     B U C K L I N G   F A C T O R   O U T P U T

 MODE NO       BUCKLING
                FACTOR

      1   0.2999116E+02

                    E I G E N V A L U E    N U M B E R     1

 displacements (vx,vy,vz) for set FREE and time  0.2000000E+00

         3  0.000000E+00  9.000000E+00  0.000000E+00
"""


@pytest.mark.parametrize(
    ("keys", "curve"),
    [
        ({"columns": ("3.vy", "1.fy")}, [(-1, 1.5), (-2, 2.5)]),
        ({"columns": ("2.uy", "FIX.fy")}, [(-0.1, 10), (-0.2, 20)]),
        ({"series": "2", "columns": ("time", "vz")}, [(0.1, 1e-100), (0.2, 1e-100)]),
        ({"columns": ("time", "sxx")}, [(0.1, 100), (0.2, 200)]),
        ({"series": "total internal energy"}, [(0.1, 1.5), (0.2, 2.5)]),
    ],
)
def test_calculix_gives_each_quantity_at_each_place(points, keys, curve):
    assert points(CALCULIX, **keys) == curve


def test_calculix_nodes_and_modes_are_never_mixed(points, refusal):
    assert '"displacements FREE 2", "displacements FREE 3"' in refusal(CALCULIX)
    assert 'use one of "2.vy", "3.vy"' in refusal(CALCULIX, columns=("vy", "fy"))
    keys = {"series": "displacements FREE 3", "columns": (1, 3)}
    assert points(CALCULIX + BUCKLING, **keys) == [(0.1, -1), (0.2, -2)]
    preload = BUCKLING[BUCKLING.index(" displacements") :]
    assert '"displacements FREE 3 (2)"' in refusal(CALCULIX + preload, **keys)


def test_calculix_keeps_a_diverged_row_and_refuses_a_cut_one(table, refusal):
    diverged = CALCULIX.replace("0.000000E+00  2.000000E+01  0.000000E+00", "NaN  NaN  NaN")
    assert table(diverged).written("FIX.fy") == ["1.000000e+01", "NaN"]
    assert "has 2 values" in refusal(export("calculix.dat").rstrip()[:-14])


def test_a_spoilt_calculix_heading_costs_no_row(points, refusal):
    text, columns = export("calculix.dat"), ("time", "vy")
    assert points(text.replace("and time", "and\u00a0time", 1), columns=columns) == CURVE
    assert "line 2" in refusal(text.replace("and time", "at", 1), columns=columns)


def test_ls_prepost_curves_are_picked_by_name_and_counted(points, refusal):
    text = export("lsprepost.crv") + "A 22 #pts=2\n* Minval= 0 at time= 0\n 0 0\n 1 2\nendcurve\n"
    assert 'one of "21", "A 22"' in refusal(text)
    assert points(text, series="A 22") == [(0, 0), (1, 2)]
    assert "has 2 rows and says #pts=3" in refusal(text.replace("pts=2", "pts=3"))


def test_ls_prepost_pairs_stand_below_their_count(points):
    assert points("  2\n0 0\n1 2\n") == [(0, 0), (1, 2)]
    assert points("  2\n0 0\n1 2\n  2\n0 1\n1 3\n", series="2") == [(0, 1), (1, 3)]


@pytest.mark.parametrize(
    ("line", "point"),
    [
        ("-0.15000D+01-0.25000D-01", (-1.5, -0.025)),
        ("1.50000E+002.50000E-02", (1.5, 0.025)),
        ("1.50000E+0002.50000E-002", (1.5, 0.025)),
        (".15000E+01.25000E-01", (1.5, 0.025)),
        (" 0.15000-100 0.25000+101", (0.15e-100, 0.25e101)),
        (" 0.15000-100-0.25000-101", (0.15e-100, -0.25e-101)),
        ("   1.500-125.250", (1.5, -125.25)),
        ("   1.5001250.250", (1.5, 1250.25)),
        ("    21-1.35200E+01", (21, -13.52)),
    ],
)
def test_fortran_fields_may_touch(points, line, point):
    assert points(f"v P\n 0.5 0.5\n{line}") == [(0.5, 0.5), point]
    assert points(f"{line}\n{line}") == [point, point]


@pytest.mark.parametrize("line", ["1 1.5-2.5", "1 1.5-100", "1.2.3", "1.250.000", "1 *******"])
def test_a_slip_is_not_taken_for_fortran(refusal, line):
    assert "line 3" in refusal(f"v P\n0.5 0.5\n{line}\n2.5 3.5")


def dataset(name, curve):
    return {"name": name, "data": [{"x": 7, "y": 9, "value": point} for point in curve]}


def archive(name, text):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as tar:
        member = tarfile.TarInfo(name)
        member.size = len(text)
        tar.addfile(member, io.BytesIO(text.encode()))
    return content.getvalue()


DATASETS = [dataset("Default Dataset", []), dataset("A", CURVE), dataset("B", DOUBLED)]


@pytest.mark.parametrize(
    "project",
    [
        json.dumps({"version": [4, 2], "datasetColl": DATASETS}, indent=2),
        json.dumps({"wpd": {"version": [3, 8], "axesType": "XYAxes", "dataSeries": DATASETS}}),
        archive("figure/wpd.json", json.dumps({"datasetColl": DATASETS})),
    ],
    ids=["4", "3", "tar"],
)
def test_a_digitizers_project_gives_values_and_not_pixels(points, refusal, project):
    assert points(project, series="B") == DOUBLED
    assert refusal(project).endswith('one of "A", "B"')


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (export("wpd-project.json").replace('"value"', '"other"'), "no values on X-Y axes"),
        (export("wpd-project.json").replace("XYAxes", "PolarAxes"), "no values on X-Y axes"),
        (export("wpd-project.json")[:200], "line 1: the JSON is damaged"),
        ('{"x": [1, 2]}', "not a WebPlotDigitizer project"),
        ('{"datasetColl": []}', "no points"),
        (archive("notes.txt", "1,2"), "no wpd.json"),
        (archive("wpd.json", export("wpd-project.json"))[:600], "damaged"),
    ],
    ids=range(7),
)
def test_a_project_without_a_curve_is_refused_with_the_cause(refusal, content, words):
    assert words in refusal(content)
