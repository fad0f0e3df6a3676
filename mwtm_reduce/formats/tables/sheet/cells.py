"""Rows of cells, from a CSV file or a sheet, and the table that they hold under its header."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import median_low
from unicodedata import normalize

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.text import SourceFile

SAMPLE_ROWS = 50
MISSING = frozenset({"na", "n/a", "#n/a", "nan", "null", "none", "\\n"})
"""Words for a blank, in lower case."""

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


class StoredNumber(str):
    """A workbook's number as text, in which a point is always the decimal mark."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class CellRows:
    """The rows that hold anything, without their trailing empty cells."""

    source: SourceFile
    rows: list[Row]
    delimiter: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Table:
    """A header and the rows below it, all trimmed and of one width."""

    source: SourceFile
    header: Row
    rows: list[Row]
    delimiter: str | None = None
    sheet: str | None = None

    @property
    def headings(self) -> list[str]:
        return self.header.cells

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]

    def sample(self, index: int) -> list[str]:
        """Up to about a thousand cells, from all parts of a column."""
        return [row.cells[index] for row in self.rows[:: 1 + len(self.rows) // 1000]]

    def in_use(self) -> list[int]:
        return [at for at, heading in enumerate(self.headings) if heading or any(self.column(at))]

    def counts_rows(self, index: int) -> bool:
        """Whether a column holds rising whole numbers, as row numbers do even after a filter."""
        cells = self.sample(index)
        if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
            return False
        return list(map(int, cells)) == sorted(set(map(int, cells)))

    def blank_columns(self, names: Sequence[str]) -> None:
        """They are not removed, so that the others keep their numbers."""
        unwanted = {words(name) or name for name in names}
        for at, heading in enumerate(self.headings):
            if (words(heading) or heading) in unwanted:
                for row in (self.header, *self.rows):
                    row.cells[at] = ""

    def find_column(self, name: str, flag: str) -> int:
        for same in (str.strip, words):
            headings = [same(cell) for cell in self.headings]
            if same(name) in headings:
                return headings.index(same(name))
        listed = self.listed(range(len(self.headings)))
        raise self.error(f"{flag} names {quoted(name)}, but the columns are {listed}")

    def name(self, index: int) -> str:
        return quoted(self.headings[index]) if self.headings[index] else f"column {index + 1}"

    def listed(self, columns: Iterable[int]) -> str:
        names = [self.name(at) for at in columns]
        return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")

    def error(self, message: str) -> InputError:
        return self.source.error(message, self.header.line)


def trimmed(cell: str) -> str:
    cell = cell.strip()
    return cell if cell.isascii() else normalize("NFC", cell.strip(_INVISIBLE).strip())


def filled(cells: Iterable[str]) -> list[str]:
    """The cells that are neither blank nor a word for a blank."""
    return [cell for cell in cells if cell and cell.lower() not in MISSING]


def table_in(
    cell_rows: CellRows,
    named: Sequence[str] = (),
    is_telling: Callable[[list[str]], bool] | None = None,
) -> Table:
    """The header is the row with the ``named`` headings, or else the first that is no title.

    A row that ``is_telling`` may end the titles early, unless it reads as a row of data.
    """
    if not cell_rows.rows:
        raise cell_rows.source.error("the table has only empty cells", 1)
    start = _header_at(cell_rows.rows, named, is_telling)
    header, body = cell_rows.rows[start], cell_rows.rows[start + 1 :]
    if cell_rows.sheet is not None:  # a note beside a sheet's table is no broken row
        widest = max((len(row.cells) for row in body), default=0)
        header.cells.extend([""] * (widest - len(header.cells)))
    width = len(header.cells)
    limits.require_within(width * len(body), limits.DENSE_WEIGHTS, "cells in a table")
    for row in body:
        if len(row.cells) > width:
            raise cell_rows.source.error(
                f"this row has {len(row.cells)} cells, but the header on line {header.line} has "
                f"{width}; put quotes around a value that holds {cell_rows.delimiter!r}",
                row.line,
            )
        row.cells.extend([""] * (width - len(row.cells)))
    # A header that is repeated, as in pasted or printed pages, is no data.
    rows = [row for row in body if row.cells != header.cells]
    return Table(cell_rows.source, header, rows, cell_rows.delimiter, cell_rows.sheet)


def _header_at(
    rows: list[Row], named: Sequence[str], is_telling: Callable[[list[str]], bool] | None
) -> int:
    head = [row.cells for row in rows[:SAMPLE_ROWS]]
    for at, cells in enumerate(head):
        if named and set(map(words, named)) <= set(map(words, cells)):
            return at
    full = min(3, max(map(_filled_width, head)))
    first = next(at for at, cells in enumerate(head) if _filled_width(cells) >= full)
    telling = [at for at, cells in enumerate(head) if is_telling and is_telling(cells)]
    usual = median_low(map(len, head[first + 1 :] or head))
    if telling[:1] == [first] and len(head[first]) >= usual:
        return first
    uses = Counter(cell for cells in {tuple(row.cells) for row in rows} for cell in set(cells))

    def is_data(cells: list[str]) -> bool:
        return any(uses[cell] > 1 or not words(cell).strip("0123456789 ") for cell in cells if cell)

    for at in telling:
        is_exact = {"id", "parent"} <= set(map(words, head[at]))
        if is_exact or (len(head[at]) >= usual and not is_data(head[at])):
            return at
    if len(head[first]) < usual:
        wider = next(at for at in range(first, len(head)) if len(head[at]) >= usual)
        if not is_data(head[wider]):
            return wider
    return min([first, *(at for at in telling if len(head[at]) > 1)])


def _filled_width(cells: list[str]) -> int:
    """A title may stand in any column, and a header may leave its first heading blank."""
    return min(len(cells), sum(map(bool, cells)) + (sum(map(bool, cells)) > 1 or len(cells) == 2))
