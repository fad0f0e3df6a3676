"""Branch and bound against enumeration, and its proofs against the checker."""

import itertools
import random

import numpy as np
import pytest

from mwtm_reduce import Formula, generate_formula, reduce_maxsat
from mwtm_reduce.checker.branches import check_branches
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.model.formula import model_of
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.runtime.compiling import runner
from mwtm_reduce.solvers.mwtm.clausal.maxsat import by_branching
from mwtm_reduce.solvers.sat import rc2
from mwtm_reduce.solvers.sat.maxsat.branching import FINISHED, search
from mwtm_reduce.solvers.sat.maxsat.engine import optimise
from mwtm_reduce.solvers.sat.maxsat.state import new_search
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

WEIGHTS = [[1], [1, 2, 3, None], [0, 1, 5, 9, 100, None], [2**55, 2**55 + 1, 3, None]]
WIDTHS = [[2], [3], [1, 2, 2, 2, 3], [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 6] + [2, 3] * 9]


def drawn(rng, variables=9, most=60):
    literals = [x for x in range(-variables, variables + 1) if x]
    widths = rng.choices(rng.choice(WIDTHS), k=rng.randint(0, most))
    weights = rng.choices(rng.choice(WEIGHTS), k=len(widths))
    return Formula([rng.choices(literals, k=k) for k in widths], variables, weights=weights)


def enumerated(formula):
    """The least cost, or one more than all soft weights if the hard clauses cannot hold."""
    rows = np.array(list(itertools.product([False, True], repeat=formula.variables)))
    costs, breaks = np.zeros(len(rows), dtype=np.int64), np.zeros(len(rows), dtype=bool)
    for clause, weight in zip(formula, formula.weights, strict=True):
        is_false = np.ones(len(rows), dtype=bool)
        for literal in clause:
            is_false &= rows[:, abs(literal) - 1] != (literal > 0)
        breaks |= is_false & (weight is None)
        costs += is_false * (weight or 0)
    return int(costs[~breaks].min(initial=sum(filter(None, formula.weights)) + 1))


def is_hopeless(formula, least):
    """Then every bound is true."""
    return least > sum(filter(None, formula.weights))


def searched(formula):
    """With no first solution, so that the search itself must find each."""
    clauses = clauses_of(formula, True)
    state, path = new_search(clauses, clauses.soft_total, True)
    search(state, path, 10**6)
    assert state.depth == FINISHED
    return int(state.limit) + 1, state.proof[: state.written].tobytes()


def accepts(formula, bound, steps, run=None):
    try:
        check_branches(plain_formula(formula), bound, steps, run or runner(0))
    except FaultError:
        return False
    return True


@pytest.mark.parametrize("count", [300, pytest.param(2000, marks=pytest.mark.slow)])
def test_it_agrees_with_enumeration_and_proves_it(count):
    rng = random.Random(count)
    for _ in range(count):
        least = enumerated(formula := drawn(rng))
        bound, steps = searched(formula)
        assert bound == least
        assert accepts(formula, least, steps)
        assert is_hopeless(formula, least) or not accepts(formula, least + 1, steps)


@pytest.mark.parametrize("count", [30, pytest.param(150, marks=pytest.mark.slow)])
def test_both_sides_agree_with_enumeration_when_it_is_forced(count):
    rng = random.Random(count + 1)
    for seed in range(count):
        least = enumerated(formula := drawn(rng))
        clauses = clauses_of(formula, True)
        standing = optimise(clauses, seed, False, lambda _: None)
        assert standing.bound == least
        reduction = reduce_maxsat(formula, enforcement=rng.choice(["paper", "tight"]))
        goal = Goal(seed=seed, cutoff=reduction.target - clauses.soft_total)
        outcome = by_branching(reduction.instance, goal)
        if least > clauses.soft_total:
            assert outcome.bound < goal.cutoff
        else:
            assert formula.cost(model_of(standing.values)) == least
            assert outcome.weight == outcome.bound == reduction.target - least


@pytest.mark.parametrize("run", [runner(0), pytest.param(runner(2**30), marks=pytest.mark.slow)])
def test_no_altered_proof_shows_more_than_is_true(run):
    rng, tried = random.Random(2), 0
    for _ in range(150):
        formula = drawn(rng, 5, 25)
        least, steps = searched(formula)
        assert accepts(formula, least, steps, run)
        for _ in range(0 if is_hopeless(formula, least) else 10):
            altered = bytearray(steps)
            altered[rng.randrange(len(steps))] = rng.randrange(12)
            assert not accepts(formula, least + 1, bytes(altered), run)
        for at in range(len(formula)):
            clauses = formula.clauses
            clauses[at] = [*clauses[at], rng.choice([-1, 1]) * rng.randint(1, 5)]
            if enumerated(weaker := Formula(clauses, 5, weights=formula.weights)) < least:
                tried += 1
                assert not accepts(weaker, least, steps, run)
    assert tried > 50


@pytest.mark.parametrize("seed", range(3))
def test_each_bound_that_is_reported_has_its_proof(seed):
    clauses, seen = clauses_of(formula := generate_formula(30, 210, seed=seed), True), []
    seen.append(optimise(clauses, seed, True, seen.append))
    assert seen[-1].cost == seen[-1].bound == rc2.optimise(clauses, None, lambda _: None).cost
    proofs = {standing.bound: standing.proof for standing in seen if standing.proof}
    assert proofs.keys() == {standing.bound for standing in seen} - {0}
    assert all(accepts(formula, bound, steps) for bound, steps in proofs.items())
