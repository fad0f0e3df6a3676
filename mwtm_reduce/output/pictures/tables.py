"""Sets, triples, matrices and inequalities, each as a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mwtm_reduce.output.pictures.captions import Panel, name_of
from mwtm_reduce.output.pictures.grid import Grid, Heading
from mwtm_reduce.output.pictures.marks import Marks
from mwtm_reduce.problems.kinds.matrices import width
from mwtm_reduce.problems.kinds.sets import in_order

_MEMBER = "●"


def sets_panel(universe: list[Any], sets: Sequence[Any], marks: Marks, of_elements: bool) -> Panel:
    """``of_elements`` is whether a solution picks elements, rather than positions of sets."""
    grid = Grid(
        [Heading(f"S{at}", at) for at in range(len(sets))],
        [Heading(name_of(element), element) for element in universe],
        lambda row, column: _MEMBER if universe[column] in sets[row] else "",
        row_marks=Marks() if of_elements else marks,
        column_marks=marks if of_elements else Marks(),
    )
    return grid.panel("A row for each set, and a column for each element.")


def triples_panel(sides: Sequence[Any], triples: Sequence[Any], marks: Marks) -> Panel:
    columns = [
        Heading(name_of(element), element, side)
        for side, elements in enumerate(sides)
        for element in in_order(elements)
    ]

    def cell(row: int, column: int) -> str:
        return _MEMBER if triples[row][columns[column].group] == columns[column].item else ""

    grid = Grid([Heading(f"T{at}", at) for at in range(len(triples))], columns, cell, marks)
    return grid.panel("A row for each triple, and a column for each element of the three sets.")


def matrix_panel(matrix: Any, bounds: Sequence[int] | None, marks: Marks) -> Panel:
    """With bounds, it is the system Ax ≤ b."""
    count = width(matrix)
    columns = [Heading(f"#{at}", at) for at in range(count)]
    if bounds is not None:
        columns += [Heading("", group="bound"), Heading("b", group="bound")]

    def cell(row: int, column: int) -> str:
        if bounds is None or column < count:
            return name_of(int(matrix[row][column]))
        return "≤" if column == count else name_of(int(bounds[row]))

    rows = [Heading("") for at in range(len(matrix))]
    last = len(columns) - count
    return Grid(
        rows, columns, cell, column_marks=marks, last_columns=last, align_right=True
    ).panel()
