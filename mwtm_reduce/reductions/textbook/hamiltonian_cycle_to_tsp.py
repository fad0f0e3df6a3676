"""An edge has length 1, any other pair has length 2, and the budget is n.

With a greater length for the other pairs, a graph with no Hamiltonian cycle has only far longer
tours. So no algorithm approximates the shortest tour within any constant, unless P = NP.

Garey and Johnson, Computers and Intractability (1979), chapter 2. The gap is from Sahni and
Gonzalez, P-complete approximation problems (1976).
"""

from itertools import combinations

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction


def reduce(graph: Graph) -> Reduction:
    cities = _cities(graph, detour=2)
    return Reduction(cities, len(cities), list)


def gap(graph: Graph, ratio: int = 10) -> Reduction:
    n = max(len(graph), 3)
    return Reduction(_cities(graph, detour=(ratio - 1) * n + 1), (n, ratio * n), list)


def _cities(graph: Graph, detour: int) -> Graph:
    if len(graph) < 3:  # too few for a cycle, like three vertices with no edge
        graph = nx.empty_graph(3)
    cities = nx.Graph()
    cities.add_nodes_from(graph.nodes(data=True))
    for u, v in combinations(graph, 2):
        cities.add_edge(u, v, weight=1 if graph.has_edge(u, v) else detour)
    return cities
