"""Is there a simple path of k edges or more? A solution is its vertices in order."""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.catalogue import hamiltonian_path
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.graphs import simple_path
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, order: list[Any]) -> Iterator[str]:
    if not order:
        yield "it has no vertex"
    yield from hamiltonian_path.missing_edges(graph, order)


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    is_used = {v: model.variable() for v in graph}
    model.at_least(is_used.values(), None if k is None else k + 1)
    return simple_path(model, graph, is_used)


PROBLEM = Problem(
    "longest-path",
    instance=Graphs(may_be_directed=True),
    solution="sequence",
    test=_test,
    maximize=lambda graph, order: len(order) - 1,
    encode=_encode,
)
