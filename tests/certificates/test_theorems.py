"""Coq accepts true answers and refuses false ones, and its checkers agree with those in Python."""

import json
import math
import os
import random
import re
import shutil
import subprocess
from itertools import product

import pytest

from mwtm_reduce import (
    Formula,
    Instance,
    Verification,
    generate_formula,
    generate_instance,
    solve,
    verify_certificate,
    write_certificate,
)
from mwtm_reduce.certificates.theorem import project, syntax
from mwtm_reduce.certificates.theorem.compiler import find_coq
from mwtm_reduce.certificates.theorem.core_steps import core_evidence
from mwtm_reduce.certificates.theorem.data import Rows, formula_data, instance_data
from mwtm_reduce.certificates.theorem.of_solve import subject_of
from mwtm_reduce.certificates.theorem.project import CERTIFICATES
from mwtm_reduce.certificates.theorem.search_steps import Searches
from mwtm_reduce.certificates.verify import certificate
from mwtm_reduce.checker.branches import check_branches
from mwtm_reduce.checker.cores import cheaper_clauses
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.cross_check.oll import prove_cost
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.clause_proofs import binary_lrat, from_varints, to_varints
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import plain_formula
from tests.solvers.sat.test_maxsat import drawn, searched
from tests.support import AWKWARD_NAMES, FIXTURES, INPUTS, INSTANCES, least_cost, refute, tool

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def coq(coq_cache, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(coq_cache))
    tool("coqc", "rocq")
    return find_coq()


@pytest.fixture
def evaluate(coq, tmp_path):
    """Takes pairs of some definitions and a term, and returns the terms' values."""

    def run(cases):
        project.write_project(syntax.Theorem("", "", "True", [], []), tmp_path, CERTIFICATES)
        coq.compile_library(CERTIFICATES.sources(), tmp_path, lambda _: None)
        modules = (
            f"Module M{at}.\n{text.partition('Statements.')[2]}\n"
            f"Eval vm_compute in {term}.\nEnd M{at}.\n"
            for at, (text, term) in enumerate(cases)
        )
        (tmp_path / "Script.v").write_text("Require Import Answers.\n" + "".join(modules))
        printed = coq.compile(tmp_path, "Script")
        return [
            " ".join(value.split()) for value in re.findall(r"^ +=(.*?)^ +: ", printed, re.M | re.S)
        ]

    return run


@pytest.mark.parametrize(
    ("saved", "statement"),
    [
        ("v2/certificate-split", "optimum (optional instance) 15176"),
        ("v2/certificate-infeasible", "infeasible instance"),
        ("v2/certificate-sat", "satisfiable formula /\\ reaches"),
        ("v2/certificate-unsat", "~ satisfiable formula /\\ ~ reaches"),
        ("v2/certificate-hard", "(forall a, ~ keeps a formula)"),
        ("v2/certificate-cores", "least_cost formula 23 /\\ optimum (reduce_paper"),
        ("v3/certificate-branches", "least_cost formula"),
    ],
)
def test_saved_certificates(saved, statement, tmp_path):
    found = verify_certificate(FIXTURES / saved, coq=tmp_path)
    assert found.complete
    assert found.theorem.startswith(statement)


@pytest.mark.parametrize(
    ("rows", "options", "statement"),
    [
        (
            [[9, 9], [1.5, 4], [3, -2]],
            {"minimize": True, "optional_tasks": True},
            "optimum (optional (negated instance)) 20",
        ),
        ([[9, 9], [1, 4], [3, 2]], {"pin": {"<b>": "$a^$"}}, "optimum instance 3"),
        ([[9, 9], [1, 4], [None, None]], {}, "infeasible instance"),
        ([[1, 1, 1]] * 3, {}, "infeasible instance"),
    ],
)
@pytest.mark.long
def test_variants_and_no_name_becomes_code(rows, options, statement, tmp_path):
    names = {"nodes": AWKWARD_NAMES[:3], "tasks": AWKWARD_NAMES[: len(rows[0])]}
    write_certificate(
        solve(Instance.from_table([-1, 0, 0], rows, **names), proof=True, **options), tmp_path / "c"
    )
    assert verify_certificate(tmp_path / "c", coq=tmp_path / "out").theorem == statement
    assert not any("$a^$" in file.read_text() for file in (tmp_path / "out").glob("*.v"))


