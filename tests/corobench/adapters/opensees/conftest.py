import subprocess
import sys

import pytest

from corobench.subjects.programs.job import job_document

COMMAND = [sys.executable, "-m", "corobench.adapters.opensees"]


@pytest.fixture(scope="session")
def version():
    run = subprocess.run([*COMMAND, "--version"], capture_output=True, text=True)
    if run.returncode == 2:
        pytest.skip(run.stdout)
    return run.stdout.strip()


@pytest.fixture
def ask(program):
    """A function from a model and the wanted quantities to the answer."""
    return lambda model, wanted=(): program("opensees")(job_document("test", model, wanted))
