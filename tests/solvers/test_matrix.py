"""Every solver, on every kind of instance, against enumeration."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import Instance, solve
from tests.strategies import WEIGHTS, tables
from tests.support import best_weight, exact, is_antichain


def sparse(parents, rows, default):
    tasks = [f"t{task}" for task in range(len(rows[0]))]
    pairs = ((f"n{i}", tasks[j], w) for i, row in enumerate(rows) for j, w in enumerate(row))
    listed = [pair for pair in pairs if pair[2] != default]
    return Instance.from_entries(parents, tasks, listed, default_weight=default)


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("solver", ["auto", "cpsat", "boa"])
def test_against_enumeration(solver, kind):
    seen = set()

    @settings(max_examples=70)
    @given(tables(WEIGHTS[kind]), st.booleans(), st.booleans(), st.booleans(), WEIGHTS[kind])
    def holds(table, minimize, optional_tasks, is_sparse, default):
        parents, rows = table
        instance = sparse(*table, default) if is_sparse else Instance.from_table(*table)
        variant = {"minimize": minimize, "optional_tasks": optional_tasks}
        best, result = best_weight(*table, **variant), solve(instance, solver=solver, **variant)
        seen.add(best is None)
        if best is None:
            assert result.status == "infeasible" or (solver, result.status) == ("boa", "unknown")
            return
        if (solver, kind, result.status) == ("boa", "forbidden", "unknown"):
            return
        placed = {int(task[1:]): int(node[1:]) for task, node in result.assignment.items()}
        assert is_antichain(parents, list(placed.values()))
        assert optional_tasks or len(placed) == len(rows[0])
        assert exact(result.weight) == sum(exact(rows[node][task]) for task, node in placed.items())
        sign = -1 if minimize else 1
        assert sign * exact(result.weight) <= sign * best <= sign * exact(result.bound)
        assert result.status == "optimal" or solver == "boa"

    holds()
    assert seen == {True, False}


@pytest.mark.parametrize("kind", ["whole", "sparse", "decimal", "forbidden"])
@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_targets_are_decided(solver, kind):
    seen = set()

    @settings(max_examples=80)
    @given(tables(WEIGHTS[kind]), st.integers(-1, 1), st.booleans())
    def holds(table, offset, minimize):
        best, sign = best_weight(*table, minimize), -1 if minimize else 1
        target = (best or 0) + sign * offset
        given = Decimal(f"{target * 1000}e-3") if kind == "decimal" else target
        result = solve(Instance.from_table(*table), solver=solver, target=given, minimize=minimize)
        assert result.reached == (best is not None and offset <= 0)
        if best is not None:
            assert sign * exact(result.bound) >= sign * best
            assert (sign * exact(result.bound) >= sign * target) == result.reached
        seen.add(result.reached)

    holds()
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([[1] * 4] * 4, "too few leaves"),
        ([[1, None]] * 4, "no node may take the task 't1'"),
        ([[1, None, None], [1, 1, 1], [1, None, None], [1, None, None]], "'t1', 't2'"),
    ],
)
def test_infeasibility_is_explained(rows, reason):
    result = solve(Instance.from_table([-1, 0, 0, 0], rows))
    assert result.status == "infeasible"
    assert reason in result.reason
    assert "'t0'" not in result.reason


@pytest.mark.parametrize("solver", ["auto", "cpsat", "boa"])
def test_a_tree_of_50000_levels(solver):
    depth = 50_000
    entries = [(f"n{depth - 2}", "a", 9), (f"n{depth - 1}", "a", 4), (f"n{depth}", "b", 5)]
    parents = [*range(-1, depth - 1), depth - 2]
    instance = Instance.from_entries(parents, "ab", entries, default_weight=0)
    assert solve(instance, solver=solver).weight == 9
