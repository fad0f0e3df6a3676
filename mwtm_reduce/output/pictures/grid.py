"""Rows and columns of cells, cut to what can be read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

from mwtm_reduce.output.pictures.captions import Panel
from mwtm_reduce.output.pictures.colours import GREY, INK, PALE
from mwtm_reduce.output.pictures.marks import Marks
from mwtm_reduce.output.pictures.sheet import NORMAL, Box, Line, Shape, Text, text_width

_MOST_ROWS, _MOST_COLUMNS = 80, 60  # a page's worth, at the smallest print that can be read
_ROW_HEIGHT = 16
_PADDING = 9
_ZERO = "#8b949e"  # paler than the entries that matter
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
        rows = _kept(len(self.rows), _MOST_ROWS, self.last_rows)
        columns = _kept(len(self.columns), _MOST_COLUMNS, self.last_columns)
        cuts = [
            f"{len(whole) - len(kept):,} of the {len(whole):,} {noun} are left out."
            for whole, kept, noun in ((self.rows, rows, "rows"), (self.columns, columns, "columns"))
            if len(kept) < len(whole)
        ]
        shown = Grid(
            [self.rows[row] for row in rows],
            [self.columns[column] for column in columns],
            lambda row, column: self.cell(rows[row], columns[column]),
            self.row_marks.with_labels_of({self.rows[row].item for row in rows}),
            self.column_marks.with_labels_of({self.columns[column].item for column in columns}),
            align_right=self.align_right,
        )
        layout = _Layout(shown)
        shapes = [*layout.bands(), *layout.rules(), *(t for t in layout.texts() if t.text)]
        return Panel(shapes, shown.row_marks.keys() | shown.column_marks.keys(), [*notes, *cuts])


def _kept(count: int, most: int, last: int) -> list[int]:
    return [at for at in range(count) if at < most - last or at >= count - last]


class _Layout:
    """The origin is the top left corner of the cells, so the headings are at negative places."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        rows, columns = range(len(grid.rows)), range(len(grid.columns))
        self._cells = [[grid.cell(row, column) for column in columns] for row in rows]
        widths = [_widest(row[column] for row in self._cells) for column in columns]
        longest = _widest(column.text for column in grid.columns)
        self._are_turned = not grid.align_right and longest > _WIDEST_LEVEL_HEADING
        if not self._are_turned:
            widths = [max(widths[at], _widest([grid.columns[at].text])) for at in columns]
        self._xs = [0.0, *accumulate(max(width + _PADDING, _ROW_HEIGHT) for width in widths)]
        self._left = -_widest(row.text for row in grid.rows) - _PADDING
        self._top = -longest - _PADDING if self._are_turned else -_ROW_HEIGHT if longest else 0
        self._right, self._bottom = self._xs[-1], _ROW_HEIGHT * len(rows)
        self._row_fills, self._column_fills = grid.row_marks.fills(), grid.column_marks.fills()

    def bands(self) -> Iterator[Shape]:
        """Behind what a solution marks. If that is no row, every other row is shaded."""
        for at, row in enumerate(self._grid.rows):
            stripe = PALE if at % 2 and not self._row_fills else None
            if fill := self._row_fills.get(row.item, stripe):
                top = _ROW_HEIGHT * at
                yield _band(complex(self._left, top), complex(self._right, top + _ROW_HEIGHT), fill)
        for column, (left, right) in zip(self._grid.columns, pairwise(self._xs), strict=True):
            if fill := self._column_fills.get(column.item):
                yield _band(complex(left, self._top), complex(right, self._bottom), fill)

    def rules(self) -> Iterator[Shape]:
        for y in (_ROW_HEIGHT * at for at in _starts(self._grid.rows)):
            yield Line((complex(self._left, y), complex(self._right, y)))
        for x in (self._xs[at] for at in _starts(self._grid.columns)):
            yield Line((complex(x, self._top), complex(x, self._bottom)))

    def texts(self) -> Iterator[Text]:
        """Each row and column ends with its label in the solution, or its place in the order."""
        grid, gap = self._grid, _PADDING / 2
        row_tags, column_tags = grid.row_marks.tags(), grid.column_marks.tags()
        for at, column in enumerate(grid.columns):
            x = (self._xs[at] + self._xs[at + 1]) / 2
            if self._are_turned:
                yield Text(complex(x, -gap), column.text, align="left", is_turned=True)
            else:
                yield self._entry(at, self._top / 2, column.text, INK)
            tag = column_tags.get(column.item, "")
            yield Text(complex(x, self._bottom + gap), tag, NORMAL, GREY, "right", is_turned=True)
        for at, row in enumerate(grid.rows):
            y = _ROW_HEIGHT * (at + 0.5)
            yield Text(complex(-gap, y), row.text, align="right")
            for place, text in enumerate(self._cells[at]):
                yield self._entry(place, y, text, _ZERO if text == "0" else INK)
            tag = row_tags.get(row.item, "")
            yield Text(complex(self._right + gap, y), tag, NORMAL, GREY, "left")

    def _entry(self, column: int, y: float, text: str, colour: str) -> Text:
        left, right = self._xs[column : column + 2]
        if self._grid.align_right:
            return Text(complex(right - _PADDING / 2, y), text, colour=colour, align="right")
        return Text(complex((left + right) / 2, y), text, colour=colour)


def _widest(texts: Iterable[str]) -> float:
    return max((text_width(text, NORMAL) for text in texts), default=0)


def _band(first: complex, last: complex, fill: str) -> Box:
    return Box((first + last) / 2, last - first - (1 + 1j), fill, radius=2)


def _starts(headings: Sequence[Heading]) -> list[int]:
    """Where each group starts."""
    lengths = [len(list(group)) for _, group in groupby(headings, lambda own: own.group)]
    return [0, *accumulate(lengths[:-1])]
