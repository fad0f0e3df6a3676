"""With the sum s and the total t, add the two numbers t + 1 and s - t + 1.

Together they are more than half, so they part. The second needs exactly t beside it. If there are
negative numbers, both grow by as much as those could take away.

Karp, Reducibility among combinatorial problems (1972).
"""

from collections.abc import Collection, Sequence

from mwtm_reduce.reductions.reduction import Reduction


def reduce(numbers: Sequence[int], total: int) -> Reduction:
    given = [int(number) for number in numbers]
    margin = 1 - sum(number for number in given if number < 0)
    added = [int(total) + margin, sum(given) - int(total) + margin]

    def decode(part: Collection[int]) -> set[int]:
        return {at for at in range(len(given)) if (at in part) == (len(given) + 1 in part)}

    return Reduction(given + added, None, decode)
