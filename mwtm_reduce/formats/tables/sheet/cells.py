"""Rows of cells, from a CSV file or a sheet, and a table of them under a header."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from unicodedata import normalize

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.account import Account
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.text import SourceFile

SAMPLE_ROWS = 50
"""The header and the delimiter are sought among so many first rows."""
MISSING = frozenset({"na", "n/a", "#n/a", "nan", "null", "none", "\\n"})
"""Words for a blank, in lower case."""

INDENT = re.compile(r"^[\s|¦°│├└`+]*(?:--|──)[-─\s]*|^\s+")
"""Spaces, or the lines with which programs print a tree."""

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


class StoredNumber(str):
    """A workbook's number as text, in which a point is always the decimal mark."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]


Indents = Callable[[int], dict[int, int]]
"""For a column, how far each line's cell is set in. It is worked out only if it is asked for."""


@dataclass(frozen=True)
class CellRows:
    """The rows that hold anything, without their trailing empty cells."""

    source: SourceFile
    rows: list[Row]
    delimiter: str | None = None
    sheet: str | None = None
    indents: Indents = lambda column: {}
    merged_down: Sequence[tuple[int, int]] = ()
    """The first and last line of each merged range that spans several."""


@dataclass(frozen=True)
class Table:
    """A header and the rows below it, all trimmed and of one width."""

    source: SourceFile
    header: Row
    rows: list[Row]
    account: Account
    delimiter: str | None = None
    sheet: str | None = None
    indents: Indents = lambda column: {}

    def without(self, rows: Sequence[Row], warning: str | None) -> Table:
        """``warning`` is None if a flag has asked for this."""
        self.account.leave_rows(rows, warning)
        gone = set(map(id, rows))
        return (
            replace(self, rows=[row for row in self.rows if id(row) not in gone]) if rows else self
        )

    def headed(self, headings: list[str]) -> Table:
        """For a table that has no header, so that its first row is data."""
        header = Row(self.header.line, headings)
        return replace(self, header=header, rows=[self.header, *self.rows])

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
            if (words(heading) or heading or f"column {at + 1}") in unwanted:
                self.account.leave_columns(self, [at], None)
                for row in (self.header, *self.rows):
                    row.cells[at] = ""

    def find_column(self, name: str, flag: str) -> int:
        for same in (str.strip, words):
            headings = [same(cell) for cell in self.headings]
            if same(name) in headings:
                return headings.index(same(name))
        number = name.lower().removeprefix("column").strip()
        if number.isdecimal() and 1 <= int(number[:9]) <= len(self.headings):
            return int(number) - 1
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


def indent_of(cell: str) -> int:
    found = INDENT.match(cell.expandtabs(4))
    return found.end() if found else 0


def spaced_alike(name: str) -> str:
    """A no-break space, or two spaces, look just like one."""
    return " ".join(name.split())


def filled(cells: Iterable[str]) -> list[str]:
    """The cells that are neither blank nor a word for a blank."""
    return [cell for cell in cells if cell and cell.lower() not in MISSING]
