"""Three reductions that were published with a fault, between problems written as a user would."""

from itertools import permutations

import cpmpy as cp
import networkx as nx

from mwtm_reduce import Problem, Reduction


def _unbroken_rows(matrix, x):
    for row in matrix:
        for left, middle, right in permutations(x, 3):
            if row[left] and row[right] and not row[middle]:
                yield ~((x[left] >= 0) & (x[left] < x[middle]) & (x[middle] < x[right]))


CONSECUTIVE = Problem(
    "consecutive-ones",
    instance="matrix",
    solution="sequence",
    model=_unbroken_rows,
    maximize=lambda matrix, x: sum(place >= 0 for place in x.values()),
)


def path_to_consecutive(graph):
    return Reduction([[int(v in edge) for edge in graph.edges] for v in graph], len(graph) - 1)


def _no_cycle_in_a_class(graph, x):
    rank = {v: cp.intvar(0, len(graph)) for v in graph}
    return [sum((x[u] == x[v]) & (rank[u] >= rank[v]) for u in graph[v]) <= 1 for v in graph]


def _are_forests(graph, label):
    return not nx.cycle_basis(nx.Graph((u, v) for u, v in graph.edges if label[u] == label[v]))


FORESTS = Problem(
    "three-forests",
    instance="graph",
    solution="labelling",
    labels=3,
    model=_no_cycle_in_a_class,
    test=_are_forests,
)


def colouring_to_forests(graph):
    larger = graph.copy()
    larger.add_edges_from((end, ("on", edge)) for edge in graph.edges for end in edge)
    return Reduction(larger)


MATCHING = Problem(
    "minimum-maximal-matching",
    instance="graph",
    solution="subset",
    items=lambda graph: graph.edges,
    model=lambda graph, x: [
        [sum(x[edge] for edge in graph.edges(v)) <= 1 for v in graph],
        [cp.any([x[other] for other in graph.edges(edge)]) for edge in graph.edges],
    ],
    minimize=lambda graph, x: sum(x.values()),
)
DOMINATION = Problem(
    "matrix-domination",
    instance="matrix",
    solution="subset",
    items=lambda rows: [(i, j) for i, row in enumerate(rows) for j, one in enumerate(row) if one],
    model=lambda rows, x: [cp.any([x[a, b] for a, b in x if a == i or b == j]) for i, j in x],
    minimize=lambda rows, x: sum(x.values()),
)


def matching_to_domination(graph, k):
    return Reduction([[int(graph.has_edge(u, v)) for v in graph] for u in graph], k)
