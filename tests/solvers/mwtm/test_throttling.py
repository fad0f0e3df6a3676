import itertools
from types import SimpleNamespace

import pytest

from mwtm_reduce.model.outcome import Outcome, ProofStep
from mwtm_reduce.solvers.mwtm import throttling
from tests.support import wait_until


def outcome(weight):
    return Outcome(weight=weight, steps=(ProofStep(weight, {}, ()),))


@pytest.fixture
def slow_reports(monkeypatch):
    """By this clock each report takes a second."""
    monkeypatch.setattr(throttling, "time", SimpleNamespace(monotonic=itertools.count().__next__))


def test_waiting_reports_give_way_to_the_last_and_keep_their_steps(slow_reports, monkeypatch):
    monkeypatch.setattr(throttling, "_LONGEST_PAUSE", 1000)
    heard = []
    with throttling.Throttled(heard.append) as throttled:
        for weight in range(5):
            throttled(outcome(weight))
        assert [report.weight for report in heard] == [0]
    assert [report.weight for report in heard] == [0, 4]
    assert [step.number for report in heard for step in report.steps] == [0, 1, 2, 3, 4]


def test_a_waiting_report_goes_out_though_no_other_follows(slow_reports, monkeypatch):
    monkeypatch.setattr(throttling, "_LONGEST_PAUSE", 1.05)
    heard = []
    with throttling.Throttled(heard.append) as throttled:
        throttled(outcome(0))
        throttled(outcome(1))
        wait_until(lambda: len(heard) == 2, seconds=20)
    assert [report.weight for report in heard] == [0, 1]
