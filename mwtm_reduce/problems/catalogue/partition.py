"""Can the numbers be split into two parts of equal sum? A solution is the positions of one part."""

from collections.abc import Iterator, Sequence
from random import Random

from mwtm_reduce.problems.kinds.kind import Arguments, mixed
from mwtm_reduce.problems.kinds.numbers import Numbers
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(numbers: Sequence[int], chosen: set[int]) -> Iterator[str]:
    part, whole = sum(int(numbers[at]) for at in chosen), sum(map(int, numbers))
    if 2 * part != whole:
        yield f"its parts have the sums {part} and {whole - part}"


def _encode(model: Model, numbers: Sequence[int]) -> Reader:
    half, is_odd = divmod(sum(map(int, numbers)), 2)
    model.sum_equals([(number, model.choice(at)) for at, number in enumerate(numbers)], half)
    if is_odd:
        model.clause([])
    return set


def _draw(rng: Random, n: int) -> list[Arguments]:
    """One more number evens out a random split, or misses that by one or two."""
    numbers = Numbers().drawn(rng, max(1, n - 1))
    gap = abs(sum(rng.choice((number, -number)) for number in numbers))
    return [(mixed(rng, numbers, [last] if last else []),) for last in (gap, gap + 1, gap + 2)]


def _hard(rng: Random, n: int) -> Arguments:
    """An odd sum would give the answer away."""
    (numbers,) = Numbers().hard(rng, n)
    numbers[0] += sum(numbers) % 2
    return (numbers,)


PROBLEM = Problem(
    "partition",
    instance=Numbers(),
    solution="subset",
    test=_test,
    encode=_encode,
    draw=_draw,
    hard=_hard,
)
