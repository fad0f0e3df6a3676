"""A tree from each row's steps down from a root."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import ItemError
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import filled
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, warn_of_strays
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.model.tree import NO_NODE, Tree


def from_steps(
    table: Table,
    rows: Iterable[tuple[list[str], str | None]],
    joint: str,
    columns: list[int],
    read_as: dict[str, Any],
    options: ReadingOptions,
) -> Hierarchy:
    """A node is named by its id, or as its first row spells it, or else by its steps."""
    ids, has_items = _id_column(table, columns, options)
    if ids is not None:
        pairs = zip(rows, table.column(ids), strict=True)
        rows = (([*path, name] if has_items else path, name) for (path, _), name in pairs)
        columns, read_as = [*columns, ids], read_as | {"id_column": table.headings[ids]}
    nodes: dict[tuple[int, str], int] = {}
    names: list[str] = []
    spelt: dict[int, str] = {}
    row_nodes, size = [], 0
    for path, cell in rows:
        node = NO_NODE
        for step in path:
            parent, node = node, nodes.setdefault((node, step), len(nodes))
            if node == len(names):
                above = "" if parent == NO_NODE else names[parent].removesuffix(joint) + joint
                names.append(above + step)
                size += len(names[-1])
                limits.require_within(size, limits.TEXT_BYTES, "characters in the nodes' paths")
        limits.require_within(len(nodes), limits.NODES, "nodes")
        row_nodes.append(node)
        spelt.setdefault(node, cell or names[node])
    try:
        shown = (spelt.get(node, name) for node, name in enumerate(names))
        tree = Tree([parent for parent, _ in nodes], shown)
    except ItemError as error:
        raise table.error(f"two paths read alike: {error.message}") from None
    is_lone = tree.is_leaf & (tree.parent == NO_NODE)
    if not is_lone.all():
        rows_of = zip(table.rows, row_nodes, strict=True)
        bare = [row for row, node in rows_of if is_lone[node] and sum(map(bool, row.cells)) == 1]
        warn_of_strays(table, bare, columns[0])
    return Hierarchy(
        table.source,
        tree,
        read_as,
        heading=table.headings[columns[-1]],
        steps=[step for _, step in nodes],
        table=table,
        row_nodes=row_nodes,
        used=frozenset(columns),
    )


def _id_column(
    table: Table, columns: list[int], options: ReadingOptions
) -> tuple[int | None, bool]:
    """A column that names the rows, and whether they are items that lie under a shared path."""
    places = list(zip(*map(table.column, columns), strict=True))

    def splits_a_path(at: int) -> bool:
        return len(set(zip(places, table.column(at), strict=True))) > len(set(places))

    if options.id_column:
        at = table.find_column(options.id_column, "--id-column")
        return (None, False) if at in columns else (at, splits_a_path(at))
    is_long = options.says_long or any(map(headings.task, table.headings))
    row_names = [] if table.headings[0] or 0 in columns else table.column(0)
    if len(set(filled(row_names))) == len(places) and not (is_long or table.counts_rows(0)):
        return 0, splits_a_path(0)  # as R and pandas save them
    for at, heading in enumerate(table.headings if len(set(places)) < len(places) else ()):
        is_id = headings.identifier(heading) and not (is_long or is_row_numbers(table, at))
        if is_id and at not in columns and len(set(filled(table.column(at)))) == len(places):
            return at, True
    return None, False
