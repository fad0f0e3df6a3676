"""Set systems: OR-Library's set cover, and lists with a set on each line, as in PACE."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.text import SourceFile

_PACE_HEADER = re.compile(r"^p[ \t]+hs[ \t]+(\S+)[ \t]+(\S+)", re.MULTILINE)


class SetsFile(NamedTuple):
    universe: Sequence[Any]
    sets: list[list[Any]]


class _Numbers:
    """A file's numbers one after another, wherever its lines break."""

    def __init__(self, source: SourceFile) -> None:
        self.source, self.line = source, 1
        self._words = ((line, word) for line, words in rows.rows_of(source) for word in words)

    def next(self, what: str, least: int = 0, most: int | None = None) -> int:
        self.line, word = next(self._words, (self.line, ""))
        if not word:
            raise self.source.error(f"the file ends where {what} belongs", self.line)
        number = rows.whole(self.source, word, self.line, what)
        if most is not None and not least <= number <= most:
            raise self.source.error(f"{what} must be from {least} to {most:,}", self.line)
        return number

    def cost(self) -> tuple[int, int]:
        return self.next("a cost"), self.line

    def members(self, what: str, most: int) -> list[int]:
        count = self.next(f"a count of {what}s", 0, most)
        return [self.next(f"a {what}'s number", 1, most) for _ in range(count)]

    def require_end(self) -> None:
        if extra := next(self._words, None):
            raise self.source.error("numbers go on after all that the header declares", extra[0])


def parse_or_library(source: SourceFile) -> SetsFile:
    """Rows are elements, and columns are sets. The "rail" files list them by column."""
    try:
        sets, costs = _read(_Numbers(source), is_by_row=True)
    except InputError as error:
        try:
            sets, costs = _read(_Numbers(source), is_by_row=False)
        except InputError:
            advice = "read as OR-Library's format; for a set on each line, give --format sets"
            raise source.error(f"{error.message} ({advice})", error.line) from None
    if costly := [line for cost, line in costs if cost != 1]:
        source.warn("ignored the costs: the problem counts sets, each as 1", costly[0])
    return sets


def _read(numbers: _Numbers, is_by_row: bool) -> tuple[SetsFile, list[tuple[int, int]]]:
    elements = numbers.next("the number of rows", 0, limits.SETS)
    count = numbers.next("the number of columns", 0, limits.SETS)
    costs, sets = [], []
    for _ in range(count):
        costs.append(numbers.cost())
        sets.append([] if is_by_row else numbers.members("row", elements))
    for element in range(1, elements + 1) if is_by_row else ():
        for column in numbers.members("column", count):
            sets[column - 1].append(element)
    numbers.require_end()
    return SetsFile(range(1, elements + 1), sets), costs


def format_or_library(system: SetsFile, notes: Iterable[str]) -> Iterator[str]:
    """The format has no comments."""
    columns: dict[int, list[int]] = {element: [] for element in system.universe}
    for column, own in enumerate(system.sets, 1):
        for element in own:
            columns[element].append(column)
    yield f"{len(columns)} {len(system.sets)}\n{' '.join('1' for _ in system.sets)}\n"
    yield from (f"{len(own)}\n{' '.join(map(str, own))}\n" for own in columns.values())


def is_set_list(text: str) -> bool:
    """Bare numbers could be OR-Library's, so it takes a header, braces or names to show this."""
    body = re.sub(r"(?m)^\s*[#%].*", "", text)
    return bool(_PACE_HEADER.search(text) or re.match(r"\s*(\{|[^\W\d]).*\n\s*(\{|[^\W\d])", body))


def parse_set_list(source: SourceFile) -> SetsFile:
    header = _PACE_HEADER.search(source.text)
    lines = list(rows.lines_of(source, r"c\b|p\b" if header else "#|%"))
    limits.require_within(len(lines), limits.SETS, "sets")
    for line, text in lines:
        if re.search(r"[{}:=]", text.removeprefix("{").removesuffix("}")):
            raise source.error("a line holds the elements of one set, and nothing else", line)
    rows.doubt_comments(source)
    listed = [re.findall(r"[^\s,;{}]+", text) for _, text in lines]
    names = rows.as_names(source, (word for words in listed for word in words))
    sets = [[names[word] for word in words] for words in listed]
    if not header:
        return SetsFile(list(names.values()), sets)
    line = source.line_at(header.start())
    universe = range(1, rows.count(source, header[1], line, "elements", limits.SETS) + 1)
    if (declared := rows.whole(source, header[2], line, "the number of sets")) != len(sets):
        raise source.error(f"the header declares {declared} sets, but {len(sets)} follow", line)
    for (line, _), words in zip(lines, listed, strict=True):
        if any(rows.whole(source, word, line, "an element") not in universe for word in words):
            raise source.error(f"the elements are numbered from 1 to {len(universe)}", line)
    return SetsFile(universe, sets)


def format_set_list(system: SetsFile, notes: Iterable[str]) -> Iterator[str]:
    yield rows.commented("c", notes) + f"p hs {len(system.universe)} {len(system.sets)}\n"
    yield from ((" ".join(map(str, own)) or "{}") + "\n" for own in system.sets)
