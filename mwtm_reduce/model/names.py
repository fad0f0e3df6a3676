"""The names of nodes or tasks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import chain, islice
from numbers import Real
from typing import SupportsInt, TypeGuard, overload

import numpy as np

from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.digits import lines
from mwtm_reduce.runtime.forking import cached_property

_MOST_COMPARED = 50_000  # about a second of comparing
_BLOCK = 1 << 14  # names are made together, three times as fast as one by one


class Names(Sequence[str]):
    """Distinct names, with a fast look-up of each one's position."""

    _prefix = ""
    """What stands before a number in a name."""

    def __init__(self, names: Iterable[object], kind: str) -> None:
        self._names = tuple(map(str, names))
        if len(self._positions) < len(self._names):
            at = next(i for i, name in enumerate(self._names) if self._positions[name] != i)
            name = self._names[at]
            raise ItemError(f"the {kind} {quoted(name)} is listed twice", [self._positions[name]])

    @cached_property
    def _positions(self) -> dict[str, int]:
        return dict(zip(self, range(len(self)), strict=True))

    def find(self, name: object) -> int | None:
        """The position of a name, or of a whole number that stands for one.

        >>> Names([5, 7], "node").find(7.0), Numbered("n", 9).find(7), Numbered("n", 9).find("7")
        (1, 7, None)
        """
        position = self._find_text(str(name))
        if position is None and not isinstance(name, str | bool) and _is_whole(name):
            return self._find_text(f"{self._prefix}{int(name)}")
        return position

    def _find_text(self, name: str) -> int | None:
        return self._positions.get(name)

    def positions(self, names: Iterable[object]) -> Ints:
        """The position of each name, or -1."""
        found = (self._positions.get(n) if isinstance(n, str) else self.find(n) for n in names)
        return np.array([-1 if at is None else at for at in found], dtype=np.int64)

    def __contains__(self, name: object) -> bool:
        return self.find(name) is not None

    def _name(self, position: int) -> str:
        return self._names[position]

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    @overload
    def __getitem__(self, at: int) -> str: ...
    @overload
    def __getitem__(self, at: slice) -> list[str]: ...
    def __getitem__(self, at: int | slice) -> str | list[str]:
        if isinstance(at, slice):
            return [self._name(position) for position in range(len(self))[at]]
        return self._name(at)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{len(self)} names: {', '.join(self[:5])}{', ...' if len(self) > 5 else ''}>"


class Numbered(Names):
    """Names such as n0, n1, ..., made on demand so that millions cost nothing."""

    def __init__(self, prefix: str, count: int, first: int = 0) -> None:
        self._prefix = prefix
        self._numbers = range(first, first + count)

    def _find_text(self, name: str) -> int | None:
        digits = name[len(self._prefix) :]
        if not (digits.isdecimal() and len(digits) < 20):
            return None
        number = int(digits)
        is_ours = number in self._numbers and name == f"{self._prefix}{number}"
        return number - self._numbers.start if is_ours else None

    def _name(self, position: int) -> str:
        return f"{self._prefix}{self._numbers[position]}"

    def __iter__(self) -> Iterator[str]:
        if len(self) < 1000:  # NumPy takes as long to start as Python does to write them
            return (f"{self._prefix}{number}" for number in self._numbers)
        return chain.from_iterable(map(self._block, self._numbers[::_BLOCK]))

    def _block(self, first: int) -> list[str]:
        numbers = np.arange(first, min(first + _BLOCK, self._numbers.stop))
        return lines(self._prefix.encode(), numbers, b"\n").decode().splitlines()

    def __len__(self) -> int:
        return len(self._numbers)


def _is_whole(value: object) -> TypeGuard[SupportsInt]:
    """An array that holds ids beside weights has made floats of them."""
    return isinstance(value, Real) and value % 1 == 0


def names_for(given: Iterable[object] | None, count: int, kind: str) -> Names:
    """The given names, or numbered ones that start with the first letter of ``kind``."""
    if given is None:
        return Numbered(kind[0], count)
    names = given if isinstance(given, Names) else Names(given, kind)
    if len(names) != count:
        raise InputError(f"{len(names)} {kind} names were given for {count} {kind}s")
    return names


def nearest_names(name: str, names: Iterable[str]) -> str:
    """The end of a message about an unknown name, with up to three that it may have meant."""
    by_folded = {known.casefold(): known for known in islice(names, _MOST_COMPARED)}
    wanted = name.casefold().strip()
    holding = sorted((known for known in by_folded if wanted and wanted in known), key=len)
    close = get_close_matches(wanted, by_folded, cutoff=0.5)
    nearest = list(dict.fromkeys(holding[:2] + close))[:3]
    if not nearest:
        some = ", ".join(map(quoted, islice(by_folded.values(), 5)))
        more = ", ..." if len(by_folded) > 5 else ""
        return f"; there are {some}{more}" if some else ""
    return f"; did you mean {' or '.join(quoted(by_folded[known]) for known in nearest)}?"
