"""Trees that only the order of the rows holds: by levels, by indents or grouped rows, or none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import INDENT
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, without_summaries
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral, is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.model.tree import NO_NODE

_NAME_COLUMNS = 5  # names come early, and each try for indents reads the file again


def levels_in(table: Table, at: int) -> list[int] | None:
    """The column's numbers, if they start at their least and never skip a level."""
    cells = [cell.removesuffix(".0") for cell in table.column(at)]
    if not all(cell.isdecimal() and len(cell) < 5 for cell in cells):
        return None
    levels = list(map(int, cells))
    is_outline = all(b <= a + 1 for a, b in pairwise(levels)) and levels[0] == min(levels) < max(
        levels
    )
    return levels if is_outline else None


def by_evidence(table: Table, options: ReadingOptions) -> Hierarchy | None:
    for at in (at for at in table.in_use() if headings.depth(table.headings[at])):
        bare = _without_blank_totals(table, at)
        if levels := levels_in(bare, at):
            if not headings.outline_depth(table.headings[at]) or levels == sorted(levels):
                table.warn(
                    f"took {table.name(at)} for the levels of an outline, so each row lies under "
                    "the last one of a lower level; --outline-column says so, and --flat says not"
                )
            return from_column(bare, at, options)
    for at in [at for at in table.in_use() if not is_numeric(table, at)][:_NAME_COLUMNS]:
        indents = _indents(table, at)
        # One stray space is a slip, and no tree.
        if len(set(indents)) > 1 and (
            max(indents) - min(indents) > 1 or indents.count(max(indents)) > 1
        ):
            return _from_depths(table, indents, at, [], options)
    return None


def with_levels_compared(hierarchy: Hierarchy) -> Hierarchy:
    """A column that gives each node's depth is part of the tree, and no task.

    It may also disagree, as when a planner numbers its summary row 0, beside 1 and 2.
    """
    table = hierarchy.table
    for at, heading in enumerate(table.headings if table else ()):
        if (
            table
            and at not in hierarchy.used
            and headings.depth(heading)
            and all(map(str.isdecimal, table.column(at)))
        ):
            depths = hierarchy.tree.depth[list(hierarchy.row_nodes)].tolist()
            offsets = {
                int(cell[:9]) - depth for cell, depth in zip(table.column(at), depths, strict=True)
            }
            if offsets in ({0}, {1}) and len(set(depths)) > 1:
                return replace(hierarchy, used=hierarchy.used | {at})
            if headings.outline_depth(heading) and hierarchy.read_as["shape"] == "paths":
                table.warn(
                    f"the levels under {table.name(at)} give another tree than the one that was "
                    "read; to take theirs, give --outline-column"
                )
    return hierarchy


def _without_blank_totals(table: Table, at: int) -> Table:
    named = {row.cells[0] for row in table.rows if row.cells[at]}
    return without_summaries(table, at, lambda name: name in named or name.isdecimal())


def _indents(table: Table, at: int) -> list[int]:
    by_line = table.indents(at)
    return [by_line.get(row.line, 0) for row in table.rows]


def from_column(table: Table, at: int, options: ReadingOptions) -> Hierarchy:
    if not is_numeric(table, at):
        return _from_depths(table, _indents(table, at), at, [], options)
    for row in table.rows:
        if not row.cells[at].removesuffix(".0").isdecimal() or len(row.cells[at]) > 9:
            raise table.source.error(
                f"the level {quoted(row.cells[at])} is no whole number", row.line
            )
    levels = [int(cell.removesuffix(".0")) for cell in table.column(at)]
    return _from_depths(table, levels, _name_column(table, options, at), [at], options)


