"""The page of programs against cases, on small programs whose answers are known."""

import shlex
import sys
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname
from xml.etree import ElementTree

import pytest

from commands import BAR, STRETCH, corobench, write
from corobeam import InputError
from corobench.subjects.programs import choice

# It gives the bar's exact path, but is too soft by a quarter in the cases that it is told.
PROGRAM = """
import json, sys
for line in sys.stdin:
    name = json.loads(line)["name"]
    soft = 1.25 if name in sys.argv[2:] else 1
    path = {"load_factor": [0, 2], "tip.ux": [0, 0.02 * soft], "root.fx": None}
    answer = {"unsupported": "no <i>arches</i>"} if name == "declined" else {"values": path}
    print(json.dumps({"program": sys.argv[1], **answer}), flush=True)
"""
REACTION = '[[checks]]\nquantity = "root.fx"\nvalue = -2\ntolerance = 1e-3\n'
KNOWN = '[[failures]]\ncase = "listed"\nreason = "Its <b>E</b> is low"\nscript = "show.py"\n'
SCRIPT = 'if 1 < 2:\n    print("</code><script>alert(1)</script>")\n'
NAME = "<u>Mine</u> & Co 1.0"


class Compared:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"
        for name in ("declined", "listed", "right", "unlisted"):
            write(folder, f"cases/{name}.toml", BAR, STRETCH)
        write(folder, "cases/partly.toml", BAR, STRETCH, REACTION)
        write(folder, "show.py", SCRIPT)
        write(folder, "program.py", PROGRAM)
        self.known = ("--known", write(folder, "known.toml", KNOWN))

    def command(self, *arguments):
        return "--command", shlex.join(
            [sys.executable, str(self.folder / "program.py"), *arguments]
        )

    def run(self, *arguments, case=""):
        cases = ("--case", self.folder / "cases" / case)
        return corobench("compare", *arguments, *cases, "--out", self.out, "--jobs", 1)


@pytest.fixture
def compared(tmp_path):
    return Compared(tmp_path)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    it = Compared(tmp_path_factory.mktemp("programs"))
    run = it.run("corobeam", *it.command(NAME, "listed", "unlisted"), *it.known)
    assert run.exit_code == 1
    assert f"{NAME} fails, with no cause given: unlisted\n" in run.stderr
    return it.out


@pytest.fixture
def page(browser, whole):
    opened = browser.new_page()
    opened.goto((whole / "index.html").as_uri())
    yield opened
    opened.close()


def cell(page, case, column=1):
    return page.locator(f'#grid tr:has(td:text-is("{case}")) td').nth(column)


def test_each_cell_says_how_that_program_stands_on_that_case(page):
    cases = ("right", "partly", "listed", "unlisted", "declined")
    assert [" ".join(cell(page, it).text_content().split()) for it in cases] == [
        "✓ passes",
        "✓ passes 1 not judged",
        "! 2.5e−1 note 1",
        "✗ 2.5e−1 note 2",
        "not judged",
    ]
    assert {cell(page, it, 2).get_attribute("class") for it in cases} == {"state passed"}
    totals = page.locator(".totals tbody tr").first.locator("td").all_inner_texts()
    assert totals == [NAME, "2", "1", "1", "1"]
    reach = page.locator('#reach tr:has-text("plane frames") td').all_inner_texts()
    assert [it.strip() for it in reach] == ["plane frames", "4 of 5", "5 of 5"]


def test_what_is_not_judged_has_no_colour_and_gives_its_reason(page):
    colour = "it => getComputedStyle(it).backgroundColor"
    assert cell(page, "declined").evaluate(colour) == "rgba(0, 0, 0, 0)"
    assert cell(page, "unlisted").evaluate(colour) != "rgba(0, 0, 0, 0)"
    assert "no <i>arches</i>" in page.locator(".causes").first.text_content()


def test_a_failure_leads_to_its_cause_and_its_script_as_they_were_typed(page):
    cell(page, "listed").locator(".cause").click()
    cause = page.locator(":target")
    assert "Its <b>E</b> is low" in cause.inner_text()
    assert cause.locator("pre").text_content() == SCRIPT
    assert "No cause is given" in page.locator("#cause-2").inner_text()
    assert page.locator("main :is(u, script)").count() == 0


def test_every_link_leads_somewhere_and_nothing_scrolls_sideways(page):
    for link in page.evaluate("[...document.links].map(it => it.href)"):
        text = Path(url2pathname(urlparse(link).path)).read_text("utf-8")
        assert not (place := urlparse(link).fragment) or f'id="{place}"' in text
    page.evaluate("document.querySelectorAll('details').forEach(it => it.open = true)")
    assert page.evaluate("document.images[0].naturalWidth") > 0
    for width in (400, 1400):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    cell(page, "listed").locator("a").first.click()
    assert f"met by {NAME}" in page.locator(".byline").inner_text()


def test_the_picture_has_a_square_for_each_judged_case_and_counts_them(whole):
    picture = ElementTree.parse(whole / "programs.svg")
    assert [it.text for it in picture.iterfind("{*}text")][:6] == [
        NAME,
        "2",
        "4",
        "corobeam",
        "5",
        "5",
    ]
    rows = [it.get("y") for it in picture.iterfind("{*}rect[@y]")]
    assert [rows.count(y) for y in sorted(set(rows), key=float)[:2]] == [4, 5]


def test_a_failure_whose_cause_is_known_exits_with_0_and_two_builds_are_told_apart(compared):
    builds = (*compared.command("Mine 1", "listed"), *compared.command("Mine 1"))
    run = compared.run("corobeam", *builds, *compared.known, case="listed.toml")
    assert run.exit_code == 0
    assert "Mine 1 (command-2)" in run.stdout
    assert "passes now" in (compared.out / "index.html").read_text("utf-8")


def test_a_missing_program_is_listed_with_how_to_install_it(compared, monkeypatch):
    def missing(name, timeout):
        raise InputError(f"--solver {name}: run pip install it")

    monkeypatch.setattr(choice, "shipped", missing)
    run = compared.run("opensees", case="right.toml")
    assert (run.exit_code, compared.out.exists()) == (2, False)
    assert "opensees: run pip install it" in run.stderr
    assert compared.run("opensees", "corobeam", case="right.toml").exit_code == 0
    assert "Not run: run pip install it" in (compared.out / "index.html").read_text("utf-8")


def test_a_shipped_adapter_brings_the_causes_of_its_failures(tmp_path):
    pytest.importorskip("openseespy")
    arguments = ("opensees", "--case", "cantilever-rolled-up", "--quick", "--jobs", 1)
    assert corobench("compare", *arguments, "--out", tmp_path).exit_code == 0
    assert "The script that shows it" in (tmp_path / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["opensee"], "did you mean 'opensees'?"),
        (["corobeam", "--known", "known.toml"], "add --command"),
        (["corobeam", "--case", "elastika"], "did you mean 'elastica'?"),
        (["corobeam", "--command", ""], "--command is empty"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(compared, arguments, fault):
    run = compared.run(*arguments)
    assert (run.exit_code, compared.out.exists()) == (2, False)
    assert fault in run.stderr
