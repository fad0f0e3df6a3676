"""Files that a release saved. They are never regenerated: later releases must open them."""

import shutil
from decimal import Decimal
from fractions import Fraction

import pytest

from mwtm_reduce import read_formula, read_instance, verify_certificate, verify_solution
from tests.support import FIXTURES, table_of

SAVED = FIXTURES / "v1"


@pytest.mark.parametrize("name", ["dense.json", "sparse.json", "instance.csv", "instance.npz"])
def test_instances(name):
    instance = read_instance(SAVED / name, strict=True)
    weights = list(table_of(instance)[1].values())
    assert instance.tree.parent.tolist() == [-1, 0, 0, 1, 1, 2, 2]
    assert weights[:4] == [1200, Decimal("1500.5"), None, Decimal("950.25")]
    assert (sum(Fraction(w or 0) for w in weights), weights.count(None)) == (Decimal("10832.5"), 3)


@pytest.mark.parametrize("name", ["solution.json", "solution.csv"])
def test_solutions(name):
    found = verify_solution(read_instance(SAVED / "dense.json"), SAVED / name)
    assert found.valid
    assert "its weight is 2410" in found.certified


@pytest.mark.parametrize("kind", ["sat", "unsat", "max"])
def test_certificates(kind):
    assert verify_certificate(SAVED / f"certificate-{kind}").valid


def test_weighted_formula():
    assert read_formula(SAVED / "formula.wcnf").weights == [None] * 5 + [3, 1, 4, 1, 5]


def test_experiment_results(tmp_path, cli):
    shutil.copy(SAVED / "results.csv", tmp_path)
    cell_rows = "--families team --nodes 16 --degrees 2 --ratios 1/4,1 --instances 1"
    assert (
        "2 of 2 instances, 2 from before" in cli("experiment", "-o", ".", *cell_rows.split()).stdout
    )


def test_sparse_npz():
    saved, dense = (
        read_instance(FIXTURES / "v2" / "sparse.npz"),
        read_instance(SAVED / "dense.json"),
    )
    assert list(table_of(saved)[1].values()) == list(table_of(dense)[1].values())


@pytest.mark.parametrize("kind", ["sat", "unsat", "max", "hard", "solve", "split", "infeasible"])
def test_certificates_of_version_2(kind):
    assert verify_certificate(FIXTURES / "v2" / f"certificate-{kind}").complete


@pytest.mark.parametrize("kind", ["unsat", "branches", "what-if"])
def test_certificates_of_version_3(kind):
    assert verify_certificate(FIXTURES / "v3" / f"certificate-{kind}").complete


@pytest.mark.parametrize("kind", ["ranking", "most-tasks"])
def test_certificates_of_version_4(kind):
    assert verify_certificate(FIXTURES / "v4" / f"certificate-{kind}").complete
