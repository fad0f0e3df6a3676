"""The Coq proofs compile with no assumption, and are about what the Python builds."""

import ast
import random
import re
import shutil
from decimal import Decimal

import pytest

from mwtm_reduce import Formula, reduce_e3sat, reduce_maxsat
from mwtm_reduce.certificates.theorem.compiler import find_coq
from mwtm_reduce.certificates.theorem.project import CERTIFICATES
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.reductions.normalise import normalise
from tests.checker.plain import plain
from tests.support import ROOT, tool

PROOFS = ROOT / "mwtm_reduce" / "checker" / "coq"
DEFINITIONS = ["Statements", "Constructions"]
FILES = [*DEFINITIONS, "Sums", "Normalising", "ClauseTree", "Reductions", "Prices", "Theorems"]
THEOREMS = {
    "normal_form": "normalises normalise",
    "e3sat": "decides_e3sat reduce_e3sat",
    "maxsat": "paper_identity reduce_paper",
    "tight": "tight_identity reduce_tight",
    "tight_e3sat": "tight_on_e3sat reduce_tight",
    "gap": "gap_carries_over",
    "prices": "bounds price_bound",
}
SHOW = """
Require Import Constructions.
Set Printing Depth 100000.
Definition row I v := map (weight I v) (seq 0 (tasks I)).
Definition show I := (tree I, map (row I) (seq 0 (length (tree I)))).
"""


def run_coq(folder, files, script):
    tool("coqc", "rocq")
    coq = find_coq()
    (folder / "Script.v").write_text(script)
    for name in files:
        shutil.copy(PROOFS / f"{name}.v", folder)
        coq.compile(folder, name)
    return coq.compile(folder, "Script")


def evaluate(folder, terms):
    script = SHOW + "".join(f"Eval vm_compute in {term}.\n" for term in terms)
    values = re.findall(r"^ +=(.*?)^ +: ", run_coq(folder, DEFINITIONS, script), re.M | re.S)
    plain = (re.sub(r"Some|%\w+|\s", "", value).replace(";", ",") for value in values)
    return [ast.literal_eval(value.title()) for value in plain]


def listed(items):
    return f"[{'; '.join(items)}]"


def clause_term(clause):
    return listed(f"({abs(literal) - 1}, {str(literal > 0).lower()})" for literal in clause)


def shown(instance):
    parents = [None if parent < 0 else parent for parent in instance.tree.parent.tolist()]
    return parents, instance.weights.matrix().tolist()


def random_formula(rng, weights=None):
    n, widths = rng.randint(1, 5), rng.choice([(3, 3), (0, 6), (3, 7), (1, 2)])
    literals = [x for x in range(-n, n + 1) if x]
    clauses = [rng.choices(literals, k=rng.randint(*widths)) for _ in range(rng.randint(0, 6))]
    return Formula(clauses, n, weights=weights and rng.choices(weights, k=len(clauses)))


@pytest.mark.slow
def test_every_theorem_is_closed_under_the_global_context(tmp_path):
    names = {path.stem for path in PROOFS.glob("*.v") if not path.stem.startswith("Gadget")}
    assert names == set(CERTIFICATES.files)
    script = "Require Import Constructions Theorems.\n" + "".join(
        f"Definition stated_{name} : {claim} := {name}.\nPrint Assumptions stated_{name}.\n"
        for name, claim in THEOREMS.items()
    )
    printed = run_coq(tmp_path, FILES, script).splitlines()
    assert printed == ["Closed under the global context"] * len(THEOREMS)


@pytest.mark.slow
def test_the_normal_form_and_its_reduction(tmp_path):
    rng = random.Random(0)
    formulas = [random_formula(rng) for _ in range(40)]
    terms = [
        f"let (n, f) := normalise {f.variables} {listed(map(clause_term, f))} in "
        "(n, f, show (reduce_e3sat n f))"
        for f in formulas
    ]
    for formula, (n, clauses, instance) in zip(formulas, evaluate(tmp_path, terms), strict=True):
        normal = normalise(formula)
        assert n == normal.variables
        assert clauses == [[(abs(x) - 1, x > 0) for x in clause] for clause in normal]
        assert instance == shown(reduce_e3sat(formula).instance)


@pytest.mark.slow
@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_the_maxsat_reductions(enforcement, tmp_path):
    rng, kinds = random.Random(1), [[1], [0, 2, 7, 10**9], [None, 1, 5], [None, Decimal("0.25"), 3]]
    formulas, terms = [random_formula(rng, kind) for kind in kinds for _ in range(15)], []
    for formula in formulas:
        one = 10**formula.decimals
        weights = ["None" if w is None else f"Some {int(w * one)}%N" for w in formula.weights]
        clauses = listed(map("({}, {})".format, map(clause_term, formula), weights))
        terms.append(f"show (reduce_{enforcement} {one} {formula.variables} {clauses})")
    for formula, instance in zip(formulas, evaluate(tmp_path, terms), strict=True):
        assert instance == shown(reduce_maxsat(formula, enforcement=enforcement).instance)


def test_the_price_bound(tmp_path):
    rng, terms, bounds = random.Random(2), [], []
    for _ in range(40):
        parents = [rng.randrange(-1, node) for node in range(rng.randint(1, 9))]
        rows = [rng.choices([None, *range(-5, 20)], k=3) for _ in parents]
        prices = rng.choices(range(-5, 15), k=3)
        bounds.append(price_bound(plain(parents, rows), prices, 1))
        tree = listed("None" if parent < 0 else f"Some {parent}" for parent in parents)
        table = listed(listed("None" if w is None else f"Some ({w})" for w in row) for row in rows)
        terms.append(
            f"price_bound {{| tree := {tree}; tasks := 3; weight v k := nth k (nth v {table}%Z []) "
            f"None |}} (fun k => nth k {listed(map(str, prices))}%Z 0%Z)"
        )
    assert evaluate(tmp_path, terms) == bounds
