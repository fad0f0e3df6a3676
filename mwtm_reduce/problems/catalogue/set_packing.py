"""Are k of the sets disjoint? A solution is a set of positions in the list."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import networkx as nx

from mwtm_reduce.problems.catalogue import independent_set
from mwtm_reduce.problems.kinds.sets import SetSystems, elements_of, holders, in_order
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(sets: Sequence[Any], chosen: set[int]) -> Iterator[str]:
    times = Counter(element for at in chosen for element in set(sets[at]))
    return (f"{times[e]} of its sets have {e!r}" for e in in_order(times) if times[e] > 1)


def _encode(model: Model, sets: Sequence[Any], k: int | None) -> Reader:
    """It is an independent set among the sets that meet."""
    meeting = nx.empty_graph(len(sets))
    for positions in holders(elements_of(sets), sets).values():
        model.expect(len(positions) ** 2 // 2)
        meeting.add_edges_from(combinations(positions, 2))
    return independent_set.encode(model, meeting, k)


PROBLEM = Problem(
    "set-packing",
    instance=SetSystems(),
    solution="subset",
    test=_test,
    maximize=lambda sets, chosen: len(chosen),
    encode=_encode,
)
