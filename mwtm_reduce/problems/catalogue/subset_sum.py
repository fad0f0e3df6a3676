"""Do some of the numbers add up to the total? A solution is a set of positions in the list."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from random import Random

from mwtm_reduce.problems.kinds.kind import Arguments, Together, mixed
from mwtm_reduce.problems.kinds.numbers import Number, Numbers
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(numbers: Sequence[int], total: int, chosen: set[int]) -> Iterator[str]:
    if (reached := sum(int(numbers[at]) for at in chosen)) != total:
        yield f"its sum is {reached}"


def _encode(model: Model, numbers: Sequence[int], total: int) -> Reader:
    model.sum_equals([(number, model.choice(at)) for at, number in enumerate(numbers)], total)
    return set


def _tiny(thorough: bool) -> Iterator[Arguments]:
    for count in range(1, 4 + thorough):
        for numbers in combinations_with_replacement(range(1, 5), count):
            yield from ((list(numbers), total) for total in range(sum(numbers) + 2))
    # Their sums need more bits than any number given. One that overflows wraps round to a total.
    for number, count in product((7, 9), (4, 5, 9, 17)):
        yield from (([number] * count, total) for total in range(2 * number))


def _draw(rng: Random, n: int) -> list[Arguments]:
    """A planted total, and near misses. One has lost its leading bits, as in an overflow."""
    numbers = Numbers().drawn(rng, n)
    total = sum(rng.sample(numbers, rng.randint(1, n)))
    wrapped = total % 2 ** max(0, total.bit_length() - rng.randint(1, 3))
    misses = rng.sample((total + 1, total - 1, wrapped), 2)
    return [(numbers, near) for near in (total, *misses, sum(numbers) + 1)]


def _hard(rng: Random, n: int) -> Arguments:
    (numbers,) = Numbers().hard(rng, n)
    return numbers, sum(numbers) // 2 - 1


def _smaller(numbers: list[int], total: int) -> Iterator[Arguments]:
    """What the numbers lose, the total may lose too."""
    for (less,) in Numbers().smaller(numbers):
        yield less, total
        yield less, total - (sum(numbers) - sum(less))


def _enlarge(rng: Random, n: int, numbers: list[int], total: int) -> Arguments:
    return mixed(rng, numbers, (total + rng.randint(1, 99) for _ in range(n))), total


PROBLEM = Problem(
    "subset-sum",
    instance=Together(Numbers(), Number("total", least=0)),
    solution="subset",
    test=_test,
    encode=_encode,
    tiny=_tiny,
    draw=_draw,
    hard=_hard,
    smaller=_smaller,
    enlarge=_enlarge,
)
