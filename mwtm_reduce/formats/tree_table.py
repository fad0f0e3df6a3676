"""Finding the tree in a table with a row per node."""

from __future__ import annotations

import re
from dataclasses import dataclass

from mwtm_reduce import limits
from mwtm_reduce.errors import ItemError, quoted
from mwtm_reduce.formats.table import Row, Table, words
from mwtm_reduce.formats.table_clutter import without_strays
from mwtm_reduce.problem.tree import Tree

_PARENT = re.compile(r"parent|reports? ?to|reporting to|manager|supervisor|\bmgr|\bboss|superior")
_ID = re.compile(r"\b(id|ref|reference|node|name|unit|post|employee|code|key|child|team)\b")


@dataclass(frozen=True)
class TreeTable:
    tree: Tree
    id_column: int
    parent_column: int
    table: Table
    """Without any row of totals."""


def is_tree_header(cells: list[str], parent_column: str | None) -> bool:
    headings = [words(cell) for cell in cells if cell]
    if len(headings) < 2:
        return False
    if parent_column is not None:
        return words(parent_column) in headings
    parents = [heading for heading in headings if _PARENT.search(heading)]
    return bool(parents) and any(_ID.search(h) for h in headings if h != parents[0])


def parse_tree(table: Table, id_column: str | None, parent_column: str | None) -> TreeTable:
    source = table.source
    if not table.rows:
        raise source.error("the table has a header but no rows", table.header.line)
    ids, parents = _choose_columns(table, id_column, parent_column)
    _mend_float_parents(table, ids, parents)
    table = without_strays(table, ids, parents)
    first: dict[str, Row] = {}
    for row in table.rows:
        node, parent = row.cells[ids], row.cells[parents]
        if not node:
            raise source.error(
                f"the cell under {quoted(table.header.cells[ids])} is blank", row.line
            )
        earlier = first.setdefault(node, row)
        if earlier.cells[parents] != parent:
            raise source.error(
                f"{quoted(node)} has the parent {quoted(parent)} here, but "
                f"{quoted(earlier.cells[parents])} on line {earlier.line}; a node has one parent",
                row.line,
            )
    limits.require_within(len(first), limits.NODES, "nodes")
    rows = list(first.values())
    root_mark = _root_mark(table, rows, parents, set(first))
    above = {node: row.cells[parents] for node, row in first.items()}
    try:
        tree = Tree.from_mapping({n: None if p == root_mark else p for n, p in above.items()})
    except ItemError as error:
        lines = sorted(rows[at].line for at in error.positions)
        raise source.error(f"{error.message} ({_on_lines(lines)})", lines[0]) from None
    return TreeTable(tree, ids, parents, table)


def _mend_float_parents(table: Table, ids: int, parents: int) -> None:
    """pandas writes a column of whole numbers as 1.0, 2.0, ... once the root's cell is blank."""
    known, rows = set(table.column(ids)), [row for row in table.rows if row.cells[parents]]
    cells = [row.cells[parents] for row in rows]
    if rows and all(c not in known and c[-2:] in (".0", ",0") and c[:-2] in known for c in cells):
        table.source.warn(f"read parents such as {quoted(cells[0])} as whole numbers", rows[0].line)
        for row in rows:
            row.cells[parents] = row.cells[parents][:-2]


def _on_lines(lines: list[int]) -> str:
    shown = ", ".join(map(str, lines[:10])) + (", ..." if len(lines) > 10 else "")
    return f"line{'s' * (len(lines) > 1)} {shown}"


def _root_mark(table: Table, rows: list[Row], parents: int, nodes: set[str]) -> str:
    """What a root has in its parent cell: a blank, or else the one value that is no node."""
    unknown = [row for row in rows if row.cells[parents] and row.cells[parents] not in nodes]
    if not unknown:
        return ""
    marks = list(dict.fromkeys(row.cells[parents] for row in unknown))
    if len(marks) == 1 and all(row.cells[parents] for row in rows):
        table.source.warn(f"took the parent {quoted(marks[0])} to mark a root", unknown[0].line)
        return marks[0]
    raise table.source.error(
        f"unknown parent {', '.join(map(quoted, marks[:5]))} on "
        f"{_on_lines([row.line for row in unknown])}; a parent is the id of a row, or blank",
        unknown[0].line,
    )


def _choose_columns(
    table: Table, id_column: str | None, parent_column: str | None
) -> tuple[int, int]:
    """Go by the flags, then by the headings, then by which column's ids the parents name."""
    headings = [words(cell) for cell in table.header.cells]

    def candidates(given: str | None, flag: str, exact: str, like: re.Pattern[str]) -> list[int]:
        if given is not None:
            return [table.find_column(given, flag)]
        if exact in headings:
            return [headings.index(exact)]
        return [at for at, heading in enumerate(headings) if like.search(heading)]

    parents = candidates(parent_column, "--parent-column", "parent", _PARENT)
    ids = candidates(id_column, "--id-column", "id", _ID)
    if id_column is None:
        ids = [at for at in ids if at not in parents] or list(range(min(len(headings), 20)))
    pairs = [(i, p) for i in ids[:20] for p in parents[:20] if i != p]
    if len(pairs) > 1:
        links = {(i, p): (_links(table, i, p), headings[p].endswith(" id")) for i, p in pairs}
        pairs = [pair for pair in pairs if links[pair] == max(links.values())]
    if len(pairs) == 1:
        return pairs[0]
    raise table.source.error(
        "cannot tell which columns hold each node's id and its parent, among "
        f"{', '.join(map(quoted, table.header.cells[:12]))}; name them with --id-column and "
        "--parent-column",
        table.header.line,
    )


def _links(table: Table, ids: int, parents: int) -> int:
    known = set(table.column(ids)) - {""}
    return sum(cell in known or cell.removesuffix(".0") in known for cell in table.column(parents))
