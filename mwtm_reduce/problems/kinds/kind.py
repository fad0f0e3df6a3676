"""What all problems on one kind of instance share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from numbers import Integral
from random import Random
from typing import Any

Arguments = tuple[Any, ...]
"""An instance: what a reduction from the problem is called with."""

_MOST_TINY = 400  # of a tuple of kinds, which would otherwise have the product of their counts


class Chain(Sequence[Arguments]):
    """Instances that differ by one step each. Only those that a bisection visits are built."""

    def __init__(self, length: int, build: Callable[[int], Arguments]) -> None:
        self._steps, self._build = range(length), build

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, step: Any) -> Any:
        return self._build(self._steps[step])


class InstanceKind(ABC):
    """The methods take and give ``data``: a tuple with an argument for each of the ``names``."""

    names: tuple[str, ...]
    types: tuple[type, ...] = ()
    """Those of its arguments that a condition can be about."""
    ends_with_number = False

    @abstractmethod
    def faults(self, *data: Any) -> Iterator[str]:
        """What makes it no instance of this kind. It may be anything that a reduction returned."""

    @abstractmethod
    def size(self, *data: Any) -> int: ...

    @abstractmethod
    def show(self, *data: Any) -> str: ...

    @abstractmethod
    def items(self, *data: Any) -> Iterable[Any]:
        """What a solution picks, labels or orders, unless its problem says otherwise."""

    @abstractmethod
    def tiny(self, thorough: bool) -> Iterable[Arguments]:
        """Every tiny instance, the smallest first."""

    @abstractmethod
    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """Instances of about n items, each a little fuller than the one before."""

    @abstractmethod
    def smaller(self, *data: Any) -> Iterable[Arguments]:
        """Simpler instances, the boldest steps first."""

    def sample(self, rng: Random, n: int) -> Arguments:
        return rng.choice(self.growing(rng, n))

    def hard(self, rng: Random, n: int) -> Arguments:
        """One on which the usual problems have no quick answer."""
        chain = self.growing(rng, n)
        return chain[len(chain) // 2]

    def extreme(self, rng: Random, n: int) -> Arguments | None:
        """One of the opposite shape to ``hard``."""
        return None

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments | None:
        """The instance among about n items, of which the new ones are easy to settle."""
        return None

    def as_drawn(self, rng: Random, *data: Any) -> Arguments | None:
        """A reduction's output, in the form that a reduction's input has. None if it has none."""
        return None

    def is_usual(self, *data: Any) -> bool:
        """False of a degenerate instance. A reduction may return one, but is never given one."""
        return True

    def unit(self, *data: Any) -> int | Fraction:
        """The least difference between two values of an objective."""
        return 1

    def bound_faults(self, name: str, bound: Any) -> Iterator[str]:
        return whole_number_faults(name, bound)


def whole_number_faults(name: str, *numbers: Any) -> Iterator[str]:
    for number in numbers:
        if not isinstance(number, Integral):
            yield f"{name} must be a whole number, not {number!r}"


def without_some(items: Sequence[Any]) -> Iterator[list[Any]]:
    """The list without a half, without an eighth, and without each single item."""
    for step in dict.fromkeys((len(items) // 2, len(items) // 8, 1)):
        for at in range(0, len(items), step) if step else ():
            yield [*items[:at], *items[at + step :]]


def mixed(rng: Random, *parts: Iterable[Any]) -> list[Any]:
    items = [item for part in parts for item in part]
    rng.shuffle(items)
    return items


class Together(InstanceKind):
    """A tuple of kinds whose arguments do not depend on each other."""

    def __init__(self, *parts: InstanceKind) -> None:
        self.parts = parts
        self.names = tuple(name for part in parts for name in part.names)
        self.types = tuple(own for part in parts for own in part.types)
        self.ends_with_number = parts[-1].ends_with_number

    def split(self, data: Arguments) -> list[tuple[InstanceKind, Arguments]]:
        rest = iter(data)
        return [(part, tuple(islice(rest, len(part.names)))) for part in self.parts]

    def faults(self, *data: Any) -> Iterator[str]:
        return (fault for part, own in self.split(data) for fault in part.faults(*own))

    def size(self, *data: Any) -> int:
        return sum(part.size(*own) for part, own in self.split(data))

    def show(self, *data: Any) -> str:
        return "\n".join(part.show(*own) for part, own in self.split(data))

    def items(self, *data: Any) -> Iterable[Any]:
        part, own = self.split(data)[0]
        return part.items(*own)

    def is_usual(self, *data: Any) -> bool:
        return all(part.is_usual(*own) for part, own in self.split(data))

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        every = product(*(part.tiny(thorough) for part in self.parts))
        by_size = sorted(map(_joined, every), key=lambda data: self.size(*data))
        return islice(by_size, None if thorough else _MOST_TINY)

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """One of the parts grows."""
        fixed, at = [part.sample(rng, n) for part in self.parts], rng.randrange(len(self.parts))
        chain = self.parts[at].growing(rng, n)
        return Chain(len(chain), lambda step: _joined([*fixed[:at], chain[step], *fixed[at + 1 :]]))

    def hard(self, rng: Random, n: int) -> Arguments:
        return _joined(part.hard(rng, n) for part in self.parts)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        owns = [own for _, own in self.split(data)]
        for at, part in enumerate(self.parts):
            for less in part.smaller(*owns[at]):
                yield _joined([*owns[:at], less, *owns[at + 1 :]])


def _joined(owns: Iterable[Arguments]) -> Arguments:
    return tuple(argument for own in owns for argument in own)
