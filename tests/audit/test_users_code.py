"""``check`` and ``audit`` with a user's reduction."""

import pytest

from mwtm_reduce import read_formula
from tests.support import FORMULAS

BROKEN = """
from mwtm_reduce import Reduction, reduce_e3sat

def too_low(formula):
    paper = reduce_e3sat(formula)
    return Reduction(paper.instance, paper.target - 1)

def crashes(formula):
    return 1 / 0
"""


def test_a_mismatch_exits_with_1_and_leaves_a_shrunk_reproducer(write, cli, tmp_path):
    write("mine.py", BROKEN)
    signs = (FORMULAS / "all-signs.cnf").read_text().replace("p cnf 3 8", "p cnf 6 10")
    write("f.cnf", signs + "4 5 6 0\n-4 5 1 0\n")
    assert "MISMATCH" in cli("check", "f.cnf", "--reduction", "mine.py:too_low", code=1).stdout
    (reproducer,) = tmp_path.glob("f.mismatch-*.cnf")
    assert repr(read_formula(reproducer)) == "<Formula: 1 variables, 2 clauses>"
    cli("check", reproducer, "--reduction", "mine.py:too_low", code=1)


@pytest.mark.parametrize(
    ("spec", "message"),
    [("mine.py:crashes", "mine.py:9: ZeroDivisionError"), ("mine.py:nope", "no function nope")],
)
def test_a_fault_in_the_users_code_is_bad_input(spec, message, write, cli):
    write("mine.py", BROKEN)
    assert message in cli("check", FORMULAS / "all-signs.cnf", "--reduction", spec, code=2).stderr


UNUSABLE = """
import os
from mwtm_reduce import Problem, Reduction

NO_ITEMS = Problem(
    "odd", instance="graph", solution="subset", items=lambda g: 7, model=lambda g, x: []
)

def right(graph):
    return Reduction(graph)

def ends_its_process(graph):
    os._exit(9)
"""


@pytest.mark.parametrize(
    ("function", "target", "code", "said"),
    [
        ("right", "f.py:NO_ITEMS", 2, "there is no verdict"),
        ("ends_its_process", "3-colouring", 1, "FAILED, its process"),
    ],
)
def test_only_its_own_crash_is_held_against_a_reduction(function, target, code, said, write, cli):
    write("f.py", UNUSABLE)
    problems = "--from", "3-colouring", "--to", target
    done = cli("audit", "--reduction", f"f.py:{function}", *problems, code=code)
    assert said in done.stdout + done.stderr
