"""Are there at most k vertices that touch every edge? A solution is a set of vertices."""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.catalogue import independent_set
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    return (f"it misses the edge {edge}" for edge in graph.edges() if chosen.isdisjoint(edge))


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    independent_set.encode(model, graph, None if k is None else len(graph) - k)
    return set(graph).difference


PROBLEM = Problem(
    "vertex-cover",
    instance=Graphs(),
    solution="subset",
    test=_test,
    minimize=lambda graph, chosen: len(chosen),
    encode=_encode,
)
