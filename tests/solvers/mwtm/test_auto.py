from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import Instance, generate_instance, solve
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.model.formulations.ilp import compact_program
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain import checked_weight, plain_instance
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.problems.generators.families import FAMILIES
from mwtm_reduce.solvers.mwtm.auto import driver, params
from mwtm_reduce.solvers.mwtm.auto.dual import cardinality, continuation
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest, Ranges
from mwtm_reduce.solvers.mwtm.auto.search import phases
from mwtm_reduce.solvers.mwtm.baselines import paper_ilp
from tests.strategies import WEIGHTS, tables
from tests.support import best_weight, is_antichain


def assert_every_report_encloses(instance, best):
    """A solver can be stopped after any report, so each of them must be right."""
    reports = []
    final = driver.solve(instance, Goal(threads=2), reports.append)
    for report in reports:
        assert not report.infeasible
        assert report.bound >= best
        if report.placement is not None:
            assert checked_weight(instance, report.placement) == report.weight <= best
    assert final.weight == final.bound == best


@pytest.mark.slow
@pytest.mark.parametrize("tiny_cells", [0, 2500], ids=["smoothing", "lp-only"])
@pytest.mark.parametrize("kind", ["whole", "negative", "huge", "forbidden", "sparse"])
def test_solution_and_bound_enclose_the_optimum_whenever_stopped(kind, tiny_cells, monkeypatch):
    monkeypatch.setattr(params, "LP_ONLY_CELLS", tiny_cells)

    @settings(max_examples=80)
    @given(tables(WEIGHTS[kind], most_nodes=12))
    def holds(table):
        if (best := best_weight(*table)) is not None:
            assert_every_report_encloses(Instance.from_table(*table), best)

    holds()


@pytest.mark.slow
@pytest.mark.parametrize("holes", [None, 0, np.nan], ids=["full", "mostly-0", "mostly-forbidden"])
@pytest.mark.parametrize("family", FAMILIES)
def test_optimum_equals_that_of_highs(family, holes):
    instance = generate_instance(family, 120, 24, seed=3)
    if holes is not None:
        kept = np.random.default_rng(0).random((120, 24)) < 0.2
        weights = np.where(kept, instance.weights.matrix(), holes)
        instance = Instance.from_table(instance.tree, weights)
    program = compact_program(instance.tree, list_pairs(instance))
    best = round(program.gain @ paper_ilp.solve_program(program, integral=True))
    assert_every_report_encloses(instance, best)


@pytest.mark.parametrize("family", ["random", "increasing", "decreasing", "team", "skills"])
def test_never_worse_than_boa_on_the_papers_sizes(family):
    for nodes in (16, 32, 64, 128):
        instance = generate_instance(family, nodes, nodes // 4, degree=2.5)
        result = solve(instance)
        assert result.status == "optimal"
        assert result.weight >= solve(instance, solver="boa").weight


def test_a_gap_stops_the_search_and_prices_support_it():
    seen = []
    instance = generate_instance("team", 20_000, 450)
    result = solve(instance, gap=0.02, on_progress=lambda *pair: seen.append(pair))
    assert result.status == "feasible"
    assert result.bound == result.price_bound
    assert 0 < result.gap <= 0.02
    weights = [weight for weight, _ in seen if weight is not None]
    assert weights == sorted(weights)


@pytest.mark.slow
@pytest.mark.long
def test_rounding_finds_the_few_large_nodes_that_a_sample_of_the_tree_leaves_out(monkeypatch):
    monkeypatch.setattr(
        phases, "close_gap", lambda subproblem: continuation.cool(subproblem, lambda: False)
    )
    instance = generate_instance("team", 100_000, 150, seed=2)
    outcome = driver.prove(instance, Goal(), None, None)
    no_prices = price_bound(plain_instance(instance), [0] * 150, 1)
    assert checked_weight(instance, outcome.placement) >= 0.98 * no_prices


@given(tables(st.integers(-9, 9), most_tasks=0), st.integers(1, 4), st.randoms())
def test_the_best_antichain_of_an_exact_size(table, count, random):
    forest = Forest(Ranges.of(Tree(table[0])), np.arange(len(table[0])))
    values = np.array([random.choice([-np.inf, *range(-5, 9)]) for _ in table[0]], dtype=float)
    subsets = combinations(range(len(forest)), count)
    worth = {s: values[list(s)].sum() for s in subsets if is_antichain(forest.parent.tolist(), s)}
    reduced_costs, total = cardinality.reduced_costs(forest, values, count)
    assert total == max(worth.values(), default=-np.inf)
    for node in range(len(forest)) if total > -np.inf else ():
        forced = max((value for s, value in worth.items() if node in s), default=-np.inf)
        assert reduced_costs[node] == total - forced
