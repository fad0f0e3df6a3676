"""Nodes with no pair are contracted, and answers and proofs still speak of the whole tree."""

import random

import numpy as np

from mwtm_reduce import Instance, solve, verify_certificate, write_certificate
from mwtm_reduce.model.derived import Contraction
from tests.cases import knotty, optimum


def test_proofs_that_branch_hold_on_the_whole_tree(tmp_path):
    rng, branches = random.Random(0), 0
    for _ in range(25):
        parents, rows = knotty(rng, "sparse")
        # Node v becomes 2v + 1, under a node 2v that no task may take.
        longer = [above for v, p in enumerate(parents) for above in (max(2 * p + 1, -1), 2 * v)]
        pairs = [(2 * v + 1, t, w) for v, row in enumerate(rows) for t, w in enumerate(row)]
        instance = Instance.from_entries(longer, range(len(rows[0])), pairs)
        assert len(Contraction.of(instance).instance.tree) <= len(parents)
        result = solve(instance, proof=True, threads=1)
        assert result.weight == optimum(parents, rows)
        assert write_certificate(result, tmp_path)
        assert verify_certificate(tmp_path).complete
        branches += any(step["step"] == "branch" for step in result.proof.in_order())
    assert branches


def test_a_large_matrix_that_forbids_most_pairs(tmp_path):
    table = np.full((40_000, 2), np.nan)
    table[[0, 7, 9, 39_999]] = [[9, 9], [1, 4.5], [3, 2], [np.nan, 1]]
    instance = Instance.from_table([-1] + [0] * 39_999, table)
    assert Contraction.of(instance).nodes.tolist() == [0, 7, 9, 39_999]
    result = solve(instance, minimize=True, proof=True)
    assert (result.weight, result.assignment) == (2, {"t0": "n7", "t1": "n39999"})
    assert write_certificate(result, tmp_path)
    assert verify_certificate(tmp_path).complete
