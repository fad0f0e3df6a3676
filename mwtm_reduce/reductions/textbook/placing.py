"""Where the vertices of a construction go in a picture.

A vertex has the attributes ``gadget``, the name of its group; ``pos``, with about one unit between
neighbours and y upwards; and ``label``, which is what a textbook would print on it.
"""

import math
from collections.abc import Collection, Sequence
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph

Point = tuple[float, float]

_CORNERS = ((-0.75, 0), (0, 1.3), (0.75, 0))
"""Of a clause's triangle."""


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def add_vertex(graph: Graph, vertex: Any, gadget: str, pos: Point, label: str = "") -> None:
    graph.add_node(vertex, gadget=gadget, pos=pos, label=label)


def add_variables(graph: Graph, count: int, width: float) -> None:
    """An edge from x to ¬x for each variable, in a row of that width along y = 0."""
    for x in range(1, count + 1):
        middle = width * (x - 0.5) / count
        add_vertex(graph, x, f"x{x}", (middle - 0.6, 0), literal_name(x))
        add_vertex(graph, -x, f"x{x}", (middle + 0.6, 0), literal_name(-x))
        graph.add_edge(x, -x)


def add_triangles(graph: Graph, clauses: Sequence[Sequence[Any]], width: float) -> None:
    """Under the variables, a triangle for each clause, with each corner joined to its literal."""
    for j, clause in enumerate(clauses):
        middle = width * (j + 0.5) / len(clauses)
        for at, (literal, (x, y)) in enumerate(zip(clause, _CORNERS, strict=True)):
            label = graph.nodes[literal]["label"]
            add_vertex(graph, (j, at), f"clause {j + 1}", (middle + x, y - 4), label)
            graph.add_edge((j, at), literal)
        nx.add_cycle(graph, [(j, 0), (j, 1), (j, 2)])


def beside(one: Point, other: Point) -> Point:
    """The tip of a flat triangle over two points."""
    (x, y), (x2, y2) = one, other
    return (x + x2) / 2 - (y2 - y) / 8, (y + y2) / 2 + (x2 - x) / 8


def on_circle(items: Collection[Any], step: float = 1.5) -> dict[Any, Point]:
    """Clockwise from the top, about a step apart."""
    radius = step * max(len(items), 4) / math.tau
    angles = {item: math.tau * at / len(items) for at, item in enumerate(items)}
    return {item: (radius * math.sin(a), radius * math.cos(a)) for item, a in angles.items()}


def layout(graph: Graph, scale: float = 1) -> dict[Any, Point]:
    """The positions that a graph has from the link before, or else a circle, stretched."""
    given = dict(graph.nodes(data="pos"))
    if all(isinstance(pos, tuple) and len(pos) == 2 for pos in given.values()):
        return {v: (scale * x, scale * y) for v, (x, y) in given.items()}
    return on_circle(graph, 1.5 * scale)


def tagged_copy(graph: Graph, scale: float = 1) -> Graph:
    """A simple graph in which v is called ("vertex", v), so that no new name can clash with it."""
    copy = nx.DiGraph() if graph.is_directed() else nx.Graph()
    for v, pos in layout(graph, scale).items():
        add_vertex(copy, ("vertex", v), "the graph", pos, str(graph.nodes[v].get("label", v)))
    copy.add_edges_from((("vertex", u), ("vertex", v)) for u, v in graph.edges())
    return copy
