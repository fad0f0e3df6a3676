"""A set is a clique exactly when the other vertices touch every edge of the complement.

Karp, Reducibility among combinatorial problems (1972); Cormen, Leiserson, Rivest and Stein,
Introduction to Algorithms (3rd edition, 2009), section 34.5.2.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import complement, moved


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(complement(graph), moved(k, lambda k: len(graph) - k), set(graph).difference)
