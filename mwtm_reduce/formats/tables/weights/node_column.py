"""Which column of a table of weights names the nodes, and by which of their names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import Row
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers, is_summary, without_summaries
from mwtm_reduce.formats.tables.sheet.header import header_is_like_rows, without_repeated_header
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import SEVERAL, Hierarchy, Naming
from mwtm_reduce.formats.tables.tree.levels import LEVEL_SEPARATOR, level_paths
from mwtm_reduce.model.names import nearest_names

_Find = Callable[[str], int | None]

# How strongly a column's heading says that it names the nodes, from least to most.
_OTHER_ROLE, _ROW_NUMBERS, _SILENT, _NODE_WORD, _SAME_HEADING = range(5)


@dataclass(frozen=True)
class NodeColumn:
    """The table without its summaries, and the node of each row that is left."""

    table: Table
    hierarchy: Hierarchy
    used: set[int]
    nodes: list[int]
    heading: str
    alias: str | None = None
    """The tree's column that it refers to, if not the nodes' own names."""


@dataclass(frozen=True)
class _NodeCandidate:
    at: int
    alias: Naming | None
    """None for the nodes' own names."""
    nodes: list[int | None]
    """Those of a sample of rows."""
    rank: int

    @property
    def fits(self) -> bool:
        return 2 * self.nodes.count(None) < len(self.nodes)


def find_nodes(table: Table, hierarchy: Hierarchy, options: ReadingOptions) -> NodeColumn:
    levels = [words(name) for name in hierarchy.read_as.get("level_columns", ())]
    own = list(map(words, table.headings))
    if len(levels) > 1 and set(levels) <= set(own) and options.node_column is None:
        columns = [own.index(name) for name in levels]
        table = _data_rows(table, columns[0], hierarchy.find)
        cells = list(map(LEVEL_SEPARATOR.join, level_paths(table, columns, options.keep_na)))
        table, nodes = _nodes(table, cells, hierarchy.tree.names.find, hierarchy, options)
        heading = ", ".join(table.headings[at] for at in columns)
        return NodeColumn(table, hierarchy, set(columns), nodes, heading)
    chosen = _choose(_likely_rows(table, hierarchy, options), hierarchy, options)
    at = chosen.at
    find = chosen.alias.find if chosen.alias else hierarchy.find
    is_header = chosen.rank >= _NODE_WORD or _is_named(table, options)
    if not is_header and find(table.headings[at]) is not None:
        table = _with_first_row_as_data(table, at)
    table = _data_rows(table, at, find)
    hierarchy = hierarchy.with_marks_resolved(set(table.column(at)))

    def node_of(name: str) -> int | None:
        node = chosen.alias.find(name) if chosen.alias else None
        is_rowless = node is None and (not chosen.alias or name in hierarchy.marks)
        return hierarchy.find(name) if is_rowless else node

    table, nodes = _nodes(table, table.column(at), node_of, hierarchy, options)
    alias = chosen.alias.heading if chosen.alias else None
    return NodeColumn(table, hierarchy, {at}, nodes, table.headings[at], alias)


def _data_rows(table: Table, at: int, find: _Find) -> Table:
    return without_summaries(without_repeated_header(table), at, lambda n: find(n) is not None)


def _is_named(table: Table, options: ReadingOptions) -> bool:
    return any(name in table.headings and not name.isdecimal() for name in options.weights_columns)


def _with_first_row_as_data(table: Table, nodes: int) -> Table:
    """A column of words then holds the tasks, and a column of numbers beside it their weights."""
    first, is_alike = table.headings[nodes], header_is_like_rows(table)
    if not is_alike and first in table.column(nodes):
        return table  # a header after all, since that node has a row of its own
    if not is_alike or table.headings == list(map(str, range(len(table.headings)))):
        table.warn(f"took the first row for data, since {quoted(first)} is a node")
    table = table.with_first_row_as_data()
    others = sorted(set(table.in_use()) - {nodes}, key=lambda at: is_numeric(table, at))
    if [is_numeric(table, at) for at in others] == [False, True]:
        table.headings[others[0]], table.headings[others[1]] = "task", "weight"
    return table


def _likely_rows(table: Table, hierarchy: Hierarchy, options: ReadingOptions) -> Table:
    """If most rows may be about other trees, the column is chosen by those that name a node."""
    if options.unknown_nodes != "skip":
        return table
    texts = [at for at in table.in_use()[:3] if not is_numeric(table, at)] or [0]
    rows = [
        row for row in table.rows if any(hierarchy.find(row.cells[at]) is not None for at in texts)
    ]
    return replace(table, rows=rows or table.rows)


