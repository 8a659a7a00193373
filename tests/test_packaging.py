"""The package works away from the checkout. Its dependencies are borrowed from this environment."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from commands import ROOT

CASES = ["example-6-5", "lee-frame-plastic"]


def run(*command, **options):
    done = subprocess.run([str(it) for it in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(what, folder):
    options = ("--no-deps", "--no-build-isolation", "--no-index", "--target", folder / "site")
    run(sys.executable, "-m", "pip", "install", *options, what)


def validate(folder, cases, **variables):
    environment = os.environ | {"PYTHONPATH": str(folder / "site"), **variables}
    where = "import corobeam, corobench.catalogue as c; print(corobeam.__file__, c.root())"
    found = run(sys.executable, "-c", where, cwd=folder, env=environment)
    assert found.count(str(folder / "site")) == 2
    command = (sys.executable, "-m", "corobench")
    listed = run(*command, "list", cwd=folder, env=environment)
    assert all(path.stem in listed for path in (ROOT / "cases").glob("*.toml"))
    run(*command, "new", "mine", cwd=folder, env=environment)
    run(*command, "examples", cwd=folder, env=environment)
    assert (folder / "examples/cubic.c").read_bytes() == (ROOT / "examples/cubic.c").read_bytes()
    run(
        *command,
        "validate",
        *cases,
        "--baseline",
        ROOT / "tests/baselines",
        cwd=folder,
        env=environment,
    )
    return json.loads((folder / "build/validation/results.json").read_text("utf-8"))


def test_a_wheel_built_from_the_sdist_runs_even_where_no_cache_can_be_written(tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    install(next(tmp_path.glob("*.whl")), tmp_path)
    # A file in the place of each cache folder stops even root from writing there.
    for package in (tmp_path / "site").rglob("__init__.py"):
        shutil.rmtree(package.parent / "__pycache__", ignore_errors=True)
        (package.parent / "__pycache__").touch()
    (tmp_path / "cache").touch()
    results = validate(tmp_path, CASES, XDG_CACHE_HOME=str(tmp_path / "cache"), NUMBA_CACHE_DIR="")
    assert [case["baseline"]["status"] for case in results["cases"]] == ["unchanged"] * 2


@pytest.mark.skipif(not shutil.which("git"), reason="git is not on PATH")
def test_an_install_from_a_git_url_runs_and_reports_its_commit(tmp_path):
    clone = tmp_path / "clone"
    shutil.copytree(
        ROOT, clone, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    )
    git = ("git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "copy"]):
        run(*git, *arguments)
    install(f"git+{clone.as_uri()}", tmp_path)
    results = validate(tmp_path, CASES[:1])
    assert results["passed"]
    assert results["origin"]["commit"] == run(*git, "rev-parse", "HEAD")[:12]
