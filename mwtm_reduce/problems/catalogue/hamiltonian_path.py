"""Is there a path through every vertex, directed or not? A solution is the vertices in order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, gaining, possible_edges, renumbered
from mwtm_reduce.problems.kinds.kind import Arguments, mixed
from mwtm_reduce.problems.modelling.graphs import simple_path
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def missing_edges(graph: Graph, order: Sequence[Any]) -> Iterator[str]:
    return (f"{step} is no edge" for step in pairwise(order) if not graph.has_edge(*step))


def _encode(model: Model, graph: Graph) -> Reader:
    return simple_path(model, graph, dict.fromkeys(graph, model.true)) if graph else list


def gaining_edges(rng: Random, graph: Graph) -> Sequence[Arguments]:
    """It starts with no edge, or as a path, a cycle or two cycles."""
    order, half = mixed(rng, graph), len(graph) // 2
    shape = rng.choice(("no edge", "no edge", "path", "cycle", "two cycles"))
    if shape == "path":
        nx.add_path(graph, order)
    for part in {"cycle": [order], "two cycles": [order[:half], order[half:]]}.get(shape, ()):
        if len(part) > 1:
            nx.add_cycle(graph, part)
    return gaining(graph, possible_edges(rng, graph)[: 5 * len(graph)])


def cubic(rng: Random, n: int) -> Arguments:
    return (nx.random_regular_graph(3, max(4, n + n % 2), seed=rng),)


def with_a_long_edge(rng: Random, n: int, graph: Graph) -> Arguments:
    """One edge becomes a path through all the new vertices."""
    graph = nx.convert_node_labels_to_integers(graph)
    edge = rng.choice(list(graph.edges) or [(0, 0)])
    graph.remove_edges_from([edge])
    nx.add_path(graph, [edge[0], *range(len(graph), max(n, len(graph) + 1)), edge[1]])
    return (renumbered(rng, graph),)


_KIND = Graphs(directed=None)
PROBLEM = Problem(
    "hamiltonian-path",
    instance=_KIND,
    solution="order",
    test=missing_edges,
    encode=_encode,
    draw=lambda rng, n: gaining_edges(rng, _KIND.empty(rng, n)),
    hard=cubic,
    enlarge=with_a_long_edge,
)