def test_a_clause_of_weight_0_is_soft(cli, write, tmp_path):
    """As a hard clause it would make the least cost 5."""
    write("f.wcnf", "p wcnf 1 3 100\n0 1 0\n5 -1 0\n2 1 0\n")
    cli("check", "f.wcnf", "--certificate", "c")
    found = verify_certificate(tmp_path / "c", coq=tmp_path / "out")
    assert found.theorem.startswith("least_cost formula 2 ")


def test_a_damaged_cache_of_the_library_is_made_again(coq, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    sources, steps = {"One": b"Definition one := 1.\n"}, []
    (tmp_path / "One.v").write_bytes(sources["One"])
    (tmp_path / "Two.v").write_text("Require Import One.\nEval compute in S one.\n")
    for _ in range(2):
        coq.compile_library(sources, tmp_path, steps.append)
    assert len(steps) == 1
    [cache] = (tmp_path / "mwtm-reduce").iterdir()
    cache.write_bytes(cache.read_bytes().replace(b"one", b"eno"))
    coq.compile_library(sources, tmp_path, steps.append)
    assert len(steps) == 2
    assert "= 2" in coq.compile(tmp_path, "Two")


def test_coq_itself_refuses_a_false_theorem(cli, coq, tmp_path):
    cli("solve", INSTANCES / "paper-example.json", "--certificate", "c")
    assert "theorem     optimum instance 18" in cli("verify", "c", "--coq", "out").stdout

    def compiles(name, old, new):
        path = tmp_path / "out" / name
        path.write_text((text := path.read_text()).replace(old, new))
        assert old in text
        codes = [
            subprocess.run(
                [*coq.command, f"{own}.v"], cwd=path.parent, capture_output=True
            ).returncode
            for own in ("Data", "Evidence", "Answer")
        ]
        path.write_text(text)
        return codes

    assert compiles("Answer.v", "instance 18", "instance 19") == [0, 0, 1]
    # The tasks' last pair is on a leaf.
    last = re.findall(r"\(\d+%N, Some \d+\)\]\)\]", (tmp_path / "out" / "Data.v").read_text())[-1]
    assert compiles("Data.v", last, last.replace("Some ", "Some 9")) == [0, 0, 1]


def test_the_false_bound_with_the_python_checker_off(tmp_path, monkeypatch):
    monkeypatch.setattr(certificate, "_verify_solve", lambda *_: Verification(["anything"]))
    monkeypatch.setattr(certificate.Folder, "name_unjudged", lambda _: None)
    found = verify_certificate(INPUTS / "verdicts" / "false-bound", coq=tmp_path)
    assert found.faults == ["Coq refuses at_most instance (-100000000000000000000)"]


def test_without_coq_the_project_is_written(cli, tmp_path):
    folder = shutil.copytree(FIXTURES / "v2" / "certificate-solve", tmp_path / "c")
    done = cli("verify", folder, "--coq", "out", code=3, env=os.environ | {"PATH": str(tmp_path)})
    assert "apt install coq" in done.stdout
    assert "optimum instance 1297" in (tmp_path / "out" / "Answer.v").read_text()
    assert (
        "DRAT"
        in cli("verify", FIXTURES / "v1" / "certificate-unsat", "--coq", "out", code=3).stdout
    )


def any_steps(rng, nodes, tasks, depth):
    kind = rng.choice(
        ["prices"] * 3 + ["branch", "split", "force", "dominate"]
        if depth
        else ["end"] * 30 + ["stuck"]
    )
    step, groups = {"step": kind}, [tasks] * {"end": 0, "stuck": 0, "branch": 2}.get(kind, 1)
    if kind == "branch":
        step["node"] = rng.randrange(nodes)
    if kind == "split":
        side = [rng.random() < 0.5 for _ in tasks]
        parts = ([t for t, s in zip(tasks, side, strict=True) if s is own] for own in (True, False))
        groups = step["groups"] = list(filter(None, parts))
    if kind == "prices":
        step |= {
            "prices": [rng.randint(-8, 16) for _ in tasks],
            "scale": rng.randint(1, 3),
            "count": rng.random() < 0.5,
        }
        step |= {"cutoff": rng.randint(-5, 20)} if rng.random() < 0.6 else {}
    return [step, *(later for group in groups for later in any_steps(rng, nodes, group, depth - 1))]


def search_proofs(rng):
    for _ in range(150):
        nodes, tasks = rng.randint(1, 9), rng.randint(1, 3)
        order, parents = rng.sample(range(nodes), nodes), [-1] * nodes
        for at in range(1, nodes):
            parents[order[at]] = rng.choice([-1, *order[:at]])
        pairs = product(range(nodes), range(tasks))
        entries = [
            (f"n{v}", t, rng.choice([None, *range(-4, 9)])) for v, t in pairs if rng.random() < 0.7
        ]
        instance = Instance.from_entries(
            parents, range(tasks), entries, default_weight=rng.choice([None, -2, 0, 3])
        )
        plain = plain_instance(instance, rng.random() < 0.2, rng.random() < 0.3)
        floors = [rng.randrange(-nodes, nodes) for _ in range(tasks)]
        start = {
            "step": "start",
            "floors": [max(-1, v) for v in floors],
            "loose": rng.random() < 0.3,
        }
        yield plain, [start, *any_steps(rng, nodes, list(range(tasks)), rng.randint(1, 4))]
    for seed, family in enumerate(["team", "skills", "ties", "bids", "overlap"] * 2):
        instance, optional = generate_instance(family, 40, 12, seed=seed), family == "overlap"
        result = solve(instance, proof=True, optional_tasks=optional, threads=1)
        if result.proof.first is None:
            continue
        steps = json.loads(json.dumps(list(result.proof.in_order())))
        for _ in range(3):
            yield plain_instance(instance, False, optional), json.loads(json.dumps(steps))
            for step in (step for step in steps if "prices" in step and rng.random() < 0.4):
                step["prices"][0] += rng.randint(-9, 9) * step["scale"]


@pytest.mark.long
def test_search_proofs_give_the_same_bounds(evaluate):
    cases, expected = [], []
    for plain, steps in search_proofs(random.Random(0)):
        try:
            bound = search_bound(plain, iter(steps), 0)
            shown = {math.inf: "Unbounded", -math.inf: "Impossible"}
            expected.append(f"Some {shown.get(bound) or f'(AtMost {syntax.whole(bound)})'}")
        except FaultError:
            expected.append("None")
        searches = Searches(plain, table := Rows.of(plain))
        searches.add_steps(steps, 0)
        text = instance_data(plain, table) + "".join(searches.lines)
        cases.append((text, f"bound_of_search {subject_of(plain)[1]} {searches.names[0]}"))
    assert evaluate(cases) == expected
    assert {value[:9] for value in expected} == {"None", "Some Unbo", "Some Impo", "Some (AtM"}


def accepts(check, *arguments):
    try:
        check(*arguments)
    except FaultError as fault:
        return "out of range" if "out of range" in str(fault) else "false"
    return "true"


def mutants(rng, proof, may_change):
    """The proof, and then copies with one number changed."""
    yield proof
    numbers = from_varints(proof)
    places = [at for at in range(len(numbers)) if may_change(numbers, at)]
    for at in rng.sample(places, min(4, len(places))):
        changed = numbers.copy()
        changed[at] = rng.choice([numbers[rng.choice(places)], numbers[at] ^ 1, numbers[at] + 2])
        yield to_varints(changed)


def is_literal_or_hint(numbers, at):
    return numbers[at] > 1 and numbers[at] != ord("a") and numbers[at - 1] != ord("a")


def test_clause_proofs_get_the_same_verdicts(evaluate):
    rng, cases, expected = random.Random(1), [], []
    proofs = [
        (f, refute(f))
        for f in (generate_formula(8, 70, seed=seed) for seed in range(12))
        if least_cost(f)
    ]
    # Its first step is no consequence, but a RAT on 1.
    rat = Formula(
        [
            [1, 2, -3],
            [-1, -2, 3],
            [2, 3, -4],
            [-2, -3, 4],
            [-1, -3, -4],
            [1, 3, 4],
            [-1, 2, 4],
            [1, -2, -4],
        ]
    )
    text = b"9 1 0 -2 6 8 -5 1 8 -7 6 1 0\n10 2 0 9 7 5 3 0\n11 0 9 10 2 4 5 0\n"
    for formula, proof in [*proofs, *[(rat, binary_lrat(text, lambda _: None))] * 4]:
        plain = plain_formula(formula)
        for mutant in mutants(rng, proof, is_literal_or_hint):
            expected.append(accepts(check_lrat, plain.clauses, mutant))
            data = formula_data(plain, False) + syntax.binary("given", mutant)
            cases.append((data, "is_refutation (map (map code) dimacs) (lrat_of given)"))
    assert evaluate(cases) == expected
    assert expected[-5] == "true"
    assert expected.count("false") > 20


def test_branch_proofs_get_the_same_verdicts(evaluate):
    rng, cases, expected = random.Random(2), [], []
    for _ in range(30):
        formula = drawn(rng, 6, 30)
        (bound, proof), plain = searched(formula), plain_formula(formula)
        is_small = not re.search(b"[\x80-\xff]{7}", proof)
        tries = (
            [(bound, mutant) for mutant in mutants(rng, proof, lambda *_: True)]
            if is_small
            else [(bound, proof)]
        )
        for claimed, steps in [*tries, (bound + 1, proof)]:
            if (verdict := accepts(check_branches, plain, claimed, steps)) == "out of range":
                continue  # Coq has no limit on variables, and may branch on one that no clause has
            expected.append(verdict)
            data = formula_data(plain, True) + syntax.binary("given", steps)
            cases.append((data, f"is_branch_proof (coded dimacs) {claimed} (branches_of given)"))
    assert evaluate(cases) == expected
    assert min(expected.count("true"), expected.count("false")) >= 30


def test_core_proofs_get_the_same_verdicts(evaluate):
    rng, cases, expected = random.Random(3), [], []
    while len(cases) < 50:
        clauses = [
            rng.choices([-4, -3, -2, -1, 1, 2, 3, 4], k=rng.choice((0, *[1, 2, 2, 3] * 5)))
            for _ in range(24)
        ]
        formula = Formula(
            clauses, 4, weights=rng.choices(rng.choice([[1], [0, 1, 2, 7, 30, None]]), k=24)
        )
        if not (cost := least_cost(formula)):
            continue
        cores, proof = prove_cost(formula, cost)
        steps, plain = (
            list(step_files.StepFile(cores, step_files.CORES, lambda _: None).steps()),
            plain_formula(formula),
        )
        for mutant in list(mutants(rng, proof, is_literal_or_hint))[:2]:
            expected.append(accepts(check_lrat, cheaper_clauses(plain, cost, steps), mutant))
            data = (
                formula_data(plain, True)
                + syntax.binary("proof_bytes", mutant)
                + core_evidence(plain, cost, steps)
            )
            cases.append((data, f"is_core_proof (coded dimacs) {cost} proof"))
        expected.append("false")
        cases.append((data, f"is_core_proof (coded dimacs) {cost + 1} proof"))
    assert evaluate(cases) == expected
    assert expected.count("true") >= 15
