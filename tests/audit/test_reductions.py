"""Textbook reductions pass, and wrong ones fail for the right reason."""

import json
import runpy
from itertools import product

import networkx as nx
import pytest

from mwtm_reduce import Instance, Reduction, audit_reduction, reduce_e3sat, reduce_maxsat
from mwtm_reduce.workflows.audit.reduction import trial
from tests.support import ROOT, is_satisfiable

EXAMPLES = ROOT / "instances" / "reductions"
TO_SET = runpy.run_path(str(EXAMPLES / "e3sat_to_independent_set.py"))["reduce"]


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.py")), ids=lambda file: file.stem)
def test_the_examples_pass(file):
    report = audit_reduction(
        runpy.run_path(str(file))["reduce"], *file.stem.replace("_", "-").split("-to-")
    )
    assert report
    assert min(report.coverage.yes, report.coverage.no) > 100
    assert 0.9 < report.growth.degree < 2.2


def forgets_large_variables(formula):
    made = TO_SET(formula)
    graph, clauses = made.instance, formula.clauses
    graph.remove_edges_from(
        [(u, v) for u, v in graph.edges if u[0] != v[0] and abs(clauses[u[0]][u[1]]) > 5]
    )
    return Reduction(graph, made.target, made.decoded)


def asks_too_much(formula):
    return Reduction(TO_SET(formula).instance, len(formula) + 1)


def decodes_first_copies(formula):
    made, clauses = TO_SET(formula), formula.clauses
    first = {(j, clause.index(x)): x for j, clause in enumerate(clauses) for x in clause}
    return Reduction(
        made.instance, made.target, lambda chosen: {first[v] for v in chosen if v in first}
    )


def lists_all_assignments(formula):
    models = list(product(*((x, -x) for x in range(1, formula.variables + 1))))
    rows = [[sum(not set(model).isdisjoint(c) for c in formula)] for model in models]
    return Instance.from_table([-1] * len(models), rows), len(formula)


def solves_it(formula):
    return nx.empty_graph(1), 1 if is_satisfiable(formula) else 2


def crashes(formula):
    return TO_SET(formula) if len(formula) < 3 else {}[0]


def never_returns(formula):
    while len(formula) and formula.clauses[0][0] < 0:
        pass
    return TO_SET(formula)


@pytest.mark.parametrize(
    ("reduction", "check", "shown"),
    [
        (forgets_large_variables, "sound", "p cnf 6 "),
        (asks_too_much, "complete", "p cnf 1 0"),
        pytest.param(
            decodes_first_copies, "decoder", "p cnf 1 1\n    1 1 1 0", marks=pytest.mark.slow
        ),
        (lists_all_assignments, "size", "faster than a polynomial"),
        (solves_it, "size", "does not grow"),
        (crashes, "runs", f"test_reductions.py:{crashes.__code__.co_firstlineno + 1}: KeyError"),
        (never_returns, "runs", "-1 -1 -1 0"),
    ],
)
def test_a_wrong_reduction_fails_for_the_right_reason(reduction, check, shown, monkeypatch):
    monkeypatch.setattr(trial, "CALL_SECONDS", 1.5 if reduction is never_returns else 30)
    target = "mwtm" if reduction is lists_all_assignments else "independent-set"
    report = audit_reduction(reduction, "e3sat", target)
    assert [finding.name for finding in report.checks if finding.problem] == [check]
    assert not report
    assert shown in str(report)


@pytest.mark.slow
def test_the_papers_reductions_are_cases_of_this():
    assert audit_reduction(reduce_e3sat)
    assert audit_reduction(reduce_maxsat, maximize=True)


def test_out_of_time_is_undecided():
    assert audit_reduction(reduce_e3sat, time_limit=0).passed is None


def test_a_class_at_once(write, cli, tmp_path):
    (tmp_path / "class").mkdir()
    write("class/a.py", "def reduce(graph, k):\n    return graph, k\n")
    write("class/b.py", "def reduce(graph, k:\n")
    write("class/c.py", "import os\ndef reduce(graph, k):\n    os._exit(1)\n")
    flags = "--reduction class:reduce --from independent-set --to clique --json --report r.html"
    records = sorted(
        map(json.loads, cli("audit", *flags.split(), code=1).stdout.splitlines()),
        key=lambda r: r["subject"],
    )
    assert [record["passed"] for record in records] == [False, None, False]
    assert "b.py:1: SyntaxError" in records[1]["error"]
    assert (tmp_path / "r.html").read_text().count("<svg") == 2
