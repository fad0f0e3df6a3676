"""Graphs, as networkx holds them. A weight is the edge attribute ``weight``, and 1 by default."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, compress, permutations, product
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.kind import (
    Arguments,
    Chain,
    InstanceKind,
    mixed,
    whole_number_faults,
    without_some,
)

Graph = Any
Edge = tuple[Any, Any]

# A reduction must not rely on what the vertices are called.
_NAMINGS: list[Callable[[int], Any]] = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 3 * v - 4,
    lambda v: f"v{v}",
    lambda v: divmod(v, 3),
    lambda v: 10 ** (v + 1) // 9,  # 1, 11, 111: when two are run together, many pairs read alike
]
_EDGES_PER_VERTEX = 6  # in a growing graph; by then the usual problems have changed their answer
_LARGEST_DENSE = 7
_HARD_DENSITY = 2.35  # edges a vertex, at which 3-colouring is at its hardest


@dataclass(frozen=True)
class Graphs(InstanceKind):
    name: str = "graph"
    directed: bool | None = False
    """None is either way."""
    weighted: bool = False
    complete: bool = False
    may_have_loops: bool = False
    may_be_directed: bool = False
    """These two are about a reduction's output. Its input is never so."""
    fewest_vertices: int = 1
    """In a reduction's input."""

    types = (nx.Graph,)

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.name,)

    def faults(self, *data: Any) -> Iterator[str]:
        graph = data[0]
        if not isinstance(graph, nx.Graph):
            yield f"the {self.name} must be a networkx graph"
            return
        if self.directed not in (None, graph.is_directed()) and not self.may_be_directed:
            yield f"the {self.name} must {'be' if self.directed else 'not be'} directed"
        if not self.may_have_loops:
            yield from (f"the graph has a loop at {v!r}" for v in nx.nodes_with_selfloops(graph))
        if self.weighted:
            yield from whole_number_faults("a weight", *(w for *_, w in weighted_edges(graph)))
        if self.complete:
            yield from (f"the graph must be complete, but lacks {e}" for e in nx.non_edges(graph))

    def size(self, *data: Any) -> int:
        bits = (int(weight).bit_length() or 1 for *_, weight in weighted_edges(data[0]))
        return len(data[0]) + (sum(bits) if self.weighted else int(data[0].number_of_edges()))

    def show(self, *data: Any) -> str:
        graph = data[0]
        link = " -> " if graph.is_directed() else " - "
        edges = [
            f"{u!r}{link}{v!r}" + (f" ({weight})" if weight != 1 else "")
            for u, v, weight in weighted_edges(graph)
        ]
        whose = "" if self.name == "graph" else f"{self.name}'s "
        return f"{whose}vertices: {list(graph)}\n{whose}edges: {', '.join(edges) or 'none'}"

    def items(self, *data: Any) -> Iterable[Any]:
        return list(data[0])

    def is_usual(self, *data: Any) -> bool:
        return len(data[0]) >= self.fewest_vertices

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        graphs = [] if self.complete else _small_graphs(5 + thorough) + _famous_graphs()
        if self.directed:
            graphs = [graph.to_directed() for graph in graphs if len(graph) > 3]
        if self.directed is not False:
            graphs += _small_digraphs(3 + thorough)
        for graph in sorted(graphs, key=len):
            yield (self._weighed(graph.copy(), lambda: 1),)
        if self.weighted:
            yield from zip(self._tiny_weighted())

    def _tiny_weighted(self) -> Iterator[Graph]:
        for shape in _small_graphs(4):
            edges = shape.number_of_edges()
            if nx.density(shape) == 1 if self.complete else 0 < edges <= 3:
                for weights in product((1, 2, 5) if edges <= 3 else (1, 2), repeat=edges):
                    yield self._weighed(shape.copy(), iter(weights).__next__)

    def _weighed(self, graph: Graph, next_weight: Callable[[], int]) -> Graph:
        if self.weighted:
            for _, _, attributes in graph.edges(data=True):
                attributes["weight"] = next_weight()
        return graph

    def _with_weights(self, rng: Random, graph: Graph) -> Graph:
        heaviest = rng.choice((1, 2, 9))
        return self._weighed(graph, lambda: rng.randint(1, heaviest + self.complete))

    def empty(self, rng: Random, n: int) -> Graph:
        """Its vertices have one of several kinds of name, and may come in any order."""
        n = max(n, self.fewest_vertices)
        is_directed = rng.random() < 0.5 if self.directed is None else self.directed
        order = rng.sample(range(n), n) if rng.random() < 0.5 else range(n)
        graph = nx.DiGraph() if is_directed else nx.Graph()
        graph.add_nodes_from(map(rng.choice(_NAMINGS), order))
        return graph

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        graph = self.empty(rng, n)
        edges = possible_edges(rng, graph)[: _EDGES_PER_VERTEX * n]
        if self.weighted:
            edges = [(u, v, {"weight": rng.randint(1, 9)}) for u, v in edges]
        return gaining(graph, edges)

    def sample(self, rng: Random, n: int) -> Arguments:
        """Sparse, with lone vertices and several components; or middling; or nearly complete."""
        graph = self.empty(rng, n)
        density = 1 if self.complete else rng.choice((1 / n, 2.5 / n, 0.3, 0.5, 0.9))
        graph.add_edges_from(e for e in possible_edges(rng, graph) if rng.random() < density)
        return (self._with_weights(rng, graph),)

    def sparse_if_large(self, rng: Random, n: int) -> Arguments:
        """For problems whose optimum on a large dense graph takes too long to prove."""
        if n <= _LARGEST_DENSE:
            return Graphs.sample(self, rng, n)
        graph = self.empty(rng, n)
        graph.add_edges_from(possible_edges(rng, graph)[: rng.randint(n, n + 2 * _LARGEST_DENSE)])
        return (self._with_weights(rng, graph),)

    def hard(self, rng: Random, n: int) -> Arguments:
        edges = n * n if self.complete else round(_HARD_DENSITY * n)
        graph = nx.gnm_random_graph(n, edges, seed=rng, directed=bool(self.directed))
        return (self._weighed(graph, lambda: rng.randint(1, 9)),)

    def extreme(self, rng: Random, n: int) -> Arguments | None:
        """Triples, joined to all else. It has the most maximal cliques that a graph can have."""
        if self.complete:
            return None
        graph = nx.Graph((u, v) for u, v in combinations(range(n), 2) if u // 3 != v // 3)
        return (self._with_weights(rng, graph.to_directed() if self.directed else graph),)

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments | None:
        """It gains paths as components. Most are short, but some outgrow a small case."""
        if self.complete:
            return None
        graph = nx.convert_node_labels_to_integers(data[0])
        while len(graph) < n:
            path = nx.path_graph(range(len(graph), len(graph) + rng.choice((2, 2, 3, 3, 12))))
            graph.update(self._with_weights(rng, path))
        return (renumbered(rng, graph),)

    def as_drawn(self, rng: Random, *data: Any) -> Arguments | None:
        return (renumbered(rng, data[0]),)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        graph = data[0]
        for kept in without_some(list(graph)[::-1]):
            rest = graph.copy()
            rest.remove_nodes_from(set(graph).difference(kept))
            yield (rest,)
        for u, v, weight in weighted_edges(graph):
            rest = graph.copy()
            rest.remove_edge(u, v)
            yield (rest,)
            if weight > 1:
                rest = graph.copy()
                rest[u][v]["weight"] = (weight + 1) // 2
                yield (rest,)
        if list(graph) != list(range(len(graph))):
            yield (nx.convert_node_labels_to_integers(graph),)


def weighted_edges(graph: Graph) -> Iterable[tuple[Any, Any, Any]]:
    edges: Iterable[tuple[Any, Any, Any]] = graph.edges(data="weight", default=1)
    return edges


def weight_of(graph: Graph, u: Any, v: Any) -> int:
    """Of parallel edges, the lightest counts."""
    edges = graph[u][v].values() if graph.is_multigraph() else [graph[u][v]]
    return min(int(attributes.get("weight", 1)) for attributes in edges)


def possible_edges(rng: Random, graph: Graph) -> list[Any]:
    """All, in a random order."""
    return mixed(rng, (permutations if graph.is_directed() else combinations)(graph, 2))


def gaining(graph: Graph, edges: Sequence[Any], *others: Any) -> Chain:
    """The graph as it gains the edges one by one, each time with the other arguments."""

    def build(count: int) -> Arguments:
        grown = graph.copy()
        grown.add_edges_from(edges[:count])
        return (grown, *others)

    return Chain(len(edges) + 1, build)


def renumbered(rng: Random, graph: Graph) -> Graph:
    """Its vertices are 0, 1, ... in a random order."""
    number = dict(zip(mixed(rng, graph), range(len(graph)), strict=True))
    new = nx.empty_graph(len(graph), type(graph))
    new.add_edges_from(mixed(rng, ((number[u], number[v], a) for u, v, a in graph.edges.data())))
    return new


@cache
def _small_graphs(most: int) -> list[Graph]:
    """Up to isomorphism, from one vertex."""
    atlas_ends = (1, 2, 4, 8, 19, 53, 209)  # where its graphs of 0, 1, ... vertices end
    return list(nx.graph_atlas_g()[1 : atlas_ends[most]])


def _famous_graphs() -> list[Graph]:
    """The field's usual counterexamples, and then the extremes, whose optima have two digits."""
    return [
        nx.wheel_graph(6),
        nx.cycle_graph(7),
        nx.complete_bipartite_graph(3, 4),
        nx.complement(nx.cycle_graph(7)),
        nx.cubical_graph(),
        nx.grid_2d_graph(3, 3),
        nx.petersen_graph(),
        nx.mycielski_graph(4),
        nx.chvatal_graph(),
        nx.complete_graph(12),
        nx.empty_graph(12),
        nx.star_graph(11),
    ]


@cache
def _small_digraphs(most: int) -> list[Graph]:
    """All on up to three vertices. Of larger ones, one for each sequence of degrees."""
    graphs = {}
    for n in range(1, most + 1):
        arcs = list(permutations(range(n), 2))
        for kept in sorted(product((False, True), repeat=len(arcs)), key=sum):
            graph = nx.empty_graph(n, nx.DiGraph)
            graph.add_edges_from(compress(arcs, kept))
            degrees = sorted((graph.in_degree(v), graph.out_degree(v)) for v in graph)
            graphs[n, kept if n <= 3 else tuple(degrees)] = graph
    return list(graphs.values())
