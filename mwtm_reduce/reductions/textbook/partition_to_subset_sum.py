"""Ask for half of the sum. The numbers are doubled, so that the half is whole."""

from collections.abc import Sequence

from mwtm_reduce.reductions.reduction import Reduction


def reduce(numbers: Sequence[int]) -> Reduction:
    return Reduction([2 * int(number) for number in numbers], sum(map(int, numbers)), set)
