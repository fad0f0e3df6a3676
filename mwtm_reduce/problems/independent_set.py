"""Are there at least k vertices with no edge among them? A solution is a set of vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import Any

from mwtm_reduce.problems import graphs
from mwtm_reduce.problems.graphs import Graph
from mwtm_reduce.problems.model import Chosen, Model
from mwtm_reduce.problems.problem import Arguments, Problem


def _is_solution(graph: Graph, k: int, vertices: Iterable[Any]) -> bool:
    chosen = set(vertices)
    return len(chosen) >= k and all(v in graph and chosen.isdisjoint(graph[v]) for v in chosen)


def _flaws(graph: Graph, k: int, vertices: Iterable[Any]) -> Iterator[str]:
    yield from graphs.strangers(graph, chosen := set(vertices))
    yield from (f"{u!r} and {v!r} are joined" for u, v in graph.subgraph(chosen).edges())
    yield f"it has {len(chosen)} vertices, and k is {k}"


def encode(model: Model, graph: Graph, k: int) -> Callable[[Chosen], set[Any]]:
    """It counts the cliques that have a chosen vertex, which spares a pigeonhole argument."""
    for u, v in graph.edges():
        model.clause([-model.choice(u), -model.choice(v)])
    by_degree = sorted(graph, key=graph.degree)
    cliques = min((_cliques(graph, order) for order in (list(graph), by_degree)), key=len)
    is_used = [model.variable() for _ in cliques]
    for clique, used in zip(cliques, is_used, strict=True):
        model.clause([-used, *map(model.choice, clique)])
    model.at_least(is_used, int(k))
    return set


def _cliques(graph: Graph, order: list[Any]) -> list[list[Any]]:
    """A greedy partition. Each grows by the first vertex that leaves it room for another."""
    left, cliques = {vertex: at for at, vertex in enumerate(order)}, []
    for vertex in order:
        if vertex in left:
            clique, options = [vertex], left.keys() & graph[vertex]
            while options:
                in_order = sorted(options, key=left.__getitem__)
                with_room = (v for v in in_order if not options.isdisjoint(graph[v]))
                clique.append(next(with_room, in_order[0]))
                options = options.intersection(graph[clique[-1]])
            cliques.append(clique)
            for member in clique:
                del left[member]
    return cliques


def with_rising_k(rng: Random, n: int) -> Iterator[Arguments]:
    graph = graphs.drawn(rng, n)
    return ((graph, k) for k in range(n + 2))


INDEPENDENT_SET = Problem(
    "independent-set",
    graphs.size,
    _is_solution,
    encode,
    draw=with_rising_k,
    tiny=graphs.with_every_k,
    hard=lambda rng, n: (graphs.hard(rng, n), round(0.44 * n)),  # near its independence number
    extreme=lambda rng, n: (graphs.dense(n), n // 3),
    flaws=_flaws,
    smaller=graphs.smaller,
    faults=graphs.faults,
    show=graphs.show,
)
