"""Timing one method on one instance, inside a worker whose libraries are already warm."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import cache

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.problems.generators.instances import generate_instance
from mwtm_reduce.solvers.mwtm.auto import driver
from mwtm_reduce.solvers.mwtm.baselines import boa, paper_ilp

_METHODS: dict[str, Callable[[Instance], Outcome]] = {
    "ilp": paper_ilp.solve,
    "boa": lambda instance: boa.solve(instance, Goal()),
    "auto": lambda instance: driver.solve(instance, Goal()),
}


@cache
def _warm_up() -> None:
    for method in _METHODS.values():
        method(generate_instance("team", 32, 8))


def timed(method: str, instance: Instance, report: Callable[[None], None]) -> tuple[Outcome, float]:
    """It reports as the clock starts, so that the time limit can start with it."""
    _warm_up()
    report(None)
    start = time.perf_counter()
    return _METHODS[method](instance), time.perf_counter() - start
