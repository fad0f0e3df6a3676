"""The audit of the paper passes, and fails once a fault is planted in what a claim is about."""

import json
from dataclasses import replace
from pkgutil import resolve_name

import pytest

from mwtm_cli.auditing import audit
from mwtm_cli.exits import Exit
from mwtm_reduce import Formula, Instance
from mwtm_reduce.audit.paper import driver, formula_claims, tree_claims
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.group import Event


@pytest.mark.slow
@pytest.mark.long
def test_the_default_audit(cli):
    report = json.loads(cli("audit", "--json").stdout)
    assert report["passed"]
    assert len(report["checks"]) == 13
    assert all(check["yes"] and check["no"] and check["drawn"] for check in report["checks"])
    assert [mutant["caught"] for mutant in report["mutants"]] == [True] * 12
    assert [error["refuted"] for error in report["errata"]] == [True] * 5
    assert "α keeps growing" in report["errata"][1]["argument"]


def with_target_lowered(reduction):
    reduction.target -= 1
    return reduction


def with_one_node(reduction):
    reduction.instance = Instance.from_table([-1], [[0] * len(reduction.instance.tasks)])
    return reduction


def with_last_clause_lost(formula):
    return Formula(formula.clauses[:-1], formula.variables)


def with_first_clause_only(formula):
    return Formula(formula.clauses[:1], formula.variables)


# For each claim, a function that it rests on, and what the fault makes of that function's result.
FAULTS = {
    "sizes": (formula_claims, "reduce_e3sat", with_target_lowered),
    "feasible": (formula_claims, "reduce_e3sat", with_one_node),
    "padding": (formula_claims, "normalise", with_last_clause_lost),
    "splitting": (formula_claims, "normalise", with_first_clause_only),
    "complete": (formula_claims, "reduce_e3sat", with_target_lowered),
    "sound": (formula_claims, "reduce_e3sat", with_target_lowered),
    "max-optimum": (formula_claims, "reduce_maxsat", with_target_lowered),
    "tight-optimum": (formula_claims, "reduce_maxsat", with_target_lowered),
    "ilp-leaves": (tree_claims.paper_ilp, "solve", lambda found: replace(found, infeasible=True)),
    "lp-leaves": (tree_claims.paper_ilp, "lp_support", lambda used: None),
    "effective-leaves": (
        tree_claims.paper_ilp,
        "lp_support",
        lambda used: None if used is None else used[:1],
    ),
    "boa-feasible": (tree_claims.boa, "solve", lambda found: replace(found, placement=None)),
    "boa-calls": (tree_claims.boa, "solve", lambda found: replace(found, lp_calls=9)),
}


@pytest.mark.parametrize("name", [own.name for own in formula_claims.CLAIMS + tree_claims.CLAIMS])
def test_a_planted_fault_fails_the_command(name, monkeypatch, capfd):
    module, function, spoil = FAULTS[name]
    right = getattr(module, function)
    monkeypatch.setattr(module, function, lambda *given, **more: spoil(right(*given, **more)))

    def in_this_process(self, function, jobs, limit):
        return (Event(key, resolve_name(function)(*given), final=True) for key, given in jobs)

    monkeypatch.setattr(Runner, "run", in_this_process)
    monkeypatch.setattr(driver, "JOBS", [name])
    assert audit(json=True, quiet=False) == Exit.NEGATIVE
    (check,) = json.loads(capfd.readouterr().out)["checks"]
    assert (check["name"], check["status"]) == (name, "failed")
    assert check["counterexample"]
