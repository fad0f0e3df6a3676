"""What people add to a table that is not data: totals, notes, other columns and slips in names."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Container, Mapping
from statistics import median
from unicodedata import normalize

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import Row, filled
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral, magnitude
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.text import SourceFile

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|average|mean|median|summe|gesamt|totaal|totale|suma|somme|итого|合[计計])\b"
    r"|^(all|overall|gesamtergebnis)$"
)
_TOTALS = {
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "zwischensumme",
    "ergebnis",
    "summe",
    "gesamt",
}
MAY_HOLD_TOTALS = re.compile("|".join([*_TOTALS, r"\(all\)"]), re.IGNORECASE)
_NO_TASK = re.compile(r".+ (id|ref|reference)|unnamed \d+|(grand |row )?total")
_FAILED_AMOUNT = re.compile(r"#.*|\W*\d[\d.,]*\D*")
_FAR_LARGER = 100
_ROWS_TO_ADD_UP = 10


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
    listed = ", ".join(map(quoted, list(names)[:5])) + ", ..." * (len(names) > 5)
    return table.without(rows, f"took the row {listed} for a summary, and left it out")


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


def names_no_task(heading: str) -> bool:
    return bool(_NO_TASK.fullmatch(words(heading)))


def is_row_numbers(table: Table, at: int) -> bool:
    return headings.row_number(table.headings[at]) and table.counts_rows(at)


def weight_columns(table: Table, columns: list[int], is_node: Callable[[str], bool]) -> list[int]:
    """Those that may hold a task's weights, and not ids, totals or text."""
    remarks = {at: remark for at in columns if (remark := _not_weights(table, at, is_node))}
    if remarks and len(remarks) == len(columns):
        advice = "add a column per task, or give a second table with --weights"
        advice += "; if a column holds labels, name it with --task-column"
        raise table.error(f"{next(iter(remarks.values()))}; {advice}")
    for at, remark in remarks.items():
        table.leave_columns([at], f"{remark}, so it was left out")
    tasks = [at for at in columns if at not in remarks]
    if (total := _column_of_sums(table, tasks)) is not None:
        remark = f"the column {table.name(total)} is the sum of the others"
        if is_summary(table.headings[total]) and table.headings[:2] != ["id", "parent"]:
            table.leave_columns([total], f"{remark}, so it was left out")
            tasks.remove(total)
        else:
            table.warn(f"{remark}; if it is no task, name it in --ignore-columns")
    for at in _unlike_tasks(table, tasks):
        advice = "if it is none, name it in --ignore-columns"
        table.warn(f"read the column {table.name(at)} as a task; {advice}")
    return tasks


def _column_of_sums(table: Table, columns: list[int]) -> int | None:
    """Margins come first or last."""
    rows = [[magnitude(row.cells[at]) for at in columns] for row in table.rows[:_ROWS_TO_ADD_UP]]
    rows = [row for row in rows if any(row)]
    for place in (-1, 0) if len(columns) > 2 < len(rows) else ():
        if all(math.isclose(2 * row[place], sum(row)) for row in rows) and any(
            sum(map(bool, row)) > 2 for row in rows
        ):
            return columns[place]
    return None


def _not_weights(table: Table, at: int, is_node: Callable[[str], bool]) -> str | None:
    heading, cells = table.headings[at], filled(table.column(at))
    if _is_text(heading, cells):
        if not all(table.column(at)) and all(map(is_node, cells[:50])):
            return f"the column {table.name(at)} names nodes, but was not taken for the parents"
        return f"the column {table.name(at)} holds text, not weights"
    if names_no_task(heading):
        return f"the column {table.name(at)} is not named like a task"
    if table.headings[:2] == ["id", "parent"]:
        return None  # in a table as this tool writes one, a task may have any other name
    if not cells:
        is_other = headings.text(heading) or headings.parent(heading)
        return f"the column {table.name(at)} is empty" if is_other else None
    is_id = headings.node(heading) and headings.identifier(heading)
    is_id = is_id or (at == 0 and heading.lower() != "x" and is_row_numbers(table, at))
    if (is_id and len(set(cells)) == len(cells)) or (
        headings.parent(heading) and all(map(is_node, cells))
    ):
        return f"the column {table.name(at)} holds ids, not weights"
    return None


def _is_text(heading: str, cells: list[str]) -> bool:
    """A few cells that are no numbers are slips among weights, and get an error of their own."""
    distinct = set(cells)
    others = [cell for cell in distinct if not (cell.isdecimal() or is_numeral(cell))]
    if others and headings.text(heading):
        return True
    amounts = len(distinct) - len(others) + sum(map(bool, map(_FAILED_AMOUNT.fullmatch, others)))
    return amounts * (2 if len(others) == len(distinct) else 5) <= len(distinct) > 0


def _unlike_tasks(table: Table, columns: list[int]) -> list[int]:
    """The columns that are named like a fact about a node, or one that dwarfs all the others."""
    is_ours = table.headings[:2] == ["id", "parent"]
    odd = [
        at
        for at in columns
        if headings.attribute(table.headings[at])
        or not (is_ours or any(row.cells[at] for row in table.rows))
    ]
    sizes = {}
    for at in columns:
        if numbers := [size for size in map(magnitude, table.sample(at)[:50]) if size]:
            sizes[at] = median(numbers)
    ranked = sorted(sizes, key=sizes.__getitem__, reverse=True)
    if len(ranked) > 1 and sizes[ranked[0]] > _FAR_LARGER * sizes[ranked[1]]:
        is_throughout = len(table.rows) > 2 and all(table.column(ranked[0]))
        odd += [ranked[0]] if is_throughout and ranked[0] not in odd else []
    return odd


def warn_of_twins(source: SourceFile, lines: Mapping[str, int]) -> None:
    """``lines`` has each task's first line. A slip in typing one makes a task too many."""
    first: dict[str, str] = {}
    for task, line in lines.items():
        key = " ".join(normalize("NFKC", task).casefold().split()).rstrip(".")
        if (twin := first.setdefault(key, task)) != task:
            source.warn(f"read {quoted(task)} and {quoted(twin)} as two different tasks", line)
