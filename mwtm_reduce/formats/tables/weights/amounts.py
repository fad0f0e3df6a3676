"""An instance from a table's amounts, under ``--roll-up``."""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce.errors import ItemError
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names
from mwtm_reduce.model.roll_up import Subtotals, require_amounts, rolled_up, without_background
from mwtm_reduce.model.tree import Tree

Entry = tuple[int, int, Any, int]
"""A node, a task, a weight or None for a blank, and a line."""


def from_amounts(
    table: Table,
    tree: Tree,
    labels: Names,
    entries: list[Entry],
    options: ReadingOptions,
    are_counts: bool = False,
) -> Instance:
    """``are_counts`` if the table has no amounts, so that each row counts 1."""
    score, amounts = options.roll_up or "", [entry[:3] for entry in entries]
    try:
        require_amounts(amounts, score)
    except ItemError as error:
        raise table.source.error(error.message, entries[error.positions[0]][3]) from None
    are_totals = False
    if not are_counts and not tree.is_leaf[[entry[0] for entry in entries]].all():
        are_totals = _are_totals(table, Subtotals(tree, amounts), entries, options.totals)
    tasks, amounts = without_background(labels, amounts, options.background)
    node_of, task_of, scores = rolled_up(tree, amounts, score, are_totals)
    values = np.fromiter([*scores, options.default_weight], dtype=object)
    return Instance.from_pairs(tree, tasks, node_of, task_of, values)


def _are_totals(table: Table, subtotals: Subtotals, entries: list[Entry], is_told: bool) -> bool:
    """Warn if the amounts seem to be totals and no flag says so, or the reverse."""
    if is_told:
        for short in [each for each in subtotals.shortfalls() if each.is_given][:1]:
            line = next(entry[3] for entry in entries if entry[:2] == (short.node, short.task))
            message = f"the total {short.own} is less than the {short.below} below it"
            table.source.warn(f"{message}; if rows hold their own amounts, drop --totals", line)
        return True
    if subtotals.are_exact():
        table.warn("took the parents' rows for totals, since each is just that; --totals says so")
        return True
    if subtotals.are_plausible():
        table.warn(
            "every parent already holds at least the sum of its children, which were added to it "
            "again; if each row includes those below it, give --totals"
        )
    return False
