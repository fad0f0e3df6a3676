import json

import pytest

from mwtm_reduce import read_formula
from mwtm_reduce.audit.report import AuditReport, Finding
from tests.support import FORMULAS

BROKEN = """
from mwtm_reduce import Reduction, reduce_e3sat

def too_low(formula):
    paper = reduce_e3sat(formula)
    return Reduction(paper.instance, paper.target - 1)

def crashes(formula):
    return 1 / 0
"""


@pytest.mark.slow
def test_the_default_audit(cli):
    report = json.loads(cli("audit", "--json").stdout)
    assert report["passed"]
    assert len(report["checks"]) == 13
    assert all(check["yes"] and check["no"] and check["drawn"] for check in report["checks"])
    assert [mutant["caught"] for mutant in report["mutants"]] == [True] * 12
    assert [error["refuted"] for error in report["errata"]] == [True] * 5


@pytest.mark.slow
def test_a_users_broken_reduction_gets_a_small_counterexample(write, cli):
    write("mine.py", BROKEN)
    report = json.loads(cli("audit", "--reduction", "mine.py:too_low", "--json", code=1).stdout)
    (failed,) = [check for check in report["checks"] if check["status"] == "failed"]
    assert failed["counterexample"] == "p cnf 1 2\n1 1 1 0\n-1 -1 -1 0\n"


def test_a_mismatch_exits_with_1_and_leaves_a_shrunk_reproducer(write, cli, tmp_path):
    write("mine.py", BROKEN)
    signs = (FORMULAS / "all-signs.cnf").read_text().replace("p cnf 3 8", "p cnf 6 10")
    write("f.cnf", signs + "4 5 6 0\n-4 5 1 0\n")
    assert "MISMATCH" in cli("check", "f.cnf", "--reduction", "mine.py:too_low", code=1).stdout
    (reproducer,) = tmp_path.glob("f.mismatch-*.cnf")
    assert repr(read_formula(reproducer)) == "<Formula: 3 variables, 8 clauses>"
    cli("check", reproducer, "--reduction", "mine.py:too_low", code=1)


@pytest.mark.parametrize(
    ("spec", "message"),
    [("mine.py:crashes", "mine.py:9: ZeroDivisionError"), ("mine.py:nope", "no function nope")],
)
def test_a_fault_in_the_users_code_is_bad_input(spec, message, write, cli):
    write("mine.py", BROKEN)
    assert message in cli("check", FORMULAS / "all-signs.cnf", "--reduction", spec, code=2).stderr


def test_one_kind_of_case_or_a_missed_mutant_does_not_pass():
    both = Finding("both", "", yes=1, no=1)
    assert AuditReport([both]).passed
    assert AuditReport([Finding("only yes", "", yes=9)]).passed is None
    assert AuditReport([both], mutants=[Finding("missed", "")]).passed is False
