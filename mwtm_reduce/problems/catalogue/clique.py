"""Are there at least k vertices, each joined to all the others? A solution is a set of vertices."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.catalogue import independent_set
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_MOST_NON_EDGES = 100_000  # a clause for each is best for a solver, but takes a second to write


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    pairs = combinations([v for v in graph if v in chosen], 2)
    return (f"{u!r} and {v!r} are not joined" for u, v in pairs if not graph.has_edge(u, v))


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    non_edges = len(graph) ** 2 // 2 - graph.number_of_edges()
    is_large_and_sparse = non_edges > _MOST_NON_EDGES + 10 * graph.number_of_edges()
    if is_large_and_sparse and k is not None and model.may_skip_solutions():
        return _by_neighbours(model, graph, k)
    model.expect(non_edges)
    return independent_set.encode(model, nx.complement(nx.Graph(graph)), k)


def _by_neighbours(model: Model, graph: Graph, k: int) -> Reader:
    """Just k vertices are chosen, and each has k - 1 chosen neighbours."""
    is_chosen = {v: model.choice(v) for v in graph}
    model.at_most(is_chosen.values(), max(k, 0))
    model.at_least(is_chosen.values(), k)
    for v in graph:
        neighbours = [(-1, is_chosen[u]) for u in graph[v]]
        model.sum_at_most(neighbours, 1 - k, unless=[-is_chosen[v]])
    return set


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
