"""An instance from one table, or from a tree in any shape and a table of weights."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import some_of
from mwtm_reduce.formats.tables.sheet.cells import CellRows
from mwtm_reduce.formats.tables.sheet.header import table_in
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.tables.tree.shapes import parse_tree, tree_table
from mwtm_reduce.formats.tables.weights.layouts import free_columns
from mwtm_reduce.formats.tables.weights.node_column import NodeColumn, find_nodes
from mwtm_reduce.formats.tables.weights.pairs import WeightsReader
from mwtm_reduce.formats.text import blaming
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE

_READ_AS = """
    shape sheet id_column parent_column refers_to path_column path_separator level_columns
    label_column roots weights_sheet layout node_column task_column weight_column roll_up tasks
    outline_column rank rows_used rows_left_out columns_left_out leaves_without_label
    totals background
""".split()  # noqa: SIM905


def parse_instance(
    tree: CellRows | Hierarchy, weights: CellRows | None, options: ReadingOptions
) -> Instance:
    first = tree_table(tree, options) if isinstance(tree, CellRows) else None
    second = weights and table_in(weights, options.weights_columns, _tells_of_weights)
    _ignore_columns([table for table in (first, second) if table], options.ignore_columns)
    if second:
        second = second.with_tasks(options.task_columns)
    elif first:
        first = first.with_tasks(options.task_columns)
    hierarchy = parse_tree(first, options) if first else tree
    assert isinstance(hierarchy, Hierarchy)
    _warn_of_no_edge(hierarchy)
    if second:
        with blaming(second.source.name):
            hierarchy, instance, read_as = _with_weights(hierarchy, second, options)
    elif hierarchy.table and options.node_column is None:
        table, hierarchy = hierarchy.table, hierarchy.with_marks_resolved()
        reader = WeightsReader(table, hierarchy, hierarchy.row_nodes, options)
        instance, read_as = reader.read(set(hierarchy.used), holds_tree=True)
    elif hierarchy.table:
        raise tree.source.error("--node-column is for --weights; this table's is --id-column")
    else:
        raise tree.source.error("this file holds only a tree; give a table with --weights")
    if not instance.tasks and not (first and first.has_origin and not second):
        (weights or tree).source.warn(
            "there is no task; give the tasks' columns with --task-columns, or a second table "
            "with --weights, and if the cells were not told apart, give --delimiter"
        )
    for warning in instance.warnings:
        (weights or tree).source.warn(warning)
    accounts = [table.account for table in (first, second) if table]
    read_as |= {
        "sheet": first and first.sheet,
        "roll_up": options.roll_up,
        "totals": options.totals,
        "background": None if options.background is None else str(options.background),
        "rank": options.rank,
        "roots": [instance.nodes[at] for at in (instance.tree.parent == NO_NODE).nonzero()[0]],
        "tasks": list(instance.tasks),
        "rows_left_out": sum(len(account.rows_left_out) for account in accounts),
        "columns_left_out": [name for each in accounts for name in each.columns_left_out.values()],
    }
    return replace(
        instance,
        warnings=(*tree.source.warnings, *(weights.source.warnings if weights else ())),
        labels=hierarchy.labels,
        read_as=dict.fromkeys(_READ_AS) | hierarchy.read_as | read_as,
    )


def _warn_of_no_edge(hierarchy: Hierarchy) -> None:
    tree, table, read_as = hierarchy.tree, hierarchy.table, hierarchy.read_as
    shape = read_as["shape"]
    if len(tree) == 1 or not tree.is_leaf.all() or shape == "flat" or (table and table.has_origin):
        return
    if table is None:
        hierarchy.source.warn('no node has "children", so every node is a root')
        return
    key = {"parents": "parent_column", "paths": "path_column", "outline": "outline_column"}
    columns = [read_as[key[shape]]] if shape in key else read_as["level_columns"]
    separator = "what parts the steps with --path-separator, or " if shape == "paths" else ""
    table.warn(
        f"{some_of(columns)} gave no edge, so every row is a root; name "
        f"{separator}the tree with --parent-column, --path-column, --outline-column or "
        "--level-columns. If the rows have no hierarchy, give --flat"
    )


def _tells_of_weights(cells: list[str]) -> bool:
    return any(map(headings.node, cells)) and len(cells) > 1


def _ignore_columns(tables: list[Table], names: tuple[str, ...]) -> None:
    for name in names:
        known = [words(heading) for table in tables for heading in table.headings]
        known += [f"column {at + 1}" for table in tables for at in range(len(table.headings))]
        if words(name) not in known:
            tables[-1].find_column(name, "--ignore-columns")
    for table in tables:
        table.blank_columns(names)


def _with_weights(
    hierarchy: Hierarchy, table: Table, options: ReadingOptions
) -> tuple[Hierarchy, Instance, dict[str, Any]]:
    is_data = any(hierarchy.find(cell) is not None for cell in table.headings[:1])
    if not (table.rows or is_data) or not any(table.headings):
        raise table.error("the table has a header but no rows")
    found = find_nodes(table, hierarchy, options)
    hierarchy = found.hierarchy
    leaves = int(hierarchy.tree.is_leaf.sum())
    if hierarchy.read_as["shape"] == "linkage" and set(found.nodes) == set(range(1, leaves + 1)):
        table.warn(f"the rows seem to count from 1, but the leaves are 0 to {leaves - 1}")
    reader = WeightsReader(found.table, hierarchy, found.nodes, options)
    instance, read_as = reader.read(found.used | _copied(found), holds_tree=False)
    if own := hierarchy.table:
        used = [at for at, name in enumerate(own.headings) if name == found.alias]
        numbering = set(own.in_use()) - set(free_columns(own, set()))
        used += [*hierarchy.used, *numbering]
        if options.task_columns:
            own.leave_columns([at for at in own.in_use() if at not in used], None)
        read_as["rows_used"] += own.close(used)
    read_as |= {"node_column": found.heading, "weights_sheet": table.sheet}
    return hierarchy, instance, read_as


def _copied(found: NodeColumn) -> set[int]:
    """The columns of text that only repeat what the tree's table says of each row's node."""
    ours, theirs = found.table, found.hierarchy.table
    if theirs is None:
        return set()
    columns = set()
    for at, heading in enumerate(ours.headings):
        may_weigh = headings.task(heading) or headings.label(heading) or is_numeric(ours, at)
        if heading in theirs.headings and not may_weigh:
            cells = theirs.column(theirs.headings.index(heading))
            known = set(zip(found.hierarchy.row_nodes, cells, strict=True))
            if set(zip(found.nodes, ours.column(at), strict=True)) <= known:
                columns.add(at)
    return columns
