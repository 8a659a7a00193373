"""The solver's reference pages are complete, and their examples run."""

import re
from pathlib import Path

import pytest

import corobeam

DOCS = Path(__file__).parents[3] / "docs"
# The name under which a page's own text uses each of its model files.
FILES = {"model-file.md": [], "linear-analysis.md": ["propped.toml"]}


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", FILES)
def test_the_examples_run(page, write, tmp_path, monkeypatch):
    for name, text in zip(FILES[page], blocks(page, "toml"), strict=True):
        result = corobeam.solve(corobeam.load(write(text, name)))
        assert (result.status, result.message) == ("complete", "")
    monkeypatch.chdir(tmp_path)
    for code in blocks(page, "python"):
        exec(code, {})


def test_every_key_and_public_name_is_documented():
    text = (DOCS / "model-file.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text))))
    schema = corobeam.Model.model_json_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}
    fields = corobeam.Result(status="complete").to_dict()
    assert {*keys, *fields, *corobeam.__all__} - documented == set()
