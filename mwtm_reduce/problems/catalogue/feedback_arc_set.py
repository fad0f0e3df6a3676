"""Do at most k arcs meet every directed cycle? A solution is a set of arcs."""

from collections.abc import Iterator

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Edge, Graph, Graphs
from mwtm_reduce.problems.modelling.graphs import acyclic
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Edge]) -> Iterator[str]:
    rest = nx.DiGraph([arc for arc in graph.edges() if arc not in chosen])
    if cycle := next(nx.simple_cycles(rest), None):
        yield f"it misses the cycle {cycle}"


def _count(graph: Graph, chosen: set[Edge]) -> int:
    """Parallel arcs go together, and each counts."""
    return sum(arc in chosen for arc in graph.edges())


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    acyclic(model, ((u, v, -model.choice((u, v))) for u, v in graph.edges()))
    model.at_most(map(model.choice, graph.edges()), k)
    return set


_KIND = Graphs(directed=True, may_have_loops=True)
PROBLEM = Problem(
    "feedback-arc-set",
    instance=_KIND,
    solution="subset",
    items=lambda graph: dict.fromkeys(graph.edges()),
    test=_test,
    minimize=_count,
    encode=_encode,
    draw=lambda rng, n: [(*_KIND.sparse_if_large(rng, n), None)],
    hard=lambda rng, n: (*_KIND.hard(rng, n), None),
)
