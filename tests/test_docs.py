"""The docs' examples run, and their links lead somewhere."""

import re
import shlex
import tomllib

import pytest
import typer

import corobeam
from commands import ROOT, Validated, corobench, write
from corobench.cli import app

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "reference_data/README.md"]


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"))


def test_the_tutorial_runs_as_it_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, text in blocks("docs/tutorial.md"):
        if language == "sh":
            for line in text.splitlines():
                assert corobench(*shlex.split(line)[1:]).exit_code == 0, line
        else:
            write(tmp_path, {"csv": "figure.csv", "toml": "my-frame.toml"}[language], text)
    assert corobench("solve", "my-frame.toml").stderr == ""
    assert "de Souza" in (tmp_path / "report/cases/my-frame/index.html").read_text("utf-8")


def test_the_examples_of_case_files_pass_on_the_lee_frame(tmp_path):
    tables = [text for _, text in blocks("docs/cases.md") if text.startswith("[")]
    text = "".join(tables).replace('"../', f'"{ROOT.as_posix()}/')
    case = write(
        tmp_path,
        "lee.toml",
        f'extends = "{ROOT.as_posix()}/cases/lee-frame-plastic.toml"\n',
        "materials.soft.E = 720\n",
        *(f'members.{it}.material = "soft"\n' for it in ("column", "stub", "beam")),
        text,
    )
    run = Validated(tmp_path / "out", case)
    assert (run.status, len(run.checks)) == (0, 4)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    text = re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings
            ]


def test_the_readme_lists_every_page_and_ci_runs_its_test_command():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert all(f"docs/{page.name}" in readme for page in ROOT.glob("docs/*.md"))
    [command] = re.findall(r"(?m)^python3 .* -s tests$", readme)
    assert command in (ROOT / ".ci/run").read_text("utf-8")


def test_the_examples_are_copied_and_an_edited_one_is_kept(tmp_path):
    write(tmp_path, "my_element.py", "mine")
    run = corobench("examples", "--out", tmp_path)
    assert (run.exit_code, "Kept" in run.stderr) == (0, True)
    assert (tmp_path / "my_element.py").read_text("utf-8") == "mine"
    assert (tmp_path / "cubic.c").read_bytes() == (ROOT / "examples/cubic.c").read_bytes()
    refused = corobench("examples", "--out", tmp_path / "cubic.c")
    assert (refused.exit_code, "choose another --out" in refused.stderr) == (2, True)


def test_the_solvers_files_that_the_docs_name_exist():
    text = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    named = re.findall(r"`((?:elements|path|model|structure|linear)/\w+\.py)`", text)
    assert named
    assert [it for it in named if not (ROOT / "solver/corobeam" / it).exists()] == []


def test_the_readmes_figures_are_current():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert f"It runs {len(list(ROOT.glob('cases/*.toml')))} classic cases" in readme
    model = corobeam.load(ROOT / "cases/lee-frame-elastic.toml")
    elements = sum(it.elements for it in model.members.values())
    peak = corobeam.solve(model, check_mesh=False).critical_points[0].load_factor
    [(error, exact)] = re.findall(rf"With {elements} elements.* (\S+) of the exact (\S+)\.", readme)
    values = tomllib.loads((ROOT / "reference_data/lee-frame/exact.toml").read_text("utf-8"))
    assert float(exact) == pytest.approx(values["values"]["limit1.load_factor"], abs=5e-9)
    assert float(error) == pytest.approx(abs(peak / float(exact) - 1), rel=0.03)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_the_commands_and_options_that_a_page_shows_exist(page):
    commands = typer.main.get_command(app).commands
    shown = re.findall(
        r"(?m)(?:^|`|\$ |run: )corobench ([a-z]+)([^`#&\n]*)", page.read_text("utf-8")
    )
    for name, rest in (it for it in shown if "--" in it[1]):
        options = {"--help", *(option for it in commands[name].params for option in it.opts)}
        assert set(re.findall(r"--[a-z-]+", rest)) <= options
