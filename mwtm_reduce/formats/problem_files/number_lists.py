"""Plain lists of whole numbers. A line such as ``capacity: 50`` gives one of them a name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.text import SourceFile, suffix_of

_NAMED = re.compile(r"([^\W\d][\w ]*?)\s*[:=]\s*(.*)")
_WORD = re.compile(r"[^\s,;\[\]()\"]+")
_EMPTY_CELL = re.compile(r'""|[,;] *[,;]')
_EMPTY_ROW = re.compile(r"(?<=\d\n)(?=\s*\n\s*[-+]?\d)")  # between two numbers


class NumberRow(NamedTuple):
    line: int
    numbers: list[int]
    has_bare_comma: bool = False
    """As in 1,234, which could be one number or two."""


class NumbersFile(NamedTuple):
    rows: list[NumberRow]
    named: dict[str, NumberRow]
    headings: rows.Row | None


def parse_numbers(source: SourceFile) -> NumbersFile:
    table: list[NumberRow] = []
    named: dict[str, NumberRow] = {}
    headings, total = None, 0
    for line, text in rows.lines_of(source):
        label = _NAMED.fullmatch(text := text.partition(" #")[0])
        words = _WORD.findall(label[2] if label else text)
        if words and not (label or table or headings or any(map(_has_digit, words))):
            headings = rows.Row(line, [word.lower() for word in words])
            continue
        if (total := total + len(words)) > limits.NUMBERS:
            raise source.error(f"too many numbers: the limit is {limits.NUMBERS:,}", line)
        numbers = [rows.whole(source, word, line, "each entry") for word in words]
        row = NumberRow(line, numbers, bool(re.search(r"\d,\d", text)))
        if label and label[1].lower() in named:
            raise source.error(f"{quoted(label[1])} is given twice", line)
        if label:
            named[label[1].lower()] = row
        elif numbers:
            table.append(row)
    if not (table or named):
        raise source.error("found no numbers", 1)
    rows.doubt_comments(source)
    _doubt_empty_cells(source)
    return NumbersFile(table, named, headings)


def _doubt_empty_cells(source: SourceFile) -> None:
    """A spreadsheet saves an empty cell of a single column as a blank line."""
    found = _EMPTY_CELL.search(source.text)
    if not found and suffix_of(source.name) in (".csv", ".tsv"):
        found = _EMPTY_ROW.search(source.text)
    if found:
        line = source.line_at(found.start())
        source.warn("skipped an empty cell; write 0 if that is meant", line)


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def format_numbers(
    table: Iterable[Sequence[int]],
    named: Mapping[str, Sequence[int]],
    headings: Sequence[str],
    notes: Iterable[str],
) -> Iterator[str]:
    yield rows.commented("#", notes)
    yield from (f"{name}: {_line(numbers)}" for name, numbers in named.items())
    if headings:
        yield " ".join(headings) + "\n"
    yield from map(_line, table)


def _line(numbers: Sequence[int]) -> str:
    return " ".join(map(rows.numeral, numbers)) + "\n"
