"""A certificate of ``check`` in which one thing has been changed."""

import json
import shutil

import pytest

from mwtm_reduce import (
    Formula,
    InputError,
    Instance,
    generate_formula,
    generate_instance,
    reduce_e3sat,
    reduce_maxsat,
    solve,
    verify_certificate,
    write_certificate,
    write_formula,
    write_instance,
)
from mwtm_reduce.certificates.verify import of_check
from mwtm_reduce.checker.formula import PlainFormula
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.cross_check.oll import prove_cost
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula
from tests.certificates.test_certificates import certify
from tests.support import FIXTURES, refute

FORMULAS = {
    "sat": (Formula([[1, 2], [-1]]), False),
    "unsat": (Formula([[1], [-1]]), False),
    "max": (Formula([[1], [-1], [-1], [2], [-2]]), True),
    "all": (Formula([[1], [2]]), True),
    "weighted": (Formula([[1, 2], [-1], [-2]], weights=[None, 2.5, 4]), True),
    "hard": (Formula([[1], [-1], [2]], weights=[None, None, 4]), True),
}
VALUES = {
    "mode": ["sat", "max", "solve"],
    "weighted": [False, True],
    "enforcement": ["loose"],
    "satisfiable": [False, True, None],
    "target": [0, 1000],
    "model": [None, [], [-1, -2]],
    "cost": [None, 0, 1, 2, 2.5, 3],
    "cost_bound": [None, -1, 0, 1, 2, 2.5, 3, "2", float("nan")],
}


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("certificates")
    return {name: certify(f, root / name, maximize=m) for name, (f, m) in FORMULAS.items()}


def verified(folder, tmp_path, file, **changes):
    copy = shutil.copytree(folder, tmp_path / "c", dirs_exist_ok=True)
    (copy / file).write_text(json.dumps(json.loads((copy / file).read_text()) | changes))
    return verify_certificate(copy)


@pytest.mark.parametrize("name", FORMULAS)
def test_every_change_to_the_verdict_is_refused(name, folders, tmp_path):
    assert verify_certificate(folders[name]).complete
    stated = json.loads((folders[name] / "certificate.json").read_text())
    for key, values in VALUES.items():
        for value in values:
            if value != stated[key]:
                found = verified(folders[name], tmp_path, "certificate.json", **{key: value})
                assert found.valid is False, (key, value)


@pytest.mark.parametrize(
    ("bound", "has_cores", "complete"), [(0, False, True), (1, False, False), (1, True, True)]
)
def test_an_undecided_check_claims_only_its_bound(bound, has_cores, complete, folders, tmp_path):
    folder = shutil.copytree(folders["max"], tmp_path / "max")
    if not has_cores:
        (folder / "cores.jsonl").unlink()
        assert verify_certificate(folder).unproven[0] == "optimality"
    verified(folder, tmp_path, "solution.json", status="feasible", bound=None, gap=None)
    shutil.copy(tmp_path / "c" / "solution.json", folder)
    changes = {"verdict": "undecided", "satisfiable": None, "cost_bound": bound}
    found = verified(folder, tmp_path, "certificate.json", **changes)
    assert (found.valid, found.complete) == (True, complete)


@pytest.mark.parametrize(
    "changes",
    [
        {"minimize": True},
        {"optional_tasks": True},
        {"weight": None},
        {"warnings": ["so they were rounded to 0 decimal places"]},
    ],
)
def test_the_solution_must_be_of_the_plain_problem(changes, folders, tmp_path):
    assert verified(folders["sat"], tmp_path, "solution.json", **changes).valid is False


def test_a_worse_solution_is_not_called_optimal(folders, tmp_path):
    reduction, model = reduce_maxsat(FORMULAS["max"][0]), [1, 2]
    solution = {"assignment": reduction.embed(model), "weight": reduction.target - 3}
    folder = shutil.copytree(folders["max"], tmp_path / "max")
    (folder / "solution.json").write_text(json.dumps(solution | {"status": "optimal"}))
    found = verified(folder, tmp_path, "certificate.json", model=model, cost=3, cost_bound=3)
    assert (found.valid, found.unproven) == (True, ["optimality", "optimality"])


def test_a_solution_beside_a_refutation_is_a_contradiction(folders, tmp_path):
    folder = shutil.copytree(folders["unsat"], tmp_path / "unsat")
    shutil.copy(folders["sat"] / "solution.json", folder)
    assert verify_certificate(folder).valid is False


def test_a_refuted_target_proves_one_unit_less_and_no_more(tmp_path):
    reduction = reduce_e3sat(generate_formula(10, 90))
    result = solve(reduction.instance, solver="cpsat", target=reduction.target)
    folder = tmp_path / "target"
    assert write_certificate(result, folder)
    for less, valid in ((1, True), (2, None)):
        claims = {"bound": reduction.target - less, "assignment": [], "status": "unknown"}
        found = verified(folder, tmp_path, "solution.json", **claims, weight=None, gap=None)
        assert found.valid is valid


