import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mwtm_reduce import Formula, check, generate_formula, reduce_maxsat
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.solvers.mwtm.baselines import brute_force
from tests.strategies import formulas
from tests.support import cost_of, is_antichain, least_cost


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


@pytest.mark.parametrize("enforcement", ["paper", "tight"])
@pytest.mark.parametrize(
    "weights",
    [[None, 2**59, 2**59 - 1], [None, 2**62, 2**62 - 1], [None, 0, 2**63 - 1], [5, 10**16, 7]],
)
def test_weights_up_to_63_bits_are_decided_exactly(weights, enforcement):
    formula = Formula([[1, 2], [-1], [-2]], weights=weights)
    report = check(formula, enforcement=enforcement)
    assert (report.verdict, report.cost) == ("agree", min(w for w in weights if w is not None))


@settings(max_examples=200)
@given(formulas(widths=(1, 3), weights=st.integers(0, 9), most_clauses=4), st.randoms())
def test_any_tight_solution_gives_an_assignment_that_is_no_worse(formula, random):
    reduction = reduce_maxsat(formula, enforcement="tight")
    instance, parents, placement = reduction.instance, reduction.instance.tree.parent.tolist(), []
    for task in instance.tasks:
        free = [v for v in range(1, len(parents)) if is_antichain(parents, [*placement, v])]
        earning = [v for v in free if instance.weight(instance.nodes[v], task)]
        assume(free)
        placement.append(random.choice(earning if earning and random.random() < 0.8 else free))
    assert reduction.can_extract
    weight = checked_weight(instance, np.array(placement, dtype=int))
    model = reduction.model_for(np.array(placement, dtype=int))
    assert cost_of(formula, model) <= reduction.target - weight


@settings(max_examples=100)
@given(
    formulas(widths=(0, 3), weights=st.integers(0, 9)),
    st.sampled_from(["paper", "tight"]),
    st.randoms(),
)
def test_an_assignment_gives_a_solution_that_loses_its_cost(formula, enforcement, random):
    reduction = reduce_maxsat(formula, enforcement=enforcement)
    model = [random.choice([x, -x]) for x in range(1, formula.variables + 1)]
    placement = placement_of(reduction.instance, reduction.embed(model))
    assert checked_weight(reduction.instance, placement) == reduction.target - cost_of(
        formula, model
    )


def test_a_hard_clause_outweighs_all_soft_ones_by_1():
    formula = Formula([[1], [-1], [2]], weights=[None, 0.25, 2])
    assert (reduce_maxsat(formula).target, soft_total(formula)) == (12, 2.25)
    assert reduce_maxsat(formula, enforcement="tight").target == 5.75
