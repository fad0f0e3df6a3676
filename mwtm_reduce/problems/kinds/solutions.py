"""The kinds of solution: subsets, assignments, labellings and orders of an instance's items."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise, permutations, product
from numbers import Integral
from typing import Any

import networkx as nx

from mwtm_reduce.problems.kinds.kind import Arguments


class ShapeError(Exception):
    """What was offered as a solution is not even of the right kind."""


@dataclass(frozen=True)
class SolutionKind:
    shape: type[Space]
    items: Callable[..., Iterable[Any]]
    labels: Any = None

    def space(self, data: Arguments, number: Any) -> Space:
        labels = self.labels(*data) if callable(self.labels) else self.labels
        return self.shape(self.items(*data), number if labels is None else labels)


class _EitherWay(dict[Any, Any]):
    """Keyed by undirected edges."""

    def __missing__(self, edge: Any) -> Any:
        if not isinstance(edge, tuple) or edge[::-1] not in self:
            raise KeyError(edge)
        return self[edge[::-1]]


class Space(ABC):
    """All that could be a solution of one instance. Each is a table with a value for each item."""

    is_boolean = False
    values: Sequence[int]

    def __init__(self, items: Iterable[Any], labels: Any) -> None:
        self._are_edges = isinstance(items, nx.reportviews.EdgeView)
        self.items = list(items)

    def new_table(self) -> dict[Any, Any]:
        """An empty dictionary for the items, which finds an undirected edge either way round."""
        return _EitherWay() if self._are_edges else {}

    @abstractmethod
    def tidied(self, attempt: Any) -> Any:
        """In the kind's usual form. Raises ``ShapeError``."""

    @abstractmethod
    def solution(self, table: Sequence[int]) -> Any: ...

    @abstractmethod
    def table(self, solution: Any) -> list[int]: ...

    def count(self) -> int:
        return int(len(self.values) ** len(self.items))

    def candidates(self) -> Iterator[Any]:
        for table in product(self.values, repeat=len(self.items)):
            yield self.solution(table)

    def rules(self, variables: list[Any]) -> list[Any]:
        """CPMpy constraints that say which tables stand for a solution."""
        return []

    def _members(self, attempt: Any) -> list[Any]:
        if isinstance(attempt, str) or not isinstance(attempt, Iterable):
            raise ShapeError("it is not a collection")
        known = self.new_table()
        known.update(zip(self.items, self.items, strict=True))
        members = []
        for member in attempt:
            is_pair = isinstance(member, list) or (self._are_edges and isinstance(member, Iterable))
            try:
                members.append(known[tuple(member) if is_pair else member])
            except (KeyError, TypeError):
                raise ShapeError(f"{member!r} is not one of the things to choose from") from None
        return members


class Subsets(Space):
    is_boolean = True
    values = (0, 1)

    def tidied(self, attempt: Any) -> set[Any]:
        return set(self._members(attempt))

    def solution(self, table: Sequence[int]) -> Any:
        return set(compress(self.items, table))

    def table(self, solution: Any) -> list[int]:
        return [int(item in solution) for item in self.items]


class Assignments(Space):
    """The true literals, one for each variable. A variable that an attempt omits is false."""

    is_boolean = True
    values = (0, 1)

    def tidied(self, attempt: Any) -> Any:
        if isinstance(attempt, Mapping | str) or not isinstance(attempt, Iterable):
            raise ShapeError("it is not a list of the true literals")
        literals = list(attempt)
        for literal in literals:
            if not isinstance(literal, Integral):
                raise ShapeError(f"{literal!r} is not a literal")
        true = set(literals)
        for literal in literals:
            if -literal in true:
                raise ShapeError(f"it has both {literal} and {-literal}")
        return self.solution(self.table(true))

    def solution(self, table: Sequence[int]) -> Any:
        return [x if value else -x for x, value in zip(self.items, table, strict=True)]

    def table(self, solution: Any) -> list[int]:
        true = set(solution)
        return [int(x in true) for x in self.items]


class Labellings(Space):
    """``{item: label}``. Where only their number is given, the labels may have any names."""

    def __init__(self, items: Iterable[Any], labels: Any) -> None:
        super().__init__(items, labels)
        labels = len(self.items) if labels is None else labels
        self.has_named_labels = not isinstance(labels, Integral)
        self.labels: Sequence[Any] = list(labels) if self.has_named_labels else range(labels)
        self.values = range(len(self.labels))

    def tidied(self, attempt: Any) -> dict[Any, Any]:
        if not isinstance(attempt, Mapping):
            raise ShapeError("it is not a dictionary")
        given = self.new_table()
        given.update(attempt)
        labelling = {}
        for item in self.items:
            try:
                labelling[item] = given[item]
                hash(given[item])
            except (KeyError, TypeError):
                raise ShapeError(f"{item!r} has no label") from None
        used = set(labelling.values())
        if self.has_named_labels and (strangers := used.difference(self.labels)):
            raise ShapeError(f"{min(strangers, key=repr)!r} is not one of the labels")
        if len(used) > len(self.labels):
            raise ShapeError(f"it has {len(used)} different labels, of {len(self.labels)} allowed")
        return labelling

    def solution(self, table: Sequence[int]) -> Any:
        return {item: self.labels[value] for item, value in zip(self.items, table, strict=True)}

    def table(self, solution: Any) -> list[int]:
        used = list(dict.fromkeys(solution.values()))
        labels = self.labels if all(label in self.labels for label in used) else used
        return [labels.index(solution[item]) for item in self.items]


class Sequences(Space):
    """A list of some of the items, with none twice. The table has their places, or -1."""

    def __init__(self, items: Iterable[Any], labels: Any) -> None:
        super().__init__(items, labels)
        self.values = range(-1, len(self.items))

    def tidied(self, attempt: Any) -> list[Any]:
        members = self._members(attempt)
        if len(set(members)) < len(members):
            repeated = max(members, key=members.count)
            raise ShapeError(f"it has {repeated!r} {members.count(repeated)} times")
        return members

    def solution(self, table: Sequence[int]) -> Any:
        at_place = dict(zip(table, self.items, strict=True))
        return [at_place[place] for place in sorted(at_place) if place >= 0]

    def table(self, solution: Any) -> list[int]:
        place = {item: at for at, item in enumerate(solution)}
        return [place.get(item, -1) for item in self.items]

    def _lengths(self) -> Iterable[int]:
        return range(len(self.items) + 1)

    def count(self) -> int:
        return sum(math.perm(len(self.items), length) for length in self._lengths())

    def candidates(self) -> Iterator[Any]:
        for length in self._lengths():
            yield from map(list, permutations(self.items, length))

    def rules(self, variables: list[Any]) -> list[Any]:
        """No place is taken more often than the one before it, nor the first more than once."""
        taken = [1, *(sum(x == place for x in variables) for place in range(len(variables)))]
        return [later <= earlier for earlier, later in pairwise(taken)]


class Orders(Sequences):
    """A list of all the items."""

    def __init__(self, items: Iterable[Any], labels: Any) -> None:
        super().__init__(items, labels)
        self.values = range(len(self.items))

    def tidied(self, attempt: Any) -> list[Any]:
        members = super().tidied(attempt)
        if len(members) < len(self.items):
            missing = next(item for item in self.items if item not in members)
            raise ShapeError(f"it leaves out {missing!r}")
        return members

    def _lengths(self) -> Iterable[int]:
        return [len(self.items)]

    def rules(self, variables: list[Any]) -> list[Any]:
        return [sum(x == place for x in variables) == 1 for place in self.values]
