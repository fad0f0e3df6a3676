"""Are there at most k vertices that all others are joined to? A solution is a set of vertices."""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    return (f"{v!r} is not dominated" for v in graph if chosen.isdisjoint([v, *graph[v]]))


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    for v in graph:
        model.clause(map(model.choice, [v, *graph[v]]))
    model.at_most(map(model.choice, graph), k)
    return set


PROBLEM = Problem(
    "dominating-set",
    instance=Graphs(),
    solution="subset",
    test=_test,
    minimize=lambda graph, chosen: len(chosen),
    encode=_encode,
)
