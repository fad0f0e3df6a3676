"""Branch and bound against enumeration, and its proofs against the checker."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from mwtm_reduce import Formula, SolverError, generate_formula, reduce_maxsat
from mwtm_reduce.checker.branches import check_branches
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.cross_check import replaying
from mwtm_reduce.cross_check.replaying import search_formula, search_tree
from mwtm_reduce.model.formula import model_of
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.runtime.compiling import runner
from mwtm_reduce.solvers.mwtm.clausal.maxsat import by_branching
from mwtm_reduce.solvers.sat import rc2
from mwtm_reduce.solvers.sat.maxsat import engine, subtrees
from mwtm_reduce.solvers.sat.maxsat.engine import in_threads, optimise
from mwtm_reduce.solvers.sat.maxsat.subtrees import Subtree, Task, joined, search_subtrees
from mwtm_reduce.solvers.sat.oracle.run import Settings, clauses_of
from tests.support import least_cost

WEIGHTS = [[1], [1, 2, 3, None], [0, 1, 5, 9, 100, None], [2**55, 2**55 + 1, 3, None]]
WIDTHS = [[2], [3], [1, 2, 2, 2, 3], [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 6] + [2, 3] * 9]

pytestmark = pytest.mark.long  # CI runs only this file's quick tests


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


def searched(formula, seconds=math.inf):
    """With no first solution, so that the search itself must find each."""
    clauses = clauses_of(formula, True)
    waiting, closed, bound = [Subtree.whole(clauses)], [], clauses.soft_total + 1
    while waiting:
        done = search_subtrees(Task(clauses, waiting[-2:], bound, seconds, 9.0, writes_proof=True))
        waiting[-2:], bound = done.still_open, done.bound
        closed += done.closed
    return bound, b"".join(joined(closed))


def accepts(formula, bound, steps, run=None):
    try:
        check_branches(plain_formula(formula), bound, steps, run or runner(0))
    except FaultError:
        return False
    return True


@pytest.mark.parametrize("count", [60, pytest.param(400, marks=pytest.mark.slow)])
def test_it_agrees_with_enumeration_and_proves_it_however_it_is_cut(count, monkeypatch):
    rng = random.Random(count)
    for _ in range(count):
        least = enumerated(formula := drawn(rng))
        monkeypatch.setattr(subtrees, "_CLAUSES_PER_LOOK", rng.choice([0, 100, 300]))
        bound, steps = searched(formula, rng.choice([0, math.inf]))
        assert bound == least
        assert accepts(formula, least, steps)
        assert is_hopeless(formula, least) or not accepts(formula, least + 1, steps)


@pytest.mark.parametrize("count", [15, pytest.param(100, marks=pytest.mark.slow)])
def test_both_sides_agree_with_enumeration_when_it_is_forced(count):
    rng = random.Random(count + 1)
    for seed in range(count):
        least = enumerated(formula := drawn(rng))
        clauses = clauses_of(formula, True)
        bounds = optimise(clauses, seed, in_threads(2), lambda _: None)
        assert bounds.bound == least
        reduction = reduce_maxsat(formula, enforcement=rng.choice(["paper", "tight"]))
        goal = Goal(seed=seed, cutoff=reduction.target - clauses.soft_total)
        outcome = by_branching(reduction.instance, goal)
        if least > clauses.soft_total:
            assert outcome.bound < goal.cutoff
        else:
            assert formula.cost(model_of(bounds.values)) == least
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


@pytest.mark.parametrize("count", [25, pytest.param(150, marks=pytest.mark.slow)])
def test_one_search_answers_for_both_sides(count, monkeypatch):
    """Only an empty clause, or hard ones that cannot hold, may lead to a second search."""
    rng, searches = random.Random(count), []
    monkeypatch.setattr(replaying, "optimise", lambda *given: searches.append(optimise(*given)))
    for _ in range(count):
        least = enumerated(formula := drawn(rng))
        reduction = reduce_maxsat(formula, enforcement=rng.choice(["paper", "tight"]))
        goal = Goal(cutoff=reduction.target - sum(filter(None, formula.weights)))
        decimals = 10**reduction.instance.decimals
        searches.clear()
        outcome, bounds = search_tree(
            reduction.instance,
            Goal(cutoff=goal.cutoff * decimals),
            formula,
            Settings(),
            lambda _: None,
        )
        assert bounds.bound == least
        if is_hopeless(formula, least):
            assert outcome.bound < goal.cutoff * decimals
        else:
            assert outcome.weight == outcome.bound == (reduction.target - least) * decimals
            assert formula.cost(model_of(bounds.values)) == least
            assert len(searches) == 1 or [] in formula.clauses


@pytest.mark.parametrize("seed", range(3))
def test_each_bound_that_is_reported_has_its_proof(seed, monkeypatch):
    monkeypatch.setattr(subtrees, "_CLAUSES_PER_LOOK", 2000)
    monkeypatch.setattr(engine, "_JOB_SECONDS", 0)
    monkeypatch.setattr(engine, "_SHORT_JOB_SECONDS", 0)
    formula, seen = generate_formula(30, 210, seed=seed), []
    seen.append(search_formula(formula, Settings(seed, 3, keeps_proof=True), seen.append))
    by_cores = rc2.optimise(clauses_of(formula, True), None, lambda _: None)
    assert seen[-1].cost == seen[-1].bound == by_cores.cost
    proofs = {bounds.bound: bounds.proof for bounds in seen if bounds.proof}
    assert proofs.keys() == {bounds.bound for bounds in seen} - {0}
    assert all(accepts(formula, bound, steps) for bound, steps in proofs.items())


def test_a_job_that_is_lost_is_run_again():
    def losing(jobs):
        for at, event in enumerate(in_threads(1)(jobs)):
            yield replace(event, value=None, error=SolverError("lost")) if at % 2 == 0 else event

    formula = generate_formula(12, 120)
    bounds = optimise(clauses_of(formula, True), 0, losing, lambda _: None)
    assert bounds.bound == bounds.cost == least_cost(formula)
