"""A catalogue that grows fails no gate, and no stored results."""

import shlex
import shutil
import sys
import tomllib

import pytest

from commands import BAR, ROOT, STRETCH, Validated, catalogue_cases, corobench, write
from corobench import catalogue
from corobench.baseline.growth import first_release
from corobench.case.columns import columns, file_stem

OLD = ("example-6-1", "two-bar-truss", "euler-columns")
REACTION = '[[checks]]\nname = "Held"\nquantity = "left.fy"\nvalue = 17.1\ntolerance = 0.9\n'
PART_WAY = """
[[checks]]
quantity = "load_factor"
at = { "apex.uy" = -0.2 }
value = 0
absolute_tolerance = 1e-6
"""
VARIANT = """
[variants.short]
analysis.until = { "apex.uy" = -0.2 }
[[checks]]
variant = "short"
quantity = "load_factor"
value = 0
absolute_tolerance = 1e-6
"""


class Installed:
    """A small catalogue in the place of the real one, and the first release's baselines of it."""

    def __init__(self, folder):
        self.folder, self.baselines = folder, folder / "baselines"
        self.baselines.mkdir()
        for name in OLD:
            text = (ROOT / f"cases/{name}.toml").read_text("utf-8")
            self.add(name, text.replace('"../', f'"{ROOT.as_posix()}/'))
            shutil.copy(ROOT / f"tests/released/baselines/{name}.baseline.toml", self.baselines)

    def add(self, name, *parts):
        path = self.folder / f"cases/{name}.toml"
        write(self.folder, path, path.read_text("utf-8") if path.exists() else "", *parts)

    def gate(self, *arguments):
        names = () if "--results" in arguments else (self.folder / "cases",)
        return Validated(self.folder / "out", *names, "--baseline", self.baselines, *arguments)

    def statuses(self, run):
        return {it["name"]: it["baseline"]["status"] for it in run.results["cases"]}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogue, "root", lambda: tmp_path)
    return Installed(tmp_path)


def test_a_new_case_is_shown_as_new_until_it_is_pinned_and_then_may_not_go_missing(installed):
    installed.add("bar", BAR, STRETCH)
    run = installed.gate()
    assert (run.status, installed.statuses(run)["bar"]) == (0, "new")
    assert "bar: new, and --update-baseline pins it" in run.stderr
    assert installed.gate("--update-baseline").status == 0
    assert set(installed.statuses(installed.gate()).values()) == {"unchanged"}
    installed.add("later", BAR, STRETCH)
    (installed.baselines / "bar.baseline.toml").unlink()
    run = installed.gate()
    assert run.status == 1
    assert [installed.statuses(run)[it] for it in ("bar", "later")] == ["missing", "new"]


def test_updating_one_case_leaves_the_new_ones_new(installed):
    installed.add("bar", BAR, STRETCH)
    gated = ("--baseline", installed.baselines, "--update-baseline")
    assert Validated(installed.folder / "one", "example-6-1", *gated).status == 0
    assert installed.statuses(installed.gate())["bar"] == "new"


def test_a_released_case_whose_baseline_was_deleted_fails(installed):
    (installed.baselines / "example-6-1.baseline.toml").unlink()
    run = installed.gate()
    assert (run.status, installed.statuses(run)["example-6-1"]) == (1, "missing")


def test_nothing_is_new_to_a_folder_with_no_baselines(installed):
    installed.add("bar", BAR, STRETCH)
    shutil.rmtree(installed.baselines)
    assert set(installed.statuses(installed.gate()).values()) == {"missing"}


def test_a_users_own_case_with_no_baseline_fails(installed):
    run = installed.gate(write(installed.folder, "mine/bar.toml", BAR, STRETCH))
    assert (run.status, installed.statuses(run)["bar"]) == (1, "missing")


@pytest.mark.parametrize("pinned_first", [False, True], ids=["released", "current"])
@pytest.mark.parametrize(
    ("name", "gain", "words"),
    [
        ("two-bar-truss", VARIANT, "all of variant 'short'"),
        ("two-bar-truss", PART_WAY, "the row 'checks at apex.uy = -0.2'"),
        (
            "euler-columns",
            '[[studies]]\ntype = "mesh"\nname = "More"\nquantity = "buckling1.load_factor"\n'
            "elements = [1, 2, 4, 8]\n",
            "the row 'study More",
        ),
    ],
    ids=["variant", "value", "study"],
)
def test_what_a_case_gains_is_new_and_no_drift(installed, pinned_first, name, gain, words):
    if pinned_first:
        installed.gate("--update-baseline")
    installed.add(name, gain)
    run = installed.gate()
    assert (run.status, words in run.stderr) == (0, True)
    assert installed.statuses(installed.gate("--update-baseline"))[name] == "updated"
    assert not any(it["baseline"]["new"] for it in installed.gate().results["cases"])


