"""Trees, tables and labels as other libraries hold them, and scores from the leaves."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import linkage, to_tree
from sklearn.datasets import load_digits
from sklearn.metrics import f1_score, jaccard_score

from mwtm_reduce import InputError, Instance, read_instance, solve
from tests.support import lineage, table_of

PARENTS = {"hq": None, "lab": "hq", "ops": "hq", "bench": "lab"}
EDGES = [(parent, node) for node, parent in PARENTS.items() if parent]
ROWS = [[9], [4], [2], [5]]


@pytest.mark.parametrize(
    "tree",
    [
        {"hq": ["lab", "ops"], "lab": ["bench"]},
        {"bench": [], "lab": {"bench"}, "hq": ("lab", "ops"), "ops": None},
        nx.DiGraph(EDGES),
        nx.DiGraph(EDGES).reverse(),
        nx.Graph(EDGES, root="hq"),
        dict(reversed(PARENTS.items())),
    ],
)
def test_trees(tree):
    instance = Instance.from_table(tree, ROWS, nodes=list(PARENTS))
    assert table_of(instance) == table_of(Instance.from_table(PARENTS, ROWS))


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        (nx.Graph(EDGES), "bfs_tree"),
        (nx.DiGraph([*EDGES, ("ops", "bench")]), "more than one parent"),
        (nx.Graph([*EDGES, ("ops", "bench")], root="hq"), "cycle"),
        ({"a": ["c"], "b": ["c"]}, "child of both"),
        ({"a": ["b"], "c": "a"}, "must be a list"),
        ({"a": [["b"]]}, "not a name"),
        (np.array([[0, 1, 1, 2], [0, 2, 2, 3]], dtype=float), "no linkage matrix"),
    ],
)
def test_what_is_no_tree(tree, message):
    with pytest.raises(InputError, match=message):
        Instance.from_table(tree, ROWS)


def test_numbered_nodes_out_of_order():
    tree, rows = {1: 0, 0: None}, [[5], [7]]
    assert "nodes=range(n)" in Instance.from_table(tree, rows).warnings[0]
    ordered = Instance.from_table(tree, rows, nodes=range(2))
    assert (ordered.weight(0, "t0"), ordered.warnings) == (5, ())
    assert table_of(Instance.from_table(tree, rows, nodes="ab"))[0] == {"a": None, "b": "a"}
    with pytest.raises(InputError, match="only one of"):
        Instance.from_table(PARENTS, ROWS, nodes="abcd")


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.csr_matrix, sparse.csc_array])
def test_a_pair_that_is_not_stored_is_forbidden(kind):
    table = kind(([0.0, 2.5], ([0, 1], [0, 1])), shape=(2, 2))
    assert list(table_of(Instance.from_table([-1, 0], table))[1].values()) == [0, None, None, 2.5]


@pytest.mark.parametrize(("score", "measure"), [("f1", f1_score), ("iou", jaccard_score)])
def test_scores_match_scikit_learn(score, measure):
    rng = np.random.default_rng(0)
    merges, labels = linkage(rng.random((12, 2)), "ward"), rng.permutation(12) % 3
    instance = Instance.from_labels(merges, [None, *labels[1:]], score=score)
    for cluster in to_tree(merges, rd=True)[1]:
        inside = np.isin(np.arange(1, 12), cluster.pre_order())
        for label in range(3):
            expected = measure(labels[1:] == label, inside)
            assert float(instance.weight(f"n{cluster.id}", label)) == pytest.approx(expected)


def test_labels_by_name_or_in_order():
    forms = [["x", "y"], {"bench": "y", "ops": "x"}, pd.Series({"bench": "y", "ops": "x"})]
    forms += [pd.Series(["x", "y"], index=[7, 3]), [None, np.nan, "x", "y"]]
    for labels in forms:
        weights = table_of(Instance.from_labels(PARENTS, labels, "sum"))[1]
        assert list(weights.values()) == [1, 1, 0, 1, 1, 0, 0, 1]
    with pytest.raises(InputError, match="3 labels were given for 2 leaves"):
        Instance.from_labels(PARENTS, "xyz")


def test_wards_dendrogram_of_the_digits():
    images, digits = load_digits(return_X_y=True)
    result = solve(Instance.from_labels(linkage(images, "ward"), digits))
    assert (result.status, f"{result.weight:.6f}") == ("optimal", "9.123396")  # as HiGHS finds


def test_rolling_up_a_table(write):
    rng = random.Random(0)
    parents = [-1, *(rng.randrange(node) for node in range(1, 20))]
    rows = [
        (rng.randrange(20), rng.choice("xy"), Fraction(rng.randint(1, 99), 10)) for _ in range(30)
    ]
    tree = write("t.csv", "id,parent\n" + "".join(f"{n},{p}\n" for n, p in enumerate(parents)))
    weights = write(
        "w.csv", "id,task,hours\n" + "".join(f"{n},{t},{float(w)}\n" for n, t, w in rows)
    )
    instance = read_instance(tree, weights=weights, roll_up="sum")
    for (node, task), weight in table_of(instance)[1].items():
        under = [w for n, t, w in rows if t == task and int(node) in lineage(parents, n)]
        assert weight == (sum(under) if under else None)


def test_a_column_of_labels_counts_rows(write):
    file = write("t.csv", "path,species\nA/a,cat\nA/b,dog\nA/c,\nB/d,dog\n")
    assert float(read_instance(file, roll_up="iou").weight("A", "dog")) == pytest.approx(1 / 3)
    with pytest.raises(InputError, match="--task-column"):
        read_instance(write("t.csv", "path,digit\nA/a,0\nA/b,1\n"), roll_up="f1")
