import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import Formula, InputError, generate_formula, reduce_maxsat
from mwtm_reduce.solvers import brute_force
from tests.strategies import formulas
from tests.support import least_cost


def test_the_papers_construction():
    reduction = reduce_maxsat(generate_formula(5, 9))
    instance = reduction.instance
    assert (len(instance.nodes), reduction.target) == (1 + 2 * 5 + 4 * 9, 9 + 9 * 5)
    assert instance.weight("n2", "t10") == 9
    assert instance.tree.parent[-9:].tolist() == [0] * 9


@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_the_weight_identity(enforcement):
    seen = set()

    @settings(max_examples=200)
    @given(formulas(widths=(0, 3), weights=st.none() | st.integers(0, 9), most_clauses=4))
    def holds(formula):
        reduction, cost = reduce_maxsat(formula, enforcement=enforcement), least_cost(formula)
        shortfall = reduction.target - brute_force.optimum(reduction.instance)[0]
        if cost is None:
            assert shortfall > sum(weight or 0 for weight in formula.weights)
        else:
            assert shortfall == cost
        seen.add(cost and True)

    holds()
    assert seen == {None, 0, True}


def test_a_total_past_exact_arithmetic_is_refused():
    with pytest.raises(InputError, match="too large for exact arithmetic"):
        reduce_maxsat(Formula([[100]], weights=[10**15]))
