"""The universe is the edges, and each vertex becomes the set of those that it touches.

Karp, Reducibility among combinatorial problems (1972); Kleinberg and Tardos, Algorithm Design
(2006), section 8.1.
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import at_positions, edges_at, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    sets = edges_at(graph)
    return Reduction((set().union(*sets), sets), same_number(k), at_positions(graph))
