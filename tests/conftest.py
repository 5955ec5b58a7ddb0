"""What all tests share. Small airspaces and flights are built with `tests.builders`."""

import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

SHARED = Path(__file__).resolve().parents[2] / "shared"

# No deadline, because the first example waits for numba to compile.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure():
    """Neither the developer's own settings nor the way in which pytest was started must reach the tests."""
    # A shell starts a background job with Ctrl-C ignored, which every process under test would inherit.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name in list(os.environ):
        if name == "SECTORD_TOKEN" or (name.startswith("SECTORD_") and "__" in name):
            del os.environ[name]


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout with the reference days and the referee."""
    if not (SHARED / "tools" / "referee.py").is_file():
        pytest.skip("the reference data is not in ../shared")
    return SHARED


@pytest.fixture
def run():
    """Run `sectord` in this process. The result has `exit_code`, `stdout` and `stderr`."""
    from sectord.cli.main import app

    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def _fail_if_skipped_in_ci(report):
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped_in_ci((yield))
