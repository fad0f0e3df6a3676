"""An AGREE rests on two different engines, or on a proof that the checker has replayed."""

import decimal
import json
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest

from mwtm_reduce import (
    Formula,
    InputError,
    Instance,
    Reduction,
    SolverError,
    check,
    read_formula,
    reduce_maxsat,
    solve,
)
from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.output.check_text import check_text
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers import portfolio
from mwtm_reduce.solvers.mwtm.auto import driver
from mwtm_reduce.solvers.mwtm.clausal import maxsat, sat
from mwtm_reduce.solvers.sat.python_sat import full_name
from tests.support import FORMULAS, INPUTS, least_cost, pigeons

SATISFIABLE = Formula([[1, 2], [-1, 2], [-2, 3]])
PARTIAL = Formula([[1, 2], [-1], [-2]], weights=[None, 3, 2])
LONG_WEIGHTS = Formula([[1, 2], [-1], [-2]], weights=[None, 2**60 + 1, 2**60])
LYING = "tests.cross_check.lying"


def own_reduction(formula):
    paper = reduce_maxsat(formula)
    return Reduction(paper.instance, paper.target, paper.extract)


SEPARATE_SEARCHES = [{"solver": "cpsat"}, {"reduction": own_reduction}]


@pytest.fixture
def plant(monkeypatch):
    """An engine lies wherever it runs. All others but one give up, so that the liar is reached."""
    start, lies = Race.start, []

    def plant(liar, honest=None, fault="engine"):
        def start_planted(race, entrant, function, *arguments, reports):
            if honest and portfolio.are_one_engine(entrant.name, honest):
                pass
            elif not (liar and portfolio.are_one_engine(entrant.name, liar)):
                function = f"{LYING}:{'give_up_twice' if entrant.is_shared else 'give_up'}"
            elif "replaying" in function:
                arguments = function.partition(":")[2], fault, *arguments
                function = f"{LYING}:search"
                lies.append(entrant)
            else:
                function = f"{LYING}:refute"
                lies.append(entrant)
            start(race, entrant, function, *arguments, reports=reports)

        monkeypatch.setattr(Race, "start", start_planted)
        return lies

    return plant


def assert_no_agreement(formula, lies, **options):
    with suppress(SolverError):
        assert check(formula, boa=False, **options).verdict != "agree"
    assert lies


@pytest.mark.parametrize("proof", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("liar", "sat_solver"),
    [
        ("CaDiCaL", None),
        ("CaDiCaL", "CD15"),
        ("CaDiCaL", "kissat404"),
        ("Kissat", None),
        ("Kissat", "ks"),
        ("CP-SAT", None),
        ("glucose4", "g4"),
        ("the default solver", None),
    ],
)
def test_a_false_unsatisfiable_is_not_agreed_to(liar, sat_solver, proof, plant):
    assert_no_agreement(SATISFIABLE, plant(liar), sat_solver=sat_solver, proof=proof)


@pytest.mark.parametrize("formula", [PARTIAL, LONG_WEIGHTS], ids=["short", "long"])
@pytest.mark.parametrize("liar", ["RC2", "CP-SAT", "the default solver"])
def test_nor_is_one_about_hard_clauses(liar, formula, plant):
    assert_no_agreement(formula, plant(liar))


@pytest.mark.parametrize("fault", ["engine", "job"])
@pytest.mark.parametrize(
    "options",
    [{}, *(pytest.param(other, marks=pytest.mark.slow) for other in SEPARATE_SEARCHES)],
)
def test_nor_is_one_from_branch_and_bound(fault, options, plant):
    assert_no_agreement(PARTIAL, plant("branch and bound", fault=fault), **options)


