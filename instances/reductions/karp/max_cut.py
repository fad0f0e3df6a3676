"""Partition to max cut, as printed in Karp's Reducibility among combinatorial problems (1972).

The graph is complete, and an edge weighs the product of its two numbers. The printed goal is a
quarter of the sum of the squares. It should be a quarter of the square of the sum, as Isabelle's
poly-reductions notes. The numbers 1, 2, 2 cannot be split evenly, but have a cut of 6, and the
printed goal is 3.

    mwtm-reduce audit --from partition --to max-cut --reduction max_cut.py:published
    mwtm-reduce audit --from partition --to max-cut --reduction max_cut.py:corrected
"""

from mwtm_reduce import Reduction
from mwtm_reduce.reductions.textbook.partition_to_max_cut import reduce as corrected


def published(numbers):
    graph = corrected(numbers).instance
    goal = (sum(number**2 for number in numbers) + 3) // 4
    return Reduction(graph, goal, set)
