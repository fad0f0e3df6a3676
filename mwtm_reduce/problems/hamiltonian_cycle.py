"""Is there a cycle through every vertex, directed or not? A solution is the vertices in order.

An undirected cycle has three vertices or more. Books differ on smaller graphs, so none is drawn.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import compress, permutations, product
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems import graphs
from mwtm_reduce.problems.graphs import Graph
from mwtm_reduce.problems.model import Chosen, Model
from mwtm_reduce.problems.problem import Arguments, Problem


def _is_solution(graph: Graph, vertices: Iterable[Any]) -> bool:
    order = list(vertices)
    is_tour = len(order) == len(graph) >= 3 - graph.is_directed() and set(order) == set(graph)
    return is_tour and all(graph.has_edge(order[at - 1], v) for at, v in enumerate(order))


def _flaws(graph: Graph, vertices: Iterable[Any]) -> Iterator[str]:
    yield from graphs.strangers(graph, order := list(vertices))
    yield from (f"it has {v!r} {order.count(v)} times" for v in graph if order.count(v) != 1)
    steps = ((order[at - 1], v) for at, v in enumerate(order))
    yield from (f"{step} is no edge" for step in steps if not graph.has_edge(*step))


def _encode(model: Model, graph: Graph) -> Callable[[Chosen], list[Any]]:
    """Each vertex has one arc in and one out. Short cycles are cut off as they turn up."""
    arcs = nx.DiGraph(graph)
    arc = {(u, v): model.choice((u, v)) for u, v in arcs.edges}
    model.exactly_one([model.choice((start,)) for start in graph])  # a decoder must take any
    for v in arcs:
        model.exactly_one([arc[edge] for edge in arcs.out_edges(v)])
        model.exactly_one([arc[edge] for edge in arcs.in_edges(v)])
    for u, v in arc:
        if (v, u) in arc and not (len(graph) == 2 and graph.is_directed()):
            model.clause([-arc[u, v], -arc[v, u]])

    def cuts(chosen: Chosen) -> list[list[int]]:
        parts = list(nx.connected_components(nx.Graph([c for c in chosen if len(c) == 2])))
        leaving = ([arc[edge] for edge in nx.edge_boundary(arcs, part)] for part in parts)
        return [literals or [-model.true] for literals in leaving] if len(parts) > 1 else []

    def read(chosen: Chosen) -> list[Any]:
        after = dict(choice for choice in chosen if len(choice) == 2)
        order = [choice[0] for choice in chosen if len(choice) == 1]
        while len(order) < len(graph):
            order.append(after[order[-1]])
        return order

    model.cuts = cuts
    return read


def _tiny(thorough: bool) -> Iterator[Arguments]:
    arcs = list(permutations(range(3), 2))
    for kept in product((False, True), repeat=len(arcs)):
        graph = nx.empty_graph(3, nx.DiGraph)
        graph.add_edges_from(compress(arcs, kept))
        yield (graph,)
    yield from ((graph,) for graph in graphs.every_graph(thorough) if len(graph) >= 3)


def _draw(rng: Random, n: int) -> list[Arguments]:
    """It starts as one cycle or path, or as two cycles, and gains an edge at a time."""
    graph = graphs.empty(rng, max(n, 3), rng.choice((nx.Graph, nx.DiGraph)))
    order, shape = rng.sample(list(graph), len(graph)), rng.randrange(4)
    if shape == 0:
        nx.add_path(graph, order)
    for part in {1: [order], 2: [order[: n // 2], order[n // 2 :]]}.get(shape, ()):
        nx.add_cycle(graph, part if len(part) > 1 else [])
    drawn = [(graph.copy(),)]
    for edge in graphs.possible_edges(rng, graph)[: 5 * n]:
        graph.add_edge(*edge)
        drawn.append((graph.copy(),))
    return list(drawn[::-1])


HAMILTONIAN_CYCLE = Problem(
    "hamiltonian-cycle",
    lambda graph: graphs.size(graph, 0),
    _is_solution,
    _encode,
    draw=_draw,
    tiny=_tiny,
    hard=lambda rng, n: (nx.random_regular_graph(3, n + n % 2, seed=rng),),
    extreme=lambda rng, n: (graphs.dense(n),),
    flaws=_flaws,
    smaller=lambda graph: (case for case in graphs.smaller(graph) if len(case[0]) >= 3),
    faults=lambda graph: graphs.faults(graph, may_be_directed=True),
    show=graphs.show,
)
