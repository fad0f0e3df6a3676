"""Each edge is a gadget of 12 vertices, which a tour can cross from one of its ends or from both.

A gadget has a side of six vertices for each end. The sides of one vertex are strung into a path,
and k selectors are joined to both ends of every path. A tour takes k of the paths, and visits every
gadget exactly when their vertices are a cover. Each selector needs a path, so k is first lowered to
the number of vertices that have an edge.

Garey and Johnson, Computers and Intractability (1979), section 3.1.4; Cormen, Leiserson, Rivest and
Stein, Introduction to Algorithms (3rd edition, 2009), section 34.5.3.
"""

from collections import defaultdict
from itertools import pairwise, permutations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex


def reduce(graph: Graph, k: int) -> Reduction:
    return with_selectors(nx.Graph(), graph, k, side=6, crossings=[(2, 0), (5, 3)])


def with_selectors(
    tours: Graph, graph: Graph, k: int, side: int, crossings: list[tuple[int, int]]
) -> Reduction:
    """Fill ``tours``. A crossing leads from a place on either side to one on the other."""
    edges, paths = list(nx.Graph(graph).edges), defaultdict(list)
    if k >= 0 and not edges:
        nx.add_cycle(tours, range(3))
        return Reduction(tours, None, lambda tour: set())
    for at, edge in enumerate(edges):
        for column, (u, v) in enumerate(permutations(edge)):
            for place in range(side):
                pos = (3.5 * at + 1.5 * column, -place)
                add_vertex(tours, (u, v, place), f"edge {edge[0]}-{edge[1]}", pos)
                paths[u].append((u, v, place))
            tours.add_edges_from(((u, v, here), (v, u, there)) for here, there in crossings)
    selectors = range(min(k, len(paths)))
    for selector in selectors:
        pos = (3.5 * len(edges) * (selector + 0.5) / len(selectors) - 1, 3)
        add_vertex(tours, selector, "selectors", pos, f"s{selector + 1}")
    for path in paths.values():
        nx.add_path(tours, path)
        for selector in selectors:
            tours.add_edges_from([(selector, path[0]), (path[-1], selector)])

    def decode(tour: list[Any]) -> set[Any]:
        return {after[0] for before, after in pairwise([*tour, tour[0]]) if before in selectors}

    return Reduction(tours, None, decode)
