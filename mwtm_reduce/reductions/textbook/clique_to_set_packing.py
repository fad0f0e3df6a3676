"""Each vertex becomes the set of the edges that it lacks. The sets of a clique are disjoint.

Karp, Reducibility among combinatorial problems (1972).
"""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import at_positions, complement, edges_at, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(edges_at(complement(graph)), same_number(k), at_positions(graph))
