"""Each edge gains a new vertex, joined to both its ends. Vertices with no edge are dropped.

A new vertex is dominated only from its own triangle, and either end of its edge can stand in for
it.

Folklore.
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number
from mwtm_reduce.reductions.textbook.placing import add_vertex, beside, tagged_copy


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    triangles = tagged_copy(graph, scale=2.5)
    triangles.remove_nodes_from(list(nx.isolates(triangles)))
    pos = dict(triangles.nodes(data="pos"))
    for u, v in list(triangles.edges):
        new = ("edge", u[1], v[1])
        add_vertex(triangles, new, "edges", beside(pos[u], pos[v]))
        triangles.add_edges_from([(new, u), (new, v)])
    return Reduction(triangles, same_number(k), lambda chosen: {vertex[1] for vertex in chosen})
