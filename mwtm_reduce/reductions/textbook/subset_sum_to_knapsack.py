"""Each number is an item's size and its value, and the total is both the capacity and the goal.

Folklore.
"""

from collections.abc import Sequence

from mwtm_reduce.reductions.reduction import Reduction


def reduce(numbers: Sequence[int], total: int) -> Reduction:
    return Reduction(([(number, number) for number in numbers], total), total, set)
