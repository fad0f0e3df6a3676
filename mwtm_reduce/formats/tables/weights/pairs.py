"""The weights in a table whose rows have their nodes, as an instance."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet.clutter import warn_of_twins, weight_columns
from mwtm_reduce.formats.tables.sheet.numerals import parse_weights
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.tables.weights.labels import tasks_in
from mwtm_reduce.formats.tables.weights.layouts import Long, free_columns, long_layout
from mwtm_reduce.formats.text import located
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names
from mwtm_reduce.model.roll_up import rolled_up
from mwtm_reduce.model.tree import Tree

_IF_LONG = "; if each row is one task, give --layout long"
_Entry = tuple[int, int, Any, int]
"""A node, a task, a weight or None for a blank, and a line."""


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
            weight = None if layout.weight is None else table.headings[layout.weight]
            read_as = {
                "layout": "long",
                "task_column": table.headings[layout.task],
                "weight_column": weight,
            }
            tasks = tasks_in(table, layout.task, self.options)
            instance, columns = (
                self._long(tasks, layout),
                [layout.task, *[layout.weight or 0] * (weight is not None)],
            )
            if layout.weight is None:
                labelled = {node for node, task in zip(self.nodes, tasks, strict=True) if task}
                read_as["leaves_without_label"] = self._leaves_without(labelled)
        else:
            columns = weight_columns(table, self._named(columns), self.hierarchy.knows)
            instance = self._wide(columns)
        return instance, read_as | {"rows_used": table.close([*used, *columns])}

    def _named(self, columns: list[int]) -> list[int]:
        """In a CSV file only the first column may lack a heading, since R saves row names so."""
        table = self.table
        if unnamed := [at for at in columns if not table.headings[at]]:
            if table.sheet is None and unnamed != [0]:
                raise table.error(f"column {unnamed[-1] + 1} has no heading")
            table.leave_columns(
                unnamed, f"{table.listed(unnamed)} has no heading, so it was left out"
            )
        return [at for at in columns if table.headings[at]]

    def _leaves_without(self, labelled: set[int]) -> int:
        return int(self.tree.is_leaf.sum() - self.tree.is_leaf[list(labelled)].sum())

    def _wide(self, columns: list[int]) -> Instance:
        table, default = self.table, self.options.default_weight
        try:
            tasks = Names((table.headings[at] for at in columns), "task")
        except ItemError as error:
            raise table.error(error.message) from None
        values = parse_weights(table, columns, self.options.decimal)
        rows = zip(table.rows, self.nodes, values, strict=True)
        if self.options.roll_up:
            listed = [
                (n, t, w, row.line)
                for row, n, own in rows
                for t, w in enumerate(own)
                if w is not None
            ]
            return self._rolled_up(tasks, listed)
        limits.require_within(len(self.tree) * len(tasks), limits.DENSE_WEIGHTS, "weights")
        matrix: list[list[Any]] = [[default] * len(tasks)] * len(self.tree)
        lines: dict[int, int] = {}
        for row, node, own in rows:
            own = [default if value is None else value for value in own]
            if lines.setdefault(node, row.line) != row.line and matrix[node] != own:
                name = quoted(self.tree.names[node])
                raise table.source.error(
                    f"{name} has other weights on line {lines[node]}"
                    + (self.hierarchy.doubt or _IF_LONG),
                    row.line,
                )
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
        listed: list[_Entry] = []
        orphans = []
        for row, node, task, value in zip(table.rows, self.nodes, names, values, strict=True):
            if not task:
                is_lost = (
                    value is not None and layout.weight is not None and not row.cells[layout.task]
                )
                if is_lost and not self.options.roll_up:
                    raise source.error("the task is blank", row.line)
                orphans += [row] * is_lost
                continue
            lines.setdefault(task, row.line)
            listed.append((node, numbers.setdefault(task, len(numbers)), value, row.line))
        table.account.leave_rows(orphans, "left out an amount that has no task")
        warn_of_twins(source, lines)
        tasks = Names(numbers, "task")
        if self.options.roll_up:
            return self._rolled_up(tasks, [entry for entry in listed if entry[2] is not None])
        return self._sparse(tasks, listed)

    def _sparse(self, tasks: Names, listed: list[_Entry]) -> Instance:
        default = self.options.default_weight
        entries: dict[tuple[int, int], tuple[Any, int]] = {}
        for node, task, value, line in listed:
            weight = default if value is None else value
            earlier, first = entries.setdefault((node, task), (weight, line))
            if earlier != weight:
                pair = (
                    f"{quoted(self.tree.names[node])} has another weight for {quoted(tasks[task])}"
                )
                raise self.table.source.error(f"{pair} on line {first}", line)
        node_of, task_of = np.array(list(entries), dtype=np.int64).reshape(-1, 2).T
        weights = [*(weight for weight, _ in entries.values()), default]
        lines = [*(line for _, line in entries.values()), None]
        values = np.fromiter(weights, dtype=object)
        return self._built(
            lambda: Instance.from_pairs(self.tree, tasks, node_of, task_of, values),
            lines.__getitem__,
            weights.index(-math.inf) if -math.inf in weights else None,
        )

    def _rolled_up(self, tasks: Names, listed: list[_Entry]) -> Instance:
        listed = self._without_sums(listed)
        try:
            node_of, task_of, scores = rolled_up(
                self.tree, [entry[:3] for entry in listed], self.options.roll_up or ""
            )
        except ItemError as error:
            raise self.table.source.error(error.message, listed[error.positions[0]][3]) from None
        values = np.fromiter([*scores, self.options.default_weight], dtype=object)
        return Instance.from_pairs(self.tree, tasks, node_of, task_of, values)

    def _without_sums(self, listed: list[_Entry]) -> list[_Entry]:
        """If each parent's row is the sum of its leaves, rolling up would count that twice."""
        is_leaf = self.tree.is_leaf.tolist()
        inner = [entry for entry in listed if not is_leaf[entry[0]]]
        if not inner or not all(Decimal(entry[2]).is_finite() for entry in listed):
            return listed
        leaves = [entry for entry in listed if is_leaf[entry[0]]]
        nodes, tasks, sums = rolled_up(self.tree, [entry[:3] for entry in leaves], "sum")
        under = dict(zip(zip(nodes.tolist(), tasks.tolist(), strict=True), sums, strict=True))
        if (
            any(under.get(entry[:2], 0) != entry[2] for entry in inner)
            or len({entry[2] for entry in inner}) < 2
        ):
            return listed
        lines = {entry[3] for entry in inner}
        rows = [row for row in self.table.rows if row.line in lines]
        self.table.account.leave_rows(
            rows, "took the parents' rows for totals, since each is the sum of its leaves"
        )
        return leaves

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
        return replace(
            instance, infinities={**instance.infinities, -1: place(ItemError(message, [lowest]))}
        )
