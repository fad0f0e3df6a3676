"""The checker's own reading of the MaxSAT reduction, on the library's and on changed ones."""

import copy
import random
from decimal import Decimal

import pytest

from mwtm_reduce import Formula, reduce_maxsat
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.reduction import maxsat_target
from tests.checker.plain import FORMS, plain, weighted


def changed(rng, parents, rows):
    parents, rows, move = list(parents), copy.deepcopy(rows), rng.randrange(6)
    node, task = rng.randrange(1, len(rows)), rng.randrange(len(rows[0]))
    if move == 0:
        parents[node] = rng.choice([above for above in range(-1, node) if above != parents[node]])
    elif move == 1:
        rows[node][task] = rng.choice([None, rows[node][task] + 1, rows[node][task] - 1])
    elif move == 2:
        rows = [[*row, 0] for row in rows]
    elif move == 3 and any(rows[node]):
        rows[node] = rows[node][1:] + rows[node][:1]
    elif move == 4 and any(rows[-5]):
        rows[-5], rows[-1] = rows[-1], rows[-5]
    else:
        parents, rows = [*parents, 0], [*rows, [0] * len(rows[0])]
    return parents, rows


@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_only_the_reduction_itself_passes(enforcement):
    rng = random.Random(0)
    for _ in range(40):
        lists = [rng.choices([1, -1, 2, -2, 3], k=rng.randint(0, 3)) for _ in range(4)]
        weights = rng.choices([None, 0, 1, 3, Decimal("0.25")], k=4)
        reduction = reduce_maxsat(Formula(lists, 3, weights=weights), enforcement=enforcement)
        instance, formula = reduction.instance, weighted(lists, weights, 3)
        parents = instance.tree.parent.tolist()
        rows = [[instance.weight(node, task) for task in instance.tasks] for node in instance.nodes]
        is_tight, form = enforcement == "tight", rng.choice(FORMS)
        assert maxsat_target(formula, is_tight, plain(parents, rows, form)) == reduction.target
        for _ in range(4):
            with pytest.raises(FaultError, match="not the reduction"):
                maxsat_target(formula, is_tight, plain(*changed(rng, parents, rows), form))
