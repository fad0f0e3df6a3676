"""Each vertex becomes a path of three, and an arc joins the end of one path to another's start.

The middle vertex makes a tour take the whole path at once, so it follows all arcs or opposes all. A
graph that is undirected already stays as it is.

Karp, Reducibility among combinatorial problems (1972); Sipser, Introduction to the Theory of
Computation, chapter 7.
"""

from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, layout

_PARTS = ("in", "mid", "out")


def reduce(graph: Graph) -> Reduction:
    if not graph.is_directed():
        return Reduction(graph, None, list)
    paths = nx.Graph()
    for v, (x, y) in layout(graph, scale=3).items():
        for at, part in enumerate(_PARTS, -1):
            add_vertex(paths, (v, part), str(v), (x + 0.9 * at, y - 0.4 * at), part)
        nx.add_path(paths, [(v, part) for part in _PARTS])
    paths.add_edges_from(((u, "out"), (v, "in")) for u, v in graph.edges())

    def decode(tour: list[Any]) -> list[Any]:
        order = [v for v, part in tour if part == "mid"]
        is_forward = tour[tour.index((order[0], "mid")) - 1] == (order[0], "in")
        return order if is_forward else order[::-1]

    return Reduction(paths, None, decode)
