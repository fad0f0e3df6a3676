"""Each edge is a gadget of four vertices, which a tour can cross from one of its ends or from both.

A gadget has an arc for each end, with arcs both ways between their tails, and between their heads.
The paths and the selectors are those of the undirected construction.

Karp, Reducibility among combinatorial problems (1972).
"""

import networkx as nx

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.vertex_cover_to_hamiltonian_cycle import with_selectors


def reduce(graph: Graph, k: int) -> Reduction:
    return with_selectors(nx.DiGraph(), graph, k, side=2, crossings=[(0, 0), (1, 1)])
