"""Each edge becomes the set of its two ends.

Garey and Johnson, Computers and Intractability (1979), section 3.2.1.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction([frozenset(edge) for edge in graph.edges()], same_number(k), set)
