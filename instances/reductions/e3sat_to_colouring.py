"""A triangle names the colours: true, false, and a third that no literal may take.

A clause is two OR gates in a row. A gate's output must be false if both of its inputs are.
"""

import networkx as nx

from mwtm_reduce import Reduction


def reduce(formula):
    variables = range(1, formula.variables + 1)
    graph = nx.cycle_graph(["true", "false", "third"])
    for x in variables:
        nx.add_cycle(graph, [x, -x, "third"])

    def gate(name, one, other):
        left, right, output = (f"{name} {part}" for part in ("left", "right", "output"))
        nx.add_cycle(graph, [left, right, output])
        graph.add_edges_from([(one, left), (other, right)])
        return output

    for j, (a, b, c) in enumerate(formula.clauses):
        output = gate(f"C{j} second", gate(f"C{j} first", a, b), c)
        graph.add_edges_from([(output, "false"), (output, "third")])
    return Reduction(graph, 3, lambda colour: [x for x in variables if colour[x] == colour["true"]])
