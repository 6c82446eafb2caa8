import os
from pathlib import Path

import pytest
from program import PROGRAM, ROOT, Lab

SHARED = Path(__file__).resolve().parents[2] / "shared"
DEPRECATIONS = ["DeprecationWarning", "PendingDeprecationWarning", "FutureWarning"]


def pytest_configure(config):
    """A deprecation in our Python code is an error, here and in the programs that tests start."""
    packages = {"plotting": ROOT / "plotting",
                "sketchlab": ROOT / "experiments" / "python" / "sketchlab",
                "sketchlab.plotting": ROOT / "plotting"}
    modules = [".".join([name, *path.relative_to(folder).with_suffix("").parts])
               for name, folder in packages.items() for path in folder.rglob("*.py")]
    filters = [f"error::{kind}:{module}" for kind in DEPRECATIONS
               for module in [*modules, "protocol"]]
    os.environ["PYTHONWARNINGS"] = ",".join(filters)
    for line in filters:
        config.addinivalue_line("filterwarnings", line)


@pytest.fixture(autouse=True)
def own_cache_and_program(tmp_path, monkeypatch):
    monkeypatch.setenv("SKETCHLAB_PROGRAM", str(PROGRAM))
    monkeypatch.setenv("SKETCHLAB_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)


@pytest.fixture
def shared():
    """Public data and reference values, which lie beside the repository and not in it."""
    if not (SHARED / "data").is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED


def pytest_make_parametrize_id(val, argname):
    """Parallel workers must agree on every test's name, and a file's bytes may hold the time."""
    return argname if isinstance(val, bytes) else None


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter.stats.get("skipped"):
        reporter.write_line("\nWith CI set, a skipped test is a failure.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
