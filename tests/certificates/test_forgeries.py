"""A certificate of ``check`` in which one thing has been changed."""

import json
import shutil

import pytest

from mwtm_reduce import (
    Formula,
    generate_formula,
    reduce_e3sat,
    reduce_maxsat,
    solve,
    verify_certificate,
    write_certificate,
)
from tests.certificates.test_certificates import certify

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
