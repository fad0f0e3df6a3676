"""CSV as people save it, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from itertools import islice

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet.cells import SAMPLE_ROWS, CellRows, Row, indent_of, trimmed
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral
from mwtm_reduce.formats.text import SourceFile

_DELIMITERS = "\t;,|"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_FENCE = re.compile(r"```\w*")  # around a table that was copied from Markdown
_FORMULA_START = re.compile(r"'*\s*[-=+@]|'*[\t\r]")


def parse_csv(source: SourceFile, delimiter: str | None = None, tree: bool = False) -> CellRows:
    """A file of only a ``tree`` may be one column of names that hold spaces."""
    text, skipped = source.text, 0
    if hint := _EXCEL_HINT.match(text):
        text, skipped, delimiter = text[hint.end() :], 1, delimiter or hint[1]
    delimiter = _DELIMITER_NAMES.get(delimiter or "", delimiter) or _sniff(text)
    rows = _spaced_rows(source, text, skipped) if delimiter in (None, " ") else []
    if rows and (delimiter or not tree or all(map(is_numeral, rows[-1].cells))):
        return CellRows(source, rows, " ")
    delimiter = delimiter or ","
    if len(delimiter) != 1 or delimiter in '"\n\r':
        message = f"the delimiter must be one character, 'tab' or 'space', not {quoted(delimiter)}"
        raise source.error(message)
    rows = list(_rows(source, text, delimiter, skipped))
    return CellRows(source, rows, delimiter, indents=partial(_indents, text, delimiter, skipped))


def _spaced_rows(source: SourceFile, text: str, skipped: int) -> list[Row]:
    """The rows, if spaces part all alike: single spaces, or else the gaps of aligned columns."""
    text = text.removeprefix("# ")  # as numpy.savetxt marks a header
    aligned = re.sub(r"  +|(?<=\d) (?=[-\d])", "\t", re.sub(r"(?m)^ +", "", text))
    found: dict[int, list[Row]] = {}
    for form, delimiter in ((aligned, "\t"), (text, " ")):
        with suppress(ValueError):  # there is no row, or an open quote, or rows of two widths
            first, *body = _rows(source, form, delimiter, skipped)
            (width,) = {len(row.cells) for row in body}
            # A header may lack a cell over the rows' names. Any other first row is a title.
            is_header = len(first.cells) > 1 and width - len(first.cells) in (0, 1)
            top = first if is_header else Row(first.line, [" ".join(first.cells)])
            if width > 1 and (is_header or len(body) > 1):
                found[width - len(top.cells)] = [top, *body]
    return found[min(found)] if found else []


def _indents(text: str, delimiter: str, skipped: int, column: int) -> dict[int, int]:
    reader, line, found = csv.reader(io.StringIO(text), delimiter=delimiter), skipped + 1, {}
    with suppress(csv.Error):
        for record in reader:
            found[line] = indent_of(record[column]) if column < len(record) else 0
            line = skipped + reader.line_num + 1
    return found


def _rows(source: SourceFile, text: str, delimiter: str, skipped: int) -> Iterator[Row]:
    """The rows that hold anything, without their trailing empty cells."""
    count = text.count(delimiter) + text.count("\n")
    limits.require_within(count, limits.TEXT_WEIGHTS, "cells for a CSV file")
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
            if cells and not (len(cells) == 1 and _FENCE.fullmatch(cells[0])):
                yield Row(line, cells)
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"not valid CSV: {error}; is a quote left open?", line) from None


def _clean(cell: str) -> str:
    cell = trimmed(cell)
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]  # how exports keep a spreadsheet from dropping leading zeros
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _sniff(text: str) -> str | None:
    """The delimiter that splits the most rows into equally many cells, if one splits any."""
    sample = text[: 1 << 20]

    def merit(delimiter: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        try:
            widths = [len(row) for row in islice(reader, SAMPLE_ROWS) if len(row) > 1]
        except csv.Error:
            return 0, 0
        return len(widths) + max(Counter(widths).values(), default=0), len(widths)

    best = max(_DELIMITERS, key=merit)
    if merit(best) > (0, 0):
        return best
    return " " if '" "' in sample.partition("\n")[0] else None  # as R writes


def format_row(cells: Sequence[object]) -> str:
    """One CSV line. Text that a spreadsheet would run gets a ', which ``parse_csv`` removes."""
    line = io.StringIO()
    csv.writer(line).writerow(map(_safe, cells))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _safe(cell: object) -> object:
    if isinstance(cell, Decimal):
        return format(cell, "f")
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell
