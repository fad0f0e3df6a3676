"""Ask for three colours. So it is just as hard to tell three from four."""

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction


def reduce(graph: Graph) -> Reduction:
    return Reduction(graph, 3, dict)


def gap(graph: Graph) -> Reduction:
    return Reduction(graph, (3, 4), dict)
