"""What a solver claims is checked, and what it is given carries no hints."""

import random

import numpy as np
import pytest

from mwtm_reduce import Instance, SolverError, generate_formula, reduce_e3sat
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.solvers.mwtm.cpsat import search
from mwtm_reduce.solvers.run import SolverRun


@pytest.mark.parametrize(
    "claim",
    [
        Outcome(np.array([0, 1]), 13),
        Outcome(np.array([1, 1]), 5),
        Outcome(np.array([1, -1]), 1),
        Outcome(np.array([2, 1]), 7, bound=6),
        Outcome(np.array([2, 1]), 7, infeasible=True),
    ],
)
def test_a_false_claim_is_an_error_and_never_a_result(claim):
    run = SolverRun(Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]]), "auto", Goal())
    run.outcome = claim
    with pytest.raises(SolverError):
        run.result(0)


def test_a_shuffled_and_renamed_instance_still_gets_the_clause_model(monkeypatch):
    reduction = reduce_e3sat(generate_formula(60, 400))
    instance, rng = reduction.instance, random.Random(0)
    name = {old: f"{rng.random()}" for old in (*instance.nodes, *instance.tasks)}
    nodes, tasks = [name[n] for n in instance.nodes], [name[t] for t in instance.tasks]
    links = [(nodes[i], nodes[p] if p >= 0 else None) for i, p in enumerate(instance.tree.parent)]
    pairs = list_pairs(instance)
    entries = [(nodes[i], tasks[j], 1) for i, j in zip(pairs.nodes, pairs.tasks, strict=True)]
    for items in (links, tasks, entries):
        rng.shuffle(items)
    shuffled = Instance.from_entries(dict(links), tasks, entries, default_weight=0)
    monkeypatch.delattr(search, "linear_model")
    assert search.solve(shuffled, Goal(target=reduction.target)).bound < reduction.target
