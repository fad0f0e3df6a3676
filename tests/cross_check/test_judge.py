"""The verdict for every way in which the two sides can stop, be right, or be wrong."""

import math
from decimal import Decimal
from itertools import product

import pytest

from mwtm_reduce import Formula, Reduction, Result, SolverError, Status, reduce_e3sat, reduce_maxsat
from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.cross_check.report import Evidence
from mwtm_reduce.model.plain import placement_of
from mwtm_reduce.model.units import to_number
from mwtm_reduce.solvers.sat.oracle.answer import Answer
from tests.support import cost_of

MODELS = [(1, 2), (1, -2), (-1, 2), (-1, -2)]


def result(reduction, model, weight, bound):
    placement = model and placement_of(reduction.instance, reduction.embed(model))
    status = Status.OPTIMAL if weight == bound else Status.FEASIBLE if model else Status.UNKNOWN
    return Result(reduction.instance, status, placement=placement, weight=weight, bound=bound)


@pytest.mark.parametrize(
    ("oracle", "tree", "boa"),
    list(product([None, True, False], [None, True, False], [False, True])),
)
def test_satisfiability(oracle, tree, boa):
    formula, model = Formula([[1, 1, 2], [-1, -1, -1]]), (-1, 2)
    reduction = reduce_e3sat(formula)
    reached = result(reduction, model, 4, 4)
    mwtm = reached if tree else result(reduction, None, None, 4 if tree is None else 3)
    answer = Answer(oracle, model if oracle else None)
    report = judge(
        Evidence(formula, False, reduction, "SAT", answer, mwtm, reached if boa else None)
    )
    said = {oracle, tree, boa or None} - {None}
    if len(said) == 2:
        assert (report.verdict, report.satisfiable) == ("mismatch", None)
    elif None in (oracle, tree):
        assert (report.verdict, report.satisfiable) == ("undecided", tree or boa or None)
    else:
        assert (report.verdict, report.satisfiable) == ("agree", oracle)
    assert report.model == (model if tree or boa else None)


@pytest.mark.parametrize("last", [[-2], [2]])
@pytest.mark.parametrize("weights", [None, [3, 1, 2], [None, 1, Decimal("2.5")], [None, None, 0]])
def test_costs(weights, last):
    formula = Formula([[1], [-1, 2], last], weights=weights)
    reduction, soft = reduce_maxsat(formula), sum(w or 0 for w in weights or [1] * 3)
    in_tenths = {m: int(10 * cost) for m in MODELS if (cost := cost_of(formula, m)) is not None}
    costs = {model: to_number(tenths, 1) for model, tenths in in_tenths.items()}
    bounds = sorted({0, *costs.values(), soft})
    answers = [(Answer(cost_bound=bound), bound, math.inf) for bound in bounds]
    answers += [(Answer(True, model, cost), cost, cost) for model, cost in costs.items()]
    answers += [(Answer(False), math.inf, math.inf)]
    for (answer, least, attained), model, bound in product(
        answers, [None, *costs], [*bounds, soft + 1]
    ):
        cost = costs.get(model, math.inf)
        if bound > cost:
            continue  # the checker lets no such result through
        weight = model and reduction.target - cost
        mwtm = result(reduction, model, weight, reduction.target - bound)
        report = judge(Evidence(formula, True, reduction, "RC2", answer, mwtm, None))
        proven = math.inf if bound > soft else bound
        assert (report.model, report.cost) == (model, costs.get(model))
        if (lower := max(least, proven)) > min(attained, cost):
            assert (report.verdict, report.satisfiable) == ("mismatch", None)
            continue
        is_agreed = proven == cost and (least == attained or 0 < least == cost < math.inf)
        assert report.verdict == ("agree" if is_agreed else "undecided")
        assert report.cost_bound == (None if lower == math.inf else lower)
        holds = cost == 0 or bool(weights and model)
        assert report.satisfiable == (holds if holds or is_agreed else None)


def test_a_reduction_with_no_decoder_is_judged_by_its_weights():
    formula = Formula([[1]])
    honest = reduce_maxsat(formula)
    blind, best = Reduction(honest.instance, 2), result(honest, (1,), 2, 2)
    report = judge(Evidence(formula, True, blind, "RC2", Answer(True, (1,)), best, None))
    assert (report.verdict, report.satisfiable) == ("agree", True)
    short = result(honest, (-1,), 1, 2)
    report = judge(Evidence(formula, True, blind, "RC2", Answer(cost_bound=1), short, best))
    assert report.mismatches == ("RC2 proves cost >= 1, but BOA attains cost 0",)


def test_boa_counts_though_cp_sat_has_fallen_short():
    formula = Formula([[1, 1, 1]])
    reduction = reduce_e3sat(formula)
    short, reached = result(reduction, (1,), 1, 2), result(reduction, (1,), 2, 2)
    evidence = Evidence(formula, False, reduction, "SAT", Answer(False), short, reached)
    assert judge(evidence).verdict == "mismatch"


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("decoded", [(1,), (-1,)])
def test_an_assignment_must_be_as_good_as_its_solution(decoded, maximize):
    formula = Formula([[1, 1, 1]], weights=[None] if maximize else None)
    honest = (reduce_maxsat if maximize else reduce_e3sat)(formula)
    mwtm = result(honest, (1,), honest.target, honest.target)
    reduction = Reduction(honest.instance, honest.target, lambda _: decoded)
    report = judge(Evidence(formula, maximize, reduction, "SAT", Answer(True, (1,)), mwtm, None))
    assert report.verdict == ("agree" if decoded == (1,) else "mismatch")


@pytest.mark.parametrize("maximize", [False, True])
def test_an_oracle_whose_model_is_wrong_gives_no_verdict(maximize):
    formula = Formula([[1, 1, 1]])
    reduction = (reduce_maxsat if maximize else reduce_e3sat)(formula)
    mwtm = result(reduction, None, None, reduction.target)
    with pytest.raises(SolverError, match="does not bear out"):
        judge(Evidence(formula, maximize, reduction, "SAT", Answer(True, (-1,)), mwtm, None))
