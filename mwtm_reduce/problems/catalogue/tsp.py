"""Has the complete weighted graph a tour within the budget? A solution is the vertices in order."""

from itertools import pairwise
from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, weight_of
from mwtm_reduce.problems.modelling.graphs import closed_tour
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_KIND = Graphs(weighted=True, complete=True, may_be_directed=True, fewest_vertices=3)
_MOST_CITIES = 9  # a SAT solver takes too long to prove a longer tour the best


def _length(graph: Graph, order: list[Any]) -> int:
    return sum(weight_of(graph, u, v) for u, v in pairwise(order + order[:1]) if u != v)


def _encode(model: Model, graph: Graph, budget: int | None) -> Reader:
    """Each vertex is left once. That costs its lightest edge, and each step up from there."""
    if len(graph) < 2:
        model.sum_at_most([], budget)
        return lambda chosen: list(graph)
    arcs, read = closed_tour(model, graph)
    costs = []
    for u in graph:
        weight = {v: weight_of(graph, u, v) for v in graph[u]}
        levels = sorted(set(weight.values()))
        reaches = {levels[0]: model.true}
        costs.append((levels[0], model.true))
        for lower, higher in pairwise(levels):
            reaches[higher] = model.variable()
            model.clause([-reaches[higher], reaches[lower]])
            costs.append((higher - lower, reaches[higher]))
        for v in graph[u]:
            model.clause([-arcs[u, v], reaches[weight[v]]])
    model.sum_at_most(costs, budget)
    return read


PROBLEM = Problem(
    "tsp",
    instance=_KIND,
    solution="order",
    test=lambda graph, order: True,
    minimize=_length,
    number="budget",
    encode=_encode,
    draw=lambda rng, n: [(*_KIND.sample(rng, min(n, _MOST_CITIES)), None)],
    hard=lambda rng, n: (*_KIND.hard(rng, n), n + n // 4),
)
