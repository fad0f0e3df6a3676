"""Do the sizes fit in so many bins of the capacity? A solution is {position: bin}."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments, Together, mixed
from mwtm_reduce.problems.kinds.numbers import Number, Numbers
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_MOST_ITEMS = 10  # ruling out a packing of more is a pigeonhole problem


def _test(sizes: Sequence[int], capacity: int, bin_of: Mapping[int, Any]) -> Iterator[str]:
    loads: Counter[Any] = Counter()
    for at, size in enumerate(sizes):
        loads[bin_of[at]] += int(size)
    return (f"bin {name!r} holds {load}" for name, load in loads.items() if load > capacity)


def _encode(model: Model, sizes: Sequence[int], capacity: int, bins: int | None) -> Reader:
    bins = len(sizes) if bins is None else bins
    may_skip = model.may_skip_solutions()
    count = min(bins, len(sizes)) if may_skip else bins
    model.expect(count * len(sizes))
    inside = [[model.choice((at, b)) for b in range(count)] for at in range(len(sizes))]
    for literals in inside:
        model.exactly_one(literals)
    if may_skip:
        # The bins' names do not matter, so the largest item is in the first, and so on.
        for rank, at in enumerate(sorted(range(len(sizes)), key=lambda at: -sizes[at])):
            model.clause(inside[at][: rank + 1])
    spare = count * int(capacity) - sum(map(int, sizes))
    if bins < 0 or spare < 0:
        model.clause([])
    for b in range(count if spare >= 0 else 0):
        load = [(size, literals[b]) for size, literals in zip(sizes, inside, strict=True)]
        if spare:
            model.sum_at_most(load, capacity)
            model.sum_at_least(load, capacity - spare)
        else:
            model.sum_equals(load, capacity)
    return dict


def _draw(rng: Random, n: int) -> list[Arguments]:
    """Bins are cut into pieces, of which one may then grow.

    In half of the draws each bin has a unit to spare. Then pieces of different bins may fill one
    better than the packing does, which misleads a greedy choice.
    """
    filled, sizes = rng.choice((6, 20, 20, 100)), list[int]()
    while len(sizes) < min(n, _MOST_ITEMS):
        cuts = sorted(rng.sample(range(1, filled), rng.choice((1, 1, 2, 3))))
        sizes += [end - start for start, end in pairwise([0, *cuts, filled])]
    sizes[0] += rng.choice((0, 0, 1, 2))
    return [(mixed(rng, sizes), filled + rng.randint(0, 1), None)]


def _hard(rng: Random, n: int) -> Arguments:
    """Three to a bin, with next to no room to spare."""
    sizes = [rng.randint(n * n + 1, 2 * n * n - 1) for _ in range(3 * (n // 3 + 1))]
    return sizes, 3 * sum(sizes) // len(sizes) + 1, len(sizes) // 3


PROBLEM = Problem(
    "bin-packing",
    instance=Together(Numbers("sizes"), Number("capacity")),
    solution="labelling",
    test=_test,
    minimize=lambda sizes, capacity, bin_of: len(set(bin_of.values())),
    number="bins",
    encode=_encode,
    draw=_draw,
    hard=_hard,
    faults=lambda sizes, *_: (f"the size {size} is negative" for size in sizes if size < 0),
)
