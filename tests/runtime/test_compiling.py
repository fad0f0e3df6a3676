"""Each run is a new process, on a small package whose loop calls a helper in another file."""

import os
import subprocess
import sys

import numpy as np
import pytest

from mwtm_reduce.runtime.compiling import runner

FILES = {
    "__init__.py": "",
    "constants.py": "FACTOR = 2\n",
    "helpers.py": """
from engine.constants import FACTOR
from mwtm_reduce.runtime.compiling import helper

@helper
def scaled(x):
    return FACTOR * x
""",
    "loop.py": """
from engine.helpers import scaled
from mwtm_reduce.runtime.compiling import compiled

@compiled
def loop(x):
    return scaled(x)
""",
}
RUN = "from engine.loop import loop; print(loop(21), len(loop.dispatcher.stats.cache_hits))"
COMPILED, LOADED = 0, 1

pytestmark = pytest.mark.slow


@pytest.fixture
def engine(tmp_path):
    (tmp_path / "engine").mkdir()
    for name, text in FILES.items():
        (tmp_path / "engine" / name).write_text(text)
    return tmp_path / "engine"


def run(engine, before=""):
    done = subprocess.run(
        [sys.executable, "-B", "-c", f"{before}\n{RUN}"],
        cwd=engine.parent,
        env=os.environ | {"NUMBA_CACHE_DIR": str(engine.parent / "cache")},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return tuple(map(int, done.stdout.split()))


def cached(engine, suffix):
    [path] = (engine.parent / "cache").rglob(f"*{suffix}")
    return path


def test_a_change_in_any_file_of_the_engine_takes_effect(engine):
    assert run(engine) == (42, COMPILED)
    (engine / "helpers.py").write_text(FILES["helpers.py"].replace("* x", "* x + 1"))
    assert run(engine) == (43, COMPILED)
    (engine / "constants.py").write_text("FACTOR = 3\n")
    assert run(engine) == (64, COMPILED)
    assert cached(engine, ".nbc")  # the one file: those of the old source are gone


def test_a_damaged_cache_is_made_again(engine):
    def with_a_byte_changed(data):
        return data[:500] + bytes([data[500] ^ 1]) + data[501:]

    run(engine)
    damages = [(".nbc", lambda data: data[:1000]), (".nbc", with_a_byte_changed)]
    for suffix, damaged in [*damages, (".nbi", lambda data: b"")]:
        path = cached(engine, suffix)
        path.write_bytes(damaged(path.read_bytes()))
        assert run(engine) == (42, COMPILED)
    assert run(engine) == (42, LOADED)


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_a_full_disk_leaves_the_cache_out(engine):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    assert run(engine, full) == (42, COMPILED)
    assert run(engine) == (42, COMPILED)


def element(array, index):
    return array[index]


@pytest.mark.parametrize("size", [0, 2**30])
def test_a_loop_of_the_checker_cannot_read_past_an_array(size):
    assert runner(size)(element, np.arange(3), 2) == 2
    with pytest.raises(IndexError):
        runner(size)(element, np.arange(3), 3)
