import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from mwtm_reduce.runtime.workers import deadline
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime, interruptibly


@pytest.fixture(autouse=True, params=["as it is", "as on Windows"])
def system(request, monkeypatch):
    monkeypatch.setattr(deadline, "_SECONDS_TO_UNWIND", 0.1)
    if request.param == "as on Windows":
        monkeypatch.delattr(signal, "SIGALRM", raising=False)


def spin(seconds=20):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass


def is_stopped(work, seconds=0.02):
    try:
        with Deadline(seconds).interrupting():
            work()
    except OutOfTime:
        return True
    return False


def test_a_loop_is_stopped_on_any_thread():
    assert is_stopped(spin)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(is_stopped, spin).result()


def test_a_block_that_swallows_the_stop_is_stopped_again():
    def stubborn():
        with suppress(BaseException):
            spin()
        spin()

    assert is_stopped(stubborn)


def test_a_call_that_blocks_is_left_behind():
    is_over = threading.Event()
    assert is_stopped(lambda: interruptibly(is_over.wait))
    is_over.set()
    assert interruptibly(divmod, 7, 2) == (3, 1)
    with pytest.raises(ZeroDivisionError):
        interruptibly(divmod, 7, 0)


def test_nested_limits_both_hold():
    def inner_limit_passes_first():
        assert is_stopped(spin, 0.01)
        spin()

    def outer_limit_passes_first():
        with Deadline(60).interrupting():
            spin()

    assert is_stopped(inner_limit_passes_first, 0.2)
    assert is_stopped(outer_limit_passes_first)


def test_nothing_is_raised_or_left_running_after_the_block():
    threads = threading.active_count()
    for microseconds in range(500, 1500, 20):  # the block ends just as its time does
        is_stopped(lambda length=microseconds / 1e6: spin(length), 0.001)
    spin(0.15)
    assert threading.active_count() <= threads
