"""A root is joined to each set at the cost of its size, and a set to its elements at a high toll.

The root and the n elements are the terminals. The budget pays n tolls and n more, so each element
is a leaf, and the sets in the tree have n elements in all.

After Karp, Reducibility among combinatorial problems (1972). With no toll, a tree can pass through
an element into a second set without paying for it.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.sets import holders
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import add_vertex


def reduce(universe: Collection[Any], sets: Sequence[Any]) -> Reduction:
    return with_toll(universe, sets, toll=len(universe) + 1)


def with_toll(universe: Collection[Any], sets: Sequence[Any], toll: int) -> Reduction:
    holding = holders(universe, sets)
    graph, width = nx.Graph(), 1.5 * max(len(holding), len(sets))
    add_vertex(graph, "root", "root", (width / 2, 5), "root")
    for at, own in enumerate(sets):
        add_vertex(graph, at, "sets", (width * (at + 0.5) / len(sets), 2.5), f"S{at}")
        graph.add_edge("root", at, weight=len(set(own)))
    for place, (element, positions) in enumerate(holding.items()):
        pos = (width * (place + 0.5) / len(holding), 0)
        add_vertex(graph, ("element", element), "elements", pos, str(element))
        graph.add_edges_from(((at, ("element", element)) for at in positions), weight=toll)
    terminals = {"root", *(("element", element) for element in holding)}

    def decode(edges: Iterable[Any]) -> set[int]:
        return {v for edge in edges for v in edge if isinstance(v, int)}

    return Reduction((graph, terminals), len(holding) * (toll + 1), decode)
