"""Are there at least k vertices with no edge among them? A solution is a set of vertices."""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.graphs import greedy_cliques
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    return (f"{u!r} and {v!r} are joined" for u, v in graph.edges() if u in chosen and v in chosen)


def encode(model: Model, graph: Graph, k: int | None) -> Reader:
    """It counts the cliques that have a chosen vertex, which spares a pigeonhole argument."""
    for u, v in graph.edges():
        model.clause([-model.choice(u), -model.choice(v)])
    orders = list(graph), sorted(graph, key=graph.degree)
    cliques = min((greedy_cliques(graph, order) for order in orders), key=len)
    is_used = [model.variable() for _ in cliques]
    for clique, used in zip(cliques, is_used, strict=True):
        model.clause([-used, *map(model.choice, clique)])
    model.at_least(is_used, k)
    return set


PROBLEM = Problem(
    "independent-set",
    instance=Graphs(),
    solution="subset",
    test=_test,
    maximize=lambda graph, chosen: len(chosen),
    encode=encode,
)