def test_a_refuted_target_says_nothing_where_tasks_are_optional(tmp_path):
    """Left out, the second task loses nothing, so the target of 5 - 1 is beaten."""
    instance = Instance.from_entries([-1, 0, 0], "ab", [("n0", "a", 5), ("n1", "b", -1)])
    clauses = as_formula(target_clauses(plain_instance(instance)))
    write_certificate(solve(instance, optional_tasks=True), tmp_path)
    write_formula(clauses, tmp_path / "mwtm.cnf")
    (tmp_path / "mwtm.lrat").write_bytes(refute(clauses))
    assert "only for instances" in verify_certificate(tmp_path).faults[0]


def test_a_solution_short_of_the_target_does_not_show_satisfiability(tmp_path):
    formula = Formula([[1, 1, 1]] * 2 + [[-1, -1, -1]])
    reduction = reduce_e3sat(formula)
    write_formula(formula, tmp_path / "formula.cnf")
    write_instance(reduction.instance, tmp_path / "instance.json")
    solution = {"assignment": {"t1": "n4", "t2": "n7", "t3": "n5", "t4": "n3"}, "weight": 3}
    (tmp_path / "solution.json").write_text(json.dumps(solution))
    claims = {"mode": "sat", "verdict": "agree", "satisfiable": True, "target": 4, "model": [1]}
    claims |= {"version": 2, "weighted": False, "cost": None, "cost_bound": None}
    (tmp_path / "certificate.json").write_text(json.dumps(claims))
    assert "does not reach the target" in verify_certificate(tmp_path).faults[0]


def test_the_evidence_in_words(folders):
    assert verify_certificate(folders["weighted"]).certified[-2:] == [
        "its assignment has cost 2.5",
        "no assignment costs less than 2.5, so that cost is optimal",
    ]


@pytest.mark.parametrize(
    ("name", "file", "old", "new"),
    [
        ("sat", "instance.json", ", 1]", ", 2]"),
        ("unsat", "instance.json", ", 1]", ", 2]"),
        ("unsat", "mwtm.cnf", " 0\n", " 0\n-"),
        ("unsat", "mwtm.cnf", " 0\n", " 0 0\n"),
        ("hard", "hard.cnf", "-1 0", "-2 0"),
        ("unsat", "formula.lrat", "a", ""),
        ("unsat", "mwtm.lrat", "a", ""),
        ("max", "cores.lrat", "a", ""),
        ("max", "cores.jsonl", '"bound":', '"bound":1'),
        ("max", "solution.json", '"gap": 0.0', '"gap": 1'),
    ],
)
def test_a_changed_file_is_refused(name, file, old, new, folders, tmp_path):
    path = shutil.copytree(folders[name], tmp_path / "c") / file
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))
    assert verify_certificate(tmp_path / "c").valid is False


def test_an_instance_may_be_laid_out_otherwise(folders, tmp_path):
    assert verified(folders["sat"], tmp_path, "instance.json").complete


def test_a_missing_proof_or_manifest(folders, tmp_path):
    (shutil.copytree(folders["unsat"], tmp_path / "c") / "mwtm.lrat").unlink()
    assert "missing" in verify_certificate(tmp_path / "c").faults[0]
    with pytest.raises(InputError, match="not a certificate"):
        verify_certificate(tmp_path)


def test_strict_makes_a_warning_a_fault(folders, tmp_path):
    path = shutil.copytree(folders["sat"], tmp_path / "c") / "formula.cnf"
    path.write_text(path.read_text() + "0\n")
    assert verify_certificate(tmp_path / "c").complete
    assert verify_certificate(tmp_path / "c", strict=True).valid is False


def test_a_reduction_with_a_slip_does_not_carry_a_bound_over(folders, monkeypatch):
    def slipped(formula, *_):
        return reduce_maxsat(Formula([[1], [1], [-1], [2], [-2]]))

    monkeypatch.setattr(of_check, "reduce_formula", slipped)
    assert verify_certificate(folders["max"]).faults == [
        "the instance is not the reduction of the formula"
    ]


@pytest.mark.parametrize("cost", [None, 3])
def test_an_assignment_must_bear_out_its_weight(cost, folders, monkeypatch):
    monkeypatch.setattr(PlainFormula, "cost", lambda *_: cost)
    assert "does not bear out" in verify_certificate(folders["max"]).faults[0]


def test_the_tight_reduction_is_verified_as_such(tmp_path):
    folder = certify(FORMULAS["max"][0], tmp_path / "t", maximize=True, enforcement="tight")
    assert verify_certificate(folder).complete
    assert not verified(folder, tmp_path, "certificate.json", enforcement="paper").valid


@pytest.mark.parametrize("flag", ["minimize", "optional_tasks"])
def test_a_variant_is_never_dropped(flag, folders, tmp_path):
    solved = FIXTURES / "v2" / "certificate-solve"
    for folder in (folders["sat"], solved):
        assert verify_certificate(folder, **{flag: True}).valid is False
        assert verified(folder, tmp_path / folder.name, "certificate.json", **{flag: True}).faults
    write_certificate(solve(Instance.from_table([-1], [[1]]), **{flag: True}), tmp_path / "v")
    assert verify_certificate(tmp_path / "v", **{flag: True}).complete


