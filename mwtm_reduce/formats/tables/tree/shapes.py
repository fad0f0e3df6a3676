"""In which shape a table holds its tree: flags come first, then headings, then the data alone.

``parse_tree`` decides. ``links``, ``paths``, ``levels`` and ``outlines`` then read one shape each.
"""

from __future__ import annotations

import re
from dataclasses import replace

from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import Account
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row
from mwtm_reduce.formats.tables.sheet.clutter import (
    MAY_HOLD_TOTALS,
    is_row_numbers,
    is_subtotal,
    without_totals,
)
from mwtm_reduce.formats.tables.sheet.header import (
    header_is_like_rows,
    may_name_tasks,
    table_in,
    without_repeated_header,
)
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral, is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree import outlines, paths
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.tables.tree.levels import from_levels, level_columns
from mwtm_reduce.formats.tables.tree.link_columns import LinkFinder
from mwtm_reduce.formats.tables.tree.link_evidence import Links
from mwtm_reduce.formats.tables.tree.links import from_links
from mwtm_reduce.formats.text import SourceFile

_MOST_COLUMNS = 30


def tree_table(cell_rows: CellRows, options: ReadingOptions) -> Table:
    def sounds_like_header(cells: list[str]) -> bool:
        parents = [cell for cell in cells if headings.parent(cell)]
        has_ids = any(headings.names_a_node(cell) for cell in cells if cell not in parents[:1])
        has_levels = sum(map(headings.level, cells)) > 1
        return bool(parents and has_ids) or has_levels or any(map(headings.path, cells))

    table = without_repeated_header(table_in(cell_rows, options.tree_columns, sounds_like_header))
    # Columns are named by their numbers for want of headings.
    by_number = [name for name in options.tree_columns if re.fullmatch(r"column \d+", words(name))]
    if by_number and any(map(is_numeral, table.headings)) and header_is_like_rows(table):
        if may_name_tasks(table.headings):
            table.warn("took the first row for data; if it is a header, name columns by it")
        return table.with_first_row_as_data()
    return table


def parse_tree(table: Table, options: ReadingOptions) -> Hierarchy:
    if not table.rows:
        raise table.error("the table has a header but no rows")
    hierarchy = _by_flags(table, options) or _by_headings_or_data(table, options)
    if subtotals := _subtotals(hierarchy):
        assert hierarchy.table
        return parse_tree(without_totals(hierarchy.table, *subtotals), options)
    hierarchy = outlines.with_levels_compared(hierarchy)
    if options.label_column is None:
        return hierarchy
    assert hierarchy.table
    at = table.find_column(options.label_column, "--label-column")
    labels = dict(zip(hierarchy.row_nodes[::-1], hierarchy.table.column(at)[::-1], strict=True))
    return replace(
        hierarchy,
        labels=[labels.get(node, "") for node in range(len(hierarchy.tree))],
        used=hierarchy.used | {at},
        read_as=hierarchy.read_as | {"label_column": table.headings[at]},
    )


def _subtotals(hierarchy: Hierarchy) -> tuple[list[Row], int] | None:
    """The rows of leaves that only add up their siblings, and a column that names them."""
    table, tree = hierarchy.table, hierarchy.tree
    names = hierarchy.steps or list(tree.names)
    if not table or table.is_as_saved or not MAY_HOLD_TOTALS.search("\n".join(names)):
        return None
    groups = {words(names[node]) for node in tree.parent.tolist() if node >= 0}
    pairs = zip(table.rows, hierarchy.row_nodes, strict=True)
    found = [
        (row, names[node])
        for row, node in pairs
        if tree.is_leaf[node] and is_subtotal(names[node], groups)
    ]
    if not 0 < len(found) < len(table.rows):
        return None
    first, name = found[0]
    column = next((at for at, cell in enumerate(first.cells) if name in cell), 0)
    return [row for row, _ in found], column


def _by_flags(table: Table, options: ReadingOptions) -> Hierarchy | None:
    """Not ``--id-column`` and ``--parent-column``. ``LinkFinder`` takes those for headings."""
    if options.flat:
        return outlines.flat(table, options)
    if options.outline_column:
        at = table.find_column(options.outline_column, "--outline-column")
        return outlines.from_column(table, at, options)
    if options.path_column:
        at = table.find_column(options.path_column, "--path-column")
        return paths.from_paths(table, at, options)
    if options.level_columns:
        columns = [table.find_column(name, "--level-columns") for name in options.level_columns]
        return from_levels(table, columns, options)
    return None


