"""A triangle for each clause, and an edge between opposite literals.

An independent set with a vertex of every triangle picks a true literal in every clause.

Kleinberg and Tardos, Algorithm Design (2006), section 8.2.
"""

from collections import defaultdict
from itertools import product

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import CORNERS, add_vertex, literal_name


def reduce(formula: Formula) -> Reduction:
    graph, literal_at, places = nx.Graph(), {}, defaultdict(list)
    for j, clause in enumerate(formula):
        lift = 2.2 * (j % 2)  # so that an edge to the next triangle but one passes clear
        for at, (literal, (x, y)) in enumerate(zip(clause, CORNERS, strict=True)):
            add_vertex(
                graph, (j, at), f"clause {j + 1}", (2.5 * j + x, y + lift), literal_name(literal)
            )
            literal_at[j, at] = literal
            places[literal].append((j, at))
        nx.add_cycle(graph, [(j, 0), (j, 1), (j, 2)])
    for x in range(1, formula.variables + 1):
        graph.add_edges_from(product(places[x], places[-x]))
    return Reduction(graph, len(formula), lambda chosen: {literal_at[v] for v in chosen})
