"""A new vertex, joined to all the others, closes any path into a cycle.

Folklore.
"""

from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, tagged_copy


def reduce(graph: Graph) -> Reduction:
    if len(graph) < 2:  # it is a path, but would be too short a cycle
        return Reduction(nx.cycle_graph(3), None, lambda tour: list(graph))
    closed = tagged_copy(graph)
    right = max(x for _, (x, _) in closed.nodes(data="pos"))
    closed.add_edges_from([arc for v in closed for arc in ((v, "hub"), ("hub", v))])
    add_vertex(closed, "hub", "hub", (right + 2, 0.3), "hub")

    def decode(tour: list[Any]) -> list[Any]:
        at = tour.index("hub")
        return [v for _, v in tour[at + 1 :] + tour[:at]]

    return Reduction(closed, None, decode)
