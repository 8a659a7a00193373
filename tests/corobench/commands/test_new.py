import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import jsonschema
import pytest

from commands import BAR, ROOT, STRETCH, Validated, corobench, write
from corobench.case.loading import load_case


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["my-frame", 'pórtico 2.1 "a"', "sub/frame.toml"])
def test_a_new_case_runs_as_it_is(tmp_path, name):
    assert corobench("new", name).exit_code == 0
    [case] = tmp_path.rglob("*.toml")
    assert Validated(tmp_path / "out", case).status == 0


def test_the_commented_curve_check_works_once_it_is_switched_on(tmp_path):
    corobench("new", "frame")
    head, mark, tail = (tmp_path / "frame.toml").read_text("utf-8").partition("# [[checks]]")
    write(tmp_path, "frame.toml", head, re.sub(r"(?m)^# (\[\[|\w+ = )", r"\1", mark + tail))
    write(tmp_path, "my-curve.csv", "0,0\n636.6,0.5\n636.6,1\n")  # (1 − cos πλ) L/πλ
    run = Validated(tmp_path / "out", "frame.toml")
    assert (run.status, len(run.checks)) == (0, 2)


def test_a_copy_takes_its_references_and_its_base_along(tmp_path):
    assert corobench("new", "mine", "--from", "example-6-2").exit_code == 0
    moved = tmp_path / "elsewhere"
    moved.mkdir()
    for name in ("mine.toml", "mine-files"):
        (tmp_path / name).rename(moved / name)
    assert str(ROOT) not in (moved / "mine.toml").read_text("utf-8")
    run = Validated(tmp_path / "out", moved)
    assert (run.status, len(run.checks)) == (0, 9)


def test_a_copy_keeps_the_comments_and_finds_a_file_however_its_key_is_written(tmp_path):
    write(tmp_path, "old/c.csv", "0,0\n0.02,2\n")
    curve = "[[checks]]\n\"Curve\" = '''c.csv'''  # Mine.\nx = 'tip.ux'\ny = 'load_factor'\n"
    note = "tolerance = 0.01\nnote = '''\ncurve = 'not a file'\n'''\n"
    original = write(tmp_path, "old/a.toml", BAR, STRETCH, "[about]\n", curve, note)
    assert corobench("new", "mine", "--from", original).exit_code == 0
    text = (tmp_path / "mine.toml").read_text("utf-8")
    assert '"mine-files/c.csv"  # Mine.' in text
    assert tomllib.loads(text)["checks"][1]["note"] == "curve = 'not a file'\n"
    assert Validated(tmp_path / "out", "mine.toml").status == 0


def test_a_copy_takes_the_curves_of_its_charts_along(tmp_path):
    assert corobench("new", "mine", "--from", "column-strength").exit_code == 0
    curves = [it.curves.keys() for it in load_case(tmp_path / "mine.toml").charts]
    assert "Independent solution" in curves[0]


@pytest.mark.parametrize("existing", ["mine.toml", "mine-files/cantilever.toml"])
def test_nothing_is_ever_overwritten(tmp_path, existing):
    precious = write(tmp_path, existing, "precious")
    run = corobench("new", "mine", "--from", "example-6-1")
    assert (run.exit_code, precious.read_text("utf-8")) == (2, "precious")
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [precious]


@pytest.fixture(scope="module")
def schema():
    return json.loads(corobench("schema").stdout)


def test_the_published_schema_is_current(schema):
    published = json.loads((ROOT / "docs/case.schema.json").read_text("utf-8"))
    assert published == schema, "run: corobench schema > docs/case.schema.json"


def test_the_schema_takes_every_case_of_the_catalogue(schema):
    validator = jsonschema.Draft202012Validator(schema)
    validator.check_schema(schema)
    for path in (ROOT / "cases").glob("*.toml"):
        validator.validate(tomllib.loads(path.read_text("utf-8")))


def test_tombi_warns_of_a_misspelt_key_and_of_nothing_in_the_catalogue(tmp_path, schema):
    write(tmp_path, "schema.json", json.dumps(schema))
    corobench("new", "starter")
    for path in (tmp_path / "starter.toml", *(ROOT / "cases").glob("*.toml")):
        write(tmp_path, path.name, "#:schema ./schema.json\n\n", path.read_text("utf-8"))
    write(tmp_path, "slip.toml", "#:schema ./schema.json\n", BAR.replace("fx", "fxx"))
    command = [Path(sys.executable).with_name("tombi"), "lint", "--offline", "--no-cache"]
    said = subprocess.run(command, capture_output=True, text=True).stderr
    assert set(re.findall(r"([\w-]+)\.toml:\d", said)) == {"slip"}, said


@pytest.mark.parametrize(
    ("old", "new"),
    [("E = 100", "nu = 0.3"), ("E = 100", "E = -1"), ("tolerance", "tolerence"), ("path", "bent")],
)
def test_the_schema_refuses_what_the_reader_refuses(schema, old, new):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tomllib.loads((BAR + STRETCH).replace(old, new)), schema)