def _nodes(
    table: Table, cells: list[str], find: _Find, hierarchy: Hierarchy, options: ReadingOptions
) -> tuple[Table, list[int]]:
    """The rows that have a node, and those nodes."""
    found = {cell: find(cell) for cell in set(cells)}
    shared = Counter(cell for cell in cells if found[cell] == SEVERAL)
    bearers = {name: hierarchy.leaves_called(name).copy() for name in shared}
    rows: list[Row] = []
    nodes: list[int] = []
    for row, cell in zip(table.rows, cells, strict=True):
        if (node := found[cell]) is None:
            if options.unknown_nodes != "skip":
                advice = " (--unknown-nodes skip leaves such rows out)"
                hint = hierarchy.doubt or advice + nearest_names(cell, hierarchy.tree.names)
                known = [heading for heading in table.headings if find(heading) is not None]
                if 2 * len(known) > len(table.headings):
                    hint = "; the nodes seem to be the headings, so transpose the table"
                raise table.source.error(f"the tree has no node {quoted(cell)}{hint}", row.line)
            table.account.leave_rows([row], None)
        elif node != SEVERAL:
            rows.append(row)
            nodes.append(node)
        elif (
            options.roll_up
            and len(leaves := hierarchy.leaves_called(cell)) > 1
            and shared[cell] in (1, len(leaves))
        ):
            own = leaves if shared[cell] == 1 else [bearers[cell].pop(0)]
            how = "this row for each" if shared[cell] == 1 else "its rows for them in order"
            if own[0] == leaves[0]:
                message = f"{len(leaves)} leaves are called {quoted(cell)}, so took {how}"
                table.source.warn(message, row.line)
            rows += [row] * len(own)
            nodes += own
        else:
            raise table.source.error(
                f"several nodes are called {quoted(cell)}; name each by its id or its path, in a "
                "column that you give as --node-column",
                row.line,
            )
    if not rows:
        raise table.error("no row names a node of the tree; choose the column with --node-column")
    return replace(table, rows=rows), nodes


def _choose(table: Table, hierarchy: Hierarchy, options: ReadingOptions) -> _NodeCandidate:
    if options.node_column is not None:
        return _read(table, table.find_column(options.node_column, "--node-column"), hierarchy)
    taken = {words(name) for name in options.weights_columns}
    columns = [at for at in table.in_use() if words(table.headings[at]) not in taken]
    if not columns:
        raise table.error("the table has no column for the nodes")
    readings = [_read(table, at, hierarchy) for at in columns]

    def merit(reading: _NodeCandidate) -> tuple[bool, int, bool]:
        # Numbers under a heading that says nothing may well be ids by chance.
        is_sure = reading.rank >= _NODE_WORD or not is_numeric(table, reading.at)
        if reading.fits and is_sure:
            return True, reading.rank, True
        is_likely = reading.fits or reading.rank >= _NODE_WORD
        return False, reading.rank if is_likely else -1, reading.fits

    best = max(readings, key=merit)
    for rival in readings:
        if rival.nodes != best.nodes and _is_rival(table, rival, best, options):
            first, second = (table.name(at) for at in sorted((rival.at, best.at)))
            raise table.error(
                f"the nodes may be under {first} or under {second}, which both hold ids of the "
                "tree; choose one with --node-column"
            )
    return best


def _read(table: Table, at: int, hierarchy: Hierarchy) -> _NodeCandidate:
    """By the tree's column of the same heading, or else the first of its namings that fits."""
    heading, cells = table.headings[at], table.sample(at)

    def by(alias: Naming | None, rank: int) -> _NodeCandidate:
        nodes = list(map(alias.find if alias else hierarchy.find, cells))
        pairs = zip(nodes, cells, strict=True)
        kept = [node for node, cell in pairs if node is not None or not is_summary(cell)]
        return _NodeCandidate(at, alias, kept, rank)

    labels = headings.label(heading) and is_numeric(table, at) and len(set(cells)) < len(cells)
    if heading and words(heading) == words(hierarchy.heading):
        rank = _SAME_HEADING
    elif headings.task(heading) or headings.weight(heading) or headings.parent(heading) or labels:
        rank = _OTHER_ROLE
    elif headings.node(heading) or headings.path(heading):
        rank = _NODE_WORD
    else:
        rank = _ROW_NUMBERS if is_row_numbers(table, at) else _SILENT
    own = by(None, rank)
    if rank == _SAME_HEADING and own.fits:
        return own
    for alias in hierarchy.aliases:
        if words(alias.heading) == words(heading) and (rank >= _SILENT or words(heading) == "id"):
            reading = by(alias, _NODE_WORD)
            if reading.fits:
                return reading
    is_amount = rank < _NODE_WORD and is_numeric(table, at) and not headings.identifier(heading)
    if own.fits or is_amount:
        return own
    aliases = (alias for alias in hierarchy.aliases if not alias.counts_rows or rank >= _NODE_WORD)
    others = [reading for alias in aliases if (reading := by(alias, rank)).fits]
    for other in others[1:]:
        if other.nodes != others[0].nodes and other.alias and others[0].alias:
            raise table.error(
                f"{table.name(at)} may refer to the tree's {quoted(others[0].alias.heading)} or "
                f"{quoted(other.alias.heading)}; choose one with --id-column"
            )
    return others[0] if others else own


def _is_rival(
    table: Table, rival: _NodeCandidate, best: _NodeCandidate, options: ReadingOptions
) -> bool:
    """Whether it fits throughout, and neither the headings nor their order rule it out."""
    others = [heading for at, heading in enumerate(table.headings) if at != rival.at]
    is_long = options.says_long or any(map(headings.task, others))
    is_distinct = len(set(rival.nodes)) == len(rival.nodes)
    if not best.fits or None in rival.nodes or not (is_long or is_distinct):
        return False
    if best.rank >= _NODE_WORD:
        is_own_id = words(table.headings[best.at]) == "id" and table.counts_rows(best.at)
        return rival.rank == best.rank or (is_own_id and rival.rank >= _NODE_WORD)
    if rival.rank == _ROW_NUMBERS:
        return not (is_long or headings.identifier(table.headings[best.at]))
    is_id = options.says_long or headings.identifier(table.headings[rival.at])
    return rival.at < best.at or (rival.rank == best.rank and is_id)
