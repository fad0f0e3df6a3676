"""Do at most k of the sets cover the universe? A solution is a set of positions in the list."""

from collections.abc import Iterator, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import SetSystems, holders, in_order
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(universe: Any, sets: Sequence[Any], chosen: set[int]) -> Iterator[str]:
    uncovered = set(universe).difference(*(sets[at] for at in chosen))
    return (f"it does not cover {element!r}" for element in in_order(uncovered))


def _encode(model: Model, universe: Any, sets: Sequence[Any], k: int | None) -> Reader:
    for positions in holders(universe, sets).values():
        model.clause(map(model.choice, positions))
    model.at_most(map(model.choice, range(len(sets))), k)
    return set


PROBLEM = Problem(
    "set-cover",
    instance=SetSystems(has_universe=True),
    solution="subset",
    test=_test,
    minimize=lambda universe, sets, chosen: len(chosen),
    encode=_encode,
)
