"""A triangle for each clause, and an edge between opposite literals."""

from itertools import combinations

import networkx as nx

from mwtm_reduce import Reduction


def reduce(formula):
    clauses = formula.clauses
    literal = {(j, k): x for j, clause in enumerate(clauses) for k, x in enumerate(clause)}
    graph = nx.empty_graph(literal)
    for u, v in combinations(literal, 2):
        if u[0] == v[0] or literal[u] == -literal[v]:
            graph.add_edge(u, v)
    return Reduction(graph, len(clauses), lambda chosen: {literal[vertex] for vertex in chosen})
