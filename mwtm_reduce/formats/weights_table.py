"""Telling the columns of a table of weights apart, by their headings and what they hold."""

from __future__ import annotations

import re

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.numerals import filled, is_numeral
from mwtm_reduce.formats.table import Table, words
from mwtm_reduce.problem.tree import Tree

_TASK = re.compile(r"(task|job|project|role|profession|activity|skill)s?( ?(id|name))?")
_WEIGHT = re.compile(r"(weight|score|value|cost|profit|benefit|fte|amount|hour|rating)s?")
_NODE = re.compile(r"(node|id|unit|post|employee|team|name)( ?(id|name))?")


def task_and_weight(table: Table, columns: list[int]) -> list[int] | None:
    """The two columns whose headings say so, if no others do. Any further column is ignored."""
    tasks, weights = (
        [at for at in columns if kind.fullmatch(words(table.header.cells[at]))]
        for kind in (_TASK, _WEIGHT)
    )
    if (
        tasks
        and weights
        and len(tasks + weights) > 2
        and not all(_is_numeric(table, at) for at in tasks)
    ):
        names = ", ".join(quoted(table.header.cells[at]) for at in tasks + weights)
        message = f"of {names}, keep a task and a weight, and name the rest in --ignore-columns"
        raise table.source.error(message, table.header.line)
    return tasks + weights if len(tasks) == len(weights) == 1 else None


def node_likeness(table: Table, tree: Tree, at: int) -> tuple[bool, bool]:
    cells = table.column(at)
    known = sum(tree.names.find(cell) is not None for cell in cells)
    return 2 * known > len(cells), bool(_NODE.fullmatch(words(table.header.cells[at])))


def _is_numeric(table: Table, at: int) -> bool:
    cells = filled(table.column(at)[:1000])
    return 2 * sum(map(is_numeral, cells)) >= len(cells)


def weight_likeness(table: Table, at: int) -> tuple[bool, bool, bool]:
    heading = words(table.header.cells[at])
    return not _TASK.fullmatch(heading), _is_numeric(table, at), bool(_WEIGHT.fullmatch(heading))


def is_long(table: Table, node_column: int, others: list[int], layout: str | None) -> bool:
    """Whether the columns are node, task and weight, and not a column per task."""
    if layout not in (None, "long", "wide"):
        raise InputError(f"--layout takes 'long' or 'wide', not {quoted(layout)}")
    if layout == "long" and len(others) != 2:
        message = "the long layout has three columns: node, task and weight"
        raise table.source.error(message, table.header.line)
    if layout or len(others) != 2:
        return layout == "long"
    headings = [words(table.header.cells[at]) for at in others]
    if any(map(_TASK.fullmatch, headings)):
        return True
    has_text = not all(_is_numeric(table, at) for at in others)
    repeats = len({tuple(row.cells) for row in table.rows}) > len(set(table.column(node_column)))
    if has_text and (repeats or any(map(_WEIGHT.fullmatch, headings))):
        return True
    if has_text or repeats:
        first, second = (quoted(table.header.cells[at]) for at in others)
        raise table.source.error(
            f"if {first} and {second} hold a task and its weight, say so with --layout long; "
            "if a heading names a task, with --layout wide",
            table.header.line,
        )
    return False
