"""Do three colours suffice for no edge to join two of one? A solution is {vertex: colour}."""

from mwtm_reduce.problems.catalogue import colouring
from mwtm_reduce.problems.kinds.graphs import Graphs
from mwtm_reduce.problems.problem import Problem

PROBLEM = Problem(
    "3-colouring",
    instance=Graphs(),
    solution="labelling",
    labels=3,
    test=colouring.clashes,
    encode=lambda model, graph: colouring.encode(model, graph, 3),
    draw=lambda rng, n: colouring.gaining_edges(rng, n, 3),
    hard=Graphs().hard,
)
