"""Is there a cycle through every vertex, directed or not? A solution is the vertices in order.

An undirected cycle has three vertices or more. Books differ on smaller graphs, so none is drawn.
"""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.catalogue import hamiltonian_path
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.graphs import closed_tour
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _is_too_small(graph: Graph) -> bool:
    return len(graph) < (2 if graph.is_directed() else 3)


def _test(graph: Graph, order: list[Any]) -> Iterator[str]:
    if _is_too_small(graph):
        yield "the graph is too small to have a cycle"
    yield from hamiltonian_path.missing_edges(graph, order + order[:1])


def _encode(model: Model, graph: Graph) -> Reader:
    if _is_too_small(graph):
        model.clause([])
        return list
    return closed_tour(model, graph)[1]


_KIND = Graphs(directed=None, fewest_vertices=3)
PROBLEM = Problem(
    "hamiltonian-cycle",
    instance=_KIND,
    solution="order",
    test=_test,
    encode=_encode,
    draw=lambda rng, n: hamiltonian_path.gaining_edges(rng, _KIND.empty(rng, n)),
    hard=hamiltonian_path.cubic,
    enlarge=hamiltonian_path.with_a_long_edge,
)
