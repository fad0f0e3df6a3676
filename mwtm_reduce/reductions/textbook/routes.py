"""The shortest chain of the library's reductions from one problem to another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.catalogue import built_in, proper_name
from mwtm_reduce.reductions.textbook.link import Link
from mwtm_reduce.reductions.textbook.sizes import Size, measure
from mwtm_reduce.reductions.textbook.table import LINKS

Route = tuple[Link, ...]

_TYPICAL = Size(n=100, m=400, length=1200, k=30)  # breaks ties when there is no instance to measure


def shortest_chain(source: str, target: str, case: Sequence[Any] | None = None) -> Route:
    """The fewest links. Of several such, those from textbooks, and then the smallest output.

    A link that assumes a condition comes only after one that ensures it, or first if ``case``, the
    arguments of the instance to be reduced, meets it. From a problem to itself there is no link.

    >>> [link.name for link in shortest_chain("3-SAT", "independent set")]
    ['3sat-to-e3sat', 'e3sat-to-independent-set']
    """
    source, target = proper_name(source), proper_name(target)
    if source == target:
        return ()
    size = _TYPICAL if case is None else measure(source, case)

    def cost(route: Route) -> tuple[int, int]:
        return sum(link.is_from_model for link in route), output_sizes(route, size)[-1].total

    routes: list[Route] = [(link,) for link in _first_links(source, case)]
    used: set[Link] = set()
    while routes:
        if arrived := [route for route in routes if route[-1].target == target]:
            return min(arrived, key=cost)
        used.update(route[-1] for route in routes)
        routes = [
            (*route, link)
            for route in routes
            for link in _next_links(route[-1])
            if link not in used
        ]
    raise InputError(f"the library has no chain from {source} to {target}; give --reduction")


def output_sizes(route: Iterable[Link], size: Size) -> list[Size]:
    """An estimate for the output of each link, from the size of the first one's input."""
    sizes = [size]
    for link in route:
        sizes.append(link.output_size(sizes[-1]))
    return sizes[1:]


def breach(link: Link, case: Sequence[Any]) -> str | None:
    """How an instance breaks a condition that the link assumes, or None."""
    # It loads networkx, which a search with no instance can do without.
    from mwtm_reduce.problems import conditions

    problem = built_in(link.source)
    for name in link.assumes:
        if found := conditions.built_in(name, problem).breach(problem, tuple(case)):
            return found
    return None


def _first_links(source: str, case: Sequence[Any] | None) -> Iterator[Link]:
    for link in LINKS:
        if link.source == source and not (link.assumes if case is None else breach(link, case)):
            yield link


def _next_links(last: Link) -> Iterator[Link]:
    for link in LINKS:
        if link.source == last.target and set(link.assumes) <= set(last.ensures):
            yield link
