"""Workers start wherever Python does, and say why if they cannot."""

import os
import subprocess
import sys

import numpy as np
import pytest

from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from tests.support import INSTANCES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses fork and descriptors")

ORG = INSTANCES / "org.csv"
SOLVE = f"mwtm_reduce.solve(mwtm_reduce.read_instance({str(ORG)!r})).weight"
FORKING = f"""
import os, signal, threading, time
import mwtm_reduce

def solve_forever():
    while True:
        {SOLVE}

def fork_and_solve():
    if (child := os.fork()) == 0:
        signal.alarm(120)
        os._exit(0 if {SOLVE} == 2410 else 1)
    return os.waitpid(child, 0)[1]

threading.Thread(target=solve_forever, daemon=True).start()
time.sleep(0.02)
codes = [fork_and_solve()]  # while that thread imports the library

from mwtm_reduce.model.tree import Tree
from mwtm_reduce.runtime.workers.worker import Worker, warm_up

def fork_during(owner, name, action):
    real, inside = getattr(owner, name), threading.Event()

    def slow(*arguments):
        setattr(owner, name, real)
        inside.set()
        time.sleep(0.3)
        return real(*arguments)

    setattr(owner, name, slow)
    threading.Thread(target=action, daemon=True).start()
    inside.wait()
    codes.append(fork_and_solve())

fork_during(Worker, "_start", lambda: warm_up("json:loads"))
tree = Tree([-1, 0])
fork_during(tree, "subtree_sums", lambda: tree.preorder)
print(codes, flush=True)
os._exit(0)
"""
FORKING_IN_AN_IMPORT = f"""
import importlib.machinery, os, signal, sys, threading, time
import mwtm_reduce

inside = threading.Event()

class SlowFinder:
    def find_spec(self, name, path, target):
        if name != MODULE or inside.is_set():
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        run = spec.loader.exec_module
        spec.loader.exec_module = lambda module: (inside.set(), time.sleep(0.3), run(module))
        return spec

sys.meta_path.insert(0, SlowFinder())
threading.Thread(target=lambda: {SOLVE}, daemon=True).start()
assert inside.wait(60)
if (child := os.fork()) == 0:
    signal.alarm(60)
    os._exit(0 if {SOLVE} == 2410 else 1)
print(os.waitpid(child, 0)[1], flush=True)
os._exit(0)
"""


def python(script):
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def with_site(write, source):
    return os.environ | {"PYTHONPATH": str(write("sitecustomize.py", source).parent)}


@pytest.mark.parametrize("closed", [(0,), (0, 1), (0, 1, 2)])
def test_closed_standard_streams(closed, cli, tmp_path):
    cli("solve", ORG, "-o", "s.csv", preexec_fn=lambda: os.closerange(0, len(closed)))
    assert "Field team" in (tmp_path / "s.csv").read_text()


@pytest.mark.parametrize(
    "source", ["print('Welcome to the cluster')", "import os; os.write(1, b'\\x80\\x05no end')"]
)
def test_a_sitecustomize_that_prints(source, cli, write):
    env = with_site(write, source) | {"PYTHONUNBUFFERED": "1"}
    assert "weight 2410" in cli("solve", ORG, env=env, errors="replace").stdout


def test_forking_while_another_thread_is_at_work():
    assert python(FORKING) == "[0, 0, 0]\n"


@pytest.mark.parametrize("module", ["numpy.ma", "mwtm_reduce.formats.trees"])
def test_forking_while_another_thread_loads_a_module_on_first_use(module):
    assert python(f"MODULE = {module!r}{FORKING_IN_AN_IMPORT}") == "0\n"


def test_entries_of_sys_path_that_are_no_paths():
    script = f"import sys, mwtm_reduce; sys.path += [None, 3, b'x', object()]; print({SOLVE})"
    assert python(script) == "2410\n"


def test_a_worker_that_dies_as_it_starts_is_quoted(cli, write):
    source = "import os, sys\nif '-P' in sys.orig_argv: os.write(2, b'no licence'); os._exit(1)"
    said = cli("solve", ORG, code=70, env=with_site(write, source)).stderr
    assert "crashed with exit code 1; it last said: no licence" in said


def test_a_worker_gets_numpys_own_dtypes():
    """NumPy's quick loops know a dtype by its identity."""
    arrays = np.zeros(3), np.zeros(4)[::2], np.zeros(3, dtype=">f8"), np.zeros(2, dtype="i8,f8")
    with WorkerGroup() as workers:
        workers.start("key", "tests.runtime.test_worker:dtypes_of", arrays)
        (event,) = workers.events(Deadline(None))
    assert event.unwrap() == dtypes_of(arrays)


def dtypes_of(arrays):
    return [(str(array.dtype), array.dtype is np.dtype(float)) for array in arrays]
