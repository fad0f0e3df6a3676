"""A vertex for each literal of each clause, joined to those of other clauses but its opposite.

A clique with a vertex of every clause picks a true literal in each.

Karp, Reducibility among combinatorial problems (1972); Sipser, Introduction to the Theory of
Computation, chapter 7.
"""

from itertools import combinations

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, literal_name, on_circle


def reduce(formula: Formula) -> Reduction:
    vertices = dict.fromkeys((j, x) for j, clause in enumerate(formula, 1) for x in clause)
    graph = nx.Graph()
    for (j, x), pos in on_circle(vertices).items():
        add_vertex(graph, (j, x), f"clause {j}", pos, literal_name(x))
    for (i, x), (j, y) in combinations(vertices, 2):
        if i != j and x != -y:
            graph.add_edge((i, x), (j, y))
    return Reduction(graph, len(formula), lambda clique: {x for _, x in clique})
