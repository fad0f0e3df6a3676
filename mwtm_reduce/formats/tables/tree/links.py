"""The tree of a table with a row per node or per edge, and a column of parents."""

from __future__ import annotations

from functools import cache

from mwtm_reduce import limits
from mwtm_reduce.errors import ItemError, quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import on_lines, some_of
from mwtm_reduce.formats.tables.sheet.cells import MISSING, Row, spaced_alike
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, without_strays
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import SEVERAL, Hierarchy, nodes_by
from mwtm_reduce.formats.tables.tree.link_evidence import Links, as_key
from mwtm_reduce.model.names import nearest_names
from mwtm_reduce.model.tree import NO_NODE, Tree


def from_links(table: Table, links: Links, options: ReadingOptions) -> Hierarchy:
    source, key, parents = table.source, links.key, links.parent
    _mend_parents(table, key, parents)
    table = without_strays(table, key, parents)
    given = options.id_column
    ids = table.find_column(given, "--id-column") if given else _id_column(table, key)
    rows = _first_rows(table, ids, parents)
    limits.require_within(len(rows), limits.NODES, "nodes")
    names = [row.cells[ids] for row in rows]
    by_key = nodes_by(row.cells[key] for row in rows)
    marks = _unknown_parents(table, rows, links, by_key, options.unknown_parents == "root")
    by_key |= {name: node for node, name in enumerate(marks, len(rows))}
    above = [by_key.get(row.cells[parents], NO_NODE) for row in rows]
    if SEVERAL in above:
        row = rows[above.index(SEVERAL)]
        raise source.error(
            f"the parent {quoted(row.cells[parents])} is the {table.name(key)} of several rows; "
            "give them different names, or name a column of the parents' ids with --parent-column",
            row.line,
        )
    _free_own_parents(table, rows, above, options.unknown_parents == "root")
    try:
        tree = Tree(above + [NO_NODE] * len(marks), names + list(marks))
    except ItemError as error:
        lines = sorted(rows[at].line for at in error.positions if at < len(rows))
        raise source.error(f"{error.message} ({on_lines(lines)})", lines[0]) from None
    read_as = {"shape": "parents", "id_column": table.headings[ids]}
    read_as |= {"parent_column": table.headings[parents], "refers_to": table.headings[key]}
    if headings.child(table.headings[key]):  # in an edge list, a parent that has a name is a node
        marks = {name: line for name, line in marks.items() if name in ("0", "-1", "-")}
    return Hierarchy(
        source,
        tree,
        read_as,
        heading=table.headings[ids],
        table=table,
        row_nodes=tree.names.positions(table.column(ids)).tolist(),
        used=frozenset({ids, key, parents}),
        marks=marks,
    )


def _mend_parents(table: Table, key: int, parents: int) -> None:
    keys, is_told = set(table.column(key)), False
    lookalikes = cache(lambda: {spaced_alike(name): name for name in keys})
    for row in table.rows:
        if not (cell := row.cells[parents]) or cell in keys:
            continue
        if cell.lower() in MISSING:
            row.cells[parents] = ""
        elif (meant := lookalikes().get(spaced_alike(cell)) or as_key(cell, keys)) != cell:
            row.cells[parents] = meant
            if not is_told:
                table.source.warn(
                    f"read parents such as {quoted(cell)} as {quoted(meant)}", row.line
                )
                is_told = True


def _id_column(table: Table, key: int) -> int:
    """Rows with one id are one node, as in a job share. Rows with one name may be two people."""
    heading, keys = table.headings[key], table.column(key)
    is_identity = headings.identifier(heading) or headings.thing(heading)
    if len(set(keys)) == len(keys) or is_identity:
        return key
    for at, other in enumerate(table.headings):
        is_id = headings.identifier(other) and not headings.parent(other)
        if is_id and (other.lower() == "id" or not is_row_numbers(table, at)):
            cells = table.column(at)
            if all(cells) and len(set(zip(cells, keys, strict=True))) == len(set(cells)):
                return at if len(set(cells)) > len(set(keys)) else key
    lines: dict[str, int] = {}
    row = next(r for r in table.rows if lines.setdefault(r.cells[key], r.line) != r.line)
    if name := row.cells[key]:
        table.source.warn(
            f"read {quoted(name)} here and on line {lines[name]} as one node; if they are two, "
            "name a column that tells them apart with --id-column",
            row.line,
        )
    return key


def _first_rows(table: Table, ids: int, parents: int) -> list[Row]:
    first: dict[str, Row] = {}
    for row in table.rows:
        node, parent = row.cells[ids], row.cells[parents]
        if not node:
            raise table.source.error(f"the cell under {table.name(ids)} is blank", row.line)
        earlier = first.setdefault(node, row)
        if earlier.cells[parents] != parent:
            raise table.source.error(
                f"{quoted(node)} has the parent {quoted(parent)} here, but "
                f"{quoted(earlier.cells[parents])} on line {earlier.line}; a node has one parent",
                row.line,
            )
    return list(first.values())


def _unknown_parents(
    table: Table, rows: list[Row], links: Links, keys: dict[str, int], is_allowed: bool
) -> dict[str, int]:
    """Each with its first line. Unasked, just one is accepted, and only for want of a root."""
    cells = [row.cells[links.parent] for row in rows]
    unknown = [row for row, cell in zip(rows, cells, strict=True) if cell and cell not in keys]
    marks: dict[str, int] = {}
    for row in unknown:
        marks.setdefault(row.cells[links.parent], row.line)
    has_root = any(row.cells[links.parent] in ("", row.cells[links.key]) for row in rows)
    if is_allowed or len(marks) + has_root <= 1:
        return marks
    lines = f" on {on_lines([row.line for row in unknown])}" if len(unknown) > 1 else ""
    hint = nearest_names(next(iter(marks)), keys)
    raise table.source.error(
        f"unknown parent {some_of(marks)}{lines}"
        f"{hint if hint.endswith('?') else '.'} A parent is blank, or is under "
        f"{table.name(links.key)} in some row. To make these rows roots, give "
        "--unknown-parents root; if the ids are in another column, --id-column",
        unknown[0].line,
    )


def _free_own_parents(table: Table, rows: list[Row], above: list[int], is_allowed: bool) -> None:
    """Where no row is a root otherwise, one that is its own parent is."""
    loops = [node for node, parent in enumerate(above) if node == parent]
    if loops and (is_allowed or NO_NODE not in above):
        message = "took a row that is its own parent for a root"
        if len(loops) > 1:
            message = f"{len(loops)} rows are their own parent, as when only parents count from 1"
        if not is_allowed:
            advice = "to take such rows for roots, give --unknown-parents root"
            table.source.warn(f"{message}; {advice}", rows[loops[0]].line)
        for node in loops:
            above[node] = NO_NODE
