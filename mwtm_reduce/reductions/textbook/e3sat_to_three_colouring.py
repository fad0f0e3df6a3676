"""A triangle names the colours: true, false, and a base that no literal may take.

A clause is two OR gates in a row. A gate is a triangle with two corners joined to its inputs, and
its third corner, the output, must be false if both inputs are. The second gate's output is the
vertex "true" itself.

Cormen, Leiserson, Rivest and Stein, Introduction to Algorithms (3rd edition, 2009), problem 34-3.
"""

from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_variables, add_vertex

_GATES = {
    "a": (-1.3, -2.5),
    "b": (-0.1, -2.5),
    "a or b": (-0.7, -3.5),
    "left": (-0.7, -4.7),
    "c": (1.1, -4.7),
}


def reduce(formula: Formula) -> Reduction:
    n, m = formula.variables, len(formula)
    graph, width = nx.Graph(), max(3 * n, 4 * m)
    add_vertex(graph, "base", "palette", (-1.5, 3.5), "B")
    add_vertex(graph, "false", "palette", (-2.5, -2.5), "F")
    add_vertex(graph, "true", "palette", (-1.5, -8.5), "T")
    nx.add_cycle(graph, ["true", "false", "base"])
    add_variables(graph, n, width)
    for x in range(1, n + 1):
        graph.add_edges_from([(x, "base"), (-x, "base")])
    for j, (a, b, c) in enumerate(formula):
        for part, (across, down) in _GATES.items():
            add_vertex(graph, (j, part), f"clause {j + 1}", (width * (j + 0.5) / m + across, down))
        nx.add_cycle(graph, [(j, "a"), (j, "b"), (j, "a or b")])
        nx.add_cycle(graph, [(j, "left"), (j, "c"), "true"])
        graph.add_edges_from([(a, (j, "a")), (b, (j, "b")), (c, (j, "c"))])
        graph.add_edge((j, "a or b"), (j, "left"))

    def decode(colour: dict[Any, Any]) -> list[int]:
        return [x for x in range(1, n + 1) if colour[x] == colour["true"]]

    return Reduction(graph, None, decode)
