"""Are there at most k vertices that touch every edge? A solution is a set of them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from mwtm_reduce.problems import graphs
from mwtm_reduce.problems.graphs import Graph
from mwtm_reduce.problems.independent_set import INDEPENDENT_SET, encode, with_rising_k
from mwtm_reduce.problems.model import Chosen, Model


def _is_solution(graph: Graph, k: int, vertices: Iterable[Any]) -> bool:
    chosen = set(vertices)
    covers = all(u in chosen or v in chosen for u, v in graph.edges())
    return len(chosen) <= k and chosen.issubset(graph) and covers


def _flaws(graph: Graph, k: int, vertices: Iterable[Any]) -> Iterator[str]:
    yield from graphs.strangers(graph, chosen := set(vertices))
    yield from (f"it misses the edge {edge}" for edge in graph.edges() if chosen.isdisjoint(edge))
    yield f"it has {len(chosen)} vertices, and k is {k}"


def _encode(model: Model, graph: Graph, k: int) -> Callable[[Chosen], set[Any]]:
    encode(model, graph, len(graph) - k)
    return set(graph).difference


VERTEX_COVER = replace(
    INDEPENDENT_SET,
    name="vertex-cover",
    is_solution=_is_solution,
    flaws=_flaws,
    encode=_encode,
    draw=lambda rng, n: list(with_rising_k(rng, n))[::-1],
    hard=lambda rng, n: (graphs.hard(rng, n), round(0.56 * n)),  # near its least cover
)
