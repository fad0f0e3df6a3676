"""Are there at least k vertices, each joined to all the others? A solution is a set of them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.decision.graphs import Graph
from mwtm_reduce.decision.independent_set import INDEPENDENT_SET, encode


def _is_solution(graph: Graph, k: int, vertices: Iterable[Any]) -> bool:
    chosen = set(vertices)
    are_joined = all(graph.has_edge(u, v) for u, v in combinations(chosen, 2))
    return len(chosen) >= k and chosen.issubset(graph) and are_joined


CLIQUE = replace(
    INDEPENDENT_SET,
    name="clique",
    is_solution=_is_solution,
    encode=lambda model, graph, k: encode(model, nx.complement(graph), k),
    # The largest clique of such a graph has about 2 log n vertices.
    hard=lambda rng, n: (nx.gnm_random_graph(n, n * n // 4, seed=rng), n.bit_length() + 1),
)
