"""The weights in a table whose rows have their nodes, as an instance."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet.clutter import warn_of_twins
from mwtm_reduce.formats.tables.sheet.numerals import parse_weights
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.tables.weights.amounts import Entry, from_amounts
from mwtm_reduce.formats.tables.weights.labels import tasks_in
from mwtm_reduce.formats.tables.weights.layouts import Long, free_columns, long_layout
from mwtm_reduce.formats.tables.weights.task_columns import task_columns
from mwtm_reduce.formats.text import located
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names
from mwtm_reduce.model.tree import Tree

_IF_LONG = "; if each row is one task, give --layout long"


@dataclass(frozen=True)
class WeightsReader:
    table: Table
    hierarchy: Hierarchy
    nodes: Sequence[int]
    options: ReadingOptions

    @property
    def tree(self) -> Tree:
        return self.hierarchy.tree

    def read(self, used: set[int], holds_tree: bool) -> tuple[Instance, dict[str, Any]]:
        """The instance, and how the columns other than the ``used`` ones were read."""
        table, columns = self.table, free_columns(self.table, used)
        used = set(table.in_use()) - set(columns)
        read_as: dict[str, Any] = {"layout": "wide"}
        if layout := long_layout(table, columns, list(self.nodes), self.options, holds_tree):
            read_as = {"layout": "long", "task_column": table.headings[layout.task]}
            tasks = tasks_in(table, layout.task, self.options)
            instance = self._long(tasks, layout)
            columns = [layout.task] if layout.weight is None else [layout.task, layout.weight]
            if layout.weight is None:
                is_leaf, labelled = self.tree.is_leaf, list(set(compress(self.nodes, tasks)))
                read_as["leaves_without_label"] = int(is_leaf.sum() - is_leaf[labelled].sum())
            else:
                read_as["weight_column"] = table.headings[layout.weight]
        else:
            columns = self._wide_columns(columns)
            instance = self._wide(columns)
        return instance, read_as | {"rows_used": table.close([*used, *columns])}

    def _wide_columns(self, free: list[int]) -> list[int]:
        """Those of the tasks, and that of the background."""
        table, label = self.table, self.options.background
        background = [at for at in free if label is not None and table.headings[at] == str(label)]
        others = [at for at in free if at not in background]
        if table.tasks:
            table.leave_columns(others, None)
            return [*table.tasks, *background]
        depths = self.tree.depth[list(self.nodes)].tolist()
        return task_columns(table, others, depths, self.hierarchy.knows) + background

    def _wide(self, columns: list[int]) -> Instance:
        table, default = self.table, self.options.default_weight
        try:
            tasks = Names((table.headings[at] or f"column {at + 1}" for at in columns), "task")
        except ItemError as error:
            raise table.error(error.message) from None
        values = parse_weights(table, columns, self.options.decimal)
        rows = zip(table.rows, self.nodes, values, strict=True)
        if self.options.roll_up:
            listed = [
                (node, task, amount, row.line)
                for row, node, own in rows
                for task, amount in enumerate(own)
                if amount is not None
            ]
            return from_amounts(table, self.tree, tasks, listed, self.options)
        limits.require_within(len(self.tree) * len(tasks), limits.DENSE_WEIGHTS, "weights")
        matrix: list[list[Any]] = [[default] * len(tasks)] * len(self.tree)
        lines: dict[int, int] = {}
        for row, node, own in rows:
            own = [default if value is None else value for value in own]
            if lines.setdefault(node, row.line) != row.line and matrix[node] != own:
                name = quoted(self.tree.names[node])
                message = f"{name} has other weights on line {lines[node]}"
                raise table.source.error(message + (self.hierarchy.doubt or _IF_LONG), row.line)
            matrix[node] = own
        lowest = next((node for node, own in enumerate(matrix) if -math.inf in own), None)
        return self._built(
            lambda: Instance.from_table(self.tree, matrix, tasks=tasks),
            lambda at: lines.get(at // len(tasks)),
            None if lowest is None else lowest * len(tasks),
        )

    def _long(self, names: list[str], layout: Long) -> Instance:
        table, source = self.table, self.table.source
        values: list[Any] = [1] * len(table.rows)
        if layout.weight is not None:
            values = [w for (w,) in parse_weights(table, [layout.weight], self.options.decimal)]
        numbers: dict[str, int] = {}
        lines: dict[str, int] = {}
        listed: list[Entry] = []
        orphans = []
        for row, node, task, value in zip(table.rows, self.nodes, names, values, strict=True):
            if not task:
                if value is not None and layout.weight is not None and not row.cells[layout.task]:
                    if not self.options.roll_up:
                        raise source.error("the task is blank", row.line)
                    orphans.append(row)
                continue
            lines.setdefault(task, row.line)
            listed.append((node, numbers.setdefault(task, len(numbers)), value, row.line))
        table.account.leave_rows(orphans, "left out an amount that has no task")
        warn_of_twins(source, lines)
        tasks = Names(numbers, "task")
        if self.options.roll_up:
            amounts = [entry for entry in listed if entry[2] is not None]
            are_counts = layout.weight is None
            return from_amounts(table, self.tree, tasks, amounts, self.options, are_counts)
        return self._sparse(tasks, listed)

    def _sparse(self, tasks: Names, listed: list[Entry]) -> Instance:
        default = self.options.default_weight
        entries: dict[tuple[int, int], tuple[Any, int]] = {}
        for node, task, value, line in listed:
            weight = default if value is None else value
            earlier, first = entries.setdefault((node, task), (weight, line))
            if earlier != weight:
                name, other = quoted(self.tree.names[node]), quoted(tasks[task])
                message = f"{name} has another weight for {other} on line {first}"
                raise self.table.source.error(message, line)
        node_of, task_of = np.array(list(entries), dtype=np.int64).reshape(-1, 2).T
        weights = [*(weight for weight, _ in entries.values()), default]
        lines = [*(line for _, line in entries.values()), None]
        values = np.fromiter(weights, dtype=object)
        return self._built(
            lambda: Instance.from_pairs(self.tree, tasks, node_of, task_of, values),
            lines.__getitem__,
            weights.index(-math.inf) if -math.inf in weights else None,
        )

    def _built(
        self,
        build: Callable[[], Instance],
        line_of: Callable[[int], int | None],
        lowest: int | None,
    ) -> Instance:
        """``lowest`` is the position of a weight of minus infinity."""

        def place(error: ItemError) -> InputError:
            return self.table.source.error(error.message, line_of(error.positions[0]))

        instance = located(build, place)
        if lowest is None:
            return instance
        message = "a weight is -inf, so there is no minimum; with --minimize, inf forbids a pair"
        error = place(ItemError(message, [lowest]))
        return replace(instance, infinities={**instance.infinities, -1: error})
