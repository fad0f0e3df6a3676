"""A set is independent exactly when it is a clique of the complement.

Garey and Johnson, Computers and Intractability (1979), lemma 3.1.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import complement, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(complement(graph), same_number(k), set)
