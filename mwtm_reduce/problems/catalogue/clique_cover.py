"""Do k cliques hold all the vertices? A solution is {vertex: clique}."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.catalogue import colouring
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, clique: Mapping[Any, Any]) -> Iterator[str]:
    for u, v in combinations(graph, 2):
        if clique[u] == clique[v] and not graph.has_edge(u, v):
            yield f"{u!r} and {v!r} are in one clique, but are not joined"


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    model.expect(len(graph) ** 2 // 2 - graph.number_of_edges())
    return colouring.encode(model, nx.complement(nx.Graph(graph)), k)


PROBLEM = Problem(
    "clique-cover",
    instance=Graphs(),
    solution="labelling",
    test=_test,
    minimize=lambda graph, clique: len(set(clique.values())),
    encode=_encode,
    hard=lambda rng, n: (nx.complement(*Graphs().hard(rng, n)), 3),
)
