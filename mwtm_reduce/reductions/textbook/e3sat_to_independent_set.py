"""A triangle for each clause, and an edge between opposite literals.

An independent set with a vertex of every triangle picks a true literal in every clause.

Kleinberg and Tardos, Algorithm Design (2006), section 8.2.
"""

import cmath
import math
from collections import defaultdict
from itertools import product

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import Point, add_vertex, literal_name


def reduce(formula: Formula) -> Reduction:
    graph, literal_at, places = nx.Graph(), {}, defaultdict(list)
    for j, clause in enumerate(formula):
        for at, literal in enumerate(clause):
            pos = _corner(j, at, len(formula))
            add_vertex(graph, (j, at), f"clause {j + 1}", pos, literal_name(literal))
            literal_at[j, at] = literal
            places[literal].append((j, at))
        nx.add_cycle(graph, [(j, 0), (j, 1), (j, 2)])
    for x in range(1, formula.variables + 1):
        graph.add_edges_from(product(places[x], places[-x]))
    return Reduction(graph, len(formula), lambda chosen: {literal_at[v] for v in chosen})


def _corner(clause: int, at: int, clauses: int) -> Point:
    """The triangles stand in a ring. With three, they are turned so that no edge meets a vertex."""
    in_triangle = cmath.rect(0.85, math.tau * (1 / 12 - at / 3))
    point = cmath.rect(1, math.tau * (1 / 4 - clause / clauses)) * (max(clauses, 3) + in_triangle)
    return point.real, point.imag
