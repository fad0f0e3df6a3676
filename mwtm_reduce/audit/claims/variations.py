"""Larger and slightly different instances, for a search that climbs from the worst so far.

What comes from here may be no instance of the problem, or break a condition. ``Cases`` tells.
"""

from __future__ import annotations

from collections.abc import Iterator, Sized
from itertools import combinations
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.sets import SetSystems
from mwtm_reduce.problems.problem import Problem


def n_of(case: Arguments) -> int:
    """The most that it has of anything: vertices, variables, clauses, items, or a number's bits."""
    return max(map(_n_of_argument, case))


def _n_of_argument(argument: Any) -> int:
    if isinstance(argument, Formula):
        return max(argument.variables, len(argument))
    if isinstance(argument, Instance):
        return len(argument.nodes)
    if isinstance(argument, nx.Graph):
        weights = nx.get_edge_attributes(argument, "weight").values()
        return max([len(argument), *(int(weight).bit_length() for weight in weights)])
    if isinstance(argument, list):
        return max([len(argument), *(x.bit_length() for x in argument if isinstance(x, int))])
    return len(argument) if isinstance(argument, Sized) else 0


def grown(problem: Problem, rng: Random, case: Arguments, n: int) -> Iterator[Arguments]:
    """Cases of up to n, each made by repeating one kind of step."""
    kind = problem.instance_kind
    if isinstance(kind, SetSystems):
        data = problem.data(case)
        for universe, sets in _grown_sets(rng, kind.universe(*data), list(data[-1]), n):
            yield (*kind.of(universe, sets), *case[len(data) :])
        return
    for at, argument in enumerate(case):
        for larger in _grown_argument(rng, argument, n):
            yield (*case[:at], larger, *case[at + 1 :])


def _grown_argument(rng: Random, argument: Any, n: int) -> Iterator[Any]:
    if isinstance(argument, nx.Graph) and 0 < len(argument) < n:
        yield from _grown_graphs(rng, argument, n)
    elif isinstance(argument, Formula) and len(argument):
        yield from _grown_formulas(rng, argument, n)
    elif isinstance(argument, list) and argument:
        for item in (min(argument, key=repr), rng.choice(argument)):
            yield argument + [item] * (n - len(argument))
        yield argument * max(1, n // len(argument))
        if all(isinstance(item, int) for item in argument):
            shift = max(0, n - max(argument).bit_length())
            yield [item << shift for item in argument]
            yield [argument[0] << shift, *argument[1:]]


def _grown_graphs(rng: Random, graph: Graph, n: int) -> Iterator[Graph]:
    graph = nx.convert_node_labels_to_integers(graph)
    new, by_degree = range(len(graph), n), sorted(graph, key=graph.degree)

    def with_edges(edges: Any) -> Graph:
        larger = graph.copy()
        larger.add_nodes_from(new)
        larger.add_edges_from(edges)
        return larger

    yield with_edges([])
    yield with_edges((u, v) for u in range(n) for v in new if u != v)
    yield with_edges(zip([by_degree[0], *new], new, strict=False))
    for v in dict.fromkeys((by_degree[0], by_degree[-1], rng.choice(by_degree))):
        yield with_edges((v, leaf) for leaf in new)
        twins = [
            (twin if a == v else a, twin if b == v else b, attributes)
            for twin in new
            for a, b, attributes in graph.edges(data=True)
            if v in (a, b)
        ]
        yield with_edges(twins)
        yield with_edges([*twins, *combinations([v, *new], 2)])
    if 2 * len(graph) <= n:
        yield nx.disjoint_union_all([graph] * (n // len(graph)))
    if weights := nx.get_edge_attributes(graph, "weight"):
        heavier, heaviest = graph.copy(), max(weights, key=weights.__getitem__)
        heavier.edges[heaviest]["weight"] = 2**n - 1
        yield heavier


def _grown_formulas(rng: Random, formula: Formula, n: int) -> Iterator[Formula]:
    clauses, variables = formula.clauses, formula.variables
    room, fresh = max(0, n - len(clauses)), range(variables + 1, n + 1)
    yield Formula.from_lists(clauses, max(n, variables))
    yield Formula.from_lists(clauses * max(1, n // len(clauses)), variables)
    for clause in (clauses[0], clauses[-1], rng.choice(clauses)):
        yield Formula.from_lists(clauses + [clause] * room, variables)
        # Copies of the clause, each with a new variable in the place of its first.
        twins = [[x, *clause[1:]] for x in fresh[:room]]
        yield Formula.from_lists(clauses + twins, variables + len(twins))
    wider = [*clauses[0], *fresh][:n]
    yield Formula.from_lists([wider, *clauses[1:]], max(n, variables))
    copies = max(1, n // max(variables, len(clauses)))
    shifts = range(0, copies * variables, variables)
    apart = [[x + shift if x > 0 else x - shift for x in c] for shift in shifts for c in clauses]
    yield Formula.from_lists(apart, copies * variables)


def _grown_sets(
    rng: Random, universe: list[Any], sets: list[Any], n: int
) -> Iterator[tuple[range, list[set[int]]]]:
    if not (universe and sets):
        return
    number = {element: at for at, element in enumerate(universe)}
    sets = [{number[element] for element in own} for own in sets]
    old, new = range(len(universe)), range(len(universe), n)
    room = max(0, n - len(sets))
    yield old, sets + [rng.choice(sets)] * room
    for element in (0, rng.choice(old)):
        yield range(max(n, len(old))), [own.union(new) if element in own else own for own in sets]
    new = new[:room]
    yield range(len(old) + len(new)), sets + [{element} for element in new]
    yield range(len(old) + len(new)), sets + [{0, element} for element in new]


def changed(rng: Random, case: Arguments) -> Arguments:
    """With one edge, literal, member or number changed."""
    places = [at for at, own in enumerate(case) if isinstance(own, nx.Graph | Formula | list)]
    if not places:
        return case
    at = rng.choice(places)
    return (*case[:at], _changed_argument(rng, case[at]), *case[at + 1 :])


def _changed_argument(rng: Random, argument: Any) -> Any:
    if isinstance(argument, nx.Graph):
        return _changed_graph(rng, argument.copy())
    items = list(argument)
    if not items:
        return argument
    at = rng.randrange(len(items))
    if isinstance(argument, Formula):
        literal = rng.choice((1, -1)) * rng.randint(1, argument.variables)
        items[at][rng.randrange(len(items[at]))] = literal
        return Formula.from_lists(items, argument.variables)
    if isinstance(items[at], int):
        items[at] = rng.choice((items[at] - 1, items[at] + 1, 2 * items[at]))
    elif isinstance(items[at], set | frozenset) and (other := rng.choice(items)):
        items[at] = items[at] ^ {rng.choice(sorted(other, key=repr))}
    else:
        items[at] = rng.choice(items)
    return items


def _changed_graph(rng: Random, graph: Graph) -> Graph:
    if len(graph) < 2:
        return graph
    u, v = rng.sample(list(graph), 2)
    if not graph.has_edge(u, v):
        graph.add_edge(u, v)
    elif "weight" in graph[u][v] and rng.random() < 0.7:
        graph[u][v]["weight"] = rng.randint(1, 9)
    else:
        graph.remove_edge(u, v)
    return graph
