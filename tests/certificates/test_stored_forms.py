import math
import random

import pytest

from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.model.plain import plain_instance
from tests import stored_forms
from tests.checker.test_any_steps import any_steps


def test_each_form_agrees_with_enumeration_and_verifies(tmp_path):
    assert stored_forms.agree(0, 160, tmp_path).keys() == {"optimal", "infeasible"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_random_proofs_of_each_form_prove_only_true_bounds(seed):
    rng, tight = random.Random(seed), 0
    for instance, variant, best, (parents, *_) in stored_forms.cases(seed, len(stored_forms.FORMS)):
        plain, tasks = plain_instance(instance, **variant), list(range(len(instance.tasks)))
        top = (
            -math.inf
            if best is None
            else (-best if plain.minimize else best) * 10**instance.decimals
        )
        floors = [rng.choice([-1, rng.randrange(len(parents))]) for _ in tasks]
        start = {"step": "start", "floors": floors, "loose": rng.random() < 0.3}
        near = 0 if best is None else int(top)
        steps = any_steps(rng, tasks, len(parents), near, 3, size=abs(near) // 10 + 1)
        bound = search_bound(plain, iter([start, *steps]), instance.decimals)
        proven = plain.number(bound) * 10**instance.decimals if isinstance(bound, int) else bound
        assert proven >= top
        tight += proven == top
    assert tight > 50