def test_a_certificate_of_solve_says_nothing_of_a_formula(tmp_path):
    solved = FIXTURES / "v2" / "certificate-solve"
    assert verified(solved, tmp_path, "certificate.json", cost=None).complete
    assert verified(solved, tmp_path, "certificate.json", satisfiable=True).valid is False
    (tmp_path / "c" / "certificate.json").write_text((solved / "certificate.json").read_text())
    (tmp_path / "c" / "search.jsonl").unlink()
    assert verify_certificate(tmp_path / "c").unproven == ["optimality"]


def test_released_proofs_still_replay():
    assert verify_certificate(FIXTURES / "v1" / "certificate-unsat").complete
    assert verify_certificate(FIXTURES / "v1" / "certificate-max").valid


def test_cores_of_a_bound_of_0_prove_no_more(folders, tmp_path):
    folder = shutil.copytree(folders["max"], tmp_path / "max")
    cores, refutation = prove_cost(FORMULAS["max"][0], 0)
    (folder / "cores.jsonl").write_bytes(cores)
    (folder / "cores.lrat").write_bytes(refutation)
    undecided = {"verdict": "undecided", "satisfiable": None}
    found = verified(folder, tmp_path, "certificate.json", **undecided, cost_bound=1)
    assert "the bound on the cost" in found.unproven
    assert verified(folder, tmp_path, "certificate.json", **undecided, cost_bound=-1).faults


def test_progress_and_the_line_of_a_fault_are_reported(folders, tmp_path):
    seen = set()
    verify_certificate(folders["unsat"], on_progress=lambda proof, done: seen.add((proof, done)))
    assert seen == {("formula.lrat", 0), ("mwtm.lrat", 0)}
    folder = shutil.copytree(folders["max"], tmp_path / "max")
    for text, fault in (
        ("", ":1: the first line"),
        ((folder / "cores.jsonl").read_text()[:-9], "cut"),
    ):
        (folder / "cores.jsonl").write_text(text)
        assert fault in verify_certificate(folder).faults[0]


def test_a_branch_proof_shows_its_own_bound_and_no_higher(tmp_path):
    folder = shutil.copytree(FIXTURES / "v3" / "certificate-branches", tmp_path / "c")
    assert verify_certificate(folder).complete
    first, _, steps = (folder / "branches.bin").read_bytes().partition(b"\n")
    header = json.loads(first)
    for change, valid in ((1, False), (-1, True)):
        altered = json.dumps(header | {"bound": header["bound"] + change}).encode()
        (folder / "branches.bin").write_bytes(altered + b"\n" + steps)
        found = verify_certificate(folder)
        assert (found.valid, found.complete) == (valid, False)


@pytest.mark.parametrize("part", ["search.jsonl", "why-not.jsonl", "ranking.jsonl"])
def test_each_part_of_a_what_if_rests_on_its_own_proof(part, what_if, tmp_path):
    assert verify_certificate(what_if).complete
    folder = shutil.copytree(what_if, tmp_path / "c")
    (folder / part).unlink()
    found = verify_certificate(folder)
    assert (found.valid, found.complete) == (True, False)


@pytest.fixture(scope="module")
def what_if(tmp_path_factory):
    """Prices alone prove none of its three parts."""
    instance, folder = generate_instance("team", 40, 10, seed=0), tmp_path_factory.mktemp("w")
    result = solve(instance, why_not=("t0", "n39"), alternatives=2, proof=True, threads=1)
    write_certificate(result, folder)
    return folder


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_refuted_target_is_read_as_its_version_wrote_it(version, tmp_path):
    """The first release wrote no such proof, so its folders go by the second's clauses."""
    reduction = reduce_e3sat(FORMULAS["unsat"][0])
    clauses = as_formula(target_clauses(plain_instance(reduction.instance), max(2, version)))
    write_formula(clauses, tmp_path / "mwtm.cnf")
    (tmp_path / "mwtm.lrat").write_bytes(refute(clauses))
    write_instance(reduction.instance, tmp_path / "instance.npz")
    claims = {"status": "unknown", "assignment": [], "bound": reduction.target - 1}
    (tmp_path / "solution.json").write_text(json.dumps(claims))
    manifest = {"format": "mwtm-certificate", "version": version, "mode": "solve"}
    (tmp_path / "certificate.json").write_text(json.dumps(manifest))
    assert verify_certificate(tmp_path).complete
    (tmp_path / "mwtm.lrat").write_bytes(refute(clauses)[:-1])
    assert "mwtm.lrat: the proof is cut off" in verify_certificate(tmp_path).faults[0]
    (tmp_path / "instance.npz").unlink()
    assert "instance.json" in verify_certificate(tmp_path).faults[0]
