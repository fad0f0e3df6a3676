"""Restrictions of a problem, for ``--assume`` and ``--ensure``.

A condition says how an instance breaks it, with a witness. A built-in one can also change a drawn
instance so that it is met, since few random graphs are planar, say.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import Any

import networkx as nx

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.formulas import shown_clause
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem

Clauses = list[list[int]]


@dataclass(frozen=True)
class Condition:
    name: str
    breach: Callable[[Problem, Arguments], str | None]
    """How the case breaks the condition, or None."""
    fitted: Callable[[Problem, Arguments, Random], Arguments] = lambda problem, case, rng: case
    """A case like it, which is likely to meet the condition."""
    turn: int = 0
    """Conditions change a case in this order, so that one does not undo another's work."""


def from_predicate(name: str, predicate: Callable[..., Any]) -> Condition:
    """A user's function of the instance's arguments, which is true where the condition holds."""

    def breach(problem: Problem, case: Arguments) -> str | None:
        return None if predicate(*case) else f"{name} is false of it"

    return Condition(name, breach)


def built_in(text: str, problem: Problem) -> Condition:
    """From its name, such as ``planar`` or ``max-degree=3``."""
    name, has_value, value = text.strip().lower().replace("_", "-").partition("=")
    spelling = next((known for known in NAMES if known.partition("=")[0] == name), None)
    if spelling is None:
        raise InputError(
            f"there is no condition {quoted(text)}; give FILE.py:PREDICATE, or one of "
            + ", ".join(NAMES)
        )
    if ("=" in spelling) != bool(has_value) or (has_value and not value.isdecimal()):
        raise InputError(f"the condition {quoted(text)} is written {spelling}")
    number = int(value or 0)
    if name == "k":
        return _fixed_number(text, problem, number)
    rule = _RULES[spelling]
    if problem.instance_kind and rule.about not in problem.instance_kind.types:
        about = rule.about.__name__.lower()
        raise InputError(f"the condition {text} is about a {about}, and {problem.name} has none")

    def breach(problem: Problem, case: Arguments) -> str | None:
        own = [part for part in case if isinstance(part, rule.about)]
        return next((found for part in own for found in rule.breaches(part, number)), None)

    def fitted(problem: Problem, case: Arguments, rng: Random) -> Arguments:
        return tuple(
            rule.fitted(part, number, rng) if isinstance(part, rule.about) else part
            for part in case
        )

    return Condition(text, breach, fitted, turn=list(_RULES).index(spelling))


def _fixed_number(text: str, problem: Problem, k: int) -> Condition:
    if not problem.has_number and problem.instance_kind:
        raise InputError(f"the condition {text} is about a number, and {problem.name} has none")

    def breach(problem: Problem, case: Arguments) -> str | None:
        return None if case[-1] is None or case[-1] == k else f"its number is {case[-1]}"

    return Condition(text, breach, lambda problem, case, rng: (*case[:-1], k))


@dataclass(frozen=True)
class _Rule:
    """Its functions take a graph or a formula, and the number in the condition's name."""

    about: type
    breaches: Callable[[Any, int], Iterator[str]]
    fitted: Callable[[Any, int, Random], Any]


def _is_undirected(graph: Any, _: int) -> Iterator[str]:
    if not graph.is_directed():
        yield "the graph is not directed"


def _is_directed(graph: Any, _: int) -> Iterator[str]:
    if graph.is_directed():
        yield "the graph is directed"


def _oriented(graph: Any, _: int, rng: Random) -> Any:
    """Each edge goes one way or both."""
    if graph.is_directed():
        return graph
    arcs = graph.to_directed()
    arcs.remove_edges_from(rng.choice((e, e[::-1])) for e in graph.edges() if rng.random() < 0.5)
    return arcs


def _weights(graph: Any, _: int) -> Iterator[str]:
    weights = graph.edges(data="weight", default=1)
    return (f"the edge {u, v} weighs {weight}" for u, v, weight in weights if weight != 1)


def _unweighted(graph: Any, _: int, rng: Random) -> Any:
    graph = graph.copy()
    nx.set_edge_attributes(graph, 1, "weight")
    return graph


def _high_degrees(graph: Any, most: int) -> Iterator[str]:
    return (f"the vertex {v!r} has degree {degree}" for v, degree in graph.degree if degree > most)


def _of_low_degree(graph: Any, most: int, rng: Random) -> Any:
    kept = nx.create_empty_copy(graph)
    edges = list(graph.edges(data=True))
    for u, v, attributes in rng.sample(edges, len(edges)):
        if max(kept.degree(u), kept.degree(v)) < most:
            kept.add_edge(u, v, **attributes)
    return kept


def _odd_cycles(graph: Any, _: int) -> Iterator[str]:
    """If a graph has an odd cycle, every basis of its cycles has one."""
    cycles = nx.cycle_basis(nx.Graph(graph))
    return (f"it has the odd cycle {cycle}" for cycle in sorted(cycles, key=len) if len(cycle) % 2)


def _bipartite(graph: Any, _: int, rng: Random) -> Any:
    """The sides are those of a spanning forest, so what was connected stays so."""
    side = nx.bipartite.color(nx.minimum_spanning_tree(nx.Graph(graph)))
    graph = graph.copy()
    graph.remove_edges_from([(u, v) for u, v in graph.edges() if side[u] == side[v]])
    return graph


def _kuratowski_subgraphs(graph: Any, _: int) -> Iterator[str]:
    if nx.is_planar(graph):
        return
    subgraph = nx.check_planarity(nx.Graph(graph), counterexample=True)[1]
    corners = [v for v, degree in subgraph.degree if degree > 2]
    name = "K5" if len(corners) == 5 else "K3,3"
    yield f"it has a Kuratowski subgraph, a subdivided {name} on {corners}: {list(subgraph.edges)}"