@pytest.mark.parametrize(("liar", "honest"), [("CaDiCaL", "Kissat"), ("Kissat", "CaDiCaL")])
def test_an_honest_engine_exposes_the_lie(liar, honest, plant):
    plant(liar, honest)
    assert check(SATISFIABLE, boa=False).verdict == "mismatch"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "formula", "options"),
    [
        ("branch and bound", PARTIAL, {}),
        ("branch and bound", PARTIAL, {"reduction": own_reduction}),
        ("RC2", LONG_WEIGHTS, {}),
        ("RC2", Formula([[1], [-1], [2], [-2]], weights=[None, None, 2**60 + 1, 2**60]), {}),
    ],
)
def test_one_engine_alone_agrees_by_a_proof(engine, formula, options, plant):
    plant(None, honest=engine)
    report = check(formula, boa=False, **options)
    assert (report.verdict, report.grounds, report.cost) == ("agree", "proof", least_cost(formula))
    assert "the checker replayed a proof" in check_text(report, "f")


@pytest.mark.parametrize("formula", [SATISFIABLE, pigeons(2), PARTIAL])
def test_the_judge_takes_no_engine_as_its_own_second_opinion(formula):
    evidence = check(formula).evidence
    evidence = replace(evidence, oracle=replace(evidence.oracle, is_replayed=False))
    assert judge(replace(evidence, oracle_name="RC2", mwtm_name="CP-SAT")).grounds == "two-engines"
    report = judge(replace(evidence, oracle_name="cadical153", mwtm_name="CaDiCaL"))
    assert (report.verdict, report.grounds) == ("undecided", None)


def test_a_batch_states_each_files_grounds(cli, write):
    lines = cli("check", FORMULAS, write("bad.cnf", "?"), "--json", code=2).stdout.splitlines()
    *agreed, bad = map(json.loads, lines)
    assert bad["grounds"] is None
    for record in agreed:
        assert record["grounds"] in ("two-engines", "proof")
        assert record["oracle"]["solver"] != record["mwtm"]["solver"]


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_with_no_limit_a_check_ends_decided(solver):
    report = check(read_formula(INPUTS / "formulas" / "undecided.wcnf"), solver=solver)
    assert (report.verdict, report.cost) == ("agree", Decimal("123456789.5"))


def test_also_on_a_tree_that_only_the_default_solver_takes_exactly():
    def floating(_):
        rows = [[0.1 + 0.2, 1e-17], [1e-17, 0.7]]
        return Reduction(Instance.from_table([-1, -1], rows), Decimal("1.00000000000000004"))

    assert check(Formula([[1]]), maximize=True, reduction=floating, boa=False).verdict == "agree"


def test_the_callers_decimal_precision_changes_nothing():
    formula = Formula([[1], [-1]], weights=[Decimal("12345.67"), Decimal("20000.01")])
    stages = []
    with decimal.localcontext(prec=3, traps=[decimal.Inexact, decimal.FloatOperation]):
        report = check(formula, on_progress=stages.append)
        text = check_text(report, "f")
    assert (report.verdict, report.cost_bound) == ("agree", Decimal("12345.67"))
    assert "optimum 52345.69 = target - 12345.67" in text
    assert stages[-1]["cost"] == "12345.67 to 12345.67"


def test_each_sat_solver_that_is_listed_works():
    with pytest.raises(InputError) as refusal:
        full_name("nope")
    names = str(refusal.value).partition("it has ")[2].split(", ")
    assert "minisatgh" in names
    for name in names:
        assert check(pigeons(2), sat_solver=name, boa=False).satisfiable is False


def test_engines_for_clauses_refuse_optional_tasks_and_are_not_called_for_them():
    """Thirteen pairs of tasks compete for a node above another. One of each is best left out."""
    parents = [at - 1 if at % 2 else -1 for at in range(26)]
    rows = [[2 + at % 2 if task == at else None for task in range(26)] for at in range(26)]
    instance, goal = Instance.from_table(parents, rows), Goal(optional_tasks=True, threads=2)
    for engine in (maxsat.by_branching, maxsat.by_cores, lambda *given: sat.solve(*given, "g4")):
        with pytest.raises(SolverError, match="optional tasks"):
            engine(instance, goal)
    reports = []
    driver.solve(instance, goal, reports.append)
    assert not any(report.suits_clauses for report in reports)
    assert solve(instance, optional_tasks=True, threads=2).weight == 13 * 3
