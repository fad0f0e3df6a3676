"""Floats beside huge costs, infinities and offsets, against SciPy's linear assignment."""

import os
import subprocess
import sys
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from mwtm_reduce import (
    InputError,
    Instance,
    read_instance,
    solve,
    verify_certificate,
    write_certificate,
    write_instance,
)
from tests.support import INPUTS, ROOT


def star(never, offset, seed=0, nodes=40, tasks=36):
    rng = np.random.default_rng(seed)
    costs = rng.random((nodes, tasks)) + offset * rng.integers(0, 3, tasks)
    is_never = rng.random(costs.shape) < 0.4
    rows, columns = linear_sum_assignment(np.where(is_never, np.inf, costs - costs.min(axis=0)))
    best = sum(Fraction(repr(cost)) for cost in costs[rows, columns].tolist())
    table = np.vstack([np.full(tasks, never), np.where(is_never, never, costs)])
    return [-1] + [0] * nodes, table, best


@pytest.mark.parametrize(
    ("never", "offset"), [(1e6, 0), (1e12, 0), (1e18, 0), (1e300, 0), (np.inf, 0), (1e18, 1e11)]
)
def test_the_optimum_is_proven_for_the_weights_as_given(never, offset):
    parents, table, best = star(never, offset)
    for sign in (1, -1):
        result = solve(Instance.from_table(parents, sign * table), minimize=sign == 1)
        assert result.status == "optimal"
        # Printing a double near 1e11 moves it by more than SciPy's own error.
        assert -offset * 1e-14 <= sign * Fraction(result.weight) - best <= 0


def test_a_prize_that_no_solution_can_take_coarsens_nothing():
    parents, table, best = star(np.inf, 0)
    table[0] = -1e18
    assert solve(Instance.from_table(parents, table), minimize=True).weight == best


@pytest.mark.parametrize("solver", ["cpsat", "boa"])
def test_other_solvers_bound_the_weights_as_given(solver):
    parents, table, best = star(1e18, 0, nodes=12, tasks=10)
    result = solve(Instance.from_table(parents, table), solver=solver, minimize=True)
    assert Fraction(result.bound) <= best <= Fraction(result.weight) < best + Fraction(1, 10**6)
    assert result.gap < 1e-6


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("i.csv", "id,parent,a\nx,,Inf\ny,,2.5\n"),
        ("i.csv", "id,parent,a\nx,,\N{INFINITY}\ny,,2.5\n"),
        (
            "i.json",
            '{"nodes": [{"id": "x"}, {"id": "y"}], "tasks": ["a"], "weights": [[Infinity], [2.5]]}',
        ),
        (
            "i.json",
            '{"nodes": [{"id": "x"}, {"id": "y"}], "tasks": ["a"],'
            '"entries": [["y", "a", 2.5]], "default_weight": "inf"}',
        ),
    ],
)
def test_only_the_worst_infinity_forbids(name, text, write):
    instance = read_instance(write(name, text))
    assert solve(instance, minimize=True).weight == Decimal("2.5")
    with pytest.raises(InputError, match=rf"{name}:\d+: .*--minimize"):
        solve(instance)


@pytest.mark.parametrize("kind", ["json", "csv", "npz"])
def test_floats_are_saved_whole(kind, tmp_path):
    instance = Instance.from_entries([-1, 0], ["t0"], [("n1", "t0", 1 / 3)], default_weight=1e18)
    write_instance(instance, tmp_path / f"i.{kind}")
    again = read_instance(tmp_path / f"i.{kind}")
    assert [again.weight(node, "t0") for node in again.nodes] == [10**18, Decimal(repr(1 / 3))]


def test_a_ranking_keeps_every_digit():
    result = solve(
        read_instance(INPUTS / "verdicts" / "ranking.csv"), minimize=True, alternatives=1
    )
    assert result.moves_to(result.alternatives[0]) == [("x", "a", "b")]
    assert result.loss_to(result.alternatives[0]) == 1


def test_the_callers_precision_changes_no_ranking():
    rows = [[0.25, None], [0.2, None], [None, 500000.5], [None, 500000.3]]
    with localcontext(prec=3):
        result = solve(Instance.from_table([-1] * 4, rows), alternatives=1)
        assert result.loss_to(result.alternatives[0]) == Decimal("0.05")
    assert [str(plan.weight) for plan in (result, *result.alternatives)] == [
        "500000.75",
        "500000.7",
    ]


def test_the_low_precision_of_a_test_run_reaches_workers():
    program = """
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import call
print(call("a worker", "decimal:getcontext", deadline=Deadline(None)).prec)
"""
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests" / "low_precision")}
    assert int(subprocess.check_output([sys.executable, "-c", program], env=environment)) == 3


def test_weights_near_the_ends_of_doubles(tmp_path):
    huge = read_instance(INPUTS / "verdicts" / "huge.json")
    assert solve(huge, target="9.817968415791386e299").reached
    tiny = read_instance(INPUTS / "verdicts" / "tiny-weights.json")
    assert write_certificate(solve(tiny, pin="t2=n3", alternatives=5, proof=True), tmp_path)
    assert verify_certificate(tmp_path).complete
