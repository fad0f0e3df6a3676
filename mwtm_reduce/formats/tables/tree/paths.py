"""The tree of a table with a column of paths or outline numbers."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise
from unicodedata import normalize

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import filled
from mwtm_reduce.formats.tables.sheet.clutter import without_summaries
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.hierarchy import SEPARATORS, Hierarchy, split
from mwtm_reduce.formats.tables.tree.steps import from_steps

_Path = tuple[str, ...]

_OUTLINE = re.compile(r"(\d+|[A-Z]{1,4}\d*)([.,-]\d+)*\.?")
_DIRECTORY_NAME = re.compile(r"((CN|OU|DC|O|C|L|ST|UID)=([^,\\]|\\.)+(, *|$))+", re.IGNORECASE)
_DATE = re.compile(r"\d+[/.-]\d+[/.-](19|20)\d\d.*|(19|20)\d\d[/.-]\d+[/.-]\d+.*")


def holds_paths(table: Table, at: int) -> bool:
    """Whether the data alone show it: most cells have several steps, and they hang together."""
    cells = set(table.column(at))
    is_varied = 2 * len(cells) > len(table.rows) or any(" > " in cell for cell in cells)
    if table.column(at).count("") > 1 or not is_varied or any(map(_DATE.fullmatch, cells)):
        return False
    separator = _separators(cells)[0]
    paths, inner, linked = _links(cells, separator)
    if separator not in ".,-":
        # One shared prefix, as in logins and addresses, is no sign of a tree.
        branches = 1 < len(set(inner)) < len(inner) or (separator == ">" and bool(inner))
        is_named = headings.path(table.headings[at]) and bool(inner)
        return is_named or (3 * len(inner) >= len(paths) and (linked > 0 or branches))
    if headings.path(table.headings[at]):
        return bool(inner)
    is_no_number = any(len(path) > 2 for path in paths) or headings.identifier(table.headings[at])
    return is_no_number and linked == len(inner) > 1


def _links(cells: set[str], separator: str) -> tuple[set[_Path], list[_Path], int]:
    """The paths, the parent of each that has one, and how many of those parents are listed."""
    paths = {tuple(split(cell, separator)) for cell in cells}
    inner = [path[:-1] for path in paths if len(path) > 1]
    return paths, inner, sum(path in paths for path in inner)


def _fan_in(paths: list[list[str]]) -> bool:
    """Whether nearly each has a first step of its own, while they share few last ones."""
    firsts, lasts = {path[0] for path in paths}, {path[-1] for path in paths}
    return len(firsts) > max(0.75 * len(paths), 2 * len(lasts))


def _is_outline(cells: set[str]) -> bool:
    numbers = [cell for cell in cells if _OUTLINE.fullmatch(cell)]
    return 2 * len(numbers) > len(cells) and not all(map(str.isalnum, numbers))


def _separators(cells: set[str]) -> list[str]:
    """The likeliest ones. A point or a dash parts steps only where nothing else does."""
    text = "\n".join(cells)
    if all(map(_DIRECTORY_NAME.fullmatch, cells)):
        return [","]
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
        _, inner, linked = _links(cells, separator)
        merits[separator] = linked, separator == ">", len(inner)
    return [separator for separator in present if merits[separator] == max(merits.values())]


def from_paths(table: Table, at: int, options: ReadingOptions) -> Hierarchy:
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
    if options.root_last or (separator == "," and all(map(_DIRECTORY_NAME.fullmatch, cells))):
        paths = {cell: path[::-1] for cell, path in paths.items()}
    elif not is_outline and _fan_in(list(filter(None, paths.values()))):
        table.warn(f"the paths under {table.name(at)} seem to end at the root; see --root-last")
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
    hierarchy = from_steps(table, rows, joint[0] if joint else separator, [at], read_as, options)
    if is_outline and len(set(hierarchy.row_nodes)) < len(table.rows):
        return _with_repeats_named(hierarchy, table, at)
    return hierarchy


def _with_repeats_named(hierarchy: Hierarchy, table: Table, at: int) -> Hierarchy:
    """A spreadsheet takes 1.10 for a number, and saves it as a second 1.1."""
    first: dict[str, int] = {}
    for before, row in pairwise([table.header, *table.rows]):
        number = row.cells[at]
        is_repeated = first.setdefault(number, row.line) != row.line and before.cells[at] != number
        if is_repeated and number.count(".") == 1:
            doubt = (
                f"the outline number {quoted(number)} is on lines {first[number]} and {row.line}; "
                f"if a spreadsheet made it of {number}0, save that column as text"
            )
            table.source.warn(doubt, row.line)
            return replace(hierarchy, doubt=f", since {doubt}")
    return hierarchy


def _drop_trailing_zeros(table: Table, paths: dict[str, list[str]]) -> None:
    """Outlines often write 2.0 for the parent of 2.1. If 2 has a row of its own, 2.0 is a child."""
    listed = set(map(tuple, paths.values()))
    zeros = {cell: re.sub(r"(\.0)+\.?$", "", cell).split(".") for cell in paths if ".0" in cell}
    zeros = {cell: path for cell, path in zeros.items() if path != paths[cell]}
    if zeros and not listed & set(map(tuple, zeros.values())):
        cell = min(zeros)
        meant = quoted(".".join(zeros[cell]))
        table.warn(f"read outline numbers such as {quoted(cell)} as {meant}")
        paths |= zeros
