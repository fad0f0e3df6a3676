"""What people add to a table that is not data: totals, notes, row numbers and slips in names."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Mapping
from unicodedata import normalize

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import some_of
from mwtm_reduce.formats.tables.sheet.cells import Row
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.text import SourceFile

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|average|mean|median|summe|gesamt|totaal|totale|suma|somme|итого|合[计計])\b"
    r"|^(all|overall|gesamtergebnis)$"
)
_TOTALS = {"total", "totals", "subtotal", "subtotals"}
_TOTALS |= {"zwischensumme", "ergebnis", "summe", "gesamt"}
MAY_HOLD_TOTALS = re.compile("|".join([*_TOTALS, r"\(all\)"]), re.IGNORECASE)


def is_summary(name: str) -> bool:
    return bool(_SUMMARY.search(words(name)))


def without_summaries(table: Table, column: int, is_node: Callable[[str], bool]) -> Table:
    """Drop the rows that are called a total or the like, unless that is the name of a node."""

    def is_dropped(row: Row) -> bool:
        name = row.cells[column] or row.cells[0]
        return not is_node(name) and is_summary(name)

    dropped = list(filter(is_dropped, table.rows))
    return table if len(dropped) == len(table.rows) else without_totals(table, dropped, column)


def without_totals(table: Table, rows: list[Row], column: int) -> Table:
    names = dict.fromkeys(row.cells[column] or row.cells[0] for row in rows)
    return table.without(rows, f"took the row {some_of(names)} for a summary, and left it out")


def is_subtotal(name: str, nodes: Container[str]) -> bool:
    """Whether it says no more than "the total of" one of the ``nodes``, which are given as words.

    Total Rewards may be a team.
    """
    own = words(name).split()
    rest = " ".join(word for word in own if word not in _TOTALS | {"sub", "grand", "of", "for"})
    return name.lower() == "(all)" or (not _TOTALS.isdisjoint(own) and (not rest or rest in nodes))


def without_strays(table: Table, ids: int, parents: int) -> Table:
    """A row that is tied to no other becomes a tree of its own, and may take a task."""
    linked = {row.cells[at] for row in table.rows if row.cells[parents] for at in (ids, parents)}
    table = without_summaries(table, ids, linked.__contains__)
    strays = [row for row in table.rows if linked and row.cells[ids] not in linked]
    warn_of_strays(table, strays, ids)
    return table


def warn_of_strays(table: Table, strays: list[Row], ids: int) -> None:
    if strays and strays[0].cells[ids]:
        name = quoted(strays[0].cells[ids])
        others = f" (and {len(strays) - 1} more)" if len(strays) > 1 else ""
        message = f"{name}{others} has no parent and no children; if it is not a node, remove it"
        table.source.warn(message, strays[0].line)


def is_row_numbers(table: Table, at: int) -> bool:
    return headings.row_number(table.headings[at]) and table.counts_rows(at)


def warn_of_twins(source: SourceFile, lines: Mapping[str, int]) -> None:
    """``lines`` has each task's first line. A slip in typing one makes a task too many."""
    first: dict[str, str] = {}
    for task, line in lines.items():
        key = " ".join(normalize("NFKC", task).casefold().split()).rstrip(".")
        if (twin := first.setdefault(key, task)) != task:
            source.warn(f"read {quoted(task)} and {quoted(twin)} as two different tasks", line)
