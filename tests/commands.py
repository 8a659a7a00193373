"""Running the command line, and small cases to run it on."""

import json
import re
from functools import cache
from pathlib import Path

from typer.testing import CliRunner

from corobench import catalogue
from corobench.case.loading import load_case
from corobench.cli import app

ROOT = Path(__file__).parents[1]


def corobench(*arguments):
    """Run in this process. The result has exit_code, stdout and stderr; a traceback is raised."""
    return CliRunner().invoke(app, [str(it) for it in arguments], catch_exceptions=False)


class Validated:
    """One run of `corobench validate`, with what it wrote."""

    def __init__(self, out, *arguments):
        jobs = () if "--jobs" in arguments else ("--jobs", 1)
        run = corobench("validate", *arguments, "--out", out, *jobs)
        self.out, self.status, self.stdout, self.stderr = out, run.exit_code, run.stdout, run.stderr

    @property
    def results(self):
        return json.loads((self.out / "results.json").read_text("utf-8"))

    @property
    def case(self):
        [case] = self.results["cases"]
        return case

    @property
    def checks(self):
        return {check["name"]: check for check in self.case["checks"]}

    @property
    def page(self):
        [page] = self.out.glob("cases/*/index.html")
        return page.read_text("utf-8")


@cache
def catalogue_cases():
    """By name. Reading them takes seconds, so all tests share them."""
    return {name: load_case(path) for name, path in catalogue.built_in().items()}


def catalogue_case(name, folder, *changes, studies=False):
    """A copy of a catalogue case in a folder, with each (old, new) text replaced."""
    text = (ROOT / "cases" / f"{name}.toml").read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    text = text.replace('"../reference_data/', f'"{ROOT.as_posix()}/reference_data/')
    text = re.sub(r'(?m)^extends = "', f'extends = "{ROOT.as_posix()}/cases/', text)
    path = folder / f"{name}.toml"
    path.write_text(text if studies else text.partition("[[studies]]")[0], "utf-8")
    return path


# A bar that the load factor stretches by exactly λ/100: a known path, solved at once.
BAR = """
title = "Bar"
[nodes]
root = [0, 0]
tip = [1, 0]
[materials]
m = { E = 100 }
[sections]
s = { shape = "rectangle", width = 1, depth = 1 }
[members]
bar = { nodes = ["root", "tip"], section = "s", material = "m" }
[supports]
root = { fixed = ["ux", "uy", "rz"] }
[[loads]]
node = "tip"
fx = 1
[analysis]
type = "path"
until = { load_factor = 2 }
"""
STRETCH = """
[[checks]]
name = "Stretch"
quantity = "tip.ux"
value = 0.02
tolerance = 1e-3
"""


def write(folder, name, *parts):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(parts), "utf-8")
    return path


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