def _planar(graph: Any, _: int, rng: Random) -> Any:
    """The edges that fit a random triangulation, each of which is laid in an earlier triangle."""
    if nx.is_planar(graph):
        return graph
    plain, kept = nx.Graph(graph), nx.create_empty_copy(graph)
    order = list(nx.dfs_preorder_nodes(plain))
    allowed = nx.complete_graph(order[:3])
    faces = [tuple(order[:3])] * 2
    for v in order[3:]:
        rng.shuffle(faces)
        a, b, c = face = max(faces, key=lambda face: sum(u in plain[v] for u in face))
        faces.remove(face)
        faces += [(a, b, v), (a, v, c), (v, b, c)]
        allowed.add_edges_from((v, u) for u in face)
    kept.add_edges_from(edge for edge in graph.edges(data=True) if allowed.has_edge(*edge[:2]))
    return kept


def _parts(graph: Any) -> list[list[Any]]:
    """The vertices of each component, the least degree first."""
    place = {v: (graph.degree(v), at) for at, v in enumerate(graph)}
    return [
        sorted(part, key=place.__getitem__) for part in nx.connected_components(nx.Graph(graph))
    ]


def _gaps(graph: Any, _: int) -> Iterator[str]:
    first, *others = _parts(graph) or [[]]
    return (f"no path joins {first[0]!r} and {other[0]!r}" for other in others)


def _connected(graph: Any, _: int, rng: Random) -> Any:
    """A bridge keeps a graph planar and bipartite."""
    graph, parts = graph.copy(), _parts(graph)
    attributes = {"weight": 1} if nx.get_edge_attributes(graph, "weight") else {}
    for part, following in pairwise(parts):
        graph.add_edge(min(part, key=graph.degree), following[0], **attributes)
    return graph


def _clauses_that(is_bad: Callable[[list[int], int], bool], what: str) -> Any:
    def breaches(formula: Formula, number: int) -> Iterator[str]:
        for at, clause in enumerate(formula, 1):
            if is_bad(clause, number):
                yield f"clause {at}, {shown_clause(clause)}, " + what.format(len(clause))

    return breaches


def _each_clause(change: Callable[[list[int], int, int, Random], list[int]]) -> Any:
    """A clause's change depends on that clause alone, so a growing formula stays one."""

    def fitted(formula: Formula, number: int, rng: Random) -> Formula:
        seed, n = rng.random(), formula.variables
        clauses = [change(clause, number, n, Random(f"{seed} {clause}")) for clause in formula]
        return Formula.from_lists([clause for clause in clauses if clause], n)

    return fitted


def _of_width(clause: list[int], width: int, n: int, rng: Random) -> list[int]:
    return [*clause, *(rng.choice((1, -1)) * rng.randint(1, n) for _ in range(width))][:width]


def _distinct(clause: list[int], _: int, n: int, rng: Random) -> list[int]:
    """A repeated variable gives way to another. With too few of those, the clause is dropped."""
    kept = list({abs(literal): literal for literal in clause}.values())
    unused = sorted(set(range(1, n + 1)) - set(map(abs, kept)))
    if len(clause) > n:
        return []
    return kept + [rng.choice((x, -x)) for x in rng.sample(unused, len(clause) - len(kept))]


def _frequent_variables(formula: Formula, most: int) -> Iterator[str]:
    counts = Counter(abs(literal) for clause in formula for literal in clause)
    return (f"x{x} occurs {count} times" for x, count in counts.items() if count > most)


def _of_few_occurrences(formula: Formula, most: int, rng: Random) -> Formula:
    counts: Counter[int] = Counter()
    kept = []
    for clause in formula:
        own = Counter(map(abs, clause))
        if all(counts[x] + count <= most for x, count in own.items()):
            counts += own
            kept.append(clause)
    return Formula.from_lists(kept, formula.variables)


_RULES = {
    "directed": _Rule(nx.Graph, _is_undirected, _oriented),
    "undirected": _Rule(nx.Graph, _is_directed, lambda graph, _, rng: nx.Graph(graph)),
    "planar": _Rule(nx.Graph, _kuratowski_subgraphs, _planar),
    "bipartite": _Rule(nx.Graph, _odd_cycles, _bipartite),
    "max-degree=D": _Rule(nx.Graph, _high_degrees, _of_low_degree),
    "connected": _Rule(nx.Graph, _gaps, _connected),
    "unweighted": _Rule(nx.Graph, _weights, _unweighted),
    "width=W": _Rule(
        Formula,
        _clauses_that(lambda clause, width: len(clause) > width, "has {} literals"),
        _each_clause(lambda clause, width, n, rng: clause[:width]),
    ),
    "exact-width=W": _Rule(
        Formula,
        _clauses_that(lambda clause, width: len(clause) != width, "has {} literals"),
        _each_clause(_of_width),
    ),
    "distinct-variables": _Rule(
        Formula,
        _clauses_that(lambda c, _: len(set(map(abs, c))) < len(c), "repeats a variable"),
        _each_clause(_distinct),
    ),
    "monotone": _Rule(
        Formula,
        _clauses_that(lambda c, _: min(c, default=0) < 0 < max(c), "has literals of both signs"),
        _each_clause(lambda c, _, n, rng: [abs(x) if c[0] > 0 else -abs(x) for x in c]),
    ),
    "positive": _Rule(
        Formula,
        _clauses_that(lambda clause, _: min(clause, default=0) < 0, "has a negated variable"),
        _each_clause(lambda clause, _, n, rng: [abs(x) for x in clause]),
    ),
    "occurrences=B": _Rule(Formula, _frequent_variables, _of_few_occurrences),
}
NAMES = (*_RULES, "k=K")
