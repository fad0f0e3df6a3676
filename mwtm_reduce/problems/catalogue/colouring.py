"""Do k colours suffice for no edge to join two of one? A solution is {vertex: colour}, from 0."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, gaining, possible_edges
from mwtm_reduce.problems.kinds.kind import Arguments, Chain
from mwtm_reduce.problems.modelling.graphs import greedy_cliques
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def clashes(graph: Graph, colour: Mapping[Any, Any]) -> Iterator[str]:
    return (f"the edge {u, v} has one colour" for u, v in graph.edges() if colour[u] == colour[v])


def _test(graph: Graph, colour: Mapping[Any, Any]) -> Iterator[str]:
    for v in graph:
        if not isinstance(colour[v], Integral) or colour[v] < 0:
            yield f"the colour of {v!r} is not a number from 0"
    yield from clashes(graph, colour)


def encode(model: Model, graph: Graph, k: int | None) -> Reader:
    if k is None:
        k = len(set(nx.greedy_color(graph).values())) if model.may_skip_solutions() else len(graph)
    if not graph and k < 0:
        model.clause([])
    clique = []
    if model.may_skip_solutions():
        # The colours' names do not matter, so a large clique takes the first ones.
        order = sorted(graph, key=graph.degree, reverse=True)
        k, clique = min(k, len(graph)), max(greedy_cliques(graph, order), key=len, default=[])
    model.expect(k * (len(graph) + graph.number_of_edges()))
    has = {v: [model.choice((v, colour)) for colour in range(k)] for v in graph}
    for literals in has.values():
        model.exactly_one(literals)
    for u, v in graph.edges():
        for at_u, at_v in zip(has[u], has[v], strict=True):
            model.clause([-at_u, -at_v])
    for colour, v in enumerate(clique):
        model.clause(has[v][colour : colour + 1])
    return dict


def gaining_edges(rng: Random, n: int, k: int, *others: int) -> Chain:
    """In some, the edges that a hidden colouring allows come first. That leaves few solutions."""
    graph = Graphs().empty(rng, n)
    edges = possible_edges(rng, graph)[: 2 * k * n]
    if rng.random() < 0.4:
        hidden = {v: rng.randrange(k) for v in graph}
        edges.sort(key=lambda edge: hidden[edge[0]] == hidden[edge[1]])
    return gaining(graph, edges, *others)


def _draw(rng: Random, n: int) -> Sequence[Arguments]:
    """Few colours for the most part, but as many as the vertices at times."""
    if rng.random() < 0.25:
        graph = Graphs().empty(rng, min(n, 14))
        edges = possible_edges(rng, graph)
        return gaining(graph, edges, rng.randint(len(graph) // 2 + 1, max(1, len(graph) - 1) + 1))
    k = rng.choice((2, 3, 3, 3, 4, 5))
    return gaining_edges(rng, n, k, k)


PROBLEM = Problem(
    "colouring",
    instance=Graphs(),
    solution="labelling",
    test=_test,
    minimize=lambda graph, colour: max(colour.values(), default=-1) + 1,
    encode=encode,
    draw=_draw,
    hard=lambda rng, n: (*Graphs().hard(rng, n), 3),
)
