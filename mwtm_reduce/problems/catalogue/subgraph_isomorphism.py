"""Does the graph contain the pattern, induced or not? A solution is {pattern's vertex: vertex}."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import Any

from mwtm_reduce.problems.catalogue import hamiltonian_path
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs
from mwtm_reduce.problems.kinds.kind import Arguments, Chain, Together
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_LARGEST_PATTERN = 7  # ruling out a larger one is a pigeonhole problem


def _test(pattern: Graph, graph: Graph, image: Mapping[Any, Any]) -> Iterator[str]:
    if len(set(image.values())) < len(image):
        yield "two of the pattern's vertices go to one"
    for u, v in pattern.edges():
        if not graph.has_edge(image[u], image[v]):
            yield f"the pattern's edge {u, v} goes to no edge"


def _encode(model: Model, pattern: Graph, graph: Graph) -> Reader:
    model.expect(len(graph) * (len(pattern) + 2 * pattern.number_of_edges()))
    goes = {u: {a: model.choice((u, a)) for a in graph} for u in pattern}
    if len(pattern) > len(graph):
        model.clause([])
    for a in graph:
        model.at_most_one([goes[u][a] for u in pattern])
        if len(pattern) == len(graph):
            model.clause(goes[u][a] for u in pattern)
    for u in pattern:
        model.exactly_one(list(goes[u].values()))
        for a in graph:
            if len(pattern[u]) > len(graph[a]):
                model.clause([-goes[u][a]])
            for v in pattern[u]:
                model.clause([-goes[u][a], *(goes[v][b] for b in graph[a])])
    if model.may_skip_solutions():
        # Twins can swap, so they go in the graph's order. In a clique, all are twins.
        for u, v in pairwise(pattern):
            if set(pattern[u]) - {v} == set(pattern[v]) - {u}:
                later = list(goes[v].values())
                for place, literal in enumerate(goes[u].values()):
                    model.clause([-literal, *later[place + 1 :]])
    return dict


def _draw(rng: Random, n: int) -> Sequence[Arguments]:
    (pattern,) = Graphs().sample(rng, rng.randint(min(n, 3), min(n, _LARGEST_PATTERN)))
    graphs = Graphs().growing(rng, n)
    return Chain(len(graphs), lambda step: (pattern, *graphs[step]))


PROBLEM = Problem(
    "subgraph-isomorphism",
    instance=Together(Graphs("pattern"), Graphs()),
    solution="labelling",
    labels=lambda pattern, graph: list(graph),
    test=_test,
    encode=_encode,
    draw=_draw,
    hard=lambda rng, n: (*hamiltonian_path.cubic(rng, n // 2), *Graphs().hard(rng, n)),
    enlarge=lambda rng, n, pattern, graph: (pattern, *(Graphs().enlarged(rng, n, graph) or ())),
)
