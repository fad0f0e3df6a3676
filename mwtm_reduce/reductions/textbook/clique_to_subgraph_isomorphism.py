"""The pattern is a complete graph on k vertices, or on n + 1 if k is more than that.

Garey and Johnson, Computers and Intractability (1979), section 3.2.1.
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, on_circle


def reduce(graph: Graph, k: int) -> Reduction:
    pattern = nx.complete_graph(max(0, min(int(k), len(graph) + 1)))
    for v, pos in on_circle(pattern).items():
        add_vertex(pattern, v, "pattern", pos, str(v))
    return Reduction((pattern, graph), None, lambda image: set(image.values()))