@pytest.mark.parametrize(
    ("name", "row"),
    [("two-bar-truss", "[main.limit2]"), ("euler-columns", '[variants.pinned."study ')],
)
def test_a_row_that_a_released_baseline_has_lost_is_not_taken_for_new(installed, name, row):
    file = installed.baselines / f"{name}.baseline.toml"
    before, _, rest = file.read_text("utf-8").partition(row)
    file.write_text(before + rest.partition("\n\n")[2], "utf-8")
    run = installed.gate()
    assert (run.status, "the baseline has no row" in run.stderr) == (1, True)


def test_a_check_that_needs_a_new_column_is_not_judged_on_a_stored_file(installed):
    corobench("solve", "two-bar-truss", "--out", installed.folder / "solved")
    lines = [it.split(",") for it in (installed.folder / "solved/path.csv").read_text().split()]
    results = ("--results", installed.folder / "results")

    def store(*names):
        rows = (",".join(row[lines[0].index(it)] for it in names) + "\n" for row in lines)
        write(installed.folder, "results/two-bar-truss.csv", *rows)

    asked = ("load_factor", "apex.uy", "rising.N@end")
    store(*asked)
    shutil.rmtree(installed.baselines)
    assert installed.gate(*results, "--update-baseline").status == 0
    installed.add("two-bar-truss", REACTION)
    run = installed.gate(*results)
    assert run.status == 0
    assert "there is no column left.fy" in (run.out / "results.json").read_text("utf-8")
    store(*asked, "left.fy")
    run = installed.gate(*results)
    assert (run.status, "the column 'left.fy'" in run.stderr) == (0, True)
    store(*asked[:2], "left.fy")
    assert "the results have no rising.N@end" in installed.gate(*results).stderr


def test_every_released_case_keeps_its_variants_and_every_file_has_its_columns_on_record():
    cases = catalogue_cases()
    for name, terms in first_release().items():
        assert set(terms.variants) <= cases[name].models.keys()
    record = ROOT / "reports/corobench/case/released_columns.toml"
    asked = {file_stem(it, name): columns(it, name) for it in cases.values() for name in it.models}
    asked = {stem: names for stem, names in asked.items() if names}
    released = tomllib.loads(record.read_text("utf-8"))
    assert released.keys() == asked.keys()
    assert all(set(names) <= set(asked[stem]) for stem, names in released.items())


def test_a_users_element_that_fails_only_what_is_new_passes_its_gate(installed):
    own = ("--formulation", "shallow-arch")
    installed.add("bar", BAR, STRETCH.replace("0.02", "0.03"))
    installed.add("two-bar-truss", PART_WAY.replace("value = 0", "value = 5"))
    run = installed.gate(*own)
    assert (run.status, run.results["known_failures"]) == (0, 2)
    assert "newer than the baselines" in run.stderr
    others = ((), (*own, "--strict"), (*own, "--update-baseline"))
    assert [installed.gate(*it).status for it in others] == [1, 1, 1]


# A program that is right on the bar, but for what it does with one job.
PROGRAM = """
import json, sys
for job in map(json.loads, sys.stdin):
    said = {"values": {"load_factor": [0, 2], "tip.ux": [0, 0.02]}}
    print(json.dumps(eval(sys.argv[2]) if job["name"] == sys.argv[1] else said), flush=True)
"""


@pytest.mark.parametrize("slip", ["{'refused': 'singular'}", "1 / 0"], ids=["refusal", "crash"])
def test_no_answer_fails_a_gate_only_on_a_variant_that_is_not_new(installed, slip):
    def gate(job, *options):
        command = shlex.join([sys.executable, str(script), job, slip])
        gated = ("--command", command, "--baseline", installed.folder / "own", *options)
        return Validated(installed.folder / "out", "bar", *gated)

    script = write(installed.folder, "program.py", PROGRAM)
    installed.add("bar", BAR, STRETCH)
    assert gate("none", "--update-baseline").status == 0
    installed.add("bar", '[variants.more]\ntitle = "More"\n', STRETCH, 'variant = "more"\n')
    run = gate("bar.more")
    assert (run.status, "newer than the baselines" in run.stderr) == (0, True)
    assert gate("bar").results["known_failures"] == 0


def test_an_element_that_misses_what_a_new_study_requires_passes_its_gate(installed):
    study = '[[studies]]\ntype = "mesh"\nname = "More"\nquantity = "tip.ux"\n'
    installed.add("bar", BAR, STRETCH)
    gated = ("bar", "--formulation", "bernoulli", "--baseline", installed.folder / "own")
    assert Validated(installed.folder / "out", *gated, "--update-baseline").status == 0
    installed.add("bar", study, "elements = [1, 2, 4, 8]\nvalue = 0.03\ntolerance = 0.01\n")
    run = Validated(installed.folder / "out", *gated)
    assert (run.status, run.results["known_failures"]) == (0, 1)
