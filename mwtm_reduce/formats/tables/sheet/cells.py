"""Rows of cells, from a CSV file or a sheet."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from unicodedata import normalize

from mwtm_reduce.formats.text import SourceFile

SAMPLE_ROWS = 50
"""The header and the delimiter are sought among so many first rows."""
MISSING = frozenset({"na", "n/a", "#n/a", "nan", "null", "none", "\\n"})
"""Words for a blank, in lower case."""

INDENT = re.compile(r"^[\s|¦°│├└`+]*(?:--|──)[-─\s]*|^\s+")
"""Spaces, or the lines with which programs print a tree."""

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


class StoredNumber(str):
    """A workbook's number as text, in which a point is always the decimal mark."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]


Indents = Callable[[int], dict[int, int]]
"""For a column, how far each line's cell is set in. It is worked out only if it is asked for."""


@dataclass(frozen=True)
class CellRows:
    """The rows that hold anything, without their trailing empty cells."""

    source: SourceFile
    rows: list[Row]
    delimiter: str | None = None
    sheet: str | None = None
    indents: Indents = lambda column: {}
    merged_down: Sequence[tuple[int, int]] = ()
    """The first and last line of each merged range that spans several."""


def trimmed(cell: str) -> str:
    cell = cell.strip()
    return cell if cell.isascii() else normalize("NFC", cell.strip(_INVISIBLE).strip())


def indent_of(cell: str) -> int:
    found = INDENT.match(cell.expandtabs(4))
    return found.end() if found else 0


def spaced_alike(name: str) -> str:
    """A no-break space, or two spaces, look just like one."""
    return " ".join(name.split())


def filled(cells: Iterable[str]) -> list[str]:
    """The cells that are neither blank nor a word for a blank."""
    return [cell for cell in cells if cell and cell.lower() not in MISSING]
