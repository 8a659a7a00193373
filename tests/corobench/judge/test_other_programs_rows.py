"""Right rows pass or are left undecided, and wrong ones fail, in every case of the catalogue."""

import functools
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import corobeam
from commands import ROOT, Validated, catalogue_cases, corobench
from corobench.case.columns import columns
from corobench.case.records import CurveCheck
from corobench.judge import checks
from corobench.judge.case import judge_case
from corobench.judge.retracing import retracings
from corobench.render.exports.result_file import checked_values, path_table
from corobench.render.verdict_text import outcomes
from corobench.run.plan import plan, with_stations
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.result_files import ResultFiles
from corobench.subjects.sampled import sampled_path
from corobench.tables import Points
from frames import cantilever

CASES = catalogue_cases()
CASES = {
    name: case
    for name, case in CASES.items()
    if not case.is_mechanism("") and any(it.for_stand_ins for it in case.checks)
}
PATHS = [name for name, case in CASES.items() if "load_factor" in columns(case, "")]
OTHERS = [name for name, case in CASES.items() if case.models[""].analysis.type != "path"]
FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@functools.cache
def solved(name, landing=True):
    case = CASES[name]
    model = with_stations(case, "") if landing else case.models[""]
    return corobeam.solve(model, check_mesh=False)


def rows_of(name, landing=True):
    make = checked_values if name in OTHERS else path_table
    return make(solved(name, landing), CASES[name], "")[columns(CASES[name], "")]


@pytest.fixture
def judge(tmp_path):
    def judge(name, rows, form="%.12g"):
        rows.to_csv(tmp_path / f"{name}.csv", index=False, float_format=form)
        planned = plan(CASES[name], ResultFiles(tmp_path))
        job = planned.runs[""]
        outcomes = {job: job.subject.run(job)}
        planned = planned.with_beside(Corobeam(), outcomes)
        return judge_case(planned, outcomes | {planned.beside[""]: solved(name)})

    return judge


def failures(judged):
    return [message for _, kind, message in outcomes(judged) if kind == "failure"]


def undecided(judged):
    return [it.reason for it in judged.omissions if it.undecided]


@pytest.mark.parametrize("name", CASES)
def test_right_results_pass_with_five_digits_or_more(judge, name):
    for form in ("%.12g", "%.6g", "%.5e", "%.4e", lambda it: repr(float(f"{it:.6g}"))):
        judged = judge(name, rows_of(name), form)
        assert (judged.status, failures(judged), undecided(judged)) == ("passed", [], [])


@pytest.mark.parametrize(
    "name", [it for it in OTHERS if "buckling" not in columns(CASES[it], "")[0]]
)
def test_a_hundredth_of_a_percent_fails_every_linear_check_that_is_printed_to_six_digits(
    judge, name
):
    exact = judge(name, rows_of(name))
    for factor in (1.0001, 0.9999):
        judged = judge(name, rows_of(name) * factor, "%.6g")
        for right, wrong in zip(exact.verdicts, judged.verdicts, strict=True):
            assert not (wrong.passed and right.tolerance < 1e-5 and right.expected), wrong.name


@pytest.mark.parametrize("digits", [1, 2, 3, 4])
def test_round_numbers_earn_no_looser_tolerance(judge, digits):
    judged = judge("example-6-5", rows_of("example-6-5"), f"%.{digits}g")
    assert judged.status == "failed"
    assert all(it.rounding <= 5e-6 for it in judged.verdicts)
    assert digits == 1 or "print six or more" in failures(judged)[0]


def test_a_value_that_fixed_decimals_cut_short_is_not_judged_and_a_wrong_one_fails(judge):
    rows = rows_of("beam-settlement")
    judged = judge("beam-settlement", rows, "%.3f")
    assert not failures(judged)
    assert "too few digits" in undecided(judged)[0]
    assert judge("beam-settlement", rows + 0.002, "%.3f").status == "failed"


@pytest.mark.parametrize("name", PATHS)
def test_right_rows_that_are_too_few_fail_nothing_and_wrong_ones_still_do(judge, name):
    rows, ends = rows_of(name, landing=False), solved(name, False).stage_ends
    scaled = [it for it in rows if it not in CASES[name].models[""].analysis.until[0]]
    for every in (1, 2, 4):
        few = rows.iloc[sorted({*range(0, len(rows), every), *ends})].copy()
        judged = judge(name, few)
        assert not failures(judged)
        assert all("too far apart to decide; add rows" in it for it in undecided(judged))
        few[scaled] *= 0.97
        assert judge(name, few).status == "failed"


