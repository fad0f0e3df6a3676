"""Sums as clauses, and their tightening by cores, against arithmetic."""

from itertools import compress, product
from random import Random

import pytest

from mwtm_reduce.problems.modelling import model as model_module
from mwtm_reduce.problems.modelling.clauses import Effort
from mwtm_reduce.problems.modelling.model import Model, Purpose
from mwtm_reduce.problems.modelling.search import chosen_in


@pytest.mark.parametrize("purpose", [Purpose.ALL_SOLUTIONS, Purpose.FORMULA])
@pytest.mark.parametrize("numbers", [[1], [1, 2, 3], [-7, -1, 0, 4, 10, 11], [2**70, 2**70 + 1, 5]])
def test_a_sum_keeps_just_the_assignments_that_meet_it(numbers, purpose, monkeypatch):
    monkeypatch.setattr(model_module, "_SHORT_SUM", 0)
    rng, signed = Random(0), [sign * x for x in range(1, 8) for sign in (1, -1)]
    for _ in range(40):
        terms = [(rng.choice(numbers), rng.choice(signed)) for _ in range(rng.randint(0, 12))]
        total = sum(number for number, _ in terms if rng.random() < 0.5)
        clauses = [rng.sample(signed, rng.randint(2, 3)) for _ in range(rng.randint(0, 9))]
        is_equation = rng.random() < 0.25

        model = Model(purpose, Effort().clauses)
        literal = {x: model.choice(abs(x)) * (1 if x > 0 else -1) for x in signed}
        for clause in clauses:
            model.clause(map(literal.get, clause))
        write = model.sum_equals if is_equation else model.sum_at_most
        write([(number, literal[x]) for number, x in terms], total)

        expected = []
        for values in product((False, True), repeat=7):
            true = {x if value else -x for x, value in enumerate(values, 1)}
            reached = sum(number for number, x in terms if x in true)
            meets = reached == total if is_equation else reached <= total
            if meets and all(true.intersection(clause) for clause in clauses):
                expected.append(list(compress(range(1, 8), values)))
        assert sorted(chosen_in(model, rng, Effort())) == sorted(expected)
