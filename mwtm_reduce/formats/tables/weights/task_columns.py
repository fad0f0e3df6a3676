"""Which columns of a wide table are tasks. Any column of numbers is, unless a flag says not."""

from __future__ import annotations

from collections.abc import Callable

from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import filled
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, is_summary
from mwtm_reduce.formats.tables.sheet.numerals import is_text
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.weights.odd_columns import column_of_sums, odd_columns

_ADVICE = "name the tasks with --task-columns, or the other columns with --ignore-columns"


def task_columns(
    table: Table, columns: list[int], depths: list[int], is_node: Callable[[str], bool]
) -> list[int]:
    """Those that are not blank and hold no ids, totals or text. ``depths`` are the rows' nodes'."""
    columns = _without_blank(table, _with_headings(table, columns))
    reasons = {at: reason for at in columns if (reason := _not_weights(table, at, is_node))}
    if reasons and len(reasons) == len(columns):
        raise table.error(
            f"the column {table.name(columns[0])} {reasons[columns[0]]}; add a column per task, "
            "or give a second table with --weights; if a column holds labels, name it with "
            "--task-column"
        )
    for at in column_of_sums(table, [at for at in columns if at not in reasons]):
        if is_summary(table.headings[at]) and not table.is_as_saved:
            reasons[at] = "is the sum of the others"
    for at, reason in reasons.items():
        message = f"the column {table.name(at)} {reason}, so it was left out"
        table.leave_columns([at], f"{message}; {_ADVICE}")
    tasks = [at for at in columns if at not in reasons]
    for at, reason in odd_columns(table, tasks, depths).items():
        table.warn(f"read the column {table.name(at)} as a task, though {reason}; {_ADVICE}")
    return tasks


def _with_headings(table: Table, columns: list[int]) -> list[int]:
    """In a CSV file only the first column may lack a heading, since R saves row names so."""
    if unnamed := [at for at in columns if not table.headings[at]]:
        if table.sheet is None and unnamed != [0]:
            raise table.error(f"column {unnamed[-1] + 1} has no heading; {_ADVICE}")
        table.leave_columns(unnamed, f"{table.listed(unnamed)} has no heading, so it was left out")
    return [at for at in columns if table.headings[at]]


def _without_blank(table: Table, columns: list[int]) -> list[int]:
    """A blank column is no task. But ``write_instance`` saves a task that has no node as one."""
    blank = {at for at in columns if not filled(table.sample(at)) and not filled(table.column(at))}
    if table.is_as_saved:
        blank &= {0, 1}
    table.leave_columns(sorted(blank), None)
    return [at for at in columns if at not in blank]


def _not_weights(table: Table, at: int, is_node: Callable[[str], bool]) -> str | None:
    heading, cells = table.headings[at], filled(table.column(at))
    if is_text(cells, strictly=headings.text(heading)):
        return "holds text, not weights"
    if headings.no_task(heading):
        return "is not named like a task"
    if table.is_as_saved:
        return None  # a saved task may have any other name
    is_id = headings.node(heading) and headings.identifier(heading)
    is_numbering = at == 0 and heading.lower() != "x" and is_row_numbers(table, at)
    holds_own_ids = (is_id or is_numbering) and len(set(cells)) == len(cells)
    holds_parents = headings.parent(heading) and all(map(is_node, cells))
    return "holds ids, not weights" if holds_own_ids or holds_parents else None
