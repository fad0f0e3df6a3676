"""A small yes-instance of each problem, for ``mwtm-reduce problems NAME``."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem

_HOUSE = ["ab", "bc", "cd", "de", "ea", "eb"]

_BY_ARGUMENT: dict[str, Any] = {
    "formula": Formula([[1, -2, 3], [-1, 2, 3], [-1, -2, 4]]),
    "circuit": {"x": ("input",), "y": ("input",), "g": ("not", "y"), "out": ("and", "x", "g")},
    "graph": nx.Graph(map(tuple, _HOUSE)),
    "pattern": nx.cycle_graph(4),
    "terminals": {"a", "c", "d"},
    "universe": {1, 2, 3, 4, 5},
    "sets": [{1, 2}, {2, 3}, {3, 4, 5}, {1, 5}],
    "xs": [1, 2],
    "ys": [3, 4],
    "zs": [5, 6],
    "triples": [(1, 3, 5), (1, 4, 5), (2, 3, 6)],
    "numbers": [6, 7, 8, 6, 6, 9],
    "total": 16,
    "items": [(6, 7), (5, 5), (4, 4), (3, 1)],
    "sizes": [6, 5, 4, 3],
    "capacity": 9,
    "jobs": [(2, 2, 5), (1, 2, 3), (2, 4, 4)],
    "matrix": [[1, 1, 0], [-1, -2, -2]],
    "bounds": [1, -4],
    "instance": Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]]),
}
_BY_PROBLEM: dict[str, Any] = {
    "max-2sat": Formula([[1, 2], [-1], [1, -2], [2]]),
    "feedback-arc-set": nx.DiGraph(map(tuple, _HOUSE)),
    "tsp": nx.Graph((u, v, {"weight": v - u}) for u, v in combinations((1, 2, 4, 7), 2)),
}


def example(problem: Problem) -> tuple[Arguments, Any]:
    """An instance and a solution. If there is an objective, its bound is the optimum."""
    if problem.name in _BY_PROBLEM:
        data: Arguments = (_BY_PROBLEM[problem.name],)
    else:
        data = tuple(_BY_ARGUMENT[name] for name in problem.data(problem.arguments))
    if not problem.objective:
        return data, next(answers.solutions(problem, data))
    best = answers.best(problem, data)
    return (*data, best.value), best.solution
