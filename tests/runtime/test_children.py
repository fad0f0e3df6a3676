"""No child outlives its parent. Linux and macOS share this code, so these tests cover both."""

import os
import signal
import sys

import psutil
import pytest

from tests.cli.test_faults import is_gone
from tests.support import wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends signals")

# One worker is paused before it has run a line, and one holds the interpreter's lock. The program
# has a child of its own.
PARENT = """
import sys, time
from mwtm_reduce.runtime.children import Child
from mwtm_reduce.runtime.workers.worker import start_worker

sys.platform = "darwin"
start_worker("time:sleep").pause(True)
start_worker("re:match").call(("(a*)*b", "a" * 99), False, print)
program = Child(["sh", "-c", "sleep 600 & echo started; wait"])
program.process.stdout.readline()
time.sleep(0.3)
print(flush=True)
time.sleep(600)
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGKILL"])
def test_children_end_with_their_parent(name):
    reader, writer = os.pipe()
    parent = psutil.Popen(
        [sys.executable, "-c", PARENT],
        stdout=writer,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    )
    os.close(writer)
    with os.fdopen(reader) as printed:
        assert printed.readline()
    children = parent.children(recursive=True)
    assert psutil.STATUS_STOPPED in [child.status() for child in children]
    assert "sleep" in [child.name() for child in children]
    parent.send_signal(getattr(signal, name))
    parent.wait(20)
    assert wait_until(lambda: all(map(is_gone, children)), 20)
