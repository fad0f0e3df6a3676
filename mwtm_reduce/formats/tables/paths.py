"""The tree of a table whose rows spell out their paths: in one column, or in one per level."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from unicodedata import normalize

from mwtm_reduce import limits
from mwtm_reduce.errors import ItemError, quoted
from mwtm_reduce.formats.tables import headings
from mwtm_reduce.formats.tables.cells import MISSING, Row, Table, filled
from mwtm_reduce.formats.tables.clutter import is_row_numbers, warn_of_strays, without_summaries
from mwtm_reduce.formats.tables.hierarchy import SEPARATORS, Hierarchy, split
from mwtm_reduce.formats.tables.options import TableOptions
from mwtm_reduce.problem.tree import NO_NODE, Tree

LEVEL_SEPARATOR = " > "

_NO_LEVEL = MISSING | {"-", "(blank)"}
_OUTLINE = re.compile(r"(\d+|[A-Z]{1,4}\d*)([.,-]\d+)*\.?")
_DATE = re.compile(r"\d+[/.-]\d+[/.-](19|20)\d\d.*|(19|20)\d\d[/.-]\d+[/.-]\d+.*")


def holds_paths(table: Table, at: int) -> bool:
    """Whether the data alone show it: most cells have several steps, and they hang together."""
    cells = set(table.column(at))
    is_varied = 2 * len(cells) > len(table.rows) or any(" > " in cell for cell in cells)
    if table.column(at).count("") > 1 or not is_varied or any(map(_DATE.fullmatch, cells)):
        return False
    separator = _separators(cells)[0]
    paths = {tuple(split(cell, separator)) for cell in cells}
    inner = [path[:-1] for path in paths if len(path) > 1]
    linked = sum(path in paths for path in inner)
    if separator not in ".,-":
        # One shared prefix, as in logins and addresses, is no sign of a tree.
        branches = 1 < len(set(inner)) < len(inner) or (separator == ">" and bool(inner))
        is_named = headings.path(table.headings[at]) and bool(inner)
        return is_named or (3 * len(inner) >= len(paths) and (linked > 0 or branches))
    if headings.path(table.headings[at]):
        return bool(inner)
    is_no_number = any(len(path) > 2 for path in paths) or headings.identifier(table.headings[at])
    return is_no_number and linked == len(inner) > 1


def _is_outline(cells: set[str]) -> bool:
    numbers = [cell for cell in cells if _OUTLINE.fullmatch(cell)]
    return 2 * len(numbers) > len(cells) and not all(map(str.isalnum, numbers))


def _separators(cells: set[str]) -> list[str]:
    """The likeliest ones. A point or a dash parts steps only where nothing else does."""
    text = "\n".join(cells)
    if _is_outline(cells):
        return [max(".,-", key=text.count)]
    present = [separator for separator in SEPARATORS if separator in text]
    if re.search(r"[^:]:[^:/\\]", text):
        present.append(":")
    if not present:
        return ["." if "." in text else ">"]
    if len(present) == 1:
        return present
    merits = {}
    for separator in present:
        paths = {tuple(split(cell, separator)) for cell in cells}
        inner = [path[:-1] for path in paths if len(path) > 1]
        merits[separator] = sum(path in paths for path in inner), separator == ">", len(inner)
    return [separator for separator in present if merits[separator] == max(merits.values())]


def from_paths(table: Table, at: int, options: TableOptions) -> Hierarchy:
    cells, separator = set(filled(table.column(at))), options.path_separator
    separators = [separator.strip() or separator] if separator else _separators(cells)
    if len(separators) > 1:
        raise table.error(
            f"the steps under {table.name(at)} may be parted by {quoted(separators[0])} or by "
            f"{quoted(separators[1])}; choose one with --path-separator"
        )
    separator = separators[0]
    is_outline = separator in ".,-" and _is_outline(cells)
    paths = {
        cell: split(normalize("NFKC", cell) if is_outline else cell, separator) for cell in cells
    }
    blanks = set(table.column(at)) - cells
    if all(cell.startswith(separator) for cell in cells) and len(blanks) == 1:
        paths[blanks.pop()] = []  # the root, as databases export it
    paths |= {word: [word] for word in blanks if word}
    if is_outline and separator == ".":
        _drop_trailing_zeros(table, paths)
    tops = {path[0] for path in paths.values() if len(path) > 1}
    table = without_summaries(table, at, lambda cell: cell in tops or len(paths.get(cell, ())) > 1)
    for row in table.rows:
        if (cell := row.cells[at]) not in paths:
            raise table.source.error(f"the cell under {table.name(at)} is blank", row.line)
        if is_outline and not _OUTLINE.fullmatch(cell):
            raise table.source.error(
                f"{quoted(cell)} is no outline number, as the others under {table.name(at)} are",
                row.line,
            )
    if bare := [cell for cell, path in paths.items() if not path]:  # such as "/", above all others
        paths = {cell: [bare[0] or separator, *path] for cell, path in paths.items()}
    deepest = max(table.column(at), key=lambda cell: len(paths[cell]))
    joint = re.search(rf"\s*[-=]*{re.escape(separator)}\s*", deepest[1:])
    read_as = {"shape": "paths", "path_column": table.headings[at], "path_separator": separator}
    rows = ((paths[cell], cell) for cell in table.column(at))
    return _build(table, rows, joint[0] if joint else separator, [at], read_as, options)


def _drop_trailing_zeros(table: Table, paths: dict[str, list[str]]) -> None:
    """Outlines often write 2.0 for the parent of 2.1. If 2 has a row of its own, 2.0 is a child."""
    listed = set(map(tuple, paths.values()))
    zeros = {cell: re.sub(r"(\.0)+\.?$", "", cell).split(".") for cell in paths if ".0" in cell}
    zeros = {cell: path for cell, path in zeros.items() if path != paths[cell]}
    if zeros and not listed & set(map(tuple, zeros.values())):
        cell = min(zeros)
        meant = quoted(".".join(zeros[cell]))
        table.source.warn(
            f"read outline numbers such as {quoted(cell)} as {meant}", table.header.line
        )
        paths |= zeros


def level_columns(table: Table) -> list[int]:
    """Those with headings such as ``Level 1``, in the order of their numbers."""
    found = [at for at, heading in enumerate(table.headings) if headings.level(heading)]
    numbers = {int(re.findall(r"\d{1,9}", table.headings[at])[-1]): at for at in found}
    return [numbers[number] for number in sorted(numbers)] if len(numbers) == len(found) > 1 else []


def level_paths(table: Table, columns: Sequence[int]) -> Iterator[list[str]]:
    """Leading blanks repeat the row above, as merged cells do. Other blanks skip a level."""
    above: list[str] = []
    told = set()

    def tell(message: str, row: Row) -> None:
        if message not in told:
            told.add(message)
            table.source.warn(message, row.line)

    for row in table.rows:
        cells = [row.cells[at] for at in columns]
        while len(cells) > 1 and (not cells[-1] or cells[-1].lower() in _NO_LEVEL):
            if word := cells.pop():
                tell(f"read {quoted(word)} at the end of a path as a blank", row)
        if not any(cells):
            raise table.source.error(f"all of {table.listed(columns)} are blank", row.line)
        if lead := next(at for at, cell in enumerate(cells) if cell):
            tell("filled the blank levels at the start of a row from the row above", row)
        above = (above + [""] * lead)[:lead] + cells[lead:]
        yield [cell for cell in above if cell]


def from_levels(table: Table, columns: list[int], options: TableOptions) -> Hierarchy:
    tops, top = set(), ""
    for row in table.rows:
        top = row.cells[columns[0]] or top
        if any(row.cells[at] for at in columns[1:]):
            tops.add(top)
    table = without_summaries(table, columns[0], tops.__contains__)
    read_as = {"shape": "levels", "level_columns": [table.headings[at] for at in columns]}
    rows = ((path, None) for path in level_paths(table, columns))
    return _build(table, rows, LEVEL_SEPARATOR, columns, read_as, options)


def _id_column(table: Table, columns: list[int], options: TableOptions) -> tuple[int | None, bool]:
    """A column that names the rows, and whether they are items that lie under a shared path."""
    places = list(zip(*map(table.column, columns), strict=True))

    def splits_a_path(at: int) -> bool:
        return len(set(zip(places, table.column(at), strict=True))) > len(set(places))

    if options.id_column:
        at = table.find_column(options.id_column, "--id-column")
        return (None, False) if at in columns else (at, splits_a_path(at))
    is_long = options.says_long or any(map(headings.task, table.headings))
    for at, heading in enumerate(table.headings if len(set(places)) < len(places) else ()):
        is_id = headings.identifier(heading) and not (is_long or is_row_numbers(table, at))
        if is_id and at not in columns and len(set(filled(table.column(at)))) == len(places):
            return at, True
    return None, False


def _build(
    table: Table,
    rows: Iterable[tuple[list[str], str | None]],
    joint: str,
    columns: list[int],
    read_as: dict[str, Any],
    options: TableOptions,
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
                names.append(
                    step if parent == NO_NODE else names[parent].removesuffix(joint) + joint + step
                )
                size += len(names[-1])
                limits.require_within(size, limits.TEXT_BYTES, "characters in the nodes' paths")
        limits.require_within(len(nodes), limits.NODES, "nodes")
        row_nodes.append(node)
        spelt.setdefault(node, cell or names[node])
    try:
        tree = Tree(
            [parent for parent, _ in nodes], (spelt.get(*pair) for pair in enumerate(names))
        )
    except ItemError as error:
        raise table.error(f"two paths read alike: {error.message}") from None
    is_lone = tree.is_leaf & (tree.parent == NO_NODE)
    if is_lone.all() and len(tree) > 1:
        table.source.warn(f"no path under {table.listed(columns)} has two steps", table.header.line)
    elif len(tree) > 1:
        rows_of = zip(table.rows, row_nodes, strict=True)
        bare = [row for row, node in rows_of if is_lone[node] and sum(map(bool, row.cells)) == 1]
        warn_of_strays(table, bare, columns[0])
    return Hierarchy(
        *(table.source, tree, read_as, table.headings[columns[-1]], [step for _, step in nodes]),
        table=table,
        row_nodes=row_nodes,
        used=frozenset(columns),
    )
