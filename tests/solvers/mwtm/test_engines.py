"""The default solver's LP, matching and prices, each against SciPy."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linear_sum_assignment, milp
from scipy.sparse import csr_array

from mwtm_reduce.model.tree import Tree
from mwtm_reduce.solvers.mwtm.auto.dual import smoothing
from mwtm_reduce.solvers.mwtm.auto.lp.master import Master
from mwtm_reduce.solvers.mwtm.auto.model.forest import Ranges
from mwtm_reduce.solvers.mwtm.auto.model.matching import match
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL
from tests.support import lineage

SEEDS = range(25)


def lp_value(parents, nodes, tasks, weights, count):
    """The paper's LP: a row for each path and each task."""
    above = [
        (at, node) for at in set(range(len(parents))) - {*parents} for node in lineage(parents, at)
    ]
    ones, pairs = np.ones(len(nodes)), np.arange(len(nodes))
    on_node = csr_array((ones, (nodes, pairs)), shape=(len(parents), len(nodes)))
    paths = csr_array((np.ones(len(above)), np.array(above).T), shape=(len(parents),) * 2) @ on_node
    own = csr_array((ones, (tasks, pairs)), shape=(count, len(nodes)))
    rows = LinearConstraint(paths, ub=1), LinearConstraint(own, 1, 1)
    solved = milp(-weights, constraints=rows)
    return -solved.fun


def proven_by(prices, table):
    return prices.sum() + table.forest.up(table.margins(prices))[1]


def listed(table, keep):
    return table.pair_nodes[keep], table.pair_tasks[keep], table.pair_weights[keep], table.tasks


def some_table(rng, nodes=70, tasks=8):
    """Deep or shallow, with subtrees on both sides of the limit between paths and loads."""
    parents = [
        -1,
        *(int(rng.integers(at // rng.choice([2, 9]), at // 2 + 1)) for at in range(nodes - 1)),
    ]
    node, task = np.nonzero(rng.random((nodes, tasks)) < 0.4)
    sizes = np.bincount([above for at in range(nodes) for above in lineage(parents, at)])
    weights = (sizes[node] * rng.integers(1, 30, len(node))).astype(float)
    return parents, SparseTable(
        Ranges.of(Tree(parents)), node, task, weights, np.full(tasks, -np.inf)
    )


def add_in_any_order(master, table, pairs, rng):
    for some in np.array_split(rng.permutation(pairs), 5):
        master.add((table.pair_rows[some], table.pair_tasks[some], table.pair_weights[some]))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_lp_has_the_papers_value_as_pairs_come_and_go(seed):
    rng = np.random.default_rng(seed)
    parents, table = some_table(rng)
    master = Master(table, rng.random(table.tasks) * 50, unit=1.0, penalty=1e6)
    add_in_any_order(master, table, np.flatnonzero(rng.random(table.cells) < 0.7), rng)
    assert master.solve(np.ones(len(table.forest), dtype=bool))
    assert not master.restrict_to(table.where(rng.random(table.cells) < 0.1))
    table = table.where(rng.random(table.cells) < 0.8)
    assert master.restrict_to(table)
    add_in_any_order(master, table, np.arange(table.cells), rng)
    for share in (1, 0.8, 0.9):
        enabled = rng.random(len(table.forest)) < share
        value = lp_value(parents, *listed(table, enabled[table.pair_rows]))
        assert master.solve(enabled).value == pytest.approx(value)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_lp_gives_up_exactly_when_it_cannot_do_better(seed):
    rng = np.random.default_rng(seed)
    parents, table = some_table(rng)
    master = Master(table, rng.random(table.tasks) * 50, unit=1.0, penalty=1e6)
    add_in_any_order(master, table, np.arange(table.cells), rng)
    value, enabled = lp_value(parents, *listed(table, ...)), np.ones(len(table.forest), dtype=bool)
    for level in (value + 20, value - 1, value + 1, -np.inf):
        solution = master.solve(enabled, level)
        assert solution.gave_up == (level > value)
        assert value - 1e-6 <= proven_by(solution.prices, table) <= max(value, level) + 1e-6


@pytest.mark.parametrize("share", [0.03, 0.1, 0.3])
@pytest.mark.parametrize("defaulted", [0, 0.3])
def test_a_matching_places_the_most_tasks_for_the_most_weight(share, defaulted):
    for rng in map(np.random.default_rng, SEEDS):
        weights = np.where(rng.random((30, 20)) < share, rng.integers(-3, 4, (30, 20)), -np.inf)
        default_weights = np.where(rng.random(20) < defaulted, rng.integers(-2, 2, 20), -np.inf)
        pool = np.flatnonzero(rng.random(30) < defaulted)
        rows, tasks = np.nonzero(weights > -np.inf)
        pairs = (rows, pool), (tasks, np.full(len(pool), POOL)), (weights[rows, tasks], 0 * pool)
        chosen = match(tuple(map(np.concatenate, pairs)), default_weights, 30)
        weights[pool] = np.maximum(weights[pool], default_weights)
        worth, placed = np.maximum(weights + 1000, 0), np.flatnonzero(chosen >= 0)
        assert len(set(chosen[placed])) == len(placed)
        best = worth[linear_sum_assignment(worth, maximize=True)].sum()
        assert (weights[chosen[placed], placed] + 1000).sum() == best


@pytest.mark.parametrize("seed", range(5))
def test_prices_get_there_at_one_heat_when_a_few_tasks_outweigh_the_rest(seed):
    """On a star the best prices prove the optimal assignment."""
    rng = np.random.default_rng(seed)
    weights = rng.random((300, 100)) * 20_000 / np.arange(1, 101) ** 1.5
    leaves, tasks = np.nonzero(weights)
    star = Ranges.of(Tree([-1] + [0] * 300))
    table = SparseTable(star, leaves + 1, tasks, weights[leaves, tasks], np.full(100, -np.inf))
    prices = np.zeros(100)
    for _ in range(4):
        prices = smoothing.improve(table, prices, temperature=0.5)[0]
    best = weights[linear_sum_assignment(weights, maximize=True)].sum()
    assert best <= proven_by(prices, table) <= 1.01 * best
