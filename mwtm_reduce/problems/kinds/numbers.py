"""Lists of whole numbers, or of rows of them, and single numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import (
    Arguments,
    Chain,
    InstanceKind,
    whole_number_faults,
    without_some,
)

_LONG_NUMBERS = 12  # a longer list of 70-bit numbers has too many subsets to rule out
# By the numbers in an item: the largest number in a tiny list of one item, of two, and so on. That
# makes some 70 to 200 lists. The longer ones are the shortest on which a greedy choice goes wrong.
_TINY_BOUNDS = {1: (5, 5, 5, 5, 4, 3), 2: (3, 3, 2)}


@dataclass(frozen=True)
class Numbers(InstanceKind):
    """A reduction's input has one item or more, and only positive numbers."""

    name: str = "numbers"
    fields: tuple[str, ...] = ()
    """If there are any, each item is a tuple with a number for each."""

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.name,)

    def rows(self, items: Iterable[Any]) -> list[tuple[int, ...]]:
        return [tuple(map(int, item if self.fields else [item])) for item in items]

    def of_rows(self, rows: Iterable[Sequence[int]]) -> list[Any]:
        return [tuple(row) if self.fields else row[0] for row in rows]

    def faults(self, *data: Any) -> Iterator[str]:
        if isinstance(data[0], str) or not isinstance(data[0], Sequence):
            yield f"the {self.name} must be a list"
            return
        for item in data[0]:
            if not self.fields:
                yield from whole_number_faults(f"each of the {self.name}", item)
            elif isinstance(item, Sequence) and len(item) == len(self.fields):
                yield from whole_number_faults(f"each part of one of the {self.name}", *item)
            else:
                yield f"{item!r} is not a ({', '.join(self.fields)})"

    def size(self, *data: Any) -> int:
        return sum(1 + number.bit_length() for row in self.rows(data[0]) for number in row)

    def show(self, *data: Any) -> str:
        each = f", each ({', '.join(self.fields)})" if self.fields else ""
        return f"{self.name}{each}: {self.of_rows(self.rows(data[0]))}"

    def items(self, *data: Any) -> Iterable[Any]:
        return range(len(data[0]))

    def is_usual(self, *data: Any) -> bool:
        return min((min(row) for row in self.rows(data[0])), default=0) > 0

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        width = len(self.fields) or 1
        bounds = _TINY_BOUNDS.get(width, (2, 2))
        for count, largest in enumerate((bounds[0], *bounds) if thorough else bounds, 1):
            rows = product(range(1, largest + 1), repeat=width)
            for chosen in combinations_with_replacement(rows, count):
                yield (self.of_rows(chosen),)

    def drawn(self, rng: Random, n: int, long_up_to: int = _LONG_NUMBERS) -> list[Any]:
        """Small, or past 64 bits, where a float would blur them. Some share a factor or a size."""
        factor = rng.choice((1, 1, 2, 3))
        most = rng.choice((5, 60, 2**n, 2**70) if n <= long_up_to else (5, 60))
        least = rng.choice((1, 1, most - most // 8))
        return self._random(rng, n, least, most, factor)

    def _random(self, rng: Random, n: int, least: int, most: int, factor: int = 1) -> list[Any]:
        width = range(len(self.fields) or 1)
        return self.of_rows([factor * rng.randint(least, most) for _ in width] for _ in range(n))

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        items = self.drawn(rng, n)
        return Chain(n, lambda step: (items[: step + 1],))

    def sample(self, rng: Random, n: int) -> Arguments:
        return (self.drawn(rng, n),)

    def hard(self, rng: Random, n: int) -> Arguments:
        """With as many bits as numbers, neither a table of sums nor a lattice helps."""
        return (self._random(rng, n, 1, 2**n),)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        yield from zip(without_some(data[0]))
        rows = self.rows(data[0])
        if any(number > 1 for row in rows for number in row):
            yield (self.of_rows([(number + 1) // 2 for number in row] for row in rows),)
        for at, row in enumerate(rows):
            for place, number in enumerate(row):
                for less in _lesser(number):
                    lower = (*row[:place], less, *row[place + 1 :])
                    yield (self.of_rows([*rows[:at], lower, *rows[at + 1 :]]),)


@dataclass(frozen=True)
class Number(InstanceKind):
    name: str
    least: int = 1
    """In a reduction's input."""

    ends_with_number = True

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.name,)

    def faults(self, *data: Any) -> Iterator[str]:
        return whole_number_faults(self.name, *data)

    def size(self, *data: Any) -> int:
        return 1 + int(data[0]).bit_length()

    def show(self, *data: Any) -> str:
        return f"{self.name} = {data[0]}"

    def items(self, *data: Any) -> Iterable[Any]:
        return range(data[0])

    def is_usual(self, *data: Any) -> bool:
        return bool(data[0] >= self.least)

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        return zip(range(self.least, 5 + thorough))

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        return list(zip(range(self.least, n + 2)))

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        return zip(_lesser(data[0]))


def _lesser(number: int) -> list[int]:
    return [less for less in dict.fromkeys((number // 2, number - 1)) if 0 <= less < number]
