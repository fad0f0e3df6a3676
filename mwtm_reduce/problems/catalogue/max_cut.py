"""Is there a cut of weight k or more? A solution is the set of the vertices on one side."""

from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, weighted_edges
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _weight(graph: Graph, side: set[Any]) -> int:
    return sum(int(weight) for u, v, weight in weighted_edges(graph) if (u in side) != (v in side))


def _encode(model: Model, graph: Graph, k: int | None) -> Reader:
    side = {v: model.choice(v) for v in graph}
    if graph and model.may_skip_solutions():
        model.clause([next(iter(side.values()))])  # the two sides can swap
    gains = []
    for u, v, weight in weighted_edges(graph):
        # Only the direction that would flatter the cut needs clauses.
        is_cut, sign = model.variable(), 1 if weight > 0 else -1
        model.clause([-sign * is_cut, side[u], sign * side[v]])
        model.clause([-sign * is_cut, -side[u], -sign * side[v]])
        gains.append((weight, is_cut))
    model.sum_at_least(gains, k)
    return set


_KIND = Graphs(weighted=True, may_have_loops=True)
PROBLEM = Problem(
    "max-cut",
    instance=_KIND,
    solution="subset",
    test=lambda graph, side: True,
    maximize=_weight,
    encode=_encode,
    draw=lambda rng, n: [(*_KIND.sparse_if_large(rng, n), None)],
    hard=lambda rng, n: (*_KIND.hard(rng, n), None),
)
