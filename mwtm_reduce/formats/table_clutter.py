"""What people add to a table that is not data: totals, footnotes, remarks and near-twin names."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from dataclasses import replace
from unicodedata import normalize

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.numerals import MISSING
from mwtm_reduce.formats.table import Table, words
from mwtm_reduce.formats.text import Source

_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt|totaal|totale|suma|somme|итого|合计|合計")
_PROSE = re.compile(r"[^#\d]*[^\W\d]{2}")


def without_total(table: Table, id_column: int, nodes: Container[str]) -> Table:
    """Drop a last row that is called a total, unless its name is among ``nodes``."""
    last = table.rows[-1]
    name = last.cells[id_column] or last.cells[0]
    if len(table.rows) < 2 or name in nodes or not _TOTAL.fullmatch(words(name)):
        return table
    table.source.warn(f"took the row {quoted(name)} for a total, and left it out", last.line)
    return replace(table, rows=table.rows[:-1])


def without_footer(table: Table, ids: int, parents: int) -> Table:
    """A last row that is tied to no other would become a tree of its own, and take a task."""
    last, above = table.rows[-1], set(table.column(parents))
    if last.cells[parents] or (last.cells[ids] and last.cells[ids] in above):
        return table
    if len(above) > 1 and len(last.cells) > 2 and sum(map(bool, last.cells)) == 1:
        message = f"read {quoted(max(last.cells))} as a node on its own; if it is a note, remove it"
        table.source.warn(message, last.line)
    return without_total(table, ids, ())


def without_remarks(table: Table, columns: list[int]) -> list[int]:
    """The columns that may hold weights. One that holds only words cannot."""
    remarks = {}
    for at in columns:
        cells = [cell for cell in table.column(at) if cell and cell.lower() not in MISSING]
        if cells and all(map(_PROSE.match, cells)):
            remarks[at] = f"the column {quoted(table.header.cells[at])} holds text, not weights"
    for remark in remarks.values():
        if len(remarks) == len(columns):
            advice = "add a column per task, or give a second table with --weights"
            raise table.source.error(f"{remark}; {advice}", table.header.line)
        table.source.warn(f"{remark}, so it was left out", table.header.line)
    return [at for at in columns if at not in remarks]


def warn_of_twins(source: Source, lines: Mapping[str, int]) -> None:
    """``lines`` has each task's first line. A slip in typing one makes a task too many."""
    first: dict[str, str] = {}
    for task, line in lines.items():
        twin = first.setdefault(
            " ".join(normalize("NFKC", task).casefold().split()).rstrip("."), task
        )
        if twin != task:
            source.warn(f"read {quoted(task)} and {quoted(twin)} as two different tasks", line)
