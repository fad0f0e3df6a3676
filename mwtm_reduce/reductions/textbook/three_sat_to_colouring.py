"""A clique uses up n of n + 1 colours, and each variable's true literal takes its colour from it.

The literals x and ¬x are joined to each other, and to all of the clique but x's own vertex. So one
has that vertex's colour, and the other has the last colour, which means false. A clause is joined
to every literal that it lacks. With four variables or more, one of those is false, so the clause
must share the colour of a true literal of its own.

Karp, Reducibility among combinatorial problems (1972).
"""

import math
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_variables, add_vertex


def reduce(formula: Formula) -> Reduction:
    n = max(formula.variables, 4)
    variables, width = range(1, n + 1), 3 * max(n, len(formula) / 2)
    graph = nx.Graph()
    add_variables(graph, n, width)
    literals = list(graph)
    for x in variables:
        arch = 3 + 2 * math.sin(math.pi * (x - 0.5) / n)
        add_vertex(graph, f"v{x}", "colours", (width * (x - 0.5) / n, arch), f"v{x}")
        graph.add_edges_from((f"v{x}", f"v{y}") for y in range(1, x))
        graph.add_edges_from((f"v{x}", literal) for literal in literals if abs(literal) != x)
    for j, clause in enumerate(formula, 1):
        add_vertex(graph, f"C{j}", "clauses", (width * (j - 0.5) / len(formula), -3), f"C{j}")
        graph.add_edges_from((f"C{j}", literal) for literal in literals if literal not in clause)

    def decode(colour: dict[Any, int]) -> list[int]:
        return [x for x in range(1, formula.variables + 1) if colour[x] == colour[f"v{x}"]]

    return Reduction(graph, n + 1, decode)
