"""What the graph problems share: their graphs, tiny, drawn and smaller, and their text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, permutations
from numbers import Integral
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems.problem import Arguments

Graph = Any

_NAMES: list[Callable[[int], Any]] = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 3 * v - 4,
    lambda v: f"v{v}",
    lambda v: divmod(v, 3),
]


def size(graph: Graph, k: int) -> int:
    return int(len(graph) + graph.number_of_edges())


def every_graph(thorough: bool) -> Iterator[Graph]:
    """Up to isomorphism, from one vertex to five, or to six. Then the field's counterexamples."""
    yield from (graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= 5 + thorough)
    yield from (nx.wheel_graph(6), nx.cycle_graph(7), nx.complete_bipartite_graph(3, 4))
    yield from (nx.complement(nx.cycle_graph(7)), nx.cubical_graph(), nx.grid_2d_graph(3, 3))
    yield from (nx.petersen_graph(), nx.mycielski_graph(4), nx.chvatal_graph())


def with_every_k(thorough: bool) -> Iterator[Arguments]:
    return ((graph, k) for graph in every_graph(thorough) for k in range(len(graph) + 2))


def empty(rng: Random, n: int, kind: type = nx.Graph) -> Graph:
    """Its vertices have one of several kinds of name, and may come in any order."""
    order = rng.sample(range(n), n) if rng.random() < 0.5 else range(n)
    graph = kind()
    graph.add_nodes_from(map(rng.choice(_NAMES), order))
    return graph


def possible_edges(rng: Random, graph: Graph) -> list[tuple[Any, Any]]:
    pairs = list((permutations if graph.is_directed() else combinations)(graph, 2))
    return rng.sample(pairs, len(pairs))


def drawn(rng: Random, n: int) -> Graph:
    """Sparse, with lone vertices and several components; or middling; or nearly complete."""
    graph, density = empty(rng, n), rng.choice((1 / n, 2.5 / n, 0.3, 0.5, 0.9))
    graph.add_edges_from(edge for edge in possible_edges(rng, graph) if rng.random() < density)
    return graph


def hard(rng: Random, n: int) -> Graph:
    """With this many edges a vertex, 3-colouring is at its hardest."""
    return nx.gnm_random_graph(n, round(2.35 * n), seed=rng)


def dense(n: int) -> Graph:
    """Triples, joined to all else. It has the most maximal cliques that a graph can have."""
    return nx.Graph((u, v) for u, v in combinations(range(n), 2) if u // 3 != v // 3)


def strangers(graph: Graph, vertices: Iterable[Any]) -> Iterator[str]:
    return (f"{vertex!r} is no vertex" for vertex in vertices if vertex not in graph)


def smaller(graph: Graph, *k: int) -> Iterator[Arguments]:
    lower = [k, (k[0] - 1,)] if k and k[0] > 0 else [k]
    for vertex in list(graph)[::-1] if len(graph) > 1 else ():
        rest = graph.copy()
        rest.remove_node(vertex)
        yield from ((rest, *number) for number in lower)
    for edge in graph.edges:
        rest = graph.copy()
        rest.remove_edge(*edge)
        yield from ((rest, *number) for number in lower)
    if list(graph) != list(range(len(graph))):
        yield nx.convert_node_labels_to_integers(graph), *k


def faults(graph: Any, k: Any = 0, may_be_directed: bool = False) -> Iterator[str]:
    if not isinstance(graph, nx.Graph):
        yield "the instance must be a networkx graph"
        return
    if graph.is_directed() and not may_be_directed:
        yield "the graph must not be directed"
    yield from (f"the graph has a loop at {vertex!r}" for vertex in nx.nodes_with_selfloops(graph))
    if not isinstance(k, Integral):
        yield f"k must be a whole number, not {k!r}"


def show(graph: Graph, *k: int) -> str:
    link = " -> " if graph.is_directed() else " - "
    edges = ", ".join(f"{u!r}{link}{v!r}" for u, v in graph.edges()) or "none"
    lines = [f"vertices: {list(graph)}", f"edges: {edges}"]
    return "\n".join(lines + [f"k = {number}" for number in k])
