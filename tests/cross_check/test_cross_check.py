from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import (
    Formula,
    InputError,
    Instance,
    Reduction,
    Result,
    Status,
    check,
    generate_formula,
    read_formula,
)
from mwtm_reduce.audit.paper import mutants
from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.solvers.sat.oracle.answer import Answer
from tests.strategies import formulas
from tests.support import FORMULAS, cost_of, least_cost, pigeons


def test_verdicts_match_truth_tables():
    seen = set()

    @settings(max_examples=150)
    @given(formulas())
    def holds(formula):
        report, satisfiable = check(formula), least_cost(formula) == 0
        assert (report.verdict, report.satisfiable) == ("agree", satisfiable)
        assert cost_of(formula, report.model) == 0 if satisfiable else report.model is None
        assert report.evidence.boa.weight is not None
        seen.add(satisfiable)

    holds()
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("weights", "outcomes"),
    [
        (None, {0, True}),
        (st.integers(0, 9) | st.just(10**12), {0, True}),
        (st.none() | st.integers(0, 9), {None, 0, True}),
    ],
    ids=["unweighted", "weighted", "partial"],
)
@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_optima_match_truth_tables(weights, outcomes, enforcement):
    seen, oddities = set(), set()

    @settings(max_examples=60)
    @given(formulas(weights=weights))
    def holds(formula):
        report, cost = check(formula, maximize=True, enforcement=enforcement), least_cost(formula)
        assert (report.verdict, report.cost, report.cost_bound) == ("agree", cost, cost)
        assert report.model is None if cost is None else cost_of(formula, report.model) == cost
        seen.add(cost and True)
        oddities.update("empty" for clause in formula if not clause)
        oddities.update("repeat" for clause in formula if len(set(clause)) < len(clause))
        oddities.update("tautology" for clause in formula for x in clause if -x in clause)

    holds()
    assert seen == outcomes
    assert oddities == {"empty", "repeat", "tautology"}


@pytest.mark.parametrize("maximize", [False, True])
def test_the_empty_formula_is_satisfiable(maximize):
    report = check(Formula([]), maximize=maximize)
    assert (report.verdict, report.satisfiable, report.model) == ("agree", True, ())


@pytest.mark.parametrize(
    "name", ["glucose4", "minisat22", "cadical153", "lingeling", "maplechrono"]
)
def test_other_sat_solvers(name):
    formulas = [Formula([]), Formula([[]]), pigeons(3), Formula([[1, 2], [-1]])]
    answers = [check(formula, sat_solver=name, boa=False).satisfiable for formula in formulas]
    assert answers == [True, False, False, True]


def test_an_unknown_sat_solver_is_named():
    with pytest.raises(InputError, match="no solver 'nope'"):
        check(Formula([[1]]), sat_solver="nope")


@pytest.mark.parametrize(
    ("fault", "clauses"),
    [
        ("flat-tree", [[1, 1, 1], [-1, -1, -1]]),
        ("one-sided-enforcement", [[1, 1, 1]]),
        ("inverted-reading", [[1, 1, 1]]),
        ("light-enforcement", [[1, 1, 1]] * 2 + [[-1, -1, -1]] * 2),
    ],
)
def test_a_broken_reduction_is_a_mismatch(fault, clauses):
    maximize = fault in mutants.MAX_FAULTS
    for planted, verdict in ((fault, "mismatch"), (None, "agree")):
        reduction = partial(mutants.build, planted, maximize)
        assert check(Formula(clauses), maximize=maximize, reduction=reduction).verdict == verdict


def test_running_out_of_time_is_undecided():
    report = check(pigeons(14), time_limit=1)
    assert (report.verdict, report.satisfiable) == ("undecided", None)


@pytest.mark.slow
def test_a_stopped_maxsat_check_keeps_its_assignment_and_bounds():
    formula = generate_formula(70, 800)
    report = check(formula, maximize=True, time_limit=6)
    assert report.verdict == "undecided"
    assert 0 < report.cost_bound < report.cost == cost_of(formula, report.model)


def test_an_optimum_that_is_off_by_a_fraction_is_a_mismatch():
    def too_high(formula):
        return Reduction(Instance.from_table([-1], [[1.5]]), 1)

    assert check(Formula([[1]]), maximize=True, reduction=too_high).verdict == "mismatch"


def test_each_side_reports_its_stages():
    seen = []
    check(pigeons(5), boa=False, on_progress=seen.append)
    assert {"building the model", "searching"} <= {stages.get("CP-SAT") for stages in seen}
    assert seen[-1] == {"CaDiCaL": "finished", "CP-SAT": "finished"}


@pytest.mark.parametrize("name", ["paper-example.cnf", "all-signs.cnf", "vertex-cover.wcnf"])
def test_one_finished_side_is_no_agreement(name):
    evidence = check(read_formula(FORMULAS / name)).evidence
    stopped = Result(evidence.reduction.instance, Status.UNKNOWN, bound=evidence.reduction.target)
    assert judge(evidence).verdict == "agree"
    assert judge(replace(evidence, oracle=Answer())).verdict == "undecided"
    assert judge(replace(evidence, mwtm=stopped)).verdict == "undecided"
