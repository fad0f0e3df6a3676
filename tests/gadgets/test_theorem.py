from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from mwtm_reduce.certificates.theorem.compiler import CoqError
from mwtm_reduce.certificates.theorem.of_gadget import GADGETS, gadget_theorem
from mwtm_reduce.certificates.theorem.project import prove
from mwtm_reduce.gadgets.gadget import Gadget, read_gadget
from mwtm_reduce.workflows.gadgets import verify_gadget
from tests.gadgets import plain
from tests.gadgets.plain import SHIPPED
from tests.support import tool

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _coq(coq_cache, monkeypatch):
    tool("coqc")
    monkeypatch.setenv("XDG_CACHE_HOME", str(coq_cache))


def prove_together(reports, out):
    """In one run of Coq, since starting it takes longer than all the checks."""
    theorems = [gadget_theorem(report) for report in reports]
    modules = [
        f"Module G{at}.\n{each.data.partition(chr(10))[2]}{each.evidence}"
        f"Goal {each.statement}.\n{' '.join(each.tactics)}\nQed.\nEnd G{at}.\n"
        for at, each in enumerate(theorems)
    ]
    prove(replace(theorems[0], evidence=theorems[0].evidence + "".join(modules)), out, GADGETS)


def test_coq_accepts_the_shipped_gadgets_and_random_ones(tmp_path):
    reports, rng = [verify_gadget(path) for path in sorted(SHIPPED.iterdir())], Random(0)
    reports.append(verify_gadget(Gadget(lambda a, b: a < b, [(max, "-a", 0), lambda b: b])))
    while len(reports) < 40:
        report = verify_gadget(plain.random_gadget(rng, rng.choice([2, 2, 3])))
        if report.is_gadget:
            reports.append(report)
    prove_together(reports, tmp_path)


def test_the_theorem_says_what_the_report_does(tmp_path):
    report = verify_gadget(SHIPPED / "pad-two.gadget", coq=tmp_path)
    assert report.passed
    claims = [
        "reduces this_gadget 8 7 7",
        "keeps_solutions this_gadget",
        "extends_once this_gadget",
    ]
    assert report.theorem == " /\\ ".join(claims)


def test_coq_refuses_a_damaged_gadget(tmp_path):
    whole = read_gadget(SHIPPED / "crossover.gadget")
    report = verify_gadget(Gadget([*whole.source], whole.constraints[:-1], 3), coq=tmp_path)
    assert (report.theorem, report.checks[0].passed) == (None, False)


@pytest.mark.parametrize(
    "lie",
    [
        lambda row: row if row.satisfies else replace(row, best=Fraction(0)),
        lambda row: replace(row, witness=(0,)),
        lambda row: replace(row, is_unique=True),
    ],
    ids=["s", "witness", "unique"],
)
def test_coq_refuses_a_false_table(lie, tmp_path):
    report = verify_gadget(SHIPPED / "split-clause.gadget")
    false = replace(report, rows=tuple(map(lie, report.rows)))
    with pytest.raises(CoqError, match="has type"):
        prove(gadget_theorem(false), tmp_path, GADGETS)
