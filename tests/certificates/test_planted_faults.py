"""A slip in what the solver derives from an instance must not carry over to the checker."""

from dataclasses import replace

import numpy as np
import pytest

from mwtm_reduce import (
    Instance,
    SolverError,
    read_instance,
    verify_certificate,
    write_certificate,
)
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.mwtm.auto import driver
from mwtm_reduce.solvers.run import SolverRun
from tests.support import INPUTS


def lowest_in_whole_numbers(weights):
    lowest = np.full(weights.shape[1], 0)
    np.minimum.at(lowest, weights.tasks, np.where(weights.units == -np.inf, 0, weights.units))
    return lowest


def best_without_the_default(weights, best=SparseWeights.best):
    return best(replace(weights, default=-np.inf))


def last_pair_lost(weights, floors, above=SparseWeights.above):
    return tuple(column[:-1] for column in above(weights, floors))


def default_left_as_it_is(weights):
    return replace(weights, units=-weights.units)


def siblings_nested(tree):
    return np.arange(len(tree)), np.full(len(tree), len(tree))


def feasible():
    return read_instance(INPUTS / "verdicts" / "feasible.json")


def listed():
    entries = [("n0", "a", 5), ("n0", "b", 4), ("n1", "a", 3), ("n2", "b", 3.5)]
    return Instance.from_entries([-1, -1, -1], "ab", entries)


def pooled():
    entries = [("n0", "a", 9), ("n1", "a", 2), ("n0", "b", 9)]
    return Instance.from_entries([-1, 0, 0], "ab", entries, default_weight=1)


def unlisted():
    return Instance.from_entries([-1, -1], "ab", [("n0", "a", 3)], default_weight=2)


def costs():
    return Instance.from_entries([-1, -1], "a", [("n0", "a", -1)], default_weight=-2)


FAULTS = {
    "least weights": (SparseWeights, "lowest", lowest_in_whole_numbers, feasible),
    "best weights": (SparseWeights, "best", best_without_the_default, unlisted),
    "listed pairs": (SparseWeights, "above", last_pair_lost, listed),
    "preorder": (Tree, "preorder", property(siblings_nested), listed),
    "leaves": (Tree, "is_leaf", property(lambda tree: np.arange(len(tree)) == 1), pooled),
    "opposite weights": (SparseWeights, "negated", default_left_as_it_is, costs),
}


def run_on(build):
    """The solver runs in this process, so a planted fault is there for the checker too."""
    instance, minimize = build(), build is costs
    run = SolverRun(instance, "auto", Goal(proof=True), minimize=minimize)
    run.outcome = driver.solve(instance.to_maximise(minimize), run.goal, run.proof.absorb)
    return run


def as_claimed(run):
    """The result if nothing stood between the solver and the certificate."""
    outcome = run.outcome
    run.outcome = replace(outcome, bound=None)
    result = run.result(0)
    if outcome.infeasible:
        return result
    weight = run.number(outcome.weight)
    return replace(result, status=type(result.status).OPTIMAL, weight=weight, bound=weight)


@pytest.mark.parametrize("fault", FAULTS)
def test_verify_does_not_certify_what_a_faulty_solver_claims(fault, monkeypatch, tmp_path):
    *planted, build = FAULTS[fault]
    right = as_claimed(run_on(build))
    write_certificate(right, tmp_path / "right", time_limit=0)
    assert verify_certificate(tmp_path / "right").complete
    monkeypatch.setattr(*planted)
    wrong = as_claimed(run_on(build))
    assert wrong.weight != right.weight
    write_certificate(wrong, tmp_path / "wrong", time_limit=0)
    assert not verify_certificate(tmp_path / "wrong").complete


def test_solve_replays_the_proof_before_it_says_infeasible(monkeypatch):
    monkeypatch.setattr(SparseWeights, "lowest", lowest_in_whole_numbers)
    run = run_on(feasible)
    assert run.outcome.infeasible
    with pytest.raises(SolverError, match="does not hold"):
        run.examine_infeasibility(Deadline(None))
