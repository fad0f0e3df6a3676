"""Trees that only the order of the rows holds: by levels, by indents or grouped rows, or none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import INDENT
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, without_summaries
from mwtm_reduce.formats.tables.sheet.header import may_name_tasks
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral, is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.model.tree import NO_NODE

_LEVEL = re.compile(r"(?:[._*>\s]*|--+)(\d{1,9})(?:\.0)?")  # parts lists set levels in, as ..2
_NAME_COLUMNS = 5  # names come early, and each try for indents reads the file again


def _level(cell: str) -> int | None:
    found = _LEVEL.fullmatch(cell)
    return int(found[1]) if found else None


def levels_in(table: Table, at: int) -> list[int] | None:
    """The column's numbers, if they start at their least and never skip a level."""
    levels = [level for level in map(_level, table.column(at)) if level is not None]
    if len(levels) < len(table.rows) or len(set(levels)) < 2 or levels[0] > min(levels):
        return None
    return levels if all(after <= before + 1 for before, after in pairwise(levels)) else None


def by_evidence(table: Table, options: ReadingOptions) -> Hierarchy | None:
    for at in (at for at in table.in_use() if headings.depth(table.headings[at])):
        bare = _without_totals(table, at)
        if levels := levels_in(bare, at):
            if not headings.outline_depth(table.headings[at]) or levels == sorted(levels):
                table.warn(
                    f"took {table.name(at)} for the levels of an outline, so each row lies under "
                    "the last one of a lower level; --outline-column says so, and --flat says not"
                )
            return from_column(bare, at, options)
    for at in [at for at in table.in_use() if not is_numeric(table, at)][:_NAME_COLUMNS]:
        indents = _indents(table, at)
        span = max(indents) - min(indents)
        # One stray space is a slip, and no tree.
        if span > 1 or (span == 1 and indents.count(max(indents)) > 1):
            return from_column(table, at, options)
    return None


def with_levels_compared(hierarchy: Hierarchy) -> Hierarchy:
    """A column that gives each node's depth is part of the tree, and no task.

    It may also disagree, as when a planner numbers its summary row 0, beside 1 and 2.
    """
    if (table := hierarchy.table) is None:
        return hierarchy
    for at in table.in_use():
        if at in hierarchy.used or not headings.depth(table.headings[at]):
            continue
        levels = [level for level in map(_level, table.column(at)) if level is not None]
        if len(levels) < len(table.rows):
            continue
        depths = hierarchy.tree.depth[list(hierarchy.row_nodes)].tolist()
        offsets = {level - depth for level, depth in zip(levels, depths, strict=True)}
        if offsets in ({0}, {1}) and len(set(depths)) > 1:
            return replace(hierarchy, used=hierarchy.used | {at})
        if headings.outline_depth(table.headings[at]) and hierarchy.read_as["shape"] == "paths":
            table.warn(
                f"the levels under {table.name(at)} give another tree than the one that was "
                "read; to take theirs, give --outline-column"
            )
    return hierarchy


def _without_totals(table: Table, at: int) -> Table:
    named = {row.cells[0] for row in table.rows if _level(row.cells[at]) is not None}
    return without_summaries(table, at, lambda name: name in named or name.isdecimal())


def _indents(table: Table, at: int) -> list[int]:
    by_line = table.indents(at)
    return [by_line.get(row.line, 0) for row in table.rows]


def from_column(table: Table, at: int, options: ReadingOptions) -> Hierarchy:
    """The column holds each row's level, or else its indented name."""
    levels = [level for level in map(_level, table.column(at)) if level is not None]
    if not is_numeric(table, at) and 2 * len(levels) < len(table.rows):
        names = _name_column(table, options) if options.id_column else at
        return _from_depths(table, _indents(table, at), at, names, options)
    table = _without_totals(table, at)
    for row in table.rows:
        if _level(cell := row.cells[at]) is None:
            raise table.source.error(f"the level {quoted(cell)} is no whole number", row.line)
    return _from_depths(table, levels, at, _name_column(table, options, at), options)


