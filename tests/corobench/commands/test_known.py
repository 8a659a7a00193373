"""Accepted failures do not fail the run, and hide nothing."""

from xml.etree import ElementTree

import pytest

from commands import BAR, STRETCH, Validated, write
from corobench.judge.known import read_known

HALF = STRETCH.replace("Stretch", "Half").replace('"tip.ux"', '"tip.ux"\nat = { load_factor = 1 }')
HALF = HALF.replace("0.02", "0.01")
RIGHT = "load_factor,tip.ux\n0,0\n1,0.010000\n2,0.020000\n"
WRONG_AT_END = RIGHT.replace("0.020000", "0.025000")
WRONG = WRONG_AT_END.replace("0.010000", "0.012500")
REASON = "Too soft"
ENTRY = f'[[failures]]\ncase = "bar"\nreason = "{REASON}"\n'


@pytest.fixture
def judge(tmp_path):
    write(tmp_path, "cases/bar.toml", BAR, STRETCH, HALF)

    def judge(known, rows, *options):
        write(tmp_path, "results/bar.csv", rows)
        given = ("--results", tmp_path / "results", "--known", write(tmp_path, "known.toml", known))
        return Validated(tmp_path / "out", tmp_path / "cases", *given, *options)

    return judge


def test_an_accepted_failure_passes_the_run_and_every_output_gives_its_reason(judge):
    run = judge(ENTRY, WRONG)
    assert (run.status, run.results["passed"], run.results["known_failures"]) == (0, True, 1)
    assert (run.case["status"], run.case["known"]["accepted"]) == ("failed", True)
    assert [(it["passed"], it["known"]) for it in run.case["checks"]] == [(False, REASON)] * 2
    files = [(run.out / it).read_text("utf-8") for it in ("index.html", "summary.md", "junit.xml")]
    for text in (*files, run.page, run.stderr):
        assert REASON in text
        assert "known failure" in text
    totals = ElementTree.parse(run.out / "junit.xml").getroot().attrib
    assert (totals["failures"], totals["skipped"]) == ("0", "2")


@pytest.mark.parametrize(
    "known", ['bar = "Soft"', '[failures]\nbar = "Soft"', 'bar.reason = "Soft"']
)
def test_the_short_forms_accept_the_whole_case(judge, known):
    run = judge(known, WRONG)
    assert (run.status, run.checks["Half"]["known"]) == (0, "Soft")


def test_a_failure_beyond_the_listed_checks_still_fails(judge):
    known = ENTRY + 'checks = ["Stretch"]'
    assert judge(known, WRONG_AT_END).status == 0
    run = judge(known, WRONG)
    assert (run.status, run.case["known"]["accepted"]) == (1, False)
    assert "bar: Half: " in run.stderr
    assert "bar: Stretch: " not in run.stderr


def test_a_path_that_stops_short_is_not_covered_by_an_entry_for_its_checks(judge):
    short = RIGHT.rpartition("2,0")[0]
    assert judge(ENTRY + 'checks = ["Stretch", "Half"]', short).status == 1
    assert judge(ENTRY + 'checks = ["Stretch", "Half", "analysis"]', short).status == 0


def test_a_known_failure_that_passes_is_reported_and_fails_only_a_strict_run(judge):
    run = judge(ENTRY, RIGHT)
    assert (run.status, run.case["known"]["passes_now"]) == (0, True)
    files = [(run.out / it).read_text("utf-8") for it in ("index.html", "summary.md", "junit.xml")]
    assert all("passes now; take it off" in it for it in (*files, run.page, run.stderr))
    assert judge(ENTRY, RIGHT, "--strict").status == 1
    assert judge(ENTRY, WRONG, "--strict").status == 0


def test_one_listed_check_that_passes_is_reported_while_another_still_fails(judge):
    run = judge(ENTRY + 'checks = ["Stretch", "Half"]', WRONG_AT_END)
    assert (run.status, "'Half' is listed as a known failure" in run.stderr) == (0, True)


def test_a_baseline_pins_a_known_failure_so_that_it_cannot_change_unseen(judge, tmp_path):
    gated = ("--baseline", tmp_path / "baselines")
    assert judge("", WRONG, *gated, "--update-baseline").status == 1
    assert judge(ENTRY, WRONG, *gated, "--update-baseline").status == 0
    assert judge(ENTRY, WRONG, *gated).case["baseline"]["status"] == "unchanged"
    run = judge(ENTRY, WRONG.replace("0.025", "0.026"), *gated)
    assert (run.status, run.case["baseline"]["status"]) == (1, "drifted")


def test_nothing_excuses_bad_input(judge):
    assert judge(ENTRY, "not,a\ntable,of results\n").status == 2


def test_an_entry_for_a_case_outside_the_run_is_left_alone(judge):
    assert judge('example-6-1 = "Elsewhere"', RIGHT, "--strict").status == 0


def test_a_file_of_known_failures_in_a_folder_of_cases_is_no_case(judge, tmp_path):
    write(tmp_path, "cases/accepted.toml", ENTRY)
    assert judge("", RIGHT).case["name"] == "bar"


def test_a_reason_stays_text(judge):
    run = judge('bar = "<img src=x> ]]> \\u001b[31m"', WRONG)
    pages = [(run.out / it).read_text("utf-8") for it in ("index.html", "summary.md")]
    assert not any("<img src=x" in it.replace("\\<", "") for it in (*pages, run.page))
    assert "\x1b" not in run.stderr
    assert "<img src=x>" in ElementTree.parse(run.out / "junit.xml").find(".//skipped").get(
        "message"
    )


@pytest.mark.parametrize(
    ("known", "fault"),
    [
        ('baar = "Soft"', "there is no case 'baar'; did you mean 'bar'?"),
        ('bar = " "', "say why the failure is accepted"),
        ("bar = true", 'write CASE = "reason"'),
        ('case = "bar"\nreason = "Soft"', "[[failures]]"),
        ('[[failures]]\ncase = "bar"', "failures[1]: reason"),
        (ENTRY + 'checks = ["Strech"]', "bar has no check 'Strech'; did you mean 'Stretch'?"),
        (ENTRY + "checks = []", "failures[1]: checks"),
        (ENTRY + 'script = "gone.py"', "there is no file 'gone.py'"),
        (ENTRY + 'cheks = ["Half"]', "cheks"),
        ("bar = ", "known.toml"),
    ],
)
def test_a_bad_file_is_refused_before_anything_runs(judge, known, fault):
    run = judge(known, WRONG)
    assert (run.status, run.out.exists()) == (2, False)
    assert fault in run.stderr
    assert "known.toml" in run.stderr


def test_a_case_is_found_however_its_files_accents_are_stored(tmp_path):
    case = write(tmp_path, "po\u0301rtico.toml", BAR, STRETCH)
    [entry] = read_known(write(tmp_path, "known.toml", '"p\xf3rtico" = "Soft"'), [str(case)])
    assert entry.case == case.stem
