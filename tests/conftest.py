import gc
import os
import shutil

import pytest

# Tests run side by side in processes, so BLAS threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

FULL = os.environ.get("COROBENCH_FULL") == "1"


def pytest_collection_finish():
    """As the command line does. The garbage collector need not go over the tests, either."""
    gc.freeze()
    gc.set_threshold(100_000)


def _fail_if_skipped(report):
    if FULL and report.skipped:
        report.outcome = "failed"
        report.longrepr = f"COROBENCH_FULL=1 allows no skip: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))


@pytest.fixture(scope="session")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        pytest.skip("Chromium is not on PATH; install it, or set CHROMIUM to its executable")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=quiet)
        yield chromium
        chromium.close()
