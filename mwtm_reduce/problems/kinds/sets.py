"""Set systems, and the triples of 3-dimensional matching."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, combinations_with_replacement, product
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments, Chain, InstanceKind, mixed, without_some

_MANY_COPIES = 12  # past ten, and still few enough for a reduction's own brute force
_LARGEST_STAR = 7  # of triples; its hub's elements are in 13 each, which is past ten


def in_order(elements: Iterable[Any]) -> list[Any]:
    """Each once, in an order that does not depend on Python's hashing."""
    distinct = set(elements)
    if all(isinstance(element, int) for element in distinct):
        return sorted(distinct)
    return sorted(distinct, key=_text)


def elements_of(sets: Iterable[Iterable[Any]]) -> list[Any]:
    return in_order(element for own in sets for element in own)


def holders(universe: Iterable[Any], sets: Iterable[Iterable[Any]]) -> dict[Any, list[int]]:
    """For each element, the positions of the sets that have it."""
    positions: dict[Any, list[int]] = {element: [] for element in in_order(universe)}
    for at, own in enumerate(sets):
        for element in set(own):
            positions[element].append(at)
    return positions


def _text(element: Any) -> str:
    return shown_set(element) if isinstance(element, frozenset) else repr(element)


def shown_set(elements: Iterable[Any]) -> str:
    return "{" + ", ".join(map(_text, in_order(elements))) + "}"


def _collection_faults(what: str, elements: Any) -> Iterator[str]:
    if isinstance(elements, str) or not isinstance(elements, Collection):
        yield f"{what} must be a set or a list, not {elements!r}"
    else:
        yield from (f"{e!r} cannot be an element" for e in elements if not isinstance(e, Hashable))


