"""The universe is the vertices, and each vertex becomes the set of itself and its neighbours.

Folklore.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import at_positions, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    sets = [frozenset([v, *graph[v]]) for v in graph]
    return Reduction((set(graph), sets), same_number(k), at_positions(graph))
