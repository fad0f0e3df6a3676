"""Random MWTM instances."""

from __future__ import annotations

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.generators.families import FAMILIES
from mwtm_reduce.generators.seeds import seeded
from mwtm_reduce.problem.arrays import row_blocks
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE, Tree


def generate_instance(
    family: str, nodes: int, tasks: int, *, degree: float = 2.0, seed: int = 0
) -> Instance:
    """A tree that grows breadth first, each node getting 1 + Poisson(degree - 1) children.

    The weights are whole numbers, and the root's are 0. docs/commands.md lists the families.

    >>> generate_instance("team", 64, 8, seed=1)
    <Instance: 64 nodes, 8 tasks>
    """
    require_valid(family, nodes, tasks, degree)
    rng = seeded(seed)
    last_child = np.cumsum(1 + rng.poisson(degree - 1, nodes))
    tree = Tree(np.append(NO_NODE, np.searchsorted(last_child, np.arange(1, nodes))))
    make_rows = FAMILIES[family](tree, tasks, rng)
    weights = np.empty((nodes, tasks), dtype=np.int32)
    for rows in row_blocks(nodes, tasks):
        weights[rows] = np.rint(make_rows(rows))
    weights[0] = 0
    return Instance.from_table(tree, weights)


def require_valid(family: str, nodes: int, tasks: int, degree: float) -> None:
    if family not in FAMILIES:
        raise InputError(f"the family is one of {', '.join(FAMILIES)}, not {quoted(family)}")
    if nodes < 1 or tasks < 0 or not 1 <= degree <= limits.NODES:
        raise InputError("an instance needs 1 or more nodes, 0 or more tasks, and a degree from 1")
    limits.require_within(nodes, limits.NODES, "nodes")
    limits.require_within(nodes * tasks, limits.DENSE_WEIGHTS, "weights")
