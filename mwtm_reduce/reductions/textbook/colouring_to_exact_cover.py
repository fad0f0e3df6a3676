"""The set for "v has colour c" holds v, and the element (e, c) for each edge e at v.

So each vertex gets one colour, and the two ends of an edge cannot get the same. Each (e, c) is also
a set by itself, for when neither end has the colour c.

After Karp, Reducibility among combinatorial problems (1972), where the elements that are left over
are covered edge by edge.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.problems.kinds.sets import elements_of
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import edges_at


def reduce(graph: Graph, k: int) -> Reduction:
    if k < 0:
        return Reduction(({"never covered"}, []), None, dict)
    colours = range(min(k, len(graph)))
    edges = dict(zip(graph, edges_at(graph), strict=True))
    choices = list(product(graph, colours))
    sets = [frozenset([("vertex", v), *((*e, c) for e in edges[v])]) for v, c in choices]
    fillers = [(*e, c) for e in elements_of(edges.values()) for c in colours]
    sets += [frozenset([filler]) for filler in fillers]
    universe = {("vertex", v) for v in graph}.union(fillers)

    def decode(chosen: Iterable[int]) -> dict[Any, int]:
        return dict(choices[at] for at in chosen if at < len(choices))

    return Reduction((universe, sets), None, decode)
