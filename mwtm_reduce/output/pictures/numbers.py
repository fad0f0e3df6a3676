"""Lists of numbers: as columns of digits over their total, or else in full."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import zip_longest
from typing import Any

from mwtm_reduce.output.pictures.captions import Panel, name_of
from mwtm_reduce.output.pictures.grid import Grid, Heading
from mwtm_reduce.output.pictures.marks import Marks
from mwtm_reduce.problems.kinds.numbers import Numbers
from mwtm_reduce.problems.kinds.sets import in_order
from mwtm_reduce.reductions.digits import Digits

_BASES = (10, *range(3, 33))
_FEWEST_COLUMNS = 4  # shorter numbers fit some base by chance
_MOST_DIGITS = 50_000  # looked at in the search for a base


def numbers_panel(kind: Numbers, items: Sequence[Any], marks: Marks) -> Panel:
    """They are listed in the solution's order, or else group by group."""
    rows = kind.rows(items)
    ranks = {at: rank for rank, at in enumerate(marks.order)}
    groups = {label: rank for rank, label in enumerate(in_order(marks.labels.values()))}
    ranks |= {at: groups[label] for at, label in marks.labels.items()}
    listed = sorted(range(len(rows)), key=lambda at: ranks.get(at, len(rows)))
    grid = Grid(
        [Heading(f"#{at}", at, marks.labels.get(at)) for at in listed],
        [Heading(name) for name in kind.fields or [kind.name]],
        lambda row, column: name_of(rows[listed[row]][column]),
        marks,
        align_right=True,
    )
    if marks.order:
        return grid.panel("In the solution's order.")
    if not marks.chosen:
        return grid.panel()
    chosen = [row for at, row in enumerate(rows) if at in marks.chosen]
    sums = [
        f"{name_of(sum(row[at] for row in chosen))} of {name_of(sum(row[at] for row in rows))}"
        for at in range(len(grid.columns))
    ]
    return grid.panel(f"The chosen add up to {', and '.join(sums)}.")


def digits_panel(numbers: Sequence[int], total: int | None, marks: Marks) -> Panel:
    """None of the numbers is negative."""
    if not isinstance(numbers, Digits):
        numbers = Digits(numbers, _base_without_carries(list(map(int, numbers))))
    base, values = numbers.base, list(map(int, numbers if total is None else [*numbers, total]))
    count = max(len(numbers.columns), len(_digits(max(values, default=0), base)))
    unit = cache(lambda column: base ** (count - 1 - column))
    names = [""] * (count - len(numbers.columns)) + numbers.columns
    columns = [Heading(name_of(name), group=_stem(name)) for name in names]
    row_names = dict(enumerate(numbers.rows))
    rows = [
        Heading(name_of(row_names.get(at, f"#{at}")), at, _stem(row_names.get(at, "")))
        for at in range(len(numbers))
    ]

    def cell(row: int, column: int) -> str:
        leading = values[row] // unit(column)
        is_blank = not leading and not numbers.columns and column < count - 1
        return "" if is_blank else name_of(leading % base)

    grid = Grid(rows, columns, cell, marks)
    if total is not None:
        grid = replace(grid, rows=[*rows, Heading("total", group=True)], last_rows=1)
    return grid.panel(f"A row for each number, in base {base}.")


def _stem(name: str) -> str:
    """Names with the same first letter, such as x1 and ¬x2, make a group."""
    return next(filter(str.isalpha, name), "")


def _digits(number: int, base: int) -> list[int]:
    """The least significant first."""
    digits: list[int] = []
    while number or not digits:
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits


def _base_without_carries(numbers: list[int]) -> int:
    """A reduction's columns are independent: none but the first carries. Failing that, 10."""
    if sum(number.bit_length() for number in numbers) > _MOST_DIGITS:
        return 10
    for base in _BASES:
        digits = (_digits(number, base) for number in numbers)
        sums = list(map(sum, zip_longest(*digits, fillvalue=0)))
        if len(sums) >= _FEWEST_COLUMNS and max(sums[:-1]) < base:
            return base
    return 10
