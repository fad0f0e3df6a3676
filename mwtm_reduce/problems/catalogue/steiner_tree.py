"""Does a tree within the budget join the terminals? A solution is the set of its edges."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Edge, Graph, Graphs, weight_of
from mwtm_reduce.problems.kinds.kind import Arguments, without_some
from mwtm_reduce.problems.kinds.sets import in_order, shown_set
from mwtm_reduce.problems.modelling.graphs import arborescence
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


@dataclass(frozen=True)
class GraphsWithTerminals(Graphs):
    """A reduction's input has two terminals or more."""

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("graph", "terminals")

    def faults(self, *data: Any) -> Iterator[str]:
        graph, terminals = data
        yield from super().faults(graph)
        if isinstance(terminals, str) or not isinstance(terminals, Collection):
            yield "the terminals must be a set of vertices"
            return
        yield from (f"the terminal {v!r} is no vertex" for v in terminals if v not in graph)

    def show(self, *data: Any) -> str:
        return f"{super().show(*data)}\nterminals: {shown_set(data[1])}"

    def is_usual(self, *data: Any) -> bool:
        return len(data[1]) >= 2

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for (graph,) in super().tiny(thorough):
            for count in range(2, min(len(graph), 3 + thorough) + 1):
                yield graph, set(list(graph)[:count])

    def sample(self, rng: Random, n: int) -> Arguments:
        return _with_terminals(rng, *self.sparse_if_large(rng, max(n, 2)))

    def extreme(self, rng: Random, n: int) -> Arguments | None:
        return _with_terminals(rng, *super().extreme(rng, n) or ())

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """The new vertices hang off it, and come first."""
        graph = nx.empty_graph(("new", at) for at in range(n - len(data[0])))
        hanging = [(new, rng.choice(list(data[0])), 1) for new in graph]
        graph.update(data[0])
        graph.add_weighted_edges_from(hanging)
        return self.as_drawn(rng, graph, data[1])

    def as_drawn(self, rng: Random, *data: Any) -> Arguments:
        number = {v: at for at, v in enumerate(data[0])}
        return nx.relabel_nodes(data[0], number), {number[v] for v in data[1]}

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        graph, terminals = data
        yield from ((less, set(terminals) & set(less)) for (less,) in super().smaller(graph))
        yield from ((graph, set(fewer)) for fewer in without_some(in_order(terminals)))


def _with_terminals(rng: Random, graph: Graph) -> Arguments:
    return graph, set(rng.sample(list(graph), rng.randint(2, min(len(graph), 8))))


def _hard(rng: Random, n: int) -> Arguments:
    """A third of the vertices are terminals, and cost four or five each."""
    (graph,) = Graphs(weighted=True).hard(rng, n)
    nx.add_path(graph, range(n), weight=9)  # so that there is some tree
    return graph, set(rng.sample(range(n), max(2, n // 3))), 3 * n // 2


def _test(graph: Graph, terminals: Collection[Any], edges: set[Edge]) -> Iterator[str]:
    tree = nx.Graph(list(edges))
    tree.add_nodes_from(terminals)
    if tree and not nx.is_connected(tree):
        yield "its edges and the terminals are not connected"
    if tree and not nx.is_tree(tree):
        yield "it has a cycle"


def _encode(model: Model, graph: Graph, terminals: Collection[Any], budget: int | None) -> Reader:
    """The tree grows from a terminal, or from any vertex if there is none."""
    wanted = set(terminals)
    is_used = {v: model.true if v in wanted else model.variable() for v in graph}
    if wanted:
        is_root = {next(v for v in graph if v in wanted): model.true}
    else:
        is_root = {v: model.variable() for v in graph}
        model.at_most_one(list(is_root.values()))
    arcs, costs = {}, []
    for u, v in nx.Graph(graph).edges:
        arcs[u, v], arcs[v, u] = model.variable(), model.variable()
        model.exactly_one([-model.choice((u, v)), arcs[u, v], arcs[v, u]])
        costs.append((weight_of(graph, u, v), model.choice((u, v))))
    arborescence(model, arcs, is_used, is_root)
    model.sum_at_most(costs, budget)
    return set


PROBLEM = Problem(
    "steiner-tree",
    instance=GraphsWithTerminals(weighted=True),
    solution="subset",
    items=lambda graph, terminals: nx.Graph(graph).edges,
    test=_test,
    minimize=lambda graph, terminals, edges: sum(weight_of(graph, *edge) for edge in edges),
    number="budget",
    encode=_encode,
    hard=_hard,
)
