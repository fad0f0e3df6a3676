"""Each variable is a row of vertices. A tour crosses it to the right if the variable is true.

An occurrence has two neighbours in its row, between which the tour can visit its clause, but only
in the direction that makes the literal true. A spacer on each side keeps the tour in that row. The
rows hang between gates, and the last gate leads back to the first.

Sipser, Introduction to the Theory of Computation, chapter 7; Kleinberg and Tardos, Algorithm Design
(2006), section 8.5.
"""

from itertools import pairwise
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex

_ROW_HEIGHT = 4


def reduce(formula: Formula) -> Reduction:
    graph, n = nx.DiGraph(), formula.variables
    rows: dict[int, list[Any]] = {x: [(x, "start"), (x, "spacer")] for x in range(1, n + 1)}
    for j, clause in enumerate(formula, 1):
        for at, literal in enumerate(clause):
            left, right, spacer = ((j, at, part) for part in ("left", "right", "spacer"))
            rows[abs(literal)] += [left, right, spacer]
            nx.add_path(graph, [left, f"C{j}", right] if literal > 0 else [right, f"C{j}", left])
    for x, row in rows.items():
        row.append((x, "end"))
        nx.add_path(graph, row)
        nx.add_path(graph, row[::-1])
        for end in (row[0], row[-1]):
            nx.add_path(graph, [(x, "gate"), end, (x + 1, "gate")])
    nx.add_path(graph, [(n + 1, "gate"), "t", "s", (1, "gate")])
    _place(graph, rows, len(formula))

    def decode(tour: list[Any]) -> list[int]:
        after = dict(pairwise([*tour, tour[0]]))
        return [x for x in rows if after[x, "gate"] == (x, "start")]

    return Reduction(graph, None, decode)


def _place(graph: Graph, rows: dict[int, list[Any]], clauses: int) -> None:
    """The rows are diamonds, one under another, with the clauses to their right."""
    edge = max(map(len, rows.values()), default=0) / 2 + 1
    bottom = -_ROW_HEIGHT * len(rows)
    for x in range(1, len(rows) + 2):
        add_vertex(graph, (x, "gate"), "frame", (0, -_ROW_HEIGHT * (x - 1)))
    add_vertex(graph, "s", "frame", (-edge, 0.5), "s")
    add_vertex(graph, "t", "frame", (-edge, bottom - 0.5), "t")
    for x, row in rows.items():
        for at, vertex in enumerate(row):
            add_vertex(graph, vertex, f"x{x}", (at - (len(row) - 1) / 2, -_ROW_HEIGHT * (x - 0.5)))
    step = _ROW_HEIGHT * max(1, len(rows) // (clauses + 1))  # level with gates, between the rows
    for j in range(1, clauses + 1):
        add_vertex(graph, f"C{j}", f"clause {j}", (edge + 1.5, -step * j), f"C{j}")
