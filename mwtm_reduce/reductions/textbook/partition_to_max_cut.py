"""A complete graph on the numbers, in which an edge weighs the product of its ends.

A cut weighs the product of the sums of its two sides. That reaches a quarter of the square of the
whole sum exactly when the sides are equal.

After Karp, Reducibility among combinatorial problems (1972), whose goal is printed as a quarter of
the sum of the squares.
"""

from collections.abc import Sequence
from itertools import combinations

import networkx as nx

from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex, on_circle


def reduce(numbers: Sequence[int]) -> Reduction:
    graph = nx.Graph()
    for at, pos in on_circle(range(len(numbers)), step=2.5).items():
        add_vertex(graph, at, "numbers", pos, str(numbers[at]))
    for i, j in combinations(graph, 2):
        graph.add_edge(i, j, weight=int(numbers[i]) * int(numbers[j]))
    goal = (sum(map(int, numbers)) ** 2 + 3) // 4
    return Reduction(graph, goal, set)
