"""What a program is sent, and the examples that read it."""

import json
import shlex
import shutil
import subprocess
import sys

import jsonschema
import pytest

import corobeam
from commands import ROOT, Validated, corobench, write
from corobench.case.features import FEATURES


@pytest.fixture(scope="module")
def jobs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jobs")
    script = write(
        folder,
        "listener.py",
        "import sys\nfor line in sys.stdin:\n",
        "    open(sys.argv[1], 'a').write(line)\n",
        """    print('{"unsupported": "it only listens"}', flush=True)""",
    )
    command = shlex.join([sys.executable, str(script), str(folder / "jobs")])
    from corobench import validation
    from corobench.run.workers import Workers
    from corobench.subjects.programs.choice import commanded

    with Workers(1) as workers:
        validation.validate((), commanded(command), workers)
    return [json.loads(it) for it in (folder / "jobs").read_text().splitlines()]


@pytest.mark.parametrize("kind", ["job", "answer"])
def test_the_published_schemas_are_current(kind):
    published = json.loads((ROOT / f"docs/{kind}.schema.json").read_text("utf-8"))
    jsonschema.Draft202012Validator.check_schema(published)
    assert published == json.loads(corobench("schema", kind).stdout), f"run corobench schema {kind}"


def test_every_job_fits_the_schema_and_holds_a_whole_model(jobs):
    validator = jsonschema.Draft202012Validator(json.loads(corobench("schema", "job").stdout))
    assert {name for job in jobs for name in job["features"]} == set(FEATURES)
    for job in jobs:
        validator.validate(job)
        assert corobeam.Model(**job["model"]).members.keys() == job["derived"]["members"].keys()
        assert list(job["derived"]["wanted"]) == job["wanted"]


def test_the_schema_defines_every_feature_and_allows_later_ones():
    items = json.loads(corobench("schema", "job").stdout)["properties"]["features"]["items"]
    assert [it["const"] for it in items["anyOf"][:-1] if it["description"]] == list(FEATURES)
    assert jsonschema.Draft202012Validator(items).is_valid("dynamics")


@pytest.mark.parametrize(
    ("answer", "valid"),
    [
        ({"values": {"a.ux": 1, "a.uy": None, "a.rz": [0, 1.5]}, "digits": 6}, True),
        ({"unsupported": "no", "theory": "second-order"}, True),
        ({"refused": "no", "values": {}}, False),
        ({"values": {"a.ux": "1"}}, False),
        ({"program": "Mine"}, False),
    ],
)
def test_the_answers_schema_tells_sound_from_malformed(answer, valid):
    schema = json.loads(corobench("schema", "answer").stdout)
    assert jsonschema.Draft202012Validator(schema).is_valid(answer) == valid


def test_loads_are_derived_in_the_members_axes(jobs):
    [job] = [it for it in jobs if it["name"] == "loads-on-a-rafter"]
    rafter = job["derived"]["members"]["rafter"]  # A 3-4-5 slope, under q = −2 along y.
    assert rafter["axes"][:2] == [pytest.approx([0.8, 0.6, 0]), pytest.approx([-0.6, 0.8, 0])]
    assert rafter["line_loads"][0]["end"] == pytest.approx([-1.2, -1.6, 0])
    assert job["derived"]["wanted"]["rafter.N@end"] == {"field": "N", "member": "rafter", "at": 5}


def linear_cases(jobs, *features):
    known = {"linear", *features} if features else set(FEATURES) - {"path", "buckling"}
    return sorted({it["name"].partition(".")[0] for it in jobs if known >= set(it["features"])})


def test_a_correct_linear_program_that_prints_six_digits_passes_25_cases(jobs, tmp_path):
    script = write(
        tmp_path,
        "six.py",
        f"import json, sys\nsys.path.append({str(ROOT / 'examples')!r})\nimport little_solver\n",
        "for job in map(json.loads, sys.stdin):\n",
        "    linear = little_solver.FEATURES >= set(job['features'])\n",
        "    answer = little_solver.solve(job) if linear else {'unsupported': 'no'}\n",
        "    six = lambda it: float('%g' % float(it))\n",
        "    answer = json.loads(json.dumps(answer), parse_float=six)\n",
        "    print(json.dumps(answer | {'digits': 6}), flush=True)",
    )
    command = shlex.join([sys.executable, "-B", str(script)])
    run = Validated(tmp_path / "out", *linear_cases(jobs), "--command", command)
    assert run.status == 0
    assert sum(it["status"] == "passed" for it in run.results["cases"]) >= 25


def test_the_little_solver_runs_as_its_docstring_says(tmp_path):
    command = shlex.join([sys.executable, str(ROOT / "examples/little_solver.py")])
    run = Validated(tmp_path, "example-6-5", "beam-deep-in-space", "elastica", "--command", command)
    assert sorted(it["status"] for it in run.results["cases"]) == ["not judged", "passed", "passed"]
    assert run.results["subject"] == "Little solver 1.0"


def test_the_solver_in_c_passes_what_it_accepts(jobs, tmp_path):
    if not shutil.which("cc"):
        pytest.skip("there is no C compiler, cc, on PATH; install gcc")
    program = tmp_path / "plane_frame"
    subprocess.run(["cc", ROOT / "examples/plane_frame.c", "-o", program, "-lm"], check=True)
    cases = linear_cases(jobs, "plane", "trusses")
    run = Validated(tmp_path / "out", *cases, "--command", shlex.quote(str(program)))
    assert (run.status, len(cases) >= 5) == (0, True)
    assert all(it["status"] == "passed" for it in run.results["cases"])
