"""Do some of the numbers add up to a total? A solution is a set of positions in the list."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from numbers import Integral
from random import Random
from typing import Any

from mwtm_reduce.problems.model import Chosen, Model
from mwtm_reduce.problems.problem import Arguments, Problem


def _size(numbers: Sequence[int], total: int) -> int:
    return sum(1 + int(number).bit_length() for number in [*numbers, total])


def _is_solution(numbers: Sequence[int], total: int, positions: Iterable[int]) -> bool:
    chosen = set(positions)
    return chosen <= set(range(len(numbers))) and sum(int(numbers[at]) for at in chosen) == total


def _encode(model: Model, numbers: Sequence[int], total: int) -> Callable[[Chosen], set[int]]:
    model.sum_equals([(int(x), model.choice(at)) for at, x in enumerate(numbers)], int(total))
    return set


def _tiny(thorough: bool) -> Iterator[Arguments]:
    for count in range(1, 4 + thorough):
        for numbers in combinations_with_replacement(range(1, 5), count):
            yield from ((list(numbers), total) for total in range(sum(numbers) + 2))
    # Their sums need more bits than any number given. One that overflows wraps round to a total.
    for number, count in product((7, 9), (4, 5, 9, 17)):
        yield from (([number] * count, total) for total in range(number + 1))


def _draw(rng: Random, n: int) -> list[Arguments]:
    """A planted total, and near misses. Past 64 bits, a float would take those for the same.

    Some numbers are all of a size, and some totals have lost their leading bits, as in an overflow.
    """
    step = rng.choice((1, 1, 2, 3))
    most = rng.choice((5, 60, 2**n, 2**70) if n <= 12 else (5, 60))
    least = rng.choice((1, 1, most - most // 8))
    numbers = [step * rng.randint(least, most) for _ in range(n)]
    total = sum(rng.sample(numbers, rng.randint(1, n)))
    wrapped = total % 2 ** max(0, total.bit_length() - rng.randint(1, 3))
    misses = rng.sample((total + 1, total - 1, wrapped), 2)
    return [(numbers, near) for near in (total, *misses, sum(numbers) + 1)]


def _hard(rng: Random, n: int) -> Arguments:
    numbers = [rng.randint(1, 2**n) for _ in range(n)]
    return numbers, sum(numbers) // 2 - 1


def _smaller(numbers: list[int], total: int) -> Iterator[Arguments]:
    for at, number in enumerate(numbers if len(numbers) > 1 else ()):
        rest = numbers[:at] + numbers[at + 1 :]
        yield from ((rest, left) for left in (total, total - number) if left >= 0)
    for at, number in enumerate(numbers):
        if half := number // 2:
            less = [*numbers[:at], number - half, *numbers[at + 1 :]]
            yield from ((less, left) for left in (total, total - half) if left >= 0)


def _faults(numbers: Any, total: Any) -> Iterator[str]:
    if not isinstance(numbers, Sequence):
        yield "the instance must be a list of whole numbers"
        return
    yield from (
        f"{x!r} is not a whole number" for x in [*numbers, total] if not isinstance(x, Integral)
    )


SUBSET_SUM = Problem(
    "subset-sum",
    _size,
    _is_solution,
    _encode,
    draw=_draw,
    tiny=_tiny,
    hard=_hard,
    smaller=_smaller,
    flaws=lambda numbers, total, chosen: [f"its sum is {sum(numbers[at] for at in set(chosen))}"],
    faults=_faults,
    show=lambda numbers, total: f"numbers: {list(numbers)}\ntotal: {total}",
)
