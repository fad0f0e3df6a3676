"""Whether a table has a column per task, or a row per pair with a task and a weight."""

from __future__ import annotations

from dataclasses import dataclass

from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.weights.labels import SEPARATOR


@dataclass(frozen=True)
class Long:
    task: int
    weight: int | None
    """None if each row counts 1."""


def free_columns(table: Table, used: set[int]) -> list[int]:
    """Those that are left for tasks and weights."""
    columns = [at for at in table.in_use() if at not in used]
    if columns[:1] == [0] and not table.headings[0] and is_row_numbers(table, 0):
        return columns[1:]
    return columns


def long_layout(
    table: Table, columns: list[int], nodes: list[int], options: ReadingOptions, holds_tree: bool
) -> Long | None:
    """None for a column per task."""
    if options.layout == "wide" or table.tasks:
        return None
    repeats = len({tuple(row.cells) for row in table.rows}) > len(set(nodes))
    tasks = _under(table, columns, options.task_column, "--task-column")
    weights = _under(table, columns, options.weight_column, "--weight-column")
    if options.task_column:
        weights = [at for at in weights if at not in tasks]
    tasks = [at for at in tasks if at not in weights]
    if options.rank is not None:
        lineages = [at for at in columns if any(map(SEPARATOR.search, table.sample(at)))]
        if not (found := tasks if options.task_column else lineages):
            raise table.error("--rank needs a column of lineages, such as 'k__A; f__B'")
        if options.roll_up or len(weights) == 1:
            return Long(found[0], weights[0] if len(weights) == 1 else None)
        raise table.error("--rank goes with --roll-up, or with a column of weights")
    if options.roll_up and (labels := _labels(table, columns, tasks, weights, options)):
        return labels
    if holds_tree and not (options.says_long or (repeats and tasks and weights)):
        return None
    if len(tasks) == len(weights) == 1:
        return Long(tasks[0], weights[0])
    if tasks and weights and (options.says_long or not all(is_numeric(table, at) for at in tasks)):
        raise table.error(
            f"of {table.listed(tasks + weights)}, name one with --task-column and one with "
            "--weight-column, or the rest in --ignore-columns"
        )
    if len(columns) != 2:
        if options.says_long:
            raise table.error(
                "the long layout has a node, a task and a weight; name their columns with "
                "--node-column, --task-column and --weight-column"
            )
        return None
    has_text = not all(is_numeric(table, at) for at in columns)
    if options.says_long or tasks or (has_text and (repeats or weights)):

        def is_like_weights(at: int) -> tuple[bool, ...]:
            is_named = at in weights and bool(options.weight_column)
            return at not in tasks, is_named, is_numeric(table, at), at in weights

        task, weight = sorted(columns, key=is_like_weights)
        if options.roll_up in ("f1", "iou") and weight not in weights:
            advice = "to count rows, name it in --ignore-columns"
            table.warn(f"took {table.name(weight)} for amounts; {advice}")
        return Long(task, weight)
    if has_text or repeats:
        message = (
            f"if {table.name(columns[0])} and {table.name(columns[1])} hold a task and its "
            "weight, say so with --layout long; if a heading names a task, with --layout wide"
        )
        if options.roll_up:
            message += "; to count labels, keep their column with --ignore-columns or --rank"
        raise table.error(message)
    return None


def _under(table: Table, columns: list[int], given: str | None, flag: str) -> list[int]:
    if given is not None:
        return [table.find_column(given, flag)]
    says = headings.task if flag == "--task-column" else headings.weight
    return [at for at in columns if says(table.headings[at])]


def _labels(
    table: Table, columns: list[int], tasks: list[int], weights: list[int], options: ReadingOptions
) -> Long | None:
    """For rolling up, a column of labels needs no weights beside it."""
    if options.task_column:
        others = [at for at in columns if at not in tasks and is_numeric(table, at)]
        others = [at for at in others if not headings.names_a_node(table.headings[at])]
        if others and not weights:
            raise table.error(
                f"name the amounts with --weight-column, or to count rows, name "
                f"{table.listed(others)} in --ignore-columns"
            )
        return None if weights else Long(tasks[0], None)
    if len(columns) != 1 or options.weight_column:
        return None
    (at,) = columns
    if tasks or headings.label(table.headings[at]) or not is_numeric(table, at):
        return Long(at, None)
    if options.roll_up != "sum" and not options.totals:
        raise table.error(
            f"if {table.name(at)} holds labels, say so with --task-column; if it holds the "
            "amounts of one task, with --layout wide"
        )
    return None
