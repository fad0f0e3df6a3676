"""Rows and columns of cells, cut to what can be read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from mwtm_reduce.output.pictures.captions import Panel
from mwtm_reduce.output.pictures.colours import FAINT, GREY, INK, PALE
from mwtm_reduce.output.pictures.marks import Marks
from mwtm_reduce.output.pictures.sheet import NORMAL, Box, Line, Shape, Text, text_width

MOST_ROWS, MOST_COLUMNS = 80, 60  # a page's worth, at the smallest print that can be read
ROW_HEIGHT = 16
_PADDING = 9
_WIDEST_LEVEL_HEADING = 26  # over narrower cells, a longer one is turned


class Heading(NamedTuple):
    """Of a row or a column."""

    text: str
    item: Any = None
    """What a solution calls it."""
    group: Any = None
    """A rule is drawn where it changes."""


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Heading]
    columns: Sequence[Heading]
    cell: Callable[[int, int], str]
    row_marks: Marks = field(default_factory=Marks)
    column_marks: Marks = field(default_factory=Marks)
    last_rows: int = 0
    last_columns: int = 0
    """So many at the end, such as a total, are kept when the grid is cut."""
    align_right: bool = False

    def panel(self, *notes: str) -> Panel:
        rows = _kept(len(self.rows), MOST_ROWS, self.last_rows)
        columns = _kept(len(self.columns), MOST_COLUMNS, self.last_columns)
        cuts = [
            f"{len(whole) - len(kept):,} of the {len(whole):,} {noun} are left out."
            for whole, kept, noun in ((self.rows, rows, "rows"), (self.columns, columns, "columns"))
            if len(kept) < len(whole)
        ]
        shapes = _shapes(
            self,
            [self.rows[row] for row in rows],
            [self.columns[column] for column in columns],
            [[self.cell(row, column) for column in columns] for row in rows],
        )
        return Panel(shapes, self.row_marks.keys() | self.column_marks.keys(), [*notes, *cuts])


def _kept(count: int, most: int, last: int) -> list[int]:
    return [at for at in range(count) if at < most - last or at >= count - last]


def _shapes(
    grid: Grid, rows: list[Heading], columns: list[Heading], cells: list[list[str]]
) -> list[Shape]:
    """The origin is the top left corner of the cells."""
    needed = [
        max((text_width(row[at], NORMAL) for row in cells), default=0) for at in range(len(columns))
    ]
    heads = [text_width(column.text, NORMAL) for column in columns]
    are_turned = not grid.align_right and max(heads, default=0) > _WIDEST_LEVEL_HEADING
    if not are_turned:
        needed = list(map(max, needed, heads))
    xs = [0.0, *accumulate(max(width + _PADDING, ROW_HEIGHT) for width in needed)]
    ys = [float(ROW_HEIGHT * at) for at in range(len(rows) + 1)]
    left = -max((text_width(row.text, NORMAL) for row in rows), default=0) - _PADDING
    top = -max(heads) - _PADDING if are_turned else -ROW_HEIGHT

    def band(first: complex, last: complex, fill: str) -> Box:
        return Box((first + last) / 2, last - first - (1 + 1j), fill, radius=2)

    shapes: list[Shape] = []
    row_fills, column_fills = grid.row_marks.fills(), grid.column_marks.fills()
    for at, row in enumerate(rows):
        if fill := row_fills.get(row.item, PALE if at % 2 and not row_fills else None):
            shapes.append(band(complex(left, ys[at]), complex(xs[-1], ys[at + 1]), fill))
    for at, column in enumerate(columns):
        if fill := column_fills.get(column.item):
            shapes.append(band(complex(xs[at], top), complex(xs[at + 1], ys[-1]), fill))
    shapes += [Line((complex(left, ys[at]), complex(xs[-1], ys[at]))) for at in _starts(rows)]
    shapes += [Line((complex(xs[at], top), complex(xs[at], ys[-1]))) for at in _starts(columns)]

    def entry(at: int, y: float, text: str, colour: str) -> Text:
        if grid.align_right:
            return Text(complex(xs[at + 1] - _PADDING / 2, y), text, colour=colour, align="right")
        return Text(complex((xs[at] + xs[at + 1]) / 2, y), text, colour=colour)

    for at, column in enumerate(columns):
        if are_turned:
            place = complex((xs[at] + xs[at + 1]) / 2, -_PADDING / 2)
            shapes.append(Text(place, column.text, align="left", is_turned=True))
        else:
            shapes.append(entry(at, top / 2, column.text, INK))
    for row, texts, y in zip(rows, cells, ys, strict=False):
        middle = y + ROW_HEIGHT / 2
        shapes.append(Text(complex(-_PADDING / 2, middle), row.text, align="right"))
        zero = GREY if row.item in row_fills else FAINT
        shapes += [entry(at, middle, t, zero if t == "0" else INK) for at, t in enumerate(texts)]
    shapes += _tags(rows, grid.row_marks.tags(), lambda at: complex(xs[-1] + 6, ys[at] + 8), False)
    shapes += _tags(
        columns, grid.column_marks.tags(), lambda at: complex(xs[at] + 8, ys[-1] + 6), True
    )
    return [shape for shape in shapes if not isinstance(shape, Text) or shape.text]


def _starts(headings: list[Heading]) -> list[int]:
    """Where each group starts."""
    lengths = [len(list(group)) for _, group in groupby(headings, lambda own: own.group)]
    return [0, *accumulate(lengths[:-1])]


def _tags(
    headings: list[Heading], tags: Mapping[Any, str], place: Callable[[int], complex], turn: bool
) -> list[Text]:
    """At the end of each row or column, its label or its place in the order."""
    return [
        Text(
            place(at),
            tags[own.item],
            colour=GREY,
            align="right" if turn else "left",
            is_turned=turn,
        )
        for at, own in enumerate(headings)
        if own.item in tags
    ]
