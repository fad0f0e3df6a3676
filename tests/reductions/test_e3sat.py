from hypothesis import given, settings

from mwtm_reduce import Formula, read_formula, reduce_e3sat
from mwtm_reduce.model.formula import model_of
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.reductions.normalise import extend_model, normalise
from mwtm_reduce.solvers.mwtm.baselines import brute_force
from mwtm_reduce.solvers.sat import sat
from mwtm_reduce.solvers.sat.oracle.run import clauses_of
from tests.strategies import formulas
from tests.support import FORMULAS, cost_of, least_cost


def test_the_papers_first_example_has_its_numbering():
    reduction = reduce_e3sat(read_formula(FORMULAS / "paper-example.cnf"))
    instance = reduction.instance
    assert (len(instance.nodes), len(instance.tasks), reduction.target) == (18, 7, 7)
    assert (instance.tree.parent + 1).tolist() == [0, *[1] * 8, 2, 5, 3, 2, 6, 9, 4, 6, 8]
    earning = {t: [n for n in instance.nodes if instance.weight(n, t)] for t in instance.tasks}
    assert earning["t1"] == ["n10", "n11", "n12"]
    assert earning["t7"] == ["n8", "n9"]
    assert isinstance(instance.weights, SparseWeights)
    assert brute_force.optimum(instance)[0] == 7


def test_the_target_is_reached_exactly_when_satisfiable():
    seen = set()

    @settings(max_examples=150)
    @given(formulas(widths=(3, 3), most_clauses=4))
    def holds(formula):
        reduction, satisfiable = reduce_e3sat(formula), least_cost(formula) == 0
        instance = reduction.instance
        assert len(instance.nodes) == 1 + 2 * formula.variables + 3 * len(formula)
        weight, nodes = brute_force.optimum(instance)
        assert (weight == formula.variables + len(formula) == reduction.target) == satisfiable
        if satisfiable:
            solution = {instance.tasks[t]: instance.nodes[n] for t, n in nodes.items()}
            assert cost_of(formula, reduction.extract(solution)) == 0
        seen.add(satisfiable)

    holds()
    assert seen == {True, False}


def test_normalisation_keeps_satisfiability_and_both_maps_work():
    seen = set()

    @settings(max_examples=300)
    @given(formulas(widths=(0, 7)))
    def holds(formula):
        normal, satisfiable = normalise(formula), least_cost(formula) == 0
        assert {len(clause) for clause in normal} <= {3}
        answer = sat.decide(clauses_of(normal), "minisat22").values
        assert (answer is not None) == satisfiable
        seen.add(satisfiable)
        if satisfiable:
            model, reduction = model_of(answer[: formula.variables]), reduce_e3sat(formula)
            assert cost_of(formula, model) == cost_of(normal, extend_model(formula, model)) == 0
            placement = placement_of(reduction.instance, reduction.embed(model))
            assert checked_weight(reduction.instance, placement) == reduction.target
            assert reduction.extract(reduction.embed(model)) == model

    holds()
    assert seen == {True, False}


def test_padding_adds_three_dummies_and_seven_clauses():
    normal = normalise(Formula([[1], [1, -2], []]))
    assert normal.clauses[:3] == [[1, 3, 4], [1, -2, 3], [3, 4, 5]]
    assert (normal.variables, len(normal)) == (5, 10)


def test_e3_passes_unchanged_even_with_repeats():
    assert normalise(Formula([[1, -1, 1]])).clauses == [[1, -1, 1]]


def test_the_plain_optimum_is_not_n_plus_the_most_satisfied():
    formula = Formula([[1, 1, 1]] * 2 + [[-1, -1, -1]] * 2)
    assert brute_force.optimum(reduce_e3sat(formula).instance)[0] == 4
