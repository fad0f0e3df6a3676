"""Are there at least k vertices, each joined to all the others? A solution is a set of vertices."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.catalogue import independent_set
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    pairs = combinations([v for v in graph if v in chosen], 2)
    return (f"{u!r} and {v!r} are not joined" for u, v in pairs if not graph.has_edge(u, v))


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    model.expect(len(graph) ** 2 // 2 - graph.number_of_edges())
    return independent_set.encode(model, nx.complement(nx.Graph(graph)), k)


PROBLEM = Problem(
    "clique",
    instance=Graphs(),
    solution="subset",
    test=_test,
    maximize=lambda graph, chosen: len(chosen),
    encode=_encode,
    # A sparse graph's cliques are quickly listed.
    hard=lambda rng, n: (nx.gnm_random_graph(n, n * n // 4, seed=rng), None),
)
