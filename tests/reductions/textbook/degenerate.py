"""Instances that an audit never draws, but that the link before may return."""

from functools import cache
from itertools import combinations_with_replacement, product

import networkx as nx

from mwtm_reduce import Formula
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.catalogue import built_in

CLAUSES = [[], [1], [-1, -1], [1, -1], [1, 1, 1], [-1, -1, -1], [1, -1, 2], [2, 2, -1, -2, 1]]
GRAPHS = [
    *map(nx.empty_graph, range(3)),
    nx.path_graph(2),
    nx.MultiGraph([(0, 1), (0, 1)]),
    nx.MultiGraph([(0, 1), (1, 0), (1, 2), (2, 0)]),
    nx.Graph([("hub", "twin", {"weight": 0}), ("twin", ("vertex", "hub"), {"weight": "heavy"})]),
    nx.Graph({0: [1], 2: []}),
    nx.Graph([(0, 0), (0, 1)]),
]
SETS = [[], [set()], [[1, 1]], [set(), {1}, {1}], [{1, "a"}, ["a", (0, 1)], {(0, 1)}]]
NUMBERS = [list(own) for n in range(4) for own in combinations_with_replacement((-2, 0, 1), n)]
BOUNDS = [-1, 0, 1, 2, 9]


def formulas():
    yield from (Formula([]), Formula([], 2))
    yield from (Formula([clause]) for clause in CLAUSES)
    yield Formula([[1, 1, 1], [-1, -1, -1]])
    for weights in ([None, None], [None, 2], [0, 3]):
        yield Formula([[1, 1, 1], [-1, -1, -1]], weights=weights)


VALUES = {
    "formula": list(formulas()),
    "circuit": [
        {"out": ("and",)},
        {"out": ("or",)},
        {0: ("input",), 1: ("not", 0), 2: ("and", 0, 0, 1)},
        {0: ("input",), 1: ("and", 0), 2: ("input",)},
    ],
    "graph": GRAPHS + [graph.to_directed() for graph in GRAPHS] + [nx.DiGraph([(0, 1)])],
    "pattern": GRAPHS[:5],
    "terminals": [set(), {0}, [0, 1, 1]],
    "universe": [set(), [1, 1], {1, "a", (0, 1)}],
    "sets": SETS,
    **dict.fromkeys(("xs", "ys", "zs"), ([], [0], [0, 0, 1])),
    "triples": [[], [(0, 0, 0), (0, 0, 0)], [(0, 0, 0), [1, 1, 1]]],
    **dict.fromkeys(("numbers", "sizes"), NUMBERS),
    "items": [[], [(0, 0)], [(-1, 2), (2, -1)]],
    "jobs": [[], [(0, 0, 0)], [(1, 0, 1), (0, 0, 2)]],
    "matrix": [[], [[]], [[0]]],
    "bounds": [[], [-1], [0]],
    "total": range(-5, 4),
    **dict.fromkeys(("k", "budget", "capacity", "goal", "bins", "target"), BOUNDS),
}


@cache
def degenerate(name):
    problem = built_in(name)
    every = product(*(VALUES.get(argument, []) for argument in problem.arguments))
    return [case for case in every if not instances.fault(problem, case)]
