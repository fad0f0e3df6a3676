"""Each set is a ring with a link for each of its elements. It is matched in place, or shifted.

The second and third sides both have the links. An element takes one of its links in place, which
makes that whole set stay in place: it is chosen. Spares, one fewer than the element has links, take
its other links shifted.

Karp, Reducibility among combinatorial problems (1972). There a spare may take any link.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

from mwtm_reduce.problems.kinds.sets import holders, in_order
from mwtm_reduce.reductions.reduction import Reduction


def reduce(universe: Collection[Any], sets: Sequence[Any]) -> Reduction:
    following: dict[Any, Any] = {}
    for at, own in enumerate(sets):
        ring = [(element, at) for element in in_order(own)]
        following.update(pairwise(ring + ring[:1]))
    triples: list[tuple[Any, Any, Any]] = []
    xs, set_of = [], {}
    for element, positions in holders(universe, sets).items():
        spares = [(element, f"spare {number}") for number in range(1, len(positions))]
        xs += [(element, "itself"), *spares]
        for at in positions:
            link = (element, at)
            set_of[len(triples)] = at
            triples.append(((element, "itself"), link, link))
            triples += [(spare, link, following[link]) for spare in spares]

    def decode(chosen: Iterable[int]) -> set[int]:
        return {set_of[at] for at in chosen if at in set_of}

    return Reduction((xs, list(following), list(following), triples), None, decode)
