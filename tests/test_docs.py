"""The docs' examples run, and their links lead somewhere."""

import re
import shlex

import pytest

from commands import ROOT, Validated, corobench, write

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "reference_data/README.md"]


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
    assert (run.status, len(run.checks)) == (0, 5)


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
