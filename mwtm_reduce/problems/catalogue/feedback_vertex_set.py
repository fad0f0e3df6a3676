"""Do at most k vertices meet every cycle, directed or not? A solution is a set of vertices."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.modelling.graphs import acyclic
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(graph: Graph, chosen: set[Any]) -> Iterator[str]:
    rest = graph.copy()
    rest.remove_nodes_from(chosen)
    if cycle := next(nx.simple_cycles(rest), None):
        yield f"it misses the cycle {cycle}"


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    """What is left of an undirected graph is a forest: each edge leads to its only parent."""
    gone = {v: model.choice(v) for v in graph}
    if graph.is_directed():
        # A cycle through v enters it, so it is enough that no arc does.
        acyclic(model, ((u, v, -gone[v]) for u, v in graph.edges()))
    else:
        arcs: list[tuple[Any, Any, int]] = []
        to_parent: dict[Any, list[int]] = {v: [] for v in graph}
        for u, v in graph.edges():
            up, down = model.variable(), model.variable()
            model.clause([gone[u], gone[v], up, down])
            arcs += [(u, v, up), (v, u, down)]
            to_parent[u].append(up)
            to_parent[v].append(down)
        for literals in to_parent.values():
            model.at_most_one(literals)
        acyclic(model, arcs)
    model.at_most(gone.values(), k)
    return set


_KIND = Graphs(directed=None, may_have_loops=True)
PROBLEM = Problem(
    "feedback-vertex-set",
    instance=_KIND,
    solution="subset",
    test=_test,
    minimize=lambda graph, chosen: len(chosen),
    encode=_encode,
    draw=lambda rng, n: [(*_KIND.sparse_if_large(rng, n), None)],
    hard=lambda rng, n: (*_KIND.hard(rng, n), None),
)
