"""Each simplification of the covering model, against enumeration."""

import random
from itertools import product

import numpy as np
import pytest

from mwtm_reduce import Formula, Instance, reduce_e3sat, solve
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.solvers.mwtm.clausal import covering, folding
from mwtm_reduce.solvers.mwtm.clausal.clauses import ClauseArrays
from mwtm_reduce.solvers.mwtm.clausal.windows import Window
from mwtm_reduce.solvers.mwtm.progress import Progress
from tests.support import best_weight


def lists_of(clauses):
    owners = sorted(set(clauses.owners.tolist()))
    return [clauses.literals[clauses.owners == owner].tolist() for owner in owners]


def satisfies(values, clauses):
    return all(any(values[x] if x >= 0 else not values[~x] for x in c) for c in clauses)


def models(variables, clauses):
    return [v for v in product((False, True), repeat=variables) if satisfies(v, clauses)]


def anything(rng, n):
    return [rng.choices(range(-n, n), k=rng.randint(1, 4)) for _ in range(rng.randint(1, 12))]


def triples(rng, n):
    chosen = rng.choices(range(n), k=3)
    patterns = rng.sample(list(product(*((x, ~x) for x in chosen))), rng.randint(3, 8))
    return [rng.sample(pattern, 3) for pattern in patterns] + anything(rng, n)[:3]


def links(rng, n):
    """Most variables occur once in each sign, so there are chains, trees and cycles."""
    clauses = [[] for _ in range(rng.randint(2, n + 2))]
    for literal in (*range(-n, n), *rng.choices((0, ~0), k=rng.randint(0, 4))):
        rng.choice(clauses).append(literal)
    return [clause for clause in clauses if clause]


@pytest.mark.parametrize("rounds", [0.0, 1.0], ids=["to the end", "one round"])
@pytest.mark.parametrize("make", [anything, triples, links])
def test_folding_keeps_satisfiability_and_every_model_unfolds(make, rounds, monkeypatch):
    monkeypatch.setattr(folding, "_WORTH_A_ROUND", rounds)
    rng, seen = random.Random(0), set()
    for _ in range(400):
        given = make(rng, n := rng.randint(2, 7))
        owners = np.repeat(np.arange(len(given)), [len(clause) for clause in given])
        folded = folding.fold(ClauseArrays.gathered(n, owners, np.concatenate(given)))
        found = models(folded.clauses.variables, lists_of(folded.clauses)) if folded else []
        assert bool(found) == bool(models(n, given)), given
        for values in found:
            assert satisfies(folded.unfold(np.array(values, dtype=bool)), given), given
        seen.add(bool(found))
    assert seen == {True, False}


def test_padding_and_splitting_are_undone():
    rng = random.Random(1)
    clauses = [
        [x * rng.choice((1, -1)) for x in rng.sample(range(1, 10), rng.choice((2, 6)))]
        for _ in range(60)
    ]
    instance = reduce_e3sat(Formula(clauses)).instance
    progress = Progress(instance, Goal(), None)
    cover = Window(progress, list_pairs(instance), progress.ceiling).covering()
    folded = folding.fold(cover.clauses).clauses
    assert sorted(map(len, lists_of(folded))) == sorted(map(len, clauses))


@pytest.mark.slow
@pytest.mark.long
def test_committing_to_a_task_keeps_the_optimum():
    rng, seen = random.Random(0), set()
    for _ in range(300):
        parents = [rng.randrange(-2, at) for at in range(7)]
        parents = [max(parent, -1) for parent in parents] + [-1] * 2
        earns, owner = [rng.randint(1, 4) for _ in range(4)], rng.choices(range(4), k=7) + [9] * 2
        rows = [[earns[task] * (task == own) for task in range(4)] for own in owner]
        instance = Instance.from_table(parents, rows)
        assert solve(instance, solver="cpsat").weight == best_weight(parents, rows)
        pairs = covering.committed(instance, list_pairs(instance))
        seen.add(bool(np.isinf(pairs.fallback).any()))
    assert seen == {True, False}
