"""Every literal is joined to a base, and each clause is a triangle that is joined to its literals.

The literals have two colours left, true and false. If those of a clause were equal, its triangle
would have two colours too. A short clause repeats its literals, and an empty one has the base
instead.

Papadimitriou, Computational Complexity (1994), chapter 9.
"""

from itertools import cycle, islice
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_triangles, add_variables, add_vertex


def reduce(formula: Formula) -> Reduction:
    n = formula.variables
    graph, width = nx.Graph(), 3 * max(n, len(formula))
    add_variables(graph, n, width)
    graph.add_edges_from([("base", literal) for literal in graph])
    add_vertex(graph, "base", "base", (width / 2, 2.5), "B")
    clauses: list[list[Any]] = formula.clauses
    add_triangles(graph, [list(islice(cycle(own or ["base"]), 3)) for own in clauses], width)

    def decode(colour: dict[Any, Any]) -> list[int]:
        return [x for x in range(1, n + 1) if colour[x] == colour[1]]

    return Reduction(graph, None, decode)
