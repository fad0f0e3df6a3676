"""Are there at least k vertices, each joined to all the others? A solution is a set of them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.graphs import Graph, strangers
from mwtm_reduce.problems.independent_set import INDEPENDENT_SET, encode


def _is_solution(graph: Graph, k: int, vertices: Iterable[Any]) -> bool:
    chosen = set(vertices)
    are_joined = all(graph.has_edge(u, v) for u, v in combinations(chosen, 2))
    return len(chosen) >= k and chosen.issubset(graph) and are_joined


def _flaws(graph: Graph, k: int, vertices: Iterable[Any]) -> Iterator[str]:
    yield from strangers(graph, chosen := set(vertices))
    yield from (f"{u!r} and {v!r} are not joined" for u, v in nx.non_edges(graph.subgraph(chosen)))
    yield f"it has {len(chosen)} vertices, and k is {k}"


CLIQUE = replace(
    INDEPENDENT_SET,
    name="clique",
    is_solution=_is_solution,
    flaws=_flaws,
    encode=lambda model, graph, k: encode(model, nx.complement(graph), k),
    # The largest clique of such a graph has about 2 log n vertices.
    hard=lambda rng, n: (nx.gnm_random_graph(n, n * n // 4, seed=rng), n.bit_length() + 1),
)
