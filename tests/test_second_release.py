"""What the second release wrote or read still opens whole. Nothing in its folder is regenerated."""

import json
import shlex
import sys
import tomllib

import pytest

import corobeam
from commands import ROOT, Validated, corobench
from public_names import public_names

RELEASED = ROOT / "tests" / "released" / "second"
CASES = RELEASED / "cases"


def leaves(item, path=""):
    """Each value of a document, by its place."""
    if isinstance(item, dict | list) and item:
        entries = item.items() if isinstance(item, dict) else enumerate(item)
        return {k: v for key, it in entries for k, v in leaves(it, f"{path}/{key}").items()}
    return {path: item}


def assert_holds(now, stored):
    now, stored = leaves(now), leaves(stored)
    for key, it in stored.items():
        assert now[key] == (pytest.approx(it, rel=1e-12) if isinstance(it, float) else it), key


def test_no_public_name_command_or_option_is_lost():
    stored = (RELEASED / "public_names.txt").read_text("utf-8").splitlines()
    assert not set(stored) - set(public_names())


@pytest.mark.parametrize("path", sorted(RELEASED.glob("models/*.toml")), ids=lambda it: it.stem)
def test_a_model_opens_with_every_key(path):
    keys = tomllib.loads(path.read_text("utf-8"))
    del keys["format"]
    if until := keys.get("analysis", {}).get("until"):
        keys["analysis"]["until"] = [until]
    assert_holds(corobeam.load(path).model_dump(mode="json"), keys)


def test_cases_pass_their_baselines_and_results_json_keeps_every_field(tmp_path):
    gated = ("--known", RELEASED / "known.toml", "--baseline", RELEASED / "baselines")
    run = Validated(tmp_path, CASES, *gated)
    stored, now = leaves(json.loads((RELEASED / "results.json").read_bytes())), leaves(run.results)
    # Versions come and go, and numbers and messages may change.
    fields = {key: it for key, it in stored.items() if "/versions/" not in key}
    assert (run.status, fields.keys() - now.keys()) == (0, set())
    verdicts = ("name", "kind", "status", "measure", "format", "passed", "reason")
    assert all(now[key] == it for key, it in fields.items() if key.endswith(verdicts))


def test_a_folder_of_the_catalogues_baselines_tells_what_was_deleted(tmp_path):
    gated = ("--baseline", RELEASED / "catalogue_baselines")
    run = Validated(tmp_path / "out", "example-6-1", "example-6-5", *gated)
    assert [it["baseline"]["status"] for it in run.results["cases"]] == ["unchanged", "missing"]


def test_a_job_keeps_every_key_and_value(tmp_path):
    assert corobench("export", CASES, "--out", tmp_path).exit_code == 0
    for path in RELEASED.glob("jobs/*.json"):
        stored = json.loads(path.read_bytes())
        assert_holds(json.loads((tmp_path / path.name).read_bytes()), stored)
        corobeam.Model(**stored["model"])
    assert (tmp_path / "columns.csv").read_bytes() == (RELEASED / "jobs/columns.csv").read_bytes()


def test_an_adapter_passes_a_finding(tmp_path):
    command = shlex.join([sys.executable, str(RELEASED / "programs/little_solver.py")])
    assert Validated(tmp_path, CASES / "finding.toml", "--command", command).status == 0


def test_a_plug_in_in_space_solves():
    element = f"{RELEASED / 'programs/space_element.py'}:SpaceElement"
    done = corobench("solve", CASES / "space-path.toml", "--formulation", element, "--json")
    assert json.loads(done.stdout)["displacements"]["tip"]["ry"] == pytest.approx(1)
