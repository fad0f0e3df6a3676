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
    """The rows are diamonds, one under another. Each clause is on the side of its pairs."""
    side = max(map(len, rows.values()), default=0) / 2 + 0.5
    for x in range(1, len(rows) + 2):
        graph.add_node((x, "gate"), pos=(0, -_ROW_HEIGHT * (x - 1)), label="")
    graph.add_node("s", pos=(-side - 1.5, 0))
    graph.add_node("t", pos=(-side - 1.5, -_ROW_HEIGHT * len(rows)))
    for x, row in rows.items():
        for at, vertex in enumerate(row):
            add_vertex(graph, vertex, f"x{x}", (at - (len(row) - 1) / 2, -_ROW_HEIGHT * (x - 0.5)))
    middle = 1 + clauses // 2
    for across, own in ((-side, range(1, middle)), (side, range(middle, clauses + 1))):
        for at, j in enumerate(own, 1):
            gate = max(at, at * len(rows) // (len(own) + 1))  # level with it, between two rows
            add_vertex(graph, f"C{j}", f"clause {j}", (across, -_ROW_HEIGHT * gate), f"C{j}")