@dataclass(frozen=True)
class SetSystems(InstanceKind):
    """A list of sets. A reduction's input has one or more, none empty, but perhaps one twice."""

    has_universe: bool = False

    @property
    def names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("universe", "sets") if self.has_universe else ("sets",)

    def of(self, universe: Iterable[Any], sets: Iterable[Iterable[Any]]) -> Arguments:
        listed = [frozenset(own) for own in sets]
        return (set(universe), listed) if self.has_universe else (listed,)

    def universe(self, *data: Any) -> list[Any]:
        return in_order(data[0]) if self.has_universe else elements_of(data[0])

    def faults(self, *data: Any) -> Iterator[str]:
        if not isinstance(data[-1], Sequence):
            yield "the sets must be in a list, since a solution gives their positions"
            return
        for own in data[-1]:
            yield from _collection_faults("each of the sets", own)
        if self.has_universe:
            yield from _collection_faults("the universe", data[0])
            for stranger in in_order(set().union(*data[1]).difference(data[0])):
                yield f"{stranger!r} is in a set, but not in the universe"

    def size(self, *data: Any) -> int:
        return len(self.universe(*data)) + sum(1 + len(own) for own in data[-1])

    def show(self, *data: Any) -> str:
        sets = f"sets: {', '.join(map(shown_set, data[-1])) or 'none'}"
        return f"universe: {shown_set(data[0])}\n{sets}" if self.has_universe else sets

    def items(self, *data: Any) -> Iterable[Any]:
        return range(len(data[-1]))

    def is_usual(self, *data: Any) -> bool:
        return bool(data[-1]) and all(data[-1])

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        """A system of one set comes again with many copies, so that counts get a second digit."""
        for n in range(1, 4 + thorough):
            universe = range(1, n + 1)
            subsets = [own for size in universe for own in combinations(universe, size)]
            few = (combinations_with_replacement(subsets, count) for count in range(1, 4))
            copies = ((own,) * _MANY_COPIES for own in subsets)
            for sets in chain(*few, copies):
                if self.has_universe or len(elements_of(sets)) == n:
                    yield self.of(universe, sets)

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """The parts of a partition come among random sets, so it ends with an exact cover."""
        first, step = rng.choice(((0, 1), (1, 1), (-4, 3)))
        universe, largest = range(first, first + step * n, step), min(n, rng.choice((2, 3, 3, 5)))
        left, sets = mixed(rng, universe), []
        while left:
            size = rng.randint(1, largest)
            sets.append(left[:size])
            del left[:size]
        others = (rng.sample(universe, rng.randint(min(2, n), largest)) for _ in range(n + 1))
        sets = mixed(rng, sets, others)
        return Chain(len(sets), lambda step: self.of(universe, sets[: step + 1]))

    def sample(self, rng: Random, n: int) -> Arguments:
        steps = self.growing(rng, n)
        return steps[max(rng.randrange(len(steps)) for _ in range(3))]  # most cover everything

    def hard(self, rng: Random, n: int) -> Arguments:
        """Triples, with each element in about five: there an exact cover becomes likely."""
        n += -n % 3
        triples = [[e, *rng.sample(range(n), 2)] for e in range(n)]
        triples += [rng.sample(range(n), 3) for _ in range(2 * n // 3)]
        return self.of(range(n), triples)

    def extreme(self, rng: Random, n: int) -> Arguments:
        return self.of(range(n), (rng.sample(range(n), n // 2) for _ in range(n)))

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """It gains pairs that meet nothing else, and all elements get random numbers."""
        old = self.universe(*data)
        count = len(old) + 2 * (max(0, n - len(old)) // 2)
        numbers = mixed(rng, range(count))
        number = dict(zip(old, numbers, strict=False))
        pairs = (numbers[at : at + 2] for at in range(len(old), count, 2))
        return self.of(numbers, mixed(rng, ([number[e] for e in own] for own in data[-1]), pairs))

    def as_drawn(self, rng: Random, *data: Any) -> Arguments:
        return self._numbered(self.universe(*data), data[-1])

    def _numbered(self, universe: Sequence[Any], sets: Iterable[Iterable[Any]]) -> Arguments:
        number = {element: at for at, element in enumerate(universe, 1)}
        return self.of(number.values(), ([number[e] for e in own] for own in sets))

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        universe, sets = self.universe(*data), [set(own) for own in data[-1]]
        for kept in without_some(universe):
            yield self.of(kept, filter(None, (own.intersection(kept) for own in sets)))
        for fewer in without_some(sets):
            yield self.of(universe, fewer)
        for at, own in enumerate(sets):
            for element in in_order(own):
                yield self.of(universe, [*sets[:at], own - {element}, *sets[at + 1 :]])
        if universe != list(range(1, len(universe) + 1)):
            yield self._numbered(universe, sets)


class Triples(InstanceKind):
    """Three sets, and triples with an element of each.

    In a reduction's input they are lists of one length with no element in common, and no triple
    comes twice. In its output, only its place in a triple need tell which set an element is of.
    """

    names = ("xs", "ys", "zs", "triples")

    def of(self, n: int, triples: Iterable[Sequence[int]]) -> Arguments:
        """From triples of positions in the three sets."""
        sides = [list(range(side * n, (side + 1) * n)) for side in range(3)]
        return (*sides, [(x, n + y, 2 * n + z) for x, y, z in triples])

    def positions(self, *data: Any) -> list[tuple[int, ...]]:
        places = [{e: at for at, e in enumerate(in_order(side))} for side in data[:3]]
        return [tuple(place[e] for place, e in zip(places, t, strict=True)) for t in data[3]]

    def faults(self, *data: Any) -> Iterator[str]:
        for name, side in zip(self.names, data[:3], strict=False):
            yield from _collection_faults(name, side)
        if not isinstance(data[3], Sequence):
            yield "the triples must be in a list, since a solution gives their positions"
            return
        sides = [set(side) for side in data[:3]]
        for triple in data[3]:
            if not isinstance(triple, Sequence) or len(triple) != 3:
                yield f"{triple!r} is not a triple"
            for name, side, element in zip(self.names, sides, triple, strict=False):
                if not isinstance(element, Hashable) or element not in side:
                    yield f"{element!r}, of the triple {triple!r}, is not in {name}"

    def size(self, *data: Any) -> int:
        return sum(map(len, data[:3])) + 3 * len(data[3])

    def show(self, *data: Any) -> str:
        lines = [f"{n}: {shown_set(side)}" for n, side in zip(self.names, data[:3], strict=False)]
        return "\n".join([*lines, f"triples: {list(data[3])}"])

    def items(self, *data: Any) -> Iterable[Any]:
        return range(len(data[3]))

    def is_usual(self, *data: Any) -> bool:
        return all(data)

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        yield self.of(1, [(0, 0, 0)])
        for count in range(1, 5 + 4 * thorough):
            for triples in combinations(product(range(2), repeat=3), count):
                yield self.of(2, triples)
        yield from map(self._star, range(3, _LARGEST_STAR + 1))

    def _star(self, n: int) -> Arguments:
        """All that differ from one triple in one place at most. Its elements are in many."""
        hub = n // 2
        return self.of(n, (t for t in product(range(n), repeat=3) if t.count(hub) >= 2))

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """A matching's triples come among random ones."""
        n = n // 2 + 1
        matching = zip(range(n), mixed(rng, range(n)), mixed(rng, range(n)), strict=True)
        others = (tuple(rng.choices(range(n), k=3)) for _ in range(3 * n))
        triples = list(dict.fromkeys(mixed(rng, matching, others)))
        return Chain(len(triples), lambda step: self.of(n, triples[: step + 1]))

    def hard(self, rng: Random, n: int) -> Arguments:
        """Each element is in five triples or so, of which no matching is planted."""
        columns = [mixed(rng, [*range(n)] * 5) for _ in range(3)]
        return self.of(n, dict.fromkeys(zip(*columns, strict=True)))

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """It gains triples that meet nothing else."""
        count = max(n // 2, len(data[0]))
        new = ((e, e, e) for e in range(len(data[0]), count))
        xs, ys, zs = (mixed(rng, range(count)) for _ in range(3))
        triples = mixed(rng, self.positions(*data), new)
        return self.of(count, ((xs[x], ys[y], zs[z]) for x, y, z in triples))

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        n, triples = len(data[0]), self.positions(*data)
        for gone in dict.fromkeys([*triples, (n - 1,) * 3]):
            apart = [t for t in triples if all(e != g for e, g in zip(t, gone, strict=True))]
            yield self.of(
                n - 1, ([e - (e > g) for e, g in zip(t, gone, strict=True)] for t in apart)
            )
        for fewer in without_some(triples):
            yield self.of(n, fewer)
