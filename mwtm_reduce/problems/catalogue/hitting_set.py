"""Do at most k elements meet every set? A solution is a set of elements."""

from collections.abc import Iterator, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import SetSystems, elements_of, shown_set
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(sets: Sequence[Any], chosen: set[Any]) -> Iterator[str]:
    return (f"it misses {shown_set(own)}" for own in sets if chosen.isdisjoint(own))


def _encode(model: Model, sets: Sequence[Any], k: int | None) -> Reader:
    model.at_most(map(model.choice, elements_of(sets)), k)
    for own in sets:
        model.clause(sorted(map(model.choice, own)))
    return set


PROBLEM = Problem(
    "hitting-set",
    instance=SetSystems(),
    solution="subset",
    items=elements_of,
    test=_test,
    minimize=lambda sets, chosen: len(chosen),
    encode=_encode,
)
