"""Pins, why-not and alternatives, judged with enumeration in place of any solver or proof."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from mwtm_reduce.checker.claims import Claims, Questioned
from mwtm_reduce.checker.restriction import cells_of_the_rest, holds, restricted
from mwtm_reduce.checker.what_if import judge_file
from tests.checker.plain import FORMS, plain
from tests.support import is_antichain


def solutions(parents, rows, optional):
    """The weight of each placement, in which -1 leaves a task out."""
    found = {}
    for nodes in product(range(-optional, len(parents)), repeat=len(rows[0])):
        earned = [rows[v][t] for t, v in enumerate(nodes) if v >= 0]
        if None not in earned and is_antichain(parents, [v for v in nodes if v >= 0]):
            found[nodes] = sum(earned)
    return found


def solutions_of(instance):
    """In units, and with the sign of a maximum."""
    n, m = instance.weights.shape
    cells = instance.weights.at(*np.divmod(np.arange(n * m), m)).reshape(n, m).tolist()
    unit = 10**instance.places
    rows = [[None if w == -math.inf else Fraction(str(w)) * unit for w in row] for row in cells]
    return solutions(instance.tree.parents.tolist(), rows, instance.optional_tasks)


def optimum(_part, instance):
    return max(map(int, solutions_of(instance).values()), default=-math.inf)


def keeps(cell, nodes):
    pairs = set(enumerate(nodes))
    return pairs >= set(cell[0]) and pairs.isdisjoint(cell[1])


def drawn(rng):
    n, m = rng.randint(2, 5), rng.randint(1, 3)
    parents = [rng.choice([-1, rng.randrange(-1, node)]) for node in range(n)]
    rows = [[rng.choice([None, -2, 0, 1, 1, 2.5, 7]) for _ in range(m)] for _ in parents]
    variant = {"minimize": rng.random() < 0.3, "optional_tasks": rng.random() < 0.5}
    instance = plain(parents, rows, rng.choice(FORMS), rng.choice([None, 0, 1]), **variant)
    pairs = list(product(range(m), range(-instance.optional_tasks, n)))
    cell = rng.sample(pairs, rng.choice([0, 0, 1, 1, 2])), rng.sample(pairs, rng.randint(0, 2))
    every = solutions(parents, rows, instance.optional_tasks)
    return instance, cell, {nodes: w for nodes, w in every.items() if keeps(cell, nodes)}


def test_a_restricted_instance_has_just_the_solutions_that_keep_the_restriction():
    rng = random.Random(0)
    for _ in range(400):
        instance, cell, wanted = drawn(rng)
        narrow, n = restricted(instance, cell), len(instance.tree)
        sign = -1 if narrow.minimize else 1
        found = [
            (tuple(v if v < n else -1 for v in nodes), sign * narrow.number(units))
            for nodes, units in solutions_of(narrow).items()
        ]
        assert sorted(found) == sorted(wanted.items())


@pytest.mark.parametrize("form", FORMS)
def test_where_no_task_is_optional_only_a_pin_leaves_one_out(form):
    instance = plain([-1, -1], [[1, 2], [3, None]], form)
    assert solutions_of(restricted(instance, ([(0, -1)], []))) == {(2, 0): 2}
    assert solutions_of(restricted(instance, ([], [(0, -1)]))) == {(1, 0): 5}


def test_each_unlisted_solution_is_in_one_cell():
    rng = random.Random(1)
    for _ in range(100):
        _, whole, allowed = drawn(rng)
        listed = rng.sample(list(allowed), min(len(allowed), 3))
        cells = cells_of_the_rest(whole, list(map(list, listed)))
        for nodes in allowed:
            assert sum(keeps(cell, nodes) for cell in cells) == (nodes not in listed)
            assert all(holds(cell, nodes) == keeps(cell, nodes) for cell in cells)


def named(pairs):
    return [(f"t{task}", None if node < 0 else f"n{node}") for task, node in pairs]


def plan(nodes, weight, **more):
    return Claims([(*pair, None) for pair in named(enumerate(nodes))], weight=weight, **more)


def questions(seed):
    """Instances with 3 solutions or more, a function that states a plan, and all, best first."""
    rng = random.Random(seed)
    for _ in range(150):
        instance, cell, allowed = drawn(rng)
        variant = {"minimize": instance.minimize, "optional_tasks": instance.optional_tasks}
        ranked = sorted(allowed, key=allowed.get, reverse=not instance.minimize)
        if len(ranked) >= 3:
            weights = {nodes: Fraction(weight) for nodes, weight in allowed.items()}
            about = {"pins": named(cell[0]), "forbidden": named(cell[1]), **variant}
            yield rng, instance, plan(ranked[0], weights[ranked[0]], **about), ranked, weights


def test_alternatives_are_complete_exactly_if_they_are_the_next_best():
    verdicts = set()
    for rng, instance, best, ranked, weights in questions(2):
        for _ in range(4):
            listed = rng.choices(ranked[1:5], k=rng.randint(1, 2))
            claims = replace(best, alternatives=[plan(p, weights[p]) for p in listed])
            stated, true = [weights[p] for p in listed], [weights[p] for p in ranked[1:]]
            differ = len(set(listed)) == len(listed)
            is_valid = differ and stated == sorted(stated, reverse=not instance.minimize)
            found = judge_file(instance, claims, optimum)
            assert found.valid == is_valid
            assert found.complete == (is_valid and stated == true[: len(stated)])
            assert judge_file(instance, replace(claims, ranked=False)).complete == is_valid
            verdicts.add((found.valid, found.complete))
    assert len(verdicts) == 3


def test_only_a_ranking_says_that_the_first_plan_is_the_best():
    instance = plain([-1] * 3, [[3], [2], [1]])
    claims = plan([1], 2, alternatives=[plan([0], 3), plan([2], 1)])
    assert judge_file(instance, claims, optimum).valid is False
    assert judge_file(instance, replace(claims, ranked=False), optimum).complete


def test_why_not_is_complete_exactly_if_it_is_the_best_with_that_pair():
    verdicts = set()
    for rng, instance, best, ranked, weights in questions(3):
        other = rng.choice(ranked)
        if (pair := rng.choice(list(enumerate(other))))[1] < 0:
            continue
        before, after = named(enumerate(ranked[0])), named(enumerate(other))
        moves = [(t, old, new) for (t, old), (_, new) in zip(before, after, strict=True)]
        moves = [move for move in moves if move[1] != move[2]]
        cost = abs(best.weight - weights[other])
        stated = plan(other, weights[other], status="optimal")
        asked = Questioned(*named([pair]), cost, moves, stated)
        is_best = weights[other] == next(weights[p] for p in ranked if pair in enumerate(p))
        found = judge_file(instance, replace(best, why_not=asked), optimum)
        assert (found.valid, found.complete) == (True, is_best)
        verdicts.add(is_best)
        for lie in (
            {"cost": cost + 1},
            {"cost": None},
            {"moves": [*moves, ("t0", None, None)]},
            {"pair": (asked.pair[0], f"n{(pair[1] + 1) % len(instance.tree)}")},
            {"claims": replace(stated, weight=stated.weight + 1)},
        ):
            forged = replace(best, why_not=replace(asked, **lie))
            assert judge_file(instance, forged, optimum).valid is False, lie
    assert verdicts == {False, True}


STAR = plain([-1] * 3, [[3], [2], [None]])
NONE = Claims([], status="infeasible")


@pytest.mark.parametrize(
    ("claims", "is_valid"),
    [
        (plan([0], 3, why_not=Questioned(("t0", "n2"), None, [], NONE)), True),
        (plan([0], 3, why_not=Questioned(("t0", "n2"), 0, [], NONE)), False),
        (plan([0], 3, why_not=Questioned(("t0", "n2"), None, [("t0", "n0", "n2")], NONE)), False),
        (plan([1], 2, forbidden=[("t0", "n0")], forbidden_pairs=1), True),
        (plan([1], 2, forbidden=[("t0", "n0")], forbidden_pairs=2), False),
        (plan([1], 2, forbidden=[("t0", "n0")], rounded_to=0), False),
        (plan([1], 2, forbidden=[("t0", "n1")]), False),
        (plan([1], 2, pins=[("t0", "n0")]), False),
        (plan([1], 2, pins=[("t0", "n9")]), False),
        (replace(NONE, pins=[("t0", "n2")]), True),
        (plan([0], 3, alternatives=[NONE]), False),
        (plan([0], 3, alternatives=[plan([1], 2)]), True),
        (plan([0], 3, alternatives=[plan([1], 2, minimize=True)]), False),
        (plan([0], 3, alternatives=[plan([1], 2, optional_tasks=True)]), False),
        (plan([0], 3, alternatives=[plan([1], 2, pins=[("t0", "n1")])]), False),
        (plan([0], 3, alternatives=[plan([1], 2)], pins=[("t0", "n0")]), False),
    ],
)
def test_single_claims(claims, is_valid):
    assert judge_file(STAR, claims, optimum).valid is is_valid


def test_with_no_proof_a_ranking_is_trusted_unless_counting_shows_it():
    rivals = plain([-1] * 3, [[9, 9], [1, 2], [0, 0]])
    assert not judge_file(rivals, plan([0, 1], 11, alternatives=[plan([0, 2], 9)])).complete
    tied = plain([-1] * 3, [[3], [2], [2]])
    assert judge_file(tied, plan([0], 3, alternatives=[plan([1], 2)])).complete


def test_the_verdict_names_its_restriction():
    instance = plain([-1] * 5, [[1]] * 5, minimize=True, optional_tasks=True)
    forbidden = named((0, node) for node in range(1, 5))
    claims = plan([0], 1, pins=[("t0", "n0")], forbidden=forbidden, minimize=True)
    assert judge_file(instance, claims).variant == (
        "minimising, with optional tasks, pinning t0=n0,"
        " forbidding t0=n1 and t0=n2 and t0=n3 and 1 more"
    )
