"""Each vertex becomes an arc, and each edge joins the arcs of its two ends into a cycle of four.

Every cycle through an arc into v goes on through v's own arc, so that one can stand in for it.

Karp, Reducibility among combinatorial problems (1972).
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number
from mwtm_reduce.reductions.textbook.placing import add_vertex, layout


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    arcs = nx.DiGraph()
    for v, (x, y) in layout(graph, scale=2.5).items():
        add_vertex(arcs, (v, "in"), str(v), (x - 0.5, y + 0.3), "in")
        add_vertex(arcs, (v, "out"), str(v), (x + 0.5, y - 0.3), "out")
        arcs.add_edge((v, "in"), (v, "out"))
    for u, v in graph.edges():
        arcs.add_edges_from([((u, "out"), (v, "in")), ((v, "out"), (u, "in"))])
    return Reduction(arcs, same_number(k), lambda chosen: {head[0] for _, head in chosen})
