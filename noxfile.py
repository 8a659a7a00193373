"""The project's tasks. `nox --list` describes them."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import nox
from nox.command import CommandFailed

nox.options.sessions = ["validate"]
nox.options.reuse_existing_virtualenvs = True

PROJECT = nox.project.load_toml("pyproject.toml")
# With this set, the tests install the other programs, and a skipped test is a failure. Among them
# is OpenSeesPy, whose licence is not free for every use.
FULL = os.environ.get("COROBENCH_FULL") == "1"
OLDEST_PYTHON = nox.project.python_versions(PROJECT)[0]
# A file goes whole to one worker, so that what its tests share is made once. In their own order
# the longest files, the adapters', come early.
PYTEST = ("pytest", "--numprocesses=auto", "--dist=loadfile", "--no-loadscope-reorder")


def install(
    session: nox.Session, *groups: str, opensees: bool = False, pins: Iterable[str] = ()
) -> None:
    tools = nox.project.dependency_groups(PROJECT, *groups)
    session.install("--editable", ".[opensees]" if opensees else ".", *tools, *pins)


@nox.session
def validate(session: nox.Session) -> None:
    """Run the catalogue and write build/validation/index.html. Arguments go after --."""
    install(session)
    named = {it.lower().removeprefix("--solver=") for it in session.posargs}
    for name in named & set(extras := PROJECT["project"]["optional-dependencies"]):
        session.install(*extras[name])
    session.run("corobench", "validate", *session.posargs)


@nox.session
def compare(session: nox.Session) -> None:
    """Judge other programs, and write build/compare/index.html. Name some after --, or run all."""
    offered = PROJECT["project"]["optional-dependencies"]
    adapters = {it.parent.name for it in Path("reports/corobench/adapters").glob("*/__main__.py")}
    named = {*adapters, "corobeam"} & set(map(str.lower, session.posargs))
    install(session)
    for name in sorted((named or adapters) & set(offered)):
        # One that has no wheel for this machine is listed on the page as missing.
        with suppress(CommandFailed):
            session.install(*offered[name])
    session.run("corobench", "compare", *session.posargs)


@nox.session
def tests(session: nox.Session) -> None:
    """Run the tests. Arguments for pytest go after --."""
    install(session, "test", *["programs"] * FULL, opensees=FULL)
    # Where Python writes no bytecode, each of the many commands that tests start would compile it.
    session.run("python", "-m", "compileall", "-q", "solver", "reports", "reference_data")
    session.run(*PYTEST, *session.posargs)


@nox.session(python=OLDEST_PYTHON)
def lowest(session: nox.Session) -> None:
    """Run the catalogue and the tests on the lowest declared versions. pytest's go after --."""
    project = PROJECT["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["opensees"] * FULL
    if unbounded := [it for it in declared if ">=" not in it]:
        session.error(f"pyproject.toml: {unbounded[0]} has no lowest version; give one with >=")
    # Exact pins, since a resolver would pass over a floor that cannot be installed.
    pins = [it.replace(">=", "==") for it in declared]
    install(session, "test", *["programs"] * FULL, opensees=FULL, pins=pins)
    session.run("corobench", "validate", "--baseline=tests/baselines", "--out=build/lowest")
    session.run(*PYTEST, *session.posargs)


@nox.session
def lint(session: nox.Session) -> None:
    """Check style with ruff and types with mypy."""
    install(session, "lint")
    session.run("ruff", "check", ".")
    session.run("ruff", "format", "--check", ".")
    session.run("mypy")


@nox.session
def references(session: nox.Session) -> None:
    """Regenerate the exact references. For others, add -- and a program, such as yielding."""
    install(session, opensees="opensees" in session.posargs)
    for arguments in [session.posargs] if session.posargs else [["exact"], ["branched"], ["space"]]:
        session.run("python", "-m", "reference_data.programs", *arguments)


@nox.session
def bench(session: nox.Session) -> None:
    """Time corobeam and OpenSees side by side. Arguments go after --."""
    install(session, opensees=True)
    session.run("python", "-m", "benchmarks", *session.posargs)


@nox.session
def mutation(session: nox.Session) -> None:
    """Score the audit on mutants of the built-in and example elements. Arguments go after --."""
    install(session)
    session.run("python", "-m", "mutation", *session.posargs)


@nox.session
def release(session: nox.Session) -> None:
    """The gate: run every check, and leave the packages and the reports in dist/."""
    install(session, "test")
    outcomes: dict[str, str] = {}

    def step(name: str, action: Callable[..., object], *arguments: object) -> None:
        try:
            outcomes[name] = "not present" if action(*arguments) is False else "passed"
        except CommandFailed:
            outcomes[name] = "FAILED"

    # Only a passing gate leaves packages, so that none can be published by mistake.
    for package in Path("dist").glob("corobench-*"):
        package.unlink()
    step("lint and types", _nested, session, "lint")
    for python in nox.project.python_versions(PROJECT):
        step(f"tests on Python {python}", _nested, session, "tests", "--force-python", python)
    if all(outcome == "not present" for name, outcome in outcomes.items() if "Python" in name):
        outcomes["tests on any Python"] = "FAILED"
    step("the lowest declared versions", _nested, session, "lowest")
    gated = ("--baseline", "tests/baselines", "--out", "dist/report")
    step("validation with baselines", session.run, "corobench", "validate", *gated)
    for name in ("bernoulli", "shallow-arch", "timoshenko"):
        step(
            f"audit of {name}", session.run, "corobench", "audit", name, f"--out=dist/audit-{name}"
        )
    step("the hunt", session.run, "corobench", "hunt", "--out=dist/hunt")
    with tempfile.TemporaryDirectory() as folder:
        packages = Path(folder, "packages")
        step("sdist and wheel", session.run, "python", "-m", "build", "--outdir", str(packages))
        step("the wheel in a clean environment", _try_wheel, session, packages)
        passed = "FAILED" not in outcomes.values()
        if passed:
            shutil.copytree(packages, "dist", dirs_exist_ok=True)

    print(
        "\nRelease gate",
        *(f"  {it:12} {name}" for name, it in outcomes.items()),
        sep="\n",
        flush=True,
    )
    if not passed:
        session.error("the gate is closed; the reports are in dist/")
    session.log("the gate is open; the packages and the reports are in dist/")


def _nested(session: nox.Session, name: str, *options: str) -> bool:
    """Run another session in its own environment. False if its Python is not present."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command = ("-m", "nox", "-s", name, "--no-error-on-missing-interpreters")
        session.run(sys.executable, *command, f"--report={report}", *options, external=True)
        return bool(json.loads(report.read_text("utf-8"))["sessions"][0]["result"] != "skipped")


def _try_wheel(session: nox.Session, packages: Path) -> None:
    wheel = next(packages.glob("*.whl"), None)
    if wheel is None:
        raise CommandFailed("there is no wheel")
    baselines = str(Path("tests/baselines").resolve())
    scripts = packages.parent / "venv" / ("Scripts" if os.name == "nt" else "bin")
    with session.chdir(packages.parent):
        session.run("python", "-m", "venv", "venv")
        session.run(scripts / "pip", "install", "--quiet", wheel, external=True)
        session.run(scripts / "corobench", "validate", "--baseline", baselines, external=True)
