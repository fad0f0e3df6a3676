"""Random MWTM instances."""

from __future__ import annotations

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import row_blocks
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Numbered
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.problems.generators import sparse
from mwtm_reduce.problems.generators.families import FAMILIES
from mwtm_reduce.problems.generators.seeds import seeded

_SPARSE = ("overlap", "bids")


def generate_instance(
    family: str, nodes: int, tasks: int, *, degree: float | None = None, seed: int = 0
) -> Instance:
    """Draw a random instance with whole weights.

    Args:
        family: How the weights are drawn; ``mwtm-reduce generate --help`` lists the names.
        nodes: The size of the tree, which grows breadth first.
        tasks: Their number.
        degree: Each node gets 1 + Poisson(degree - 1) children. It is 2 by default, and 3 for
            "bids". "overlap" has a binary tree of its own.
        seed: The same seed gives the same instance.

    Returns:
        The instance.

    Raises:
        InputError: There is no such family, or a size is out of range.

    Example:
        >>> generate_instance("team", 64, 8, seed=1)
        <Instance: 64 nodes, 8 tasks>
    """
    degree = default_degree(family) if degree is None else degree
    require_valid(family, nodes, tasks, degree)
    rng = seeded(seed)
    if family == "overlap":
        tree, listed = sparse.overlap(nodes, tasks, rng)
        return _from_listed(tree, tasks, listed)
    last_child = np.cumsum(1 + rng.poisson(degree - 1, nodes))
    tree = Tree(np.append(NO_NODE, np.searchsorted(last_child, np.arange(1, nodes))))
    if family == "bids":
        return _from_listed(tree, tasks, sparse.bids(tree, tasks, rng))
    make_rows = FAMILIES[family](tree, tasks, rng)
    weights = np.empty((nodes, tasks), dtype=np.int32)
    for rows in row_blocks(nodes, tasks):
        weights[rows] = np.rint(make_rows(rows))
    weights[0] = 0
    return Instance.from_table(tree, weights)


def default_degree(family: str) -> float:
    return 3.0 if family == "bids" else 2.0


def _from_listed(tree: Tree, tasks: int, listed: sparse.Listed) -> Instance:
    weights = SparseWeights.from_pairs(
        (len(tree), tasks), listed[0], listed[1], listed[2].astype(float), FORBIDDEN
    )
    return Instance(tree, Numbered("t", tasks), weights)


def require_valid(family: str, nodes: int, tasks: int, degree: float) -> None:
    if family not in (known := (*FAMILIES, *_SPARSE)):
        raise InputError(f"the family is one of {', '.join(known)}, not {quoted(family)}")
    if nodes < 1 or tasks < 0 or not 1 <= degree <= limits.NODES:
        raise InputError("an instance needs 1 or more nodes, 0 or more tasks, and a degree from 1")
    if family == "overlap" and degree != 2:
        raise InputError("the tree of the family overlap is binary, so its degree is 2")
    limits.require_within(nodes, limits.NODES, "nodes")
    limits.require_within(tasks, limits.TASKS, "tasks")
    if family not in _SPARSE:
        limits.require_within(nodes * tasks, limits.DENSE_WEIGHTS, "weights")
