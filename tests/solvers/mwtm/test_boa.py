import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import Instance, generate_formula, read_instance, reduce_e3sat, solve
from mwtm_reduce.model.formulations.ilp import paper_program
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.solvers.mwtm.baselines import boa, lp, paper_ilp
from tests.strategies import WEIGHTS, tables
from tests.support import INSTANCES, is_antichain


@pytest.fixture
def example():
    return read_instance(INSTANCES / "paper-example.json")


def test_the_papers_second_example(example):
    assert solve(example, solver="boa").lp_bound == 19
    assert solve(example, solver="cpsat").weight == 18


def test_the_papers_printed_lp_solution_rounds_to_16(example):
    halves = dict.fromkeys([(2, 0), (3, 0), (4, 1), (5, 1), (1, 2), (2, 2)], 0.5)
    printed = [lp.Relaxation(19, halves, None)]

    def printed_first(*arguments):
        return printed.pop() if printed else lp.relax(*arguments)

    outcome = boa.solve(example, Goal(), lp=printed_first)
    assert (outcome.weight, outcome.lp_calls) == (16, 2)


@pytest.mark.parametrize("kind", ["whole", "sparse", "forbidden"])
@settings(max_examples=100)
@given(data=st.data())
def test_the_small_lp_has_the_value_of_the_papers(kind, data):
    instance = Instance.from_table(*data.draw(tables(WEIGHTS[kind])))
    program = paper_program(instance)
    if len(program.gain):
        values = paper_ilp.solve_program(program, integral=False)
        small = lp.relax(instance.tree, list_pairs(instance))
        assert (small is None) == (values is None)
        assert small is None or small.value == pytest.approx(program.gain @ values)


def test_the_lp_of_a_reduced_formula_is_n_plus_m():
    reduction = reduce_e3sat(generate_formula(8, 90))
    result = solve(reduction.instance, solver="boa", target=98)
    assert (result.lp_bound, result.reached) == (98, None)


def test_a_huge_penalty_does_not_hide_small_weights():
    instance = Instance.from_table([-1, 0, 0, 0], [[0, 0], [2, 9], [-(10**14), 0], [9, -(10**14)]])
    assert solve(instance, solver="boa").lp_bound == 18


def test_the_largest_share_is_rounded_first():
    shares = {(1, 0): 0.3, (1, 1): 0.7, (2, 0): 0.7, (2, 1): 0.3}
    instance = Instance.from_table([-1, 0, 0], [[0, 0], [1, 5], [5, 1]])
    outcome = boa.solve(instance, Goal(), lp=lambda *_: lp.Relaxation(10, shares, np.zeros(2)))
    assert outcome.placement.tolist() == [2, 1]


def by_algorithm_1(parents, tasks, answers):
    """The paper's steps on plain sets, where ``answers`` has the shares of each LP in turn."""
    placed, calls = {}, 0

    def open_nodes():
        return {v for v in range(len(parents)) if is_antichain(parents, [v, *placed.values()])}

    while len(placed) < tasks:
        shares = answers[calls]
        calls, before, rest = calls + 1, len(placed), open_nodes()
        leaves = rest - {parents[v] for v in rest}
        while True:
            for node, task in sorted(shares, key=shares.get, reverse=True):
                if node in leaves & open_nodes() and task not in placed:
                    placed[task] = node
            rest -= leaves
            leaves = (rest - {parents[v] for v in rest}) & open_nodes()
            if not leaves or len(leaves) < tasks - len(placed):
                break
        if len(placed) == before:
            return None, calls
    return [placed[task] for task in range(tasks)], calls


def test_rounding_follows_algorithm_1():
    rng, seen = random.Random(0), set()
    for _ in range(600):
        parents = [-1, *(rng.randint(node // 3, node // 2) for node in range(rng.randint(6, 20)))]
        pairs = list(product(range(len(parents)), range(3)))
        answers = [{pair: rng.random() for pair in rng.sample(pairs, 7)} for _ in range(4)]
        waiting = answers[::-1]

        def fixed_lp(tree, residual, free, waiting=waiting):
            """Tasks are numbered afresh in a residual instance, so their weights name them."""
            shares = waiting.pop()
            listed = zip(residual.nodes, residual.tasks, residual.units, strict=True)
            found = {(int(v), int(j)): shares.get((v, w % 10)) for v, j, w in listed}
            return lp.Relaxation(0, {pair: x for pair, x in found.items() if x}, np.zeros(3))

        rows = [[10 * node + 10 + task for task in range(3)] for node in range(len(parents))]
        instance = Instance.from_table([*parents, -1], [*rows, [None] * 3])
        outcome = boa.solve(instance, Goal(), lp=fixed_lp)
        placement = None if outcome.placement is None else outcome.placement.tolist()
        assert (placement, outcome.lp_calls) == by_algorithm_1(parents, 3, answers)
        seen.add(placement and outcome.lp_calls)
    assert seen >= {None, 1, 2}
