"""Do some of the sets cover each element once? A solution is a set of positions in the list."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import SetSystems, holders, in_order
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(universe: Any, sets: Sequence[Any], chosen: set[int]) -> Iterator[str]:
    times = Counter(element for at in chosen for element in set(sets[at]))
    return (f"it covers {e!r} {times[e]} times" for e in in_order(universe) if times[e] != 1)


def _encode(model: Model, universe: Any, sets: Sequence[Any]) -> Reader:
    is_chosen = [model.choice(at) for at in range(len(sets))]
    for positions in holders(universe, sets).values():
        model.exactly_one([is_chosen[at] for at in positions])
    return set


PROBLEM = Problem(
    "exact-cover",
    instance=SetSystems(has_universe=True),
    solution="subset",
    test=_test,
    encode=_encode,
)
