"""Families of inputs on which a reduction's growth is measured.

A random instance may fall to a shortcut, such as a search for a small clique, and a solver settles
it at any size that a test can afford. These leave a shortcut nothing to find, or take every known
solver exponential time from a modest size on.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations, count, product
from math import prod
from random import Random
from typing import Any, NamedTuple

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, renumbered
from mwtm_reduce.problems.kinds.kind import Arguments, mixed
from mwtm_reduce.problems.kinds.sets import SetSystems, Triples


class Family(NamedTuple):
    name: str
    make: Callable[[Random, int], Any]
    largest: int
    """The last n. A solver is in trouble well before it."""
    shares: int = 1
    """How many times the usual work it gets."""


def own_families(cases: Cases) -> list[Family]:
    """Each makes a case of the problem within its conditions, or None."""
    problem, kind = cases.problem, cases.problem.instance_kind

    def as_cases(family: Family) -> Family:
        def make(rng: Random, n: int) -> Arguments | None:
            data = _as_data(kind, family.make(rng, n))
            return cases.made_hard(rng, (*data, None) if problem.objective else data)

        return family._replace(make=make)

    return [
        Family("hard random inputs", cases.hard, 330),
        Family("dense, wide or deep inputs", cases.extreme, 80),
        *map(as_cases, _BY_KIND.get(type(kind), ())),
    ]


def _as_data(kind: Any, made: Any) -> Arguments:
    if isinstance(kind, Graphs):
        return (made.to_directed() if kind.directed else made,)
    return (made,) if isinstance(kind, Formulas) else tuple(kind.of(*made))


def pigeonhole(rng: Random, holes: int) -> Formula:
    """One pigeon too many, in three literals a clause. It is hard for resolution (Haken)."""
    fresh = count(1)
    sits = [[next(fresh) for _ in range(holes)] for _ in range(holes + 1)]
    clauses = []
    for somewhere in sits:
        rest = list(somewhere)
        while len(rest) > 3:
            link = next(fresh)
            clauses.append([*rest[:2], link])
            rest[:2] = [-link]
        clauses.append((rest * 3)[:3])
    for in_hole in zip(*sits, strict=True):
        clauses += [[-one, -other, -other] for one, other in combinations(in_hole, 2)]
    return Formula.from_lists(mixed(rng, clauses), next(fresh) - 1)


def parity(rng: Random, n: int) -> Formula:
    """Tseitin's formula of a random cubic graph: one vertex alone has an odd number of true edges.

    That cannot be, and it is hard for resolution (Urquhart).
    """
    graph = _regular(rng, 3, n)
    variable = {frozenset(edge): x for x, edge in enumerate(graph.edges, 1)}
    clauses = []
    for v in graph:
        own = [variable[frozenset(edge)] for edge in graph.edges(v)]
        for signs in product((1, -1), repeat=3):
            if (prod(signs) > 0) == (v == 0):
                clauses.append([sign * x for sign, x in zip(signs, own, strict=True)])
    return Formula.from_lists(clauses, len(variable))


def _regular(rng: Random, degree: int, n: int) -> Graph:
    n += n % 2
    return nx.random_regular_graph(min(degree, n - 1), n, seed=rng)


def without_triangles(rng: Random, n: int) -> Graph:
    """Mycielski's graph over an odd cycle with chords. It needs four colours, and has no triangle.

    So neither a clique nor a greedy choice tells anything, and no vertex has a low degree.
    """
    graph = nx.cycle_graph(max(5, n // 2 | 1))
    for _ in range(2 * len(graph)):
        u, v = rng.sample(range(len(graph)), 2)
        if not any(nx.common_neighbors(graph, u, v)):
            graph.add_edge(u, v)
    return renumbered(rng, nx.mycielskian(graph))


def unbalanced(rng: Random, n: int) -> Graph:
    """The pigeonhole principle as a graph: one side has two vertices more, and no edge within it.

    So no path visits all. An edge within the other side hides that from a test for two sides.
    """
    small = max(2, n // 2 - 1)
    graph = nx.Graph([(0, 1)])
    for v in range(small, 2 * small + 2):
        others = [v % small, (v + 1) % small, *rng.sample(range(small), 2)]
        graph.add_edges_from((u, v) for u in others)
    return renumbered(rng, graph)


def odd_universe(rng: Random, n: int) -> tuple[range, list[list[int]]]:
    """Sets of two and four elements cannot split an odd number, which a search is slow to see."""
    universe = range(n | 1)
    others = [rng.sample(universe, rng.choice((2, 2, 4))) for _ in range(2 * n)]
    return universe, [[e, (e + 1) % len(universe)] for e in universe] + others


def crowded_triples(rng: Random, n: int) -> tuple[int, list[tuple[int, int, int]]]:
    """Most of the first elements share one second element too few."""
    few = n - 2
    triples = {(few + 1, y, rng.randrange(n)) for y in range(few, n)}
    for x in range(few + 1):
        triples |= {(x, rng.randrange(few), z) for z in (x, x + 1, *rng.sample(range(n), 4))}
    return n, mixed(rng, sorted(triples))


PARITY = Family("parity formulas", parity, 200)
_BY_KIND: dict[type, list[Family]] = {
    Formulas: [
        Family("pigeonhole formulas", pigeonhole, 13),
        PARITY,
    ],
    Graphs: [
        Family("graphs with no triangle", without_triangles, 130),
        Family("graphs with two unequal sides", unbalanced, 80),
        Family("random regular graphs", lambda rng, n: _regular(rng, 5, n), 400),
    ],
    SetSystems: [Family("even sets in an odd universe", odd_universe, 100)],
    Triples: [Family("triples with too few partners", crowded_triples, 30)],
}
