"""Ask for two bins, each of half the sum.

A negative number in one part is as good as its absolute value in the other.

Folklore.
"""

from collections.abc import Sequence
from typing import Any

from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import without_signs


def reduce(numbers: Sequence[int]) -> Reduction:
    sizes, negative = without_signs(numbers)

    def decode(bin_of: dict[int, Any]) -> set[int]:
        return {at for at in bin_of if bin_of[at] == bin_of[0]} ^ negative

    return Reduction((sizes, sum(sizes) // 2), 2, decode)
