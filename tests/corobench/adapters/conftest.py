import json
import subprocess
import sys
from contextlib import ExitStack
from functools import cache

import pytest


def command(name):
    return [sys.executable, "-m", f"corobench.adapters.{name}"]


@cache
def why_missing(name):
    run = subprocess.run([*command(name), "--version"], capture_output=True, text=True)
    return run.stdout if run.returncode == 2 else None


@pytest.fixture(scope="module")
def program():
    """From a name to a function that answers jobs, by one process for each. It may skip."""
    with ExitStack() as processes:

        @cache
        def start(name):
            if reason := why_missing(name):
                pytest.skip(reason)
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            process = processes.enter_context(subprocess.Popen(command(name), **pipes))

            def solve(job):
                print(json.dumps(job), file=process.stdin, flush=True)
                return json.loads(process.stdout.readline())

            return solve

        yield start
