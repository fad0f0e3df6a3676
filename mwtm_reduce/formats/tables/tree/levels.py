"""The tree of a table with a column per level."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import MISSING, Row
from mwtm_reduce.formats.tables.sheet.clutter import without_summaries
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.tables.tree.steps import from_steps

LEVEL_SEPARATOR = " > "

_NO_LEVEL = MISSING | {"-", "(blank)"}


def level_columns(table: Table) -> list[int]:
    """Those with headings such as ``Level 1``, in the order of their numbers."""
    found = [at for at in table.in_use() if headings.level(table.headings[at])]
    numbers = {int(re.findall(r"\d{1,9}", table.headings[at])[-1]): at for at in found}
    return [numbers[number] for number in sorted(numbers)] if len(numbers) == len(found) > 1 else []


def level_paths(table: Table, columns: Sequence[int], keep_na: bool) -> Iterator[list[str]]:
    """Leading blanks repeat the row above, as merged cells do. Other blanks skip a level."""
    above: list[str] = []
    told, no_level = set(), _NO_LEVEL - (MISSING if keep_na else set())

    def tell(message: str, row: Row) -> None:
        if message not in told:
            told.add(message)
            table.source.warn(message, row.line)

    for row in table.rows:
        cells = [row.cells[at] for at in columns]
        while len(cells) > 1 and (not cells[-1] or cells[-1].lower() in no_level):
            if word := cells.pop():
                tell(f"read {quoted(word)} at the end of a path as a blank; see --keep-na", row)
        if not any(cells):
            raise table.source.error(f"all of {table.listed(columns)} are blank", row.line)
        if lead := next(at for at, cell in enumerate(cells) if cell):
            tell("filled the blank levels at the start of a row from the row above", row)
        above = (above + [""] * lead)[:lead] + cells[lead:]
        yield [cell for cell in above if cell]


def from_levels(table: Table, columns: list[int], options: ReadingOptions) -> Hierarchy:
    tops, top = set(), ""
    for row in table.rows:
        top = row.cells[columns[0]] or top
        if any(row.cells[at] for at in columns[1:]):
            tops.add(top)
    table = without_summaries(table, columns[0], tops.__contains__)
    read_as = {"shape": "levels", "level_columns": [table.headings[at] for at in columns]}
    rows = ((path, None) for path in level_paths(table, columns, options.keep_na))
    return from_steps(table, rows, LEVEL_SEPARATOR, columns, read_as, options)