def _name_column(table: Table, options: ReadingOptions, but: int = -1) -> int | None:
    if options.id_column:
        return table.find_column(options.id_column, "--id-column")
    heading = table.headings
    columns = [at for at in table.in_use() if at != but and heading[at] != options.task_column]
    texts = [at for at in columns if not is_numeric(table, at) and all(table.column(at)[:-1])]
    named = [at for at in texts if headings.node(heading[at]) or headings.text(heading[at])]
    ids = [at for at in columns if headings.names_a_node(heading[at]) or not heading[at]]
    return next(iter(named + texts + ids), None)


def _from_depths(
    table: Table, depths: Sequence[int], column: int, names: int | None, options: ReadingOptions
) -> Hierarchy:
    """Each row lies under the last one that is less deep, or the next if the table ends on top."""
    cells = [""] * len(depths)
    if names is not None:
        cells = [INDENT.sub("", cell) for cell in table.column(names)]
        if nameless := [row for row in table.rows if not row.cells[names]]:
            message = "took a row with no name for a node; if it is a total, remove it"
            table.source.warn(message, nameless[0].line)
    order = list(range(len(depths)))
    if depths[0] > min(depths) == depths[-1]:
        order.reverse()
        table.warn("took each group's last row for the parent of the others")
    others = [heading for at, heading in enumerate(table.headings) if at != (names or 0)]
    is_long = options.says_long or any(map(headings.task, others))
    parents: list[int] = []
    own: list[str] = []
    path: list[tuple[int, int]] = []  # the depth and node of each row down to the last one
    row_nodes = [NO_NODE] * len(depths)
    for row in order:
        is_same_node = is_long and path and (path[-1][0], own[-1]) == (depths[row], cells[row])
        if not is_same_node:
            while path and path[-1][0] >= depths[row]:
                path.pop()
            parents.append(path[-1][1] if path else NO_NODE)
            path.append((depths[row], len(own)))
            own.append(cells[row])
        row_nodes[row] = path[-1][1]
    tree = _with_table(from_nesting(table.source, "outline", parents, own), table, row_nodes, names)
    read_as = tree.read_as | {"outline_column": table.headings[column]}
    return replace(tree, used=tree.used | {column}, read_as=read_as)


def flat(table: Table, options: ReadingOptions) -> Hierarchy:
    """Every row is a root. In a matrix with no header, rows and columns go by their numbers."""
    width, first = len(table.headings), table.headings
    counts = [list(map(str, range(start, start + width))) for start in (0, 1)]
    is_header = first in counts or first[1:] in [count[:-1] for count in counts] or not first[0]
    if not is_header and all(map(is_numeral, first[1:])) and not headings.names_a_node(first[0]):
        if may_name_tasks(first) or not is_numeral(first[0]):
            table.warn("the first row has only numbers for the tasks, so took it for data")
        table = table.with_first_row_as_data()
    elif first in counts or (first[0] and is_numeral(first[-1])):
        table.warn("took the numbers in the first row for the names of tasks")
    names = _name_column(table, options)
    cells = [f"row {at + 1}" for at in range(len(table.rows))]
    if names is not None:
        table = without_summaries(table, names, lambda name: False)
        cells = table.column(names)
    is_long = options.says_long or any(map(headings.task, table.headings[1:]))
    own = list(dict.fromkeys(cells)) if is_long else cells
    if len(set(own)) < len(own):
        table.warn("took rows of the same name for different nodes")
    position = {name: at for at, name in enumerate(own)}
    row_nodes = [position[cell] for cell in cells] if is_long else list(range(len(cells)))
    roots = from_nesting(table.source, "flat", [NO_NODE] * len(own), own)
    return _with_table(roots, table, row_nodes, names)


def _with_table(
    bare: Hierarchy, table: Table, row_nodes: list[int], names: int | None
) -> Hierarchy:
    heading = "" if names is None else table.headings[names]
    used = set() if names is None else {names}
    if used and is_row_numbers(table, 0):
        used.add(0)
    return replace(
        bare,
        heading=heading,
        table=table,
        row_nodes=row_nodes,
        used=frozenset(used),
        read_as=bare.read_as | {"id_column": heading or None},
    )
