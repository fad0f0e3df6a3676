"""Labels as a table has them: a word for a blank, or one rank of a lineage."""

from __future__ import annotations

import re

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet.account import some_of
from mwtm_reduce.formats.tables.sheet.cells import MISSING
from mwtm_reduce.formats.tables.sheet.table import Table

SEPARATOR = re.compile(r"\s*[;|>]\s*")
_SUPPORT = re.compile(r"\([\d.]+\)$")  # as in Bacteria(100)
_PREFIXED = re.compile(r"([A-Za-z]+(?:_\d+)?)(?:__|:)\s*(.*)")


def tasks_in(table: Table, at: int, options: ReadingOptions) -> list[str]:
    """Each row's task. It is blank for a row that has none."""
    cells = table.column(at)
    if options.rank is not None:
        cells = _at_rank(table, cells, str(options.rank))
    elif options.roll_up and _are_lineages(cells[:100]):
        table.warn("took each whole lineage for a label; --rank takes one rank")
    blanks = {cell for cell in set(cells) if cell.lower() in MISSING and cell != options.background}
    if not blanks or options.keep_na or not options.roll_up:
        return cells
    rows = [row for row, cell in zip(table.rows, cells, strict=True) if cell in blanks]
    count = f"{len(rows):,} {'rows' if len(rows) > 1 else 'row'}"
    message = f"took {some_of(sorted(blanks))} for no label in {count}; --keep-na makes it a label"
    table.account.leave_rows(rows, message)
    return ["" if cell in blanks else cell for cell in cells]


def _are_lineages(cells: list[str]) -> bool:
    return 2 * sum(cell.count(";") > 1 for cell in cells) > len(cells)


def _at_rank(table: Table, lineages: list[str], rank: str) -> list[str]:
    wanted = rank.lower().rstrip("_:")
    found = {lineage: _step(SEPARATOR.split(lineage), wanted) for lineage in set(lineages)}
    if not any(label for label, _ in found.values()):
        example = quoted(max(lineages, key=len), 100)
        raise table.error(
            f"no lineage has the rank {quoted(rank)}; give a prefix or a position, as in {example}"
        )
    above: dict[str, list[str]] = {}
    for lineage, (label, upper) in sorted(found.items()):
        if label and above.setdefault(label, upper) != upper:
            message = f"{quoted(label)} is in several lineages, and counts as one label"
            table.source.warn(message, table.rows[lineages.index(lineage)].line)
            break
    rows = zip(table.rows, lineages, strict=True)
    short = [row for row, lineage in rows if lineage and not found[lineage][0]]
    table.account.leave_rows(short, f"a lineage with no rank {quoted(rank)} gives no label")
    return [found[lineage][0] for lineage in lineages]


def _step(steps: list[str], rank: str) -> tuple[str, list[str]]:
    """The name at a rank, and the steps above it. ``family`` finds the prefix ``f`` too."""
    for at, step in enumerate(steps):
        prefixed = _PREFIXED.fullmatch(step)
        prefix, name = (prefixed[1].lower(), prefixed[2]) if prefixed else (None, step)
        if rank == str(at + 1) or prefix in (rank, rank[:1]):
            return _SUPPORT.sub("", name), [_SUPPORT.sub("", upper) for upper in steps[:at]]
    return "", []
