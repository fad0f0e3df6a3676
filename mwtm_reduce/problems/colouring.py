"""Do k colours suffice for no edge to join two of one? A solution is {vertex: colour}, from 0."""

from collections.abc import Callable, Iterator, Mapping
from random import Random
from typing import Any

from mwtm_reduce.problems import graphs
from mwtm_reduce.problems.graphs import Graph
from mwtm_reduce.problems.model import Chosen, Model
from mwtm_reduce.problems.problem import Arguments, Problem


def _is_solution(graph: Graph, k: int, colour: Mapping[Any, int]) -> bool:
    are_coloured = all(v in colour and colour[v] in range(k) for v in graph)
    return are_coloured and all(colour[u] != colour[v] for u, v in graph.edges())


def _flaws(graph: Graph, k: int, colour: Mapping[Any, int]) -> Iterator[str]:
    yield from (
        f"{v!r} has no colour from 0 to {k - 1}" for v in graph if colour.get(v) not in range(k)
    )
    yield from (
        f"the edge {u, v} has one colour" for u, v in graph.edges() if colour[u] == colour[v]
    )


def _encode(model: Model, graph: Graph, k: int) -> Callable[[Chosen], dict[Any, int]]:
    """No symmetry is broken, since a decoder must cope with any naming of the colours."""
    colours = range(min(k, len(graph) + 2))
    has = {vertex: [model.choice((vertex, c)) for c in colours] for vertex in graph}
    for literals in has.values():
        model.exactly_one(literals)
    for u, v in graph.edges():
        for c in colours:
            model.clause([-has[u][c], -has[v][c]])
    return dict


def _draw(rng: Random, n: int) -> Iterator[Arguments]:
    """Edges that a hidden colouring allows come first, in some. That leaves few solutions."""
    graph, k = graphs.empty(rng, n), rng.choice((2, 3, 3, 3, 4, 5))
    if n > 10 and rng.random() < 0.25:
        # Colours of two digits. Only a yes-instance, since a no would be a pigeonhole problem.
        k = rng.randint(11, min(n, 13))
        part = {v: at % k for at, v in enumerate(rng.sample(list(graph), n))}
        graph.add_edges_from(
            e for e in graphs.possible_edges(rng, graph) if part[e[0]] != part[e[1]]
        )
        yield graph, k
        return
    edges, hidden = graphs.possible_edges(rng, graph), {v: rng.randrange(k) for v in graph}
    if rng.random() < 0.4:
        edges[: 2 * k * n] = sorted(edges[: 2 * k * n], key=lambda e: hidden[e[0]] == hidden[e[1]])
    yield graph.copy(), k
    for edge in edges[: 2 * k * n]:
        graph.add_edge(*edge)
        yield graph.copy(), k


COLOURING = Problem(
    "colouring",
    graphs.size,
    _is_solution,
    _encode,
    draw=_draw,
    tiny=lambda thorough: ((g, k) for g in graphs.every_graph(thorough) for k in range(1, 5)),
    hard=lambda rng, n: (graphs.hard(rng, n), 3),
    extreme=lambda rng, n: (graphs.dense(n), (n + 2) // 3),
    flaws=_flaws,
    smaller=lambda graph, k: (case for case in graphs.smaller(graph, k) if case[1] > 0),
    faults=graphs.faults,
    show=graphs.show,
)