def _by_headings_or_data(table: Table, options: ReadingOptions) -> Hierarchy:
    """Headings may point to several shapes. Parents come before paths, and paths before levels."""
    finder = LinkFinder(table, options)
    links = finder.by_heading()
    if links and (options.parent_column or words(table.headings[links.parent]) == "parent"):
        return from_links(table, links, options)
    columns = table.in_use()[:_MOST_COLUMNS]
    headed_as_paths = [
        at for at in columns if headings.path(table.headings[at]) and any(table.column(at))
    ]
    of_paths = [at for at in headed_as_paths if paths.holds_paths(table, at)]
    levels = level_columns(table)
    if levels and links and all(is_numeric(table, at) for at in levels) and finder.is_plain(links):
        levels = []  # beside plain parents, columns of numbers are tasks, whatever their headings
    has_other_shape = bool(of_paths or levels) and options.id_column is None
    if links and links.fits and (finder.is_plain(links) or not has_other_shape):
        hierarchy = from_links(table, links, options)
        for at in of_paths if has_other_shape else ():
            _require_same(hierarchy, links, at, options)
        return hierarchy
    if links and links.fits:
        message = f"did not take {table.name(links.parent)} for the parents; --parent-column would"
        table.warn(message)
    if levels and not of_paths:
        return from_levels(table, levels, options)
    if levels:
        message = f"took {table.listed(of_paths)} for the tree, and not {table.listed(levels)}"
        table.warn(f"{message}; --level-columns would")
    if of_paths:
        return paths.from_paths(table, _only(table, of_paths), options)
    if headed_as_paths and not links:
        return paths.from_paths(table, _only(table, headed_as_paths), options)
    if links:  # whose heading says parents, though its cells do not
        return outlines.by_evidence(table, options) or from_links(table, links, options)
    return outlines.by_evidence(table, options) or _by_data(table, finder, columns, options)


def _by_data(
    table: Table, finder: LinkFinder, columns: list[int], options: ReadingOptions
) -> Hierarchy:
    links, found = finder.by_data(), [at for at in columns if paths.holds_paths(table, at)]
    cells = {cell for at in columns if not is_numeric(table, at) for cell in table.column(at)}
    has_path_on_top = any(set("/\\>") & set(table.headings[at]) for at in found)
    is_headless = bool(cells & (set(table.headings) - {""})) or (
        has_path_on_top and any(map(is_numeral, table.headings))
    )
    if not (links or found) or is_headless:
        raise table.error(
            f"cannot tell how the columns {table.listed(columns)} hold a tree. The table needs a "
            "header; name its columns with --id-column and --parent-column, with --path-column, "
            f"with --outline-column, or with --level-columns{_likely_levels(table, columns)}. If "
            "the rows have no hierarchy, give --flat"
        )
    if not links:
        at = _only(table, found)
        message = f"no heading names the tree, so took {table.name(at)} for its paths"
        table.warn(f"{message}; --path-column names another")
        return paths.from_paths(table, at, options)
    if (levels := outlines.levels_in(table, links.parent)) and levels != sorted(levels):
        raise table.error(
            f"{table.name(links.parent)} may hold the parents or the levels of an outline; name it "
            "with --parent-column or with --outline-column"
        )
    hierarchy = from_links(table, links, options)
    for at in found:
        _require_same(hierarchy, links, at, options)
    if not headings.child(table.headings[links.key]):
        table.warn(
            f"no heading names the parents, so took {table.name(links.parent)}, whose values are "
            f"under {table.name(links.key)}; --parent-column names another, and --flat none"
        )
    return hierarchy


def _likely_levels(table: Table, columns: list[int]) -> str:
    """The columns up to the last one of words, but with the rows' own names at the end."""
    texts = [
        at
        for at in columns
        if any(map(str.isalpha, "".join(table.sample(at)))) and not is_numeric(table, at)
    ]
    levels = [at for at in columns if texts and at <= texts[-1] and not is_row_numbers(table, at)]
    if levels and len(set(table.column(levels[0]))) == len(table.rows):
        levels = levels[1:] + levels[:1]
    listed = ",".join(table.headings[at] or f"column {at + 1}" for at in levels)
    return f" (perhaps {listed!r})" if 1 < len(levels) < 10 else ""


def _only(table: Table, columns: list[int]) -> int:
    if len(columns) > 1:
        raise table.error(
            f"each of {table.listed(columns)} may hold the paths; choose one with --path-column"
        )
    return columns[0]


def _require_same(hierarchy: Hierarchy, links: Links, at: int, options: ReadingOptions) -> None:
    """Ask if a column of paths puts some row under another than its parent."""
    table = hierarchy.table
    assert table
    if at == links.parent:
        return
    silent = SourceFile("", "")  # its warnings are about a reading that was not taken
    other = paths.from_paths(
        replace(table, source=silent, account=Account(silent, ())), at, options
    )
    if len(other.row_nodes) != len(hierarchy.row_nodes):
        return
    ours = dict(zip(other.row_nodes, hierarchy.row_nodes, strict=True))
    for node, own in ours.items():
        if ours.get(int(other.tree.parent[node])) not in (None, hierarchy.tree.parent[own]):
            raise table.error(
                f"the parents under {table.name(links.parent)} and the paths under "
                f"{table.name(at)} give different trees; choose with --parent-column or "
                "--path-column"
            )
