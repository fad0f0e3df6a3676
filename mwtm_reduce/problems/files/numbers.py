"""From a plain file of numbers to the list or matrix that a problem takes, and back."""

from __future__ import annotations

from collections.abc import Iterable

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.problem_files.number_lists import (
    NumberRow,
    NumbersFile,
    format_numbers,
    parse_numbers,
)
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.problems.files.file_format import FileFormat, Named, main_kind
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.matrices import Matrices, as_rows
from mwtm_reduce.problems.problem import Problem

_OTHER_NAMES = {"weight": "size", "profit": "value", "target": "total", "sum": "total"}


def _read(problem: Problem, source: SourceFile) -> Named:
    kind, listed = main_kind(problem), parse_numbers(source)
    name, table = kind.names[0], list(listed.rows)
    named: Named = {}
    for given, row in listed.named.items():
        label = given if given in problem.arguments else _OTHER_NAMES.get(given, given)
        if label == name and not table:
            table = [row]
        elif label not in problem.arguments[1:]:
            known = ", ".join(problem.arguments)
            raise source.error(f"{quoted(given)} has no place here, beside {known}", row.line)
        elif label in kind.names:
            named[label] = row.numbers
        elif len(row.numbers) == 1:
            named[label] = row.numbers[0]
        else:
            raise source.error(f"the {label} is one number, with no comma in it", row.line)
    if isinstance(kind, Matrices):
        width = len(table[0].numbers) if table else 0
        return {name: _of_width(source, table, width, "as in the first row"), **named}
    if kind.fields:
        return {name: _with_fields(source, listed, table, kind.fields), **named}
    if "capacity" in problem.arguments and "capacity" not in named and _is_bpplib(table):
        return {name: [row.numbers[0] for row in table[2:]], "capacity": table[1].numbers[0]}
    return {name: _flat(source, listed, table), **named}


def _of_width(source: SourceFile, table: list[NumberRow], width: int, why: str) -> list[list[int]]:
    for row in table:
        if len(row.numbers) != width:
            message = f"expected {width} numbers, {why}, but found {len(row.numbers)}"
            raise source.error(message, row.line)
    return [row.numbers for row in table]


def _with_fields(
    source: SourceFile, listed: NumbersFile, table: list[NumberRow], fields: tuple[str, ...]
) -> list[tuple[int, ...]]:
    """Published files order the columns in every way, so an order that is not stated is told."""
    wanted, columns = " ".join(fields), list(range(len(fields)))
    if listed.headings:
        singular = (word.removesuffix("s") for word in listed.headings.words)
        headings = [_OTHER_NAMES.get(word, word) for word in singular]
        if sorted(headings) != sorted(fields):
            raise source.error(
                f"the headings must be '{wanted}', in any order", listed.headings.line
            )
        columns = [headings.index(field) for field in fields]
    elif table:
        message = f"read the columns as '{wanted}'; a line of headings can give another order"
        source.warn(message, table[0].line)
        _doubt_count(source, table[0], len(table) - 1)
    rows = _of_width(source, table, len(fields), f"for '{wanted}'")
    return [tuple(row[column] for column in columns) for row in rows]


def _is_bpplib(table: list[NumberRow]) -> bool:
    """BPPLIB has one number on each line: the count of the items, the capacity, and the sizes."""
    is_column = all(len(row.numbers) == 1 for row in table)
    return len(table) > 1 and is_column and table[0].numbers == [len(table) - 2]


def _flat(source: SourceFile, listed: NumbersFile, table: list[NumberRow]) -> list[int]:
    numbers = [number for row in table for number in row.numbers]
    wide = [row for row in table if len(row.numbers) > 1]
    if len(table) > 1 and (doubtful := next((row for row in table if row.has_bare_comma), None)):
        message = "a comma here could be inside a number; put a space after it, or leave it out"
        raise source.error(message, doubtful.line)
    if listed.headings and len(listed.headings.words) > 1:
        source.warn("ignored this line of text", listed.headings.line)
    if len(table) > 1 and wide:
        source.warn(f"read all {len(numbers)} numbers, on all lines, as one list", wide[0].line)
    elif len(table) > 1:
        _doubt_count(source, table[0], len(numbers) - 1)
    return numbers


def _doubt_count(source: SourceFile, first: NumberRow, others: int) -> None:
    if first.numbers[0] == others:
        message = f"read this line as an item; if its {others} counts the items, delete it"
        source.warn(message, first.line)


def _write(problem: Problem, case: Arguments, notes: list[str]) -> Iterable[str]:
    kind = main_kind(problem)
    others = zip(problem.arguments[1:], case[1:], strict=True)
    named = {name: a if name in kind.names else [a] for name, a in others if a is not None}
    if isinstance(kind, Matrices):
        return format_numbers(as_rows(case[0]), named, (), notes)
    if kind.fields:
        return format_numbers(kind.rows(case[0]), named, kind.fields, notes)
    return format_numbers([], {kind.name: case[0], **named}, (), notes)


FORMATS = (FileFormat("numbers", (".txt",), _read, _write),)
