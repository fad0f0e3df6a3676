"""Instances as one CSV table, or as a tree table and a weights table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.formats import weights_table
from mwtm_reduce.formats.numerals import is_numeral, parse_weights
from mwtm_reduce.formats.table import Table, format_row, parse_table, words
from mwtm_reduce.formats.table_clutter import (
    names_no_task,
    warn_of_twins,
    weight_columns,
    without_summaries,
)
from mwtm_reduce.formats.text import Source, blaming
from mwtm_reduce.formats.tree_table import is_tree_header, parse_tree
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.names import Names
from mwtm_reduce.problem.tree import NO_NODE, Tree
from mwtm_reduce.problem.units import to_decimal


@dataclass(frozen=True)
class CsvOptions:
    id_column: str | None = None
    parent_column: str | None = None
    default_weight: object = None
    delimiter: str | None = None
    decimal: str | None = None
    layout: str | None = None
    ignore_columns: tuple[str, ...] = ()


def parse_instance(source: Source, weights: Source | None, options: CsvOptions) -> Instance:
    if options.default_weight is not None:
        default = to_decimal(options.default_weight, "--default-weight")
        options = replace(options, default_weight=default)
    table = parse_table(
        source, lambda cells: is_tree_header(cells, options.parent_column), options.delimiter
    )
    second = parse_table(weights, lambda cells: False, options.delimiter) if weights else None
    for name in options.ignore_columns:
        if words(name) not in map(words, table.header.cells):
            (second or table).find_column(name, "--ignore-columns")
    table.blank_columns(options.ignore_columns)
    nodes = parse_tree(table, options.id_column, options.parent_column)
    if second is None:
        columns = _task_columns(nodes.table, (nodes.id_column, nodes.parent_column))
        instance = _from_task_columns(nodes.table, nodes.tree, nodes.id_column, columns, options)
    else:
        with blaming(second.source.name):
            second.blank_columns(options.ignore_columns)
            instance = _from_weights_table(second, nodes.tree, options)
    for warning in instance.warnings:
        (weights or source).warn(warning)
    return replace(instance, warnings=(*source.warnings, *(weights.warnings if weights else ())))


def _task_columns(table: Table, taken: tuple[int, ...]) -> list[int]:
    columns = []
    for at, heading in enumerate(table.header.cells):
        if at in taken:
            continue
        if heading:
            columns.append(at)
        elif any(cells := table.column(at)):
            numberings = [[str(row + first) for row in range(len(cells))] for first in (0, 1)]
            if at > 0 or cells not in numberings:
                raise table.source.error(f"column {at + 1} has no heading", table.header.line)
    return columns


def _node_at(table: Table, tree: Tree, name: str, line: int) -> int:
    node = tree.names.find(name)
    if node is None:
        raise table.source.error(f"the tree has no node {quoted(name)}", line)
    return node


def _from_task_columns(
    table: Table, tree: Tree, node_column: int, columns: list[int], options: CsvOptions
) -> Instance:
    source, default, columns = table.source, options.default_weight, weight_columns(table, columns)
    try:
        tasks = Names((table.header.cells[at] for at in columns), "task")
    except ItemError as error:
        raise source.error(error.message, table.header.line) from None
    matrix: list[list[Any]] = [[default] * len(tasks)] * len(tree)
    lines: dict[int, int] = {}
    for row, values in zip(table.rows, parse_weights(table, columns, options.decimal), strict=True):
        name = row.cells[node_column]
        node = _node_at(table, tree, name, row.line)
        filled = [default if value is None else value for value in values]
        if lines.setdefault(node, row.line) != row.line and matrix[node] != filled:
            raise source.error(f"{quoted(name)} has other weights on line {lines[node]}", row.line)
        matrix[node] = filled
    try:
        return Instance.from_table(tree, matrix, tasks=tasks)
    except ItemError as error:
        raise source.error(error.message, lines.get(error.positions[0] // len(tasks))) from None


def _from_weights_table(table: Table, tree: Tree, options: CsvOptions) -> Instance:
    source, header = table.source, table.header
    if not table.rows or not any(header.cells):
        raise source.error("the table has a header but no rows", header.line)
    columns = [at for at, cell in enumerate(header.cells) if cell or any(table.column(at))]
    node_column = max(columns, key=lambda at: weights_table.node_likeness(table, tree, at))
    if tree.names.find(header.cells[node_column]) is not None and is_numeral(header.cells[-1]):
        raise source.error("the table needs a header, such as node,task,weight", header.line)
    table = without_summaries(table, node_column, tree.names)
    others = _task_columns(table, (node_column,))
    if options.layout != "wide":
        others = weights_table.task_and_weight(table, others) or others
    if not weights_table.is_long(table, node_column, others, options.layout):
        return _from_task_columns(table, tree, node_column, others, options)
    task_column, weight_column = sorted(
        others, key=lambda at: weights_table.weight_likeness(table, at)
    )
    entries: dict[tuple[str, str], tuple[Any, int]] = {}
    values = parse_weights(table, [weight_column], options.decimal)
    for row, (value,) in zip(table.rows, values, strict=True):
        node, task = row.cells[node_column], row.cells[task_column]
        _node_at(table, tree, node, row.line)
        if not task:
            raise source.error("the task is blank", row.line)
        weight = options.default_weight if value is None else value
        earlier, line = entries.setdefault((node, task), (weight, row.line))
        if earlier != weight:
            message = f"{quoted(node)} has another weight for {quoted(task)} on line {line}"
            raise source.error(message, row.line)
    tasks: dict[str, int] = {}
    for (_, task), (_, line) in entries.items():
        tasks.setdefault(task, line)
    warn_of_twins(source, tasks)
    triples = ((node, task, weight) for (node, task), (weight, _) in entries.items())
    try:
        return Instance.from_entries(tree, tasks, triples, default_weight=options.default_weight)
    except ItemError as error:
        lines = [*(line for _, line in entries.values()), None]
        raise source.error(error.message, lines[error.positions[0]]) from None


def format_instance(instance: Instance, origin: str | None = None) -> Iterator[str]:
    """One table: id, parent and a column per task. The origin is a title above it."""
    for name in (*instance.nodes, *instance.tasks):
        if not name or name != name.strip():
            raise InputError(f"CSV cannot keep the name {quoted(name)}; use JSON")
    for name in filter(names_no_task, instance.tasks):
        raise InputError(f"CSV cannot keep a task called {quoted(name)}; use JSON")
    if origin:
        yield format_row([origin])
    yield format_row(["id", "parent", *instance.tasks])
    rows = zip(instance.nodes, instance.tree.parent, instance.weights.matrix(), strict=True)
    for node, parent, units in rows:
        above = "" if parent == NO_NODE else instance.nodes[parent]
        yield format_row([node, above, *map(instance.number, units.tolist())])