def _name_column(table: Table, options: ReadingOptions, but: int = -1) -> int | None:
    if options.id_column:
        return table.find_column(options.id_column, "--id-column")
    columns = [
        at for at in table.in_use() if at != but and table.headings[at] != options.task_column
    ]
    texts = [at for at in columns if not is_numeric(table, at) and all(table.column(at)[:-1])]
    named = [
        at for at in texts if headings.node(table.headings[at]) or headings.text(table.headings[at])
    ]
    ids = [
        at for at in columns if headings.names_a_node(table.headings[at]) or not table.headings[at]
    ]
    return next(iter(named + texts + ids), None)


def _from_depths(
    table: Table, depths: Sequence[int], names: int | None, used: list[int], options: ReadingOptions
) -> Hierarchy:
    """Each row lies under the last one that is less deep, or the next if the table ends on top."""
    if names is not None and (nameless := [row for row in table.rows if not row.cells[names]]):
        table.source.warn(
            "took a row with no name for a node; if it is a total, remove it", nameless[0].line
        )
    cells = (
        [""] * len(depths)
        if names is None
        else [INDENT.sub("", cell) for cell in table.column(names)]
    )
    order = range(len(depths))[:: -1 if depths[0] > min(depths) == depths[-1] else 1]
    if order.step < 0:
        table.warn("took each group's last row for the parent of the others")
    is_long = options.says_long or any(
        map(headings.task, table.headings[: names or 0] + table.headings[(names or 0) + 1 :])
    )
    parents: list[int] = []
    own: list[str] = []
    path: list[tuple[int, int]] = []
    row_nodes = [NO_NODE] * len(depths)
    for row in order:
        if not (is_long and path and (path[-1][0], own[-1]) == (depths[row], cells[row])):
            while path and path[-1][0] >= depths[row]:
                path.pop()
            parents.append(path[-1][1] if path else NO_NODE)
            path.append((depths[row], len(own)))
            own.append(cells[row])
        row_nodes[row] = path[-1][1]
    column = table.headings[used[0] if used else names or 0]
    return _hierarchy(
        table,
        from_nesting(table.source, "outline", parents, own),
        row_nodes,
        names,
        used,
        outline_column=column,
    )


def flat(table: Table, options: ReadingOptions) -> Hierarchy:
    """Every row is a root. In a matrix with no header, rows and columns go by their numbers."""
    width, first = len(table.headings), table.headings
    counts = [list(map(str, range(start, start + width))) for start in (0, 1)]
    is_header = first in counts or first[1:] in [count[:-1] for count in counts] or not first[0]
    if not is_header and all(map(is_numeral, first[1:])) and not headings.names_a_node(first[0]):
        table = table.headed([f"column {at + 1}" for at in range(width)])
        table.warn("the first row has only numbers for the tasks, so took it for data")
    elif first in counts or (first[0] and is_numeral(first[-1])):
        table.warn("took the numbers in the first row for the names of tasks")
    names = _name_column(table, options)
    if names is not None:
        table = without_summaries(table, names, lambda name: False)
    cells = (
        [f"row {at + 1}" for at in range(len(table.rows))] if names is None else table.column(names)
    )
    is_long = options.says_long or any(map(headings.task, table.headings[1:]))
    own = list(dict.fromkeys(cells)) if is_long else cells
    if len(set(own)) < len(own):
        table.warn("took rows of the same name for different nodes")
    position = {name: at for at, name in enumerate(own)}
    row_nodes = [position[cell] for cell in cells] if is_long else list(range(len(cells)))
    return _hierarchy(
        table, from_nesting(table.source, "flat", [NO_NODE] * len(own), own), row_nodes, names, []
    )


def _hierarchy(
    table: Table,
    bare: Hierarchy,
    row_nodes: list[int],
    names: int | None,
    used: list[int],
    **read_as: str,
) -> Hierarchy:
    heading = "" if names is None else table.headings[names]
    numbering = [0] if names is not None and is_row_numbers(table, 0) else []
    return replace(
        bare,
        heading=heading,
        table=table,
        row_nodes=row_nodes,
        used=frozenset([*used, *numbering, *([] if names is None else [names])]),
        read_as=bare.read_as | read_as | {"id_column": heading or None},
    )
