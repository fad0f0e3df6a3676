"""A set is independent exactly when the other vertices touch every edge.

Garey and Johnson, Computers and Intractability (1979), lemma 3.1.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import moved


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(graph, moved(k, lambda k: len(graph) - k), set(graph).difference)
