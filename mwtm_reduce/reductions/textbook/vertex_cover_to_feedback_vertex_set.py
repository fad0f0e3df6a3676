"""Each edge becomes two opposite arcs, which are a cycle. Any longer cycle has an edge's two ends.

Karp, Reducibility among combinatorial problems (1972).
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    return Reduction(nx.DiGraph(graph), same_number(k), set)
