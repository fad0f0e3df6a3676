"""Do some items, each a (size, value), fit and reach the goal? A solution is a set of positions."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments, Together, mixed
from mwtm_reduce.problems.kinds.numbers import Number, Numbers
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_ITEMS = Numbers("items", ("size", "value"))
_MOST_ITEMS = 12  # proving an optimum of more takes too long


def _test(items: Sequence[Any], capacity: int, chosen: set[int]) -> Iterator[str]:
    if (load := sum(int(items[at][0]) for at in chosen)) > capacity:
        yield f"its sizes add up to {load}"


def _encode(model: Model, items: Sequence[Any], capacity: int, goal: int | None) -> Reader:
    sizes = [(size, model.choice(at)) for at, (size, _) in enumerate(items)]
    values = [(value, model.choice(at)) for at, (_, value) in enumerate(items)]
    if sizes == values and capacity == goal:
        model.sum_equals(sizes, capacity)  # which a solver sees far sooner than two inequalities
    else:
        model.sum_at_most(sizes, capacity)
        model.sum_at_least(values, goal)
    return set


def _draw(rng: Random, n: int) -> list[Arguments]:
    """Some items fill the capacity exactly, or miss it by one."""
    items = _ITEMS.drawn(rng, min(n, _MOST_ITEMS), long_up_to=4)
    filled = sum(size for size, _ in rng.sample(items, rng.randint(1, len(items))))
    return [(items, max(1, filled - rng.randint(0, 1)), None)]


def _hard(rng: Random, n: int) -> Arguments:
    """Each value is near its size, so that no ratio tells the items apart."""
    (sizes,) = Numbers().hard(rng, n)
    return [(size, size + 1) for size in sizes], sum(sizes) // 2, sum(sizes) // 2 + n // 2


def _enlarge(rng: Random, n: int, items: list[Any], capacity: int, goal: int | None) -> Arguments:
    too_large = ((capacity + rng.randint(1, 9), 1) for _ in range(n))
    return mixed(rng, items, too_large), capacity, goal


PROBLEM = Problem(
    "knapsack",
    instance=Together(_ITEMS, Number("capacity")),
    solution="subset",
    test=_test,
    maximize=lambda items, capacity, chosen: sum(int(items[at][1]) for at in chosen),
    number="goal",
    encode=_encode,
    draw=_draw,
    hard=_hard,
    enlarge=_enlarge,
)
