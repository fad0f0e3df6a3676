"""Each number is a job's time and penalty. All are due at the total, and the rest is the budget.

The jobs that are on time can add up to no more than the total, and must add up to no less. To take
a negative number is to leave out its absolute value, from a total that is greater by as much.

Karp, Reducibility among combinatorial problems (1972).
"""

from collections.abc import Sequence
from itertools import accumulate

from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import without_signs


def reduce(numbers: Sequence[int], total: int) -> Reduction:
    times, negative = without_signs(numbers)
    deadline = int(total) + sum(times[at] for at in negative)
    if deadline < 0:
        return Reduction([], -1, set)

    def decode(order: list[int]) -> set[int]:
        ends = accumulate(times[at] for at in order)
        return {at for at, end in zip(order, ends, strict=True) if end <= deadline} ^ negative

    return Reduction([(time, deadline, time) for time in times], sum(times) - deadline, decode)
