import compileall
import os
import subprocess

import hypothesis
import pytest

from mwtm_reduce.solvers.mwtm import throttling
from tests.support import COMMAND, ROOT

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")


def pytest_configure(config):
    """Where Python saves no bytecode, each of the many processes would compile the library anew."""
    # Saved bytecode could hide a mutant of the same size that is made within the same second.
    if not (hasattr(config, "workerinput") or os.environ.get("MWTM_MUTATING")):
        for package in ("mwtm_reduce", "cli"):
            compileall.compile_dir(ROOT / package, quiet=2)


@pytest.fixture(autouse=True)
def _every_report(monkeypatch):
    """A solver that runs within a test holds no report back, so that each can be checked."""
    monkeypatch.setattr(throttling, "_LONGEST_PAUSE", 0)


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and return the path."""

    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def cli(tmp_path):
    """Run the installed command in the test's folder, and insist on its exit code."""

    def run(*arguments, code=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run(
            [COMMAND, *map(str, arguments)], cwd=tmp_path, text=True, timeout=300, **options
        )
        assert "Traceback" not in done.stderr
        assert done.returncode == code, f"{done.stdout}\n{done.stderr}"
        return done

    return run


@pytest.fixture(scope="session")
def coq_cache(tmp_path_factory):
    """One for all tests, and not the user's."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
