"""CSV as people save it, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from unicodedata import normalize

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.text import Source

_DELIMITERS = "\t;,|"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_FORMULA_START = re.compile(r"'*\s*[-=+@]|'*[\t\r]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_SAMPLE_ROWS = 50


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """A header and the rows below it, all trimmed and of one width."""

    source: Source
    delimiter: str
    header: Row
    rows: list[Row]

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]

    def blank_columns(self, names: Sequence[str]) -> None:
        """They are not removed, so that the others keep their numbers."""
        unwanted = set(map(words, names))
        for at in [at for at, cell in enumerate(self.header.cells) if words(cell) in unwanted]:
            for row in (self.header, *self.rows):
                row.cells[at] = ""

    def find_column(self, name: str, flag: str) -> int:
        for same in (str.strip, words):
            headings = [same(cell) for cell in self.header.cells]
            if same(name) in headings:
                return headings.index(same(name))
        listed = ", ".join(map(quoted, self.header.cells[:12]))
        message = f"{flag} names {quoted(name)}, but the columns are {listed}"
        raise self.source.error(message, self.header.line)


def words(heading: str) -> str:
    """A heading as lower-case words: ``ParentID`` and ``parent_id`` give ``parent id``."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()))


def parse_table(
    source: Source, is_header: Callable[[list[str]], bool], delimiter: str | None = None
) -> Table:
    """Read a table. Its header is the first row that ``is_header``, else the first full row."""
    text, skipped = source.text, 0
    if hint := _EXCEL_HINT.match(text):
        text, skipped, delimiter = text[hint.end() :], 1, delimiter or hint[1]
    delimiter = {"tab": "\t", "\\t": "\t"}.get(delimiter or "", delimiter) or _sniff(text)
    if len(delimiter) != 1 or delimiter in '"\n\r ':
        raise source.error(f"the delimiter must be one character or 'tab', not {quoted(delimiter)}")
    cells = text.count(delimiter) + text.count("\n")
    limits.require_within(cells, limits.TEXT_WEIGHTS, "cells for a CSV file")
    rows = list(_rows(source, text, delimiter, skipped))
    if not rows:
        raise source.error("the table has only empty cells", 1)
    head = rows[:_SAMPLE_ROWS]
    full = min(3, max(len(row.cells) for row in head))
    fallback = next(at for at, row in enumerate(head) if len(row.cells) >= full)
    start = next((at for at, row in enumerate(head) if is_header(row.cells)), fallback)
    header, body = rows[start], rows[start + 1 :]
    width = len(header.cells)
    for row in body:
        if len(row.cells) > width:
            raise source.error(
                f"this row has {len(row.cells)} cells, but the header on line {header.line} has "
                f"{width}; put quotes around a value that holds {delimiter!r}",
                row.line,
            )
        row.cells.extend([""] * (width - len(row.cells)))
    # A header that is repeated, as in pasted or printed pages, is no data.
    return Table(source, delimiter, header, [row for row in body if row.cells != header.cells])


def _rows(source: Source, text: str, delimiter: str, skipped: int) -> Iterator[Row]:
    """The rows that hold anything, without their trailing empty cells."""
    # The sentinel row is swallowed if a quote is never closed.
    stream = io.StringIO(text + "\n\0")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    line = skipped + 1
    try:
        for record in reader:
            if record == ["\0"]:
                return
            if record and record[-1].endswith("\0"):
                raise source.error("a quote opens here and is never closed", line)
            cells = [_clean(cell) for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"not valid CSV: {error}; is a quote left open?", line) from None


def trimmed(cell: str) -> str:
    cell = cell.strip()
    return cell if cell.isascii() else normalize("NFC", cell.strip(_INVISIBLE).strip())


def _clean(cell: str) -> str:
    cell = trimmed(cell)
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]  # how exports keep a spreadsheet from dropping leading zeros
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _sniff(text: str) -> str:
    """The delimiter that splits the most rows into equally many cells."""
    sample = text[: 1 << 20]

    def merit(delimiter: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        try:
            widths = [len(row) for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1]
        except csv.Error:
            return 0, 0
        return len(widths) + max(Counter(widths).values(), default=0), len(widths)

    return max(_DELIMITERS, key=merit)


def format_row(cells: Sequence[object]) -> str:
    """One CSV line. Text that a spreadsheet would run gets a ', which ``parse_table`` removes."""
    line = io.StringIO()
    csv.writer(line).writerow(map(_safe, cells))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _safe(cell: object) -> object:
    if isinstance(cell, Decimal):
        return format(cell, "f")
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell
