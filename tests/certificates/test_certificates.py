import json
import os
import shutil

import pytest
from hypothesis import given, settings

from mwtm_reduce import (
    Formula,
    check,
    generate_formula,
    reduce_e3sat,
    verify_certificate,
)
from mwtm_reduce.certificates.certificate import certificate_files
from mwtm_reduce.certificates.encoding import encode_target
from mwtm_reduce.formats.files import write_folder
from mwtm_reduce.oracles import sat
from mwtm_reduce.running.deadline import Deadline
from tests.strategies import formulas
from tests.support import FORMULAS, least_cost


def certify(formula, folder, **options):
    files = certificate_files(check(formula, boa=False, **options), Deadline(None))
    write_folder(folder, {name: text.encode() for name, text in files.items()})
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
    lines = text.splitlines(keepends=True)
    return "".join(lines[: len(lines) // 2])


def changed(**values):
    return lambda text, _: json.dumps(json.loads(text) | values)


ALTERATIONS = {
    "cut proof": ("unsat/formula.drat", halved),
    "cut proof of the instance": ("unsat/mwtm.drat", halved),
    "cut proof with its last line": (
        "unsat/mwtm.drat",
        lambda text, _: text[: text.index("\n")] + "\n0\n",
    ),
    "empty proof": ("unsat/formula.drat", lambda *_: ""),
    "only the empty clause": ("unsat/formula.drat", lambda *_: "0\n"),
    "garbage for a proof": ("unsat/mwtm.drat", lambda *_: "x y\n0\n"),
    "proof of another formula": ("unsat/formula.drat", lambda _, other: other),
    "false RAT step": ("unsat/formula.drat", lambda *_: "42 0\n41 -42 0\nd 41 -42 0\n-41 0\n0\n"),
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
def test_an_altered_certificate_exits_with_1(alteration, folders, tmp_path, cli):
    name, alter = ALTERATIONS[alteration]
    kind, file = name.split("/")
    path = shutil.copytree(folders / kind, tmp_path / kind) / file
    other = folders / "other" / file
    path.write_text(alter(path.read_text(), other.exists() and other.read_text()))
    assert "INVALID" in cli("verify", kind, code=1).stdout


@pytest.mark.parametrize("kind", ["sat", "unsat", "max"])
def test_an_unaltered_certificate_holds(kind, folders):
    found = verify_certificate(folders / kind)
    assert found.valid
    assert any("two solvers" in claim for claim in found.trusted) == (kind == "max")


def test_certificates_of_odd_formulas(tmp_path_factory):
    seen = set()

    @settings(max_examples=60)
    @given(formulas())
    def holds(formula):
        found = verify_certificate(certify(formula, tmp_path_factory.mktemp("c")))
        assert found.valid, found.faults
        encoding = encode_target((r := reduce_e3sat(formula)).instance, r.target)
        assert sat.decide(encoding, "minisat22").satisfiable == (least_cost(formula) == 0)
        seen.add(least_cost(formula) == 0)

    holds()
    assert seen == {True, False}


def test_unsatisfiable_hard_clauses_get_a_proof(tmp_path):
    formula = Formula([[1], [-1], [2]], weights=[None, None, 3])
    assert "hard.drat" in verify_certificate(certify(formula, tmp_path)).certified[-1]


@pytest.mark.parametrize(("says", "code"), [("s VERIFIED", 0), ("s NOT VERIFIED", 1), ("", 70)])
def test_drat_trim_is_used_when_on_the_path(says, code, folders, write, cli):
    program = write("drat-trim", f"#!/bin/sh\necho '{says}'\n")
    program.chmod(0o755)
    path = {"PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    done = cli("verify", folders / "unsat", code=code, env=os.environ | path)
    assert "drat-trim" in done.stdout + done.stderr


def test_a_certificate_never_replaces_a_users_formula(write, cli):
    mine = write("formula.cnf", "c mine\np cnf 1 1\n1 0\n")
    cli("check", FORMULAS / "pigeons.cnf", "--certificate", ".", code=2)
    assert mine.read_text().startswith("c mine")
