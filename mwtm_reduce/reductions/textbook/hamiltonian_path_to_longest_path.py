"""Ask for a path of n - 1 edges."""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction


def reduce(graph: Graph) -> Reduction:
    if not graph:  # the empty order visits all of it, but is no path
        return Reduction(nx.empty_graph(1), 0, lambda path: [])
    return Reduction(graph, len(graph) - 1, list)