@pytest.mark.parametrize("steps", [20, 50])
def test_a_load_step_across_the_knee_of_a_buckling_path_fails_only_a_wrong_path(judge, steps):
    case = CASES["buckled-cantilever"]
    rows = rows_of(case.name)
    loads = rows["load_factor"].to_numpy()
    stations = with_stations(case, "").analysis.stations["load_factor"]
    wanted = np.union1d(np.linspace(0, loads[-1], steps + 1), stations)
    few = pd.DataFrame({it: np.interp(wanted, loads, rows[it]) for it in rows})
    assert not failures(judge(case.name, few))
    few["tip.uy"] *= 0.97
    assert "Exact path" in judge(case.name, few).failing


@pytest.mark.parametrize("name", PATHS)
def test_a_stray_row_and_a_path_that_starts_again_fail(judge, name):
    rows = rows_of(name)
    moves = [it for it in rows if it.endswith(FREEDOMS) and "bifurcation" not in it]
    # Before a column buckles it hardly moves, and five times that is still on the path.
    middle = max(
        len(rows) // 2, int(np.argmax(rows[moves[0]].abs() > 0.01 * np.ptp(rows[moves[0]])))
    )
    stray = rows.iloc[[middle]]
    inserted = [stray.assign(**{it: factor * stray[it] for it in moves}) for factor in (-5, 5)]
    inserted += [rows[:middle], rows[1:middle], pd.concat([rows[middle::-1], rows[:middle]])]
    for extra in inserted:
        assert judge(name, pd.concat([rows[:middle], extra, rows[middle:]])).status == "failed"


@pytest.mark.parametrize("name", ["bending-reversed", "bar-plastic-cycle"])
def test_a_stray_row_beside_the_end_of_a_stage_is_named(judge, name):
    rows, ends = rows_of(name), solved(name).stage_ends
    for place in (1, ends[0] - 1, ends[0], ends[0] + 1, ends[1], ends[1] + 1, ends[2]):
        for column in rows:
            for factor in (-5, 5):
                stray = rows.iloc[[place]].assign(**{column: factor * rows[column].abs().max()})
                judged = judge(name, pd.concat([rows[:place], stray, rows[place:]]))
                assert f"leaps to point {place + 1} " in failures(judged)[0], (
                    place,
                    column,
                    factor,
                )


@pytest.mark.parametrize(
    ("turns", "load"),
    [
        ([0, 0.3, 0.6, 0.9, 1.2, 0.9, 0.6, 0.3, 0], 1),
        ([0, 0.05, 1, 0.05, 0], 1.03),
        ([0, 1.2, 0], 1),
    ],
    ids=["overshoot", "one long step", "three rows"],
)
def test_the_row_at_which_a_right_path_turns_back_is_no_stray(turns, load):
    until = [{"tip.rz": 1}, {"tip.rz": 0}]
    model = corobeam.Model(**cantilever(4, [{"node": "tip", "mz": 1}], until=until))
    rows = {"load_factor": load * np.array(turns), "tip.rz": np.array(turns, float)}
    witness = corobeam.solve(model, check_mesh=False)
    found = retracings(sampled_path(model, rows), witness, model, list(rows))
    assert not [it for it in found if "leaps" in it]


def test_repeated_rows_and_noise_are_no_retracing(judge):
    rows = rows_of("collapse-portal")
    dense = pd.DataFrame({it: np.repeat(rows[it].to_numpy(), 20) for it in rows})
    dense.iloc[:-20] *= 1 + 1e-3 * np.random.default_rng(1).uniform(-1, 0, dense[:-20].shape)
    assert judge("collapse-portal", dense).status == "passed"


def test_a_smooth_detour_between_two_reference_points_fails_the_curve(judge):
    rows = rows_of("toggle-clamped")
    reference = next(it for it in CASES["toggle-clamped"].checks if isinstance(it, CurveCheck))
    x, y = -reference.points.x, reference.points.y
    share = np.linspace(0, 1, 30)[1:-1]
    detour = np.c_[
        y[60] + share * (y[61] - y[60]) + 3 * np.sin(np.pi * share), x[60] + share * (x[61] - x[60])
    ]
    path = np.insert(np.c_[y, x], 61, detour, axis=0)
    judged = judge("toggle-clamped", pd.DataFrame(path, columns=rows.columns))
    assert any("lies off the reference" in it for it in failures(judged))


