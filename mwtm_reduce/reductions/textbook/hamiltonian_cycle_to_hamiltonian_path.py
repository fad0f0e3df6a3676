"""One vertex gets a twin. A new start leads only to the vertex, and only the twin to a new end.

Folklore.
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, tagged_copy


def reduce(graph: Graph) -> Reduction:
    if len(graph) < (2 if graph.is_directed() else 3):  # too few for a cycle
        return Reduction(nx.empty_graph(2), None, list)
    opened = tagged_copy(graph)
    first = next(iter(opened))
    x, top = opened.nodes[first]["pos"][0], max(y for _, (_, y) in opened.nodes(data="pos"))
    add_vertex(opened, "start", "ends", (x - 1, top + 2.5), "s")
    add_vertex(opened, "twin", "ends", (x + 1, top + 1.2), opened.nodes[first]["label"] + "'")
    add_vertex(opened, "end", "ends", (x + 1, top + 2.5), "t")
    opened.add_edges_from([(v, "twin") for v in opened if opened.has_edge(v, first)])
    opened.add_edges_from([("start", first), ("twin", "end")])
    return Reduction(opened, None, lambda path: [v[1] for v in path if isinstance(v, tuple)])
