"""What the models of graph problems share: no cycle, all connected, one tour, and cliques."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import islice, pairwise, product
from typing import Any

import networkx as nx

from mwtm_reduce.problems.modelling.model import Chosen, Model, Purpose

Arc = tuple[Any, Any]
Arcs = Mapping[Arc, int]
"""Each arc with the literal that says that it is used."""

_MOST_SHORTCUTS = 200_000  # a clause each; a complete graph on 85 vertices has as many

DEPOT = object()
"""A vertex that is in no user's graph. Joined to all, it closes a path into a tour."""


def acyclic(model: Model, arcs: Iterable[tuple[Any, Any, int]]) -> None:
    """The arcs whose literals are true have no cycle.

    Vertices are eliminated, and a path through one becomes an arc (Rankooh and Rintanen, AAAI
    2022). That propagates best, but is cubic on a graph of large treewidth. There, each vertex
    gets a rank instead.
    """
    listed = list(arcs)
    shortcuts = list(islice(_shortcuts(listed), _MOST_SHORTCUTS + 1))
    if len(shortcuts) > _MOST_SHORTCUTS:
        _ranked(model, listed)
        return
    paths: dict[Arc, int] = defaultdict(model.variable)

    def path(u: Any, v: Any) -> int:
        return -model.true if u == v else paths[u, v]

    for u, v, used in listed:
        model.clause([-used, path(u, v)])
    for u, v, w in shortcuts:
        model.clause([-path(u, v), -path(v, w), path(u, w)])


def _shortcuts(arcs: Iterable[tuple[Any, Any, int]]) -> Iterator[tuple[Any, Any, Any]]:
    """Each path u, v, w that becomes an arc as v is eliminated, the least degree first."""
    paths = nx.DiGraph((u, v) for u, v, _ in arcs if u != v)
    waiting = [(paths.degree(v), place, v) for place, v in enumerate(paths)]
    heapq.heapify(waiting)
    while waiting:
        degree, place, v = heapq.heappop(waiting)
        if paths.degree(v) > degree:
            heapq.heappush(waiting, (paths.degree(v), place, v))
            continue
        ends = product(list(paths.pred[v]), list(paths.succ[v]))
        paths.remove_node(v)
        for u, w in ends:
            if u != w and not paths.has_edge(u, w):
                paths.add_edge(u, w)
            yield u, v, w


def _ranked(model: Model, arcs: list[tuple[Any, Any, int]]) -> None:
    """Each vertex has a number in binary, and an arc that is used leads to a higher one."""
    vertices = dict.fromkeys(end for u, v, _ in arcs for end in (u, v))
    bits = len(vertices).bit_length()
    model.expect(3 * bits * len(arcs))
    rank = {v: [model.variable() for _ in range(bits)] for v in vertices}
    for u, v, used in arcs:
        # Each of these says that from its bit on, the highest first, u's number is the lower.
        is_lower = [used, *(model.variable() for _ in range(bits - 1)), -model.true]
        for (here, after), of_u, of_v in zip(pairwise(is_lower), rank[u], rank[v], strict=True):
            model.clause([-here, -of_u, of_v])
            model.clause([-here, -of_u, after])
            model.clause([-here, of_v, after])


def arborescence(
    model: Model, arcs: Arcs, is_used: Mapping[Any, int], is_root: Mapping[Any, int]
) -> None:
    """A used vertex is a root or has one arc in, and a root reaches it. Others have no arc."""
    into: dict[Any, list[int]] = {v: [is_root[v]] if v in is_root else [] for v in is_used}
    for (u, v), literal in arcs.items():
        into[v].append(literal)
        model.clause([-literal, is_used[u]])
    for v, literals in into.items():
        model.exactly_one([-is_used[v], *literals])
    if model.purpose is Purpose.FORMULA:
        acyclic(model, ((u, v, literal) for (u, v), literal in arcs.items()))
        return
    for (u, v), literal in arcs.items():
        if literal < arcs.get((v, u), 0):
            model.clause([-literal, -arcs[v, u]])

    def cuts(is_true: Callable[[int], bool]) -> list[list[int]]:
        """A part with no root needs one, or an arc into it. These spare the elimination's arcs."""
        parts = nx.utils.UnionFind()
        for arc, literal in arcs.items():
            if is_true(literal):
                parts.union(*arc)
        rooted = {parts[v] for v, literal in is_root.items() if is_true(literal)}
        clauses: dict[Any, list[int]] = {}
        for v, literal in is_used.items():
            if is_true(literal) and parts[v] not in rooted:
                clause = clauses.setdefault(parts[v], [-literal])
                if v in is_root:
                    clause.append(is_root[v])
        for (u, v), literal in arcs.items() if clauses else ():
            if parts[v] in clauses and parts[u] != parts[v]:
                clauses[parts[v]].append(literal)
        return list(clauses.values())

    model.cuts.append(cuts)


def tour(model: Model, graph: Any, start: Any, is_used: Mapping[Any, int]) -> Arcs:
    """One directed cycle through ``start`` and the used vertices. Each arc is a choice."""
    both_ways = nx.DiGraph(graph)
    arcs = {(u, v): model.choice((u, v)) for u, v in both_ways.edges if u != v}
    for v in both_ways:
        model.exactly_one([-is_used[v], *(arcs[v, w] for w in both_ways.succ[v] if w != v)])
    model.exactly_one([literal for (_, v), literal in arcs.items() if v == start])
    onward = {(u, v): literal for (u, v), literal in arcs.items() if v != start}
    arborescence(model, onward, is_used, {start: model.true})
    return arcs


def closed_tour(model: Model, graph: Any) -> tuple[Arcs, Callable[[Chosen], list[Any]]]:
    """Through all of two or more vertices. It may start at any, since a decoder must cope."""
    first = next(iter(graph))
    arcs = tour(model, graph, first, dict.fromkeys(graph, model.true))
    model.exactly_one([model.choice((DEPOT, v)) for v in graph])

    def read(chosen: Chosen) -> list[Any]:
        after = dict(chosen)
        order = [after[DEPOT]]
        while len(order) < len(graph):
            order.append(after[order[-1]])
        return order

    return arcs, read


def simple_path(
    model: Model, graph: Any, is_used: Mapping[Any, int]
) -> Callable[[Chosen], list[Any]]:
    """A simple path through just the used vertices, of which there is at least one."""
    closed = nx.DiGraph(graph)
    closed.add_node(DEPOT)
    closed.add_edges_from(arc for v in graph for arc in ((DEPOT, v), (v, DEPOT)))
    tour(model, closed, DEPOT, {**is_used, DEPOT: model.true})

    def read(chosen: Chosen) -> list[Any]:
        after = dict(chosen)
        order = [after[DEPOT]]
        while after[order[-1]] is not DEPOT:
            order.append(after[order[-1]])
        return order

    return read


def greedy_cliques(graph: Any, order: Iterable[Hashable]) -> list[list[Any]]:
    """A partition. Each clique grows by the first vertex that leaves it room for another."""
    left = {vertex: place for place, vertex in enumerate(order)}
    cliques = []
    for vertex in list(left):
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
