"""A digit for each element. A set is a number with a 1 at its elements, and the total is all ones.

The base is more than the number of sets that any element is in, so no column carries.

Karp, Reducibility among combinatorial problems (1972), where subset sum is called knapsack.
"""

from collections.abc import Collection, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import holders
from mwtm_reduce.reductions.digits import Digits
from mwtm_reduce.reductions.reduction import Reduction


def reduce(universe: Collection[Any], sets: Sequence[Any]) -> Reduction:
    holding = holders(universe, sets)
    base = 1 + max([1, *map(len, holding.values())])
    digit = {element: base**power for power, element in enumerate(reversed(holding))}
    numbers = [sum(digit[element] for element in set(own)) for own in sets]
    names = [f"S{at}" for at in range(len(sets))]
    return Reduction(Digits(numbers, base, rows=names, columns=holding), sum(digit.values()), set)