@pytest.mark.parametrize("name", PATHS)
def test_a_sparse_or_partial_reference_passes_a_right_path(name):
    check = next(it for it in CASES["lee-frame-elastic"].checks if it.name == "Exact path")
    move = next(it for it in columns(CASES[name], "") if it.endswith(FREEDOMS))
    axes = {
        it: replace(check.x, name=series, factor=1.0)
        for it, series in zip("xy", (move, "load_factor"), strict=True)
    }
    x, y = (solved(name).path[it.name] for it in axes.values())
    random = np.random.default_rng(0)
    for trial in range(20):
        span = sorted(random.choice(len(x), 2, replace=False)) if trial % 2 else (0, len(x))
        rows = np.unique(random.integers(*span, random.integers(2, 25)))
        if np.ptp(x[rows]) > 1e-3 * np.ptp(x) and np.ptp(y[rows]) > 1e-3 * np.ptp(y):
            sparse = replace(check, points=Points(x[rows], y[rows], rows), tolerance=1e-3, **axes)
            assert checks.judge(sparse, solved(name)).passed, rows


@pytest.mark.parametrize("name", ["collapse-portal", "collapse-propped-cantilever"])
def test_a_collapse_load_may_be_too_high_by_the_meshs_error_and_not_too_low(judge, name):
    rows, exact = rows_of(name), CASES[name].checks[0].expected
    for factor, passed in ((1.015, True), (1.0, True), (0.995, False), (1.03, False)):
        loads = rows["load_factor"] * factor * exact / rows["load_factor"].iloc[-1]
        assert judge(name, rows.assign(load_factor=loads)).verdicts[0].passed == passed


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("cantilever-elastic", "path.csv"),
        ("asymmetric-frame-elastic", "path.csv"),
        ("toggle-pinned-elastic", "path.csv"),
        ("example-6-1", "checked-values.csv"),
    ],
)
def test_what_solve_writes_passes(tmp_path, name, file):
    corobench("solve", name, "--out", tmp_path / "solved")
    (tmp_path / "solved" / file).rename(tmp_path / f"{name}.csv")
    run = Validated(tmp_path / "out", name, "--results", tmp_path)
    assert (run.status, len(run.checks)) == (0, sum(not it.variant for it in CASES[name].checks))


def test_the_page_and_the_terminal_say_what_was_allowed_and_where_rows_are_wanted(tmp_path):
    rows_of("two-bar-truss", False).to_csv(
        tmp_path / "two-bar-truss.csv", index=False, float_format="%.6g"
    )
    run = Validated(tmp_path / "out", ROOT / "cases/two-bar-truss.toml", "--results", tmp_path)
    assert run.status == 0
    assert "rounding to 6 significant digits allowed for" in run.page
    assert "too far apart to decide; add rows at apex.uy = -0.1" in run.stderr
    assert "could not be decided." in run.stderr
    assert all(it["error"] <= it["tolerance"] for it in run.case["checks"])
    assert any(it["rounding"] for it in run.case["checks"])


def test_a_path_with_no_column_for_its_only_check_is_not_judged(judge):
    judged = judge(
        "asymmetric-frame-elastic", pd.read_csv(io.StringIO("load_factor,mid.ux\n0,0\n"))
    )
    assert judged.status == "not judged"


def test_a_second_run_in_the_same_file_fails_and_unloading_past_the_end_does_not(judge):
    rows = rows_of("toggle-clamped")
    assert (
        "a second run starts" in failures(judge("toggle-clamped", pd.concat([rows, 2 * rows])))[0]
    )
    assert judge("toggle-clamped", pd.concat([rows, rows[::-1], rows])).status == "passed"


@pytest.mark.parametrize(
    ("name", "factor", "first", "last"),
    [("collapse-propped-cantilever", 1.5, 0.4, 0.8), ("bending-springback", 0.5, 0.88, 0.98)],
)
def test_a_block_of_wrong_loads_fails_though_the_end_is_right(judge, name, factor, first, last):
    rows = rows_of(name)
    rows.loc[int(first * len(rows)) : int(last * len(rows)), "load_factor"] *= factor
    assert not all(it.passed for it in judge(name, rows).verdicts)


@pytest.mark.parametrize("steps", [5, 8, 11])
def test_a_few_exact_rows_of_two_whole_turns_are_not_failed(judge, steps):
    angle = np.linspace(1e-30, 4 * np.pi, steps + 1)
    rows = {"load_factor": angle / (2 * np.pi), "tip.rz": angle}
    rows |= {"tip.ux": np.sin(angle) / angle - 1, "tip.uy": (1 - np.cos(angle)) / angle}
    assert not failures(judge("cantilever-rolled-up", pd.DataFrame(rows)))


def test_reversed_rows_wrong_units_and_lost_digits_are_named(judge):
    assert (
        "in order from no load"
        in failures(judge("toggle-clamped", rows_of("toggle-clamped")[::-1]))[0]
    )
    rows = rows_of("collapse-propped-cantilever").iloc[::10] * [1, 1000, 1]
    assert "check its units" in failures(judge("collapse-propped-cantilever", rows))[0]
    assert (
        "zero in every row"
        in failures(judge("three-bar-truss", rows_of("three-bar-truss"), "%.6f"))[0]
    )
