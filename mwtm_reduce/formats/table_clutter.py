"""What people add to a table that is not data: totals, notes, other columns and slips in names."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from dataclasses import replace
from unicodedata import normalize

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.numerals import filled, is_numeral
from mwtm_reduce.formats.table import Row, Table, words
from mwtm_reduce.formats.text import Source

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|average|mean|median|summe|gesamt|totaal|totale|suma|somme|итого|合[计計])\b"
)
_NO_TASK = re.compile(r".+ (id|ref|reference)|unnamed \d+|(grand |row )?total")
_FAILED_AMOUNT = re.compile(r"#.*|\W*\d[\d.,]*\D*")


def without_summaries(table: Table, id_column: int, nodes: Container[str]) -> Table:
    """Drop the rows that are called a total or the like, unless their names are among ``nodes``."""

    def is_summary(row: Row) -> bool:
        name = row.cells[id_column] or row.cells[0]
        if summary := name not in nodes and bool(_SUMMARY.search(words(name))):
            table.source.warn(
                f"took the row {quoted(name)} for a summary, and left it out", row.line
            )
        return summary

    return replace(table, rows=[row for row in table.rows if not is_summary(row)] or table.rows)


def without_strays(table: Table, ids: int, parents: int) -> Table:
    """A row that is tied to no other becomes a tree of its own, and may take a task."""
    linked = {row.cells[at] for row in table.rows if row.cells[parents] for at in (ids, parents)}
    table = without_summaries(table, ids, linked)
    strays = [row for row in table.rows if linked and row.cells[ids] not in linked]
    if strays and strays[0].cells[ids]:
        name = quoted(strays[0].cells[ids])
        others = f" (and {len(strays) - 1} more)" if len(strays) > 1 else ""
        message = f"{name}{others} has no parent and no children; if it is not a node, remove it"
        table.source.warn(message, strays[0].line)
    return table


def names_no_task(heading: str) -> bool:
    return bool(_NO_TASK.fullmatch(words(heading)))


def weight_columns(table: Table, columns: list[int]) -> list[int]:
    """Those that may hold a task's weights, and not ids, totals or text."""
    remarks = {}
    for at in columns:
        heading = table.header.cells[at]
        cells = filled(table.column(at))
        if cells and not any(is_numeral(c) or _FAILED_AMOUNT.fullmatch(c) for c in cells):
            remarks[at] = f"the column {quoted(heading)} holds text, not weights"
        elif names_no_task(heading):
            remarks[at] = f"the column {quoted(heading)} is not named like a task"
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
        key = " ".join(normalize("NFKC", task).casefold().split()).rstrip(".")
        if (twin := first.setdefault(key, task)) != task:
            source.warn(f"read {quoted(task)} and {quoted(twin)} as two different tasks", line)
