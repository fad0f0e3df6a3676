"""A formula's refutation becomes one of its tree's target clauses."""

import random

from mwtm_reduce import Formula, reduce_e3sat
from mwtm_reduce.certificates.write.of_check_tree import tree_refutation
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.model.plain import plain_instance
from tests.support import least_cost, refute

WIDTHS = [[3], [1, 2, 2, 3], [2, 3, 4, 7], [0, *[2, 5] * 9]]


def test_the_checker_accepts_it_for_clauses_of_any_width():
    rng, refuted = random.Random(0), 0
    for _ in range(400):
        n, widths = rng.randint(1, 6), rng.choice(WIDTHS)
        literals = [x for x in range(-n, n + 1) if x]
        clauses = [rng.choices(literals, k=rng.choice(widths)) for _ in range(rng.randint(1, 25))]
        if least_cost(formula := Formula(clauses, n)):
            reduction = reduce_e3sat(formula)
            target = target_clauses(plain_instance(reduction.instance))
            check_lrat(target, tree_refutation(reduction, len(target), refute(formula)))
            refuted += 1
    assert refuted > 100
