"""Which row is a table's header. Above it there may be titles, notes and empty rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from statistics import median_low

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet.account import Account
from mwtm_reduce.formats.tables.sheet.cells import SAMPLE_ROWS, CellRows, Row
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral, is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table

SoundsLikeHeader = Callable[[list[str]], bool]
"""Whether a row's words are those of the headings that the caller looks for."""

_TITLE_CELLS = 2  # a title may have a date or an author beside it, but seldom more


def table_in(
    cell_rows: CellRows, named: Sequence[str] = (), sounds_right: SoundsLikeHeader | None = None
) -> Table:
    """The header and the rows below it. ``named`` are headings that the user has given."""
    source, rows = cell_rows.source, cell_rows.rows
    if not rows:
        raise source.error("the table has only empty cells", 1)
    start = _header_at(rows, named, sounds_right or (lambda _: False))
    # A header of several lines is merged down to its last, which has the columns' own names.
    end = max(
        (last for first, last in cell_rows.merged_down if first <= rows[start].line <= last),
        default=0,
    )
    while start + 1 < len(rows) and rows[start + 1].line <= end:
        start += 1
    if _is_caption(rows[start : start + 3]):
        start += 1
    header, body, titles = rows[start], rows[start + 1 :], rows[:start]
    account = Account(source, body)
    _complete(header, titles, body)
    # This tool notes a file's origin in one cell above its own header.
    has_origin = start == 1 and len(rows[0].cells) == 1 and header.cells[:2] == ["id", "parent"]
    if titles and not has_origin:
        text = quoted(" ".join(filter(None, titles[0].cells)), 40)
        account.leave_rows(titles, f"left out {text} above the header")
    if cell_rows.sheet is None and _has_row_names(header, body):
        message = "every row has a cell more than the header, so took the first for its name"
        source.warn(message, header.line)
        header.cells.insert(0, "")
    if cell_rows.sheet is not None:  # a note beside a sheet's table is no broken row
        widest = max((len(row.cells) for row in body), default=0)
        header.cells.extend([""] * (widest - len(header.cells)))
    width = len(header.cells)
    limits.require_within(width * len(body), limits.DENSE_WEIGHTS, "cells in a table")
    for row in body:
        if len(row.cells) > width:
            raise source.error(
                f"this row has {len(row.cells)} cells, but the header on line {header.line} has "
                f"{width}; put quotes around a value that holds {cell_rows.delimiter!r}",
                row.line,
            )
        if len(row.cells) < width and cell_rows.delimiter == " " and '"' not in source.text:
            source.warn("this row lacks a cell, and spaces do not show which; write NA", row.line)
        row.cells.extend([""] * (width - len(row.cells)))
    delimiter, sheet, indents = cell_rows.delimiter, cell_rows.sheet, cell_rows.indents
    return Table(source, header, body, account, delimiter, sheet, indents, has_origin)


def header_is_like_rows(table: Table) -> bool:
    """Whether it has numbers just where the rows have, as in a table that has no header."""
    cells = enumerate(table.headings if table.rows else ())
    return all(is_numeral(cell) == is_numeric(table, at) for at, cell in cells if cell)


def may_name_tasks(cells: list[str]) -> bool:
    """Whether the numbers among them are whole and distinct, as years and the ids of tasks are."""
    numbers = list(filter(is_numeral, cells))
    return all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(numbers)


def without_repeated_header(table: Table) -> Table:
    """As in pasted or printed pages."""
    repeats = [row for row in table.rows if row.cells == table.headings]
    return table.without(repeats, "left out a row that repeats the header")


def _is_caption(rows: list[Row]) -> bool:
    """As over a pivot table: the first row has gaps, and only the next is full and all words."""
    if len(rows) < 3 or all(rows[0].cells) or len(rows[0].cells) >= len(rows[1].cells):
        return False
    return all(cell and not is_numeral(cell) for cell in rows[1].cells) and any(
        map(is_numeral, rows[2].cells)
    )


def _complete(header: Row, above: list[Row], body: list[Row]) -> None:
    """pandas puts the names of an index on a line of their own, below those of the columns."""
    named, width = len(header.cells), max((len(row.cells) for row in body[:SAMPLE_ROWS]), default=0)
    for row in reversed(above if named < width else []):
        if len(set(row.cells[named:]) - {""}) == width - named == len(row.cells) - named:
            header.cells.extend(row.cells[named:])
            above.remove(row)
            return


def _has_row_names(header: Row, body: list[Row]) -> bool:
    """As R's ``write.table`` saves them."""
    is_one_wider = len(body) > 1 and all(len(row.cells) == len(header.cells) + 1 for row in body)
    return is_one_wider and len({row.cells[0] for row in body}) == len(body)


def _header_at(rows: list[Row], named: Sequence[str], sounds_right: SoundsLikeHeader) -> int:
    """The first of these rules that applies gives the header."""
    head = [row.cells for row in rows[:SAMPLE_ROWS]]

    # 1. The row with the headings that the user has named.
    for at, cells in enumerate(head):
        if named and set(map(words, named)) <= set(map(words, cells)):
            return at

    # 2. The first row that is no title, if it spans the table and is the first to sound right.
    no_title = min(_TITLE_CELLS + 1, max(map(_cells_in_use, head)))
    first = next(at for at, cells in enumerate(head) if _cells_in_use(cells) >= no_title)
    usual_width = median_low(map(len, head[first + 1 :] or head))
    spanning = [at for at, cells in enumerate(head) if len(cells) >= usual_width]
    sounding = [at for at, cells in enumerate(head) if sounds_right(cells)]
    if sounding[:1] == [first] and first in spanning:
        return first

    # 3. A row that has "id" and "parent", or that sounds right, spans the table and is not data.
    is_data = _data_test(rows)
    for at in sounding:
        is_ours = {"id", "parent"} <= set(map(words, head[at]))
        if is_ours or (at in spanning and not is_data(head[at])):
            return at

    # 4. Past some long titles, the first row that spans the table, if it is not data.
    if first not in spanning:
        wider = next(at for at in spanning if at > first)
        if not is_data(head[wider]):
            return wider

    # 5. The first row that is no title, or an earlier one of several cells that sounds right.
    return min([first, *(at for at in sounding if len(head[at]) > 1)])


def _data_test(rows: list[Row]) -> Callable[[list[str]], bool]:
    """A row is data if it has a number, or a cell that another row has too."""
    distinct_rows = {tuple(row.cells) for row in rows}
    rows_with = Counter(cell for cells in distinct_rows for cell in set(cells))

    def is_value(cell: str) -> bool:
        return rows_with[cell] > 1 or not words(cell).strip("0123456789 ")

    return lambda cells: any(is_value(cell) for cell in cells if cell)


def _cells_in_use(cells: list[str]) -> int:
    """A header may leave one heading blank. A lone title counts 1, in whichever column it is."""
    filled = sum(map(bool, cells))
    may_be_header = filled > 1 or len(cells) == 2
    return min(len(cells), filled + 1) if may_be_header else filled
