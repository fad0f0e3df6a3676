import os
import time

import pytest

from mwtm_reduce.runtime.workers.batch import Runner

pytestmark = pytest.mark.slow


def misbehave(how):
    if how == "crash":
        os.abort()
    time.sleep(600 if how == "hang" else 0)
    return 1 / (how != "raise")


def test_a_crash_an_error_or_an_overrun_costs_no_other_result():
    jobs = [(how, (how,)) for how in ("first", "crash", "raise", "hang", "last")]
    events = {e.key: e for e in Runner(2).run("tests.runtime.test_batch:misbehave", jobs, 5)}
    assert (events["first"].value, events["last"].value) == (1, 1)
    assert "signal" in str(events["crash"].error)
    assert "ZeroDivisionError" in str(events["raise"].error)
    assert (events["hang"].value, events["hang"].error) == (None, None)
