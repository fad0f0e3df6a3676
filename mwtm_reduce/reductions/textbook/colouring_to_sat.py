"""A variable for each vertex and colour. A vertex has some colour, and no neighbour has it too.

More colours than vertices are of no use, and a negative number of them is an empty clause.

Folklore.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction


def reduce(graph: Graph, k: int) -> Reduction:
    colours = range(min(k, len(graph)))
    has = {pair: x for x, pair in enumerate(product(graph, colours), 1)}
    clauses = [[has[v, c] for c in colours] for v in graph]
    clauses += [[-has[u, c], -has[v, c]] for u, v in graph.edges() for c in colours]
    if k < 0:
        clauses.append([])

    def decode(literals: Iterable[int]) -> dict[Any, int]:
        true = set(literals)
        return {v: c for (v, c), x in has.items() if x in true}

    return Reduction(Formula.from_lists(clauses, len(has)), None, decode)
