"""An edge for each variable, and for each clause a triangle that is joined to its literals.

A cover of n + 2m vertices has one end of each edge, the true literal, and two corners of each
triangle. The third corner's literal must then be true.

Garey and Johnson, Computers and Intractability (1979), section 3.1.3; Sipser, Introduction to the
Theory of Computation, chapter 7.
"""

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_triangles, add_variables


def reduce(formula: Formula) -> Reduction:
    n, m = formula.variables, len(formula)
    graph, width = nx.Graph(), 3 * max(n, m)
    add_variables(graph, n, width)
    add_triangles(graph, formula.clauses, width)
    return Reduction(graph, n + 2 * m, lambda cover: [x for x in range(1, n + 1) if x in cover])
