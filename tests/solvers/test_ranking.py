"""Rankings and ``most_tasks`` past the reach of enumeration, against HiGHS."""

import json
import tracemalloc
from itertools import islice

import numpy as np
import pytest

from benchmarks.baselines import plans_by_hand
from mwtm_reduce import (
    InputError,
    Instance,
    generate_instance,
    solve,
    verify_certificate,
    verify_solution,
    write_certificate,
)
from mwtm_reduce.solvers import run
from tests.support import INSTANCES


def pairs_of(instance):
    table = instance.weights.matrix().astype(float)
    nodes, tasks = np.nonzero(np.isfinite(table))
    return instance.tree.parent, len(instance.tasks), nodes, tasks, table[nodes, tasks]


def with_floats(instance, seed):
    """As a matrix, with no two weights alike."""
    table = instance.weights.matrix()
    noise = np.random.default_rng(seed).uniform(0.9, 1.1, table.shape)
    return Instance.from_table(instance.tree.parent, table * noise)


@pytest.mark.parametrize(
    ("family", "nodes", "tasks", "has_floats"),
    [
        ("overlap", 2000, 40, True),
        pytest.param("bids", 600, 40, False, marks=pytest.mark.slow),
        pytest.param("bids", 600, 40, True, marks=pytest.mark.slow),
        pytest.param("team", 40, 8, False, marks=pytest.mark.slow),
    ],
)
def test_alternatives_agree_with_highs(family, nodes, tasks, has_floats, tmp_path):
    instance, optional = generate_instance(family, nodes, tasks, seed=1), family == "overlap"
    if has_floats:
        instance = with_floats(instance, 1)
    result = solve(instance, optional_tasks=optional, alternatives=4, proof=True)
    theirs = list(islice(plans_by_hand(pairs_of(instance), optional), 5))
    assert [float(plan.weight) for plan in (result, *result.alternatives)] == pytest.approx(
        theirs, abs=1e-6, rel=0
    )
    assert write_certificate(result, tmp_path)
    assert verify_certificate(tmp_path).complete


@pytest.mark.parametrize("gap", [0, 0.01])
def test_the_most_tasks_agree_with_highs(gap, tmp_path):
    instance = generate_instance("overlap", 200, 60, seed=1)
    *layout, weights = pairs_of(instance)
    count, weight = divmod(next(plans_by_hand((*layout, weights + 10**6), True)), 10**6)
    result = solve(instance, most_tasks=True, gap=gap, proof=True)
    assert (
        len(solve(instance, optional_tasks=True).assignment) < len(result.assignment) == count < 60
    )
    assert (1 - gap) * weight <= result.weight <= weight <= result.bound
    assert write_certificate(result, tmp_path)
    found = verify_certificate(tmp_path)
    assert found.complete
    assert "no solution places more tasks" in found.certified


def test_a_plan_with_fewer_tasks_is_not_certified_as_the_most(write):
    instance = Instance.from_table([-1, 0, 0], [[9, 9], [1, 2], [None, 1]])
    for assignment, is_complete in (({"t0": "n0"}, False), ({"t0": "n1", "t1": "n2"}, True)):
        path = write("s.json", json.dumps({"assignment": assignment, "most_tasks": True}))
        assert verify_solution(instance, path).complete is is_complete
    claims = {"assignment": {"t0": "n0"}, "most_tasks": True, "penalty": 18}
    assert verify_solution(instance, write("s.json", json.dumps(claims))).faults
    with pytest.raises(InputError, match="no --target"):
        solve(instance, most_tasks=True, target=1)


@pytest.mark.parametrize("heaviest", [1, 10**9])
def test_many_tasks_take_few_solves_and_little_memory(heaviest, monkeypatch):
    """Each task has two nodes of its own. A cell for each would take 400 MB."""
    weights = np.random.default_rng(0).integers(1, heaviest + 1, (10_000, 2))
    entries = [(node, node // 2, weight) for node, weight in enumerate(weights.ravel().tolist())]
    instance = Instance.from_entries([-1] * weights.size, range(len(weights)), entries)
    solves, answer = [], run.Request.answer
    monkeypatch.setattr(run.Request, "answer", lambda *given: solves.append(1) or answer(*given))
    tracemalloc.start()
    result = solve(instance, alternatives=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.is_ranked
    assert list(map(result.loss_to, result.alternatives)) == sorted(np.ptp(weights, axis=1))[:2]
    assert len(solves) < 10
    assert peak < 40e6


def test_with_no_time_the_ranking_is_left_open():
    result = solve(generate_instance("bids", 600, 40), alternatives=2, time_limit=0)
    assert not result.is_ranked


def test_the_three_questions_from_the_command_line(cli):
    flags = "--most-tasks", "--forbid", "*=Operations", "--why-not", "audit="
    shown = cli("solve", INSTANCES / "org.csv", *flags, "--certificate", "c").stdout
    assert "with 3 of 3 tasks" in shown
    assert "Why not leave out audit?" in shown
    assert "places 1 task fewer" in shown
    verdict = cli("verify", "c", "--require-proof", "-q").stdout
    assert "placing the most tasks, forbidding *=Operations)" in verdict
