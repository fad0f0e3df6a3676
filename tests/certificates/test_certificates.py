import json
import shutil
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import (
    Formula,
    check,
    generate_formula,
    reduce_e3sat,
    verify_certificate,
    write_formula,
)
from mwtm_reduce.certificates.write.of_check import certificate_files
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.formats.files import write_folder
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula
from mwtm_reduce.runtime.workers.deadline import Deadline
from tests.strategies import formulas
from tests.support import FORMULAS, INPUTS, is_satisfiable, least_cost, refute


def certify(formula, folder, **options):
    files, is_proven = certificate_files(check(formula, boa=False, **options), Deadline(None))
    assert is_proven
    write_folder(folder, files)
    return folder


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("certificates")
    certify(generate_formula(40, 260, seed=1), root / "unsat")
    certify(generate_formula(40, 260, seed=2), root / "other")
    certify(generate_formula(20, planted=True), root / "sat")
    certify(generate_formula(8, 80), root / "max", maximize=True)
    return root


def halved(text, _):
    return text[: len(text) // 2]


def changed(**values):
    return lambda text, _: json.dumps(json.loads(text) | values)


ALTERATIONS = {
    "cut proof": ("unsat/formula.lrat", halved),
    "cut proof of the instance": ("unsat/mwtm.lrat", halved),
    "empty proof": ("unsat/formula.lrat", lambda *_: ""),
    "only the empty clause": ("unsat/formula.lrat", lambda *_: "261 0 0\n"),
    "garbage for a proof": ("unsat/mwtm.lrat", lambda *_: "x y\n0\n"),
    "endless number": ("unsat/mwtm.lrat", lambda *_: "a" + "\xff" * 99 + "\x01\0\0"),
    "proof of another formula": ("unsat/formula.lrat", lambda _, other: other),
    "cut cores": ("max/cores.jsonl", halved),
    "no cores": ("max/cores.jsonl", lambda text, _: text.partition("\n")[0]),
    "nested cores": ("max/cores.jsonl", lambda text, _: text + "[" * 10**5),
    "raised bound": ("max/cores.jsonl", lambda text, _: text.replace('"bound":', '"bound":1')),
    "cut refutation of the cores": ("max/cores.lrat", halved),
    "unknown mode": ("unsat/certificate.json", changed(mode="banana")),
    "a verdict that has none": ("unsat/certificate.json", changed(verdict="mismatch")),
    "a cost without a model": ("unsat/certificate.json", changed(cost=4)),
    "bound above the cost": ("max/certificate.json", changed(verdict="undecided", cost_bound=99)),
    "another encoding": ("unsat/mwtm.cnf", lambda _, other: other),
    "another formula": ("unsat/formula.cnf", lambda _, other: other),
    "changed instance": ("unsat/instance.json", lambda text, _: text.replace(", 1]", ", 2]", 1)),
    "changed model": ("sat/certificate.json", changed(model=[1])),
    "flipped answer": ("sat/certificate.json", changed(satisfiable=False, model=None)),
    "changed weight": ("sat/solution.json", changed(weight=1)),
    "no tasks": ("sat/solution.json", changed(assignment=[])),
    "lowered cost": ("max/certificate.json", changed(cost=0)),
}


@pytest.mark.parametrize("alteration", ALTERATIONS)
def test_an_altered_certificate_is_invalid(alteration, folders, tmp_path):
    name, alter = ALTERATIONS[alteration]
    kind, file = name.split("/")
    path = shutil.copytree(folders / kind, tmp_path / kind) / file
    other = folders / "other" / file
    theirs = other.exists() and other.read_bytes().decode("latin-1")
    path.write_bytes(alter(path.read_bytes().decode("latin-1"), theirs).encode("latin-1"))
    assert verify_certificate(tmp_path / kind).valid is False


def test_an_invalid_certificate_exits_with_1(folders, tmp_path, cli):
    (shutil.copytree(folders / "unsat", tmp_path / "c") / "mwtm.lrat").unlink()
    assert "INVALID" in cli("verify", "c", code=1).stdout


@pytest.mark.parametrize("kind", ["sat", "unsat", "max"])
def test_an_unaltered_certificate_holds(kind, folders):
    found = verify_certificate(folders / kind)
    assert found.complete


def test_certificates_of_odd_formulas(tmp_path_factory):
    seen = set()

    @settings(max_examples=60)
    @given(formulas())
    def holds(formula):
        found = verify_certificate(certify(formula, tmp_path_factory.mktemp("c")))
        assert found.complete, found.faults
        for version in (1, 2, 3):
            encoding = as_formula(
                target_clauses(plain_instance(reduce_e3sat(formula).instance), version)
            )
            assert is_satisfiable(encoding) == (least_cost(formula) == 0)
        seen.add(least_cost(formula) == 0)

    holds()
    assert seen == {True, False}


def test_unsatisfiable_hard_clauses_get_a_proof(tmp_path):
    formula = Formula([[1], [-1], [2]], weights=[None, None, 3])
    assert "hard.lrat" in verify_certificate(certify(formula, tmp_path)).certified[-1]


@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_maxsat_optima_are_proven(enforcement, tmp_path_factory):
    seen = set()

    @settings(max_examples=60)
    @given(formulas(weights=st.none() | st.integers(0, 9) | st.just(Decimal("0.25"))))
    def holds(formula):
        folder = certify(formula, tmp_path_factory.mktemp("c"), enforcement=enforcement)
        assert (found := verify_certificate(folder)).complete, found
        seen.add(least_cost(formula) and True)

    holds()
    assert seen == {None, 0, True}


def test_a_false_maxsat_cost_is_not_called_optimal(cli):
    folder = INPUTS / "claims" / "false-maxsat-cost"
    text = cli("verify", folder).stdout
    assert text.partition("\n")[0].endswith("VALID, but optimality is not proven")
    assert "agree" not in text
    assert not json.loads(cli("verify", folder, "--require-proof", "--json", code=3).stdout)[
        "complete"
    ]


def test_soft_clauses_are_no_part_of_a_refutation(tmp_path):
    """The soft clauses contradict each other, but the hard one can hold."""
    formula = Formula([[1], [-1], [2]], weights=[3, 2, None])
    certify(formula, tmp_path)
    every = Formula(formula.clauses)
    write_formula(every, tmp_path / "hard.cnf")
    (tmp_path / "hard.lrat").write_bytes(refute(every))
    (tmp_path / "solution.json").unlink()
    claim = changed(satisfiable=False, model=None, cost=None, cost_bound=None)
    (path := tmp_path / "certificate.json").write_text(claim(path.read_text(), None))
    assert verify_certificate(tmp_path).valid is False


def test_a_certificate_never_replaces_a_users_formula(write, cli):
    mine = write("formula.cnf", "c mine\np cnf 1 1\n1 0\n")
    cli("check", FORMULAS / "pigeons.cnf", "--certificate", ".", code=2)
    assert mine.read_text().startswith("c mine")
