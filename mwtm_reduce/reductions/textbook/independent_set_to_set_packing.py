"""Each vertex becomes the set of its edges. Two sets meet exactly when their vertices are joined.

Kleinberg and Tardos, Algorithm Design (2006), section 8.1.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import at_positions, edges_at, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(edges_at(graph), same_number(k), at_positions(graph))
