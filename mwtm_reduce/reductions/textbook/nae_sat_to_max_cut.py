"""Copies of x are joined to all copies of ¬x, and each clause is a triangle on copies of its own.

The goal is every edge between opposite literals, and two edges of each triangle. A clause of two
literals is one edge, and a shorter one adds to the goal what no cut can give.

Sipser, Introduction to the Theory of Computation, a problem of chapter 7. There each literal has
three copies for each clause of the formula. Here it has as many as its variable needs.
"""

from collections import Counter
from itertools import combinations, product

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, literal_name, on_circle


def reduce(formula: Formula) -> Reduction:
    # A clause with opposite literals always holds, and its edge between them is there already.
    clauses = [clause for clause in formula if not any(-x in clause for x in clause)]
    graph, goal, used = nx.Graph(), 0, Counter[int]()
    for clause in clauses:
        corners = []
        for literal in clause:
            corners.append((literal, used[literal]))
            used[literal] += 1
        graph.add_edges_from(combinations(corners, 2))
        goal += 2 if len(clause) == 3 else 1
    variables = range(1, formula.variables + 1)
    for x, (across, up) in on_circle(variables, 2 * max(used.values(), default=0) + 2).items():
        copies = range(max(used[x], used[-x], 1))
        for literal, copy in product((x, -x), copies):
            pos = (across + copy - len(copies) / 2, up + literal / x)
            add_vertex(graph, (literal, copy), f"x{x}", pos, literal_name(literal))
        graph.add_edges_from(((x, i), (-x, j)) for i, j in product(copies, copies))
        goal += len(copies) ** 2
    return Reduction(graph, goal, lambda side: [x for x in variables if (x, 0) in side])
