"""The formula that is read back from a tree is the user's, and its proof is about the tree."""

import random

from mwtm_reduce import Formula, reduce_e3sat
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain import checked_weight, plain_instance
from mwtm_reduce.solvers.mwtm.clausal.recovery import recover
from mwtm_reduce.solvers.mwtm.clausal.sat import solve_with_proof
from mwtm_reduce.solvers.mwtm.clausal.windows import Window
from mwtm_reduce.solvers.mwtm.progress import Progress
from tests.support import least_cost


def test_against_enumeration():
    rng, answers = random.Random(0), []
    for _ in range(600):
        n, widths = (
            rng.randint(1, 6),
            rng.choice([[3], [1, 2, 2, 3], [2, 3, 4, 7], [0, *[2, 5] * 9]]),
        )
        literals = [x for x in range(-n, n + 1) if x]
        formula = Formula(
            [rng.choices(literals, k=rng.choice(widths)) for _ in range(rng.randint(1, 25))], n
        )
        reduction = reduce_e3sat(formula)
        outcome = solve_with_proof(reduction.instance, Goal(target=reduction.target))
        answers.append(least_cost(formula) == 0)
        if answers[-1]:
            assert checked_weight(reduction.instance, outcome.placement) == reduction.target
        else:
            check_lrat(target_clauses(plain_instance(reduction.instance)), outcome.refutation)
    assert 150 < sum(answers) < 450


def test_the_clauses_come_back_in_their_order():
    clauses = [[2, -1], [4, 3, -2, 1, 1], [-4], [], [1, 2, 3], [-3, 4, 2, -1]]
    instance = reduce_e3sat(Formula(clauses)).instance
    progress = Progress(instance, Goal(), None)
    pairs = Window(progress, list_pairs(instance), progress.ceiling).pairs
    assert list(recover(instance.tree, pairs).clauses()) == clauses
