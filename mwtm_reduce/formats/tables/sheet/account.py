"""What became of a table's rows and columns. Nothing that is not blank is dropped in silence.

A reader enters here whatever it leaves out, with a warning unless a flag asked for that. At the end
it says what it has used, and all the rest gets a warning too.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet.cells import Row
from mwtm_reduce.formats.text import SourceFile


@dataclass
class Account:
    source: SourceFile
    rows: Sequence[Row]
    """All below the header."""
    rows_left_out: dict[int, Row] = field(default_factory=dict)
    """By their ``id``, since the rows of JSON have no lines of their own."""
    columns_left_out: dict[int, str] = field(default_factory=dict)

    def leave_rows(self, rows: Sequence[Row], warning: str | None) -> None:
        if rows and warning:
            lines = f" ({on_lines([row.line for row in rows])})" if len(rows) > 1 else ""
            self.source.warn(warning + lines, rows[0].line)
        self.rows_left_out |= {id(row): row for row in rows}

    def close(self, kept: Sequence[Row]) -> int:
        """Warn of the rows that were neither kept nor left out. Returns how many were used."""
        used = set(map(id, kept)) - self.rows_left_out.keys()
        lost = [
            row for row in self.rows if id(row) not in used and id(row) not in self.rows_left_out
        ]
        self.leave_rows(lost, "did not use this row")
        return len(used)


def some_of(names: Iterable[str], most: int = 5) -> str:
    shown = list(map(quoted, islice(names, most + 1)))
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "..."])


def on_lines(lines: Sequence[int]) -> str:
    shown = ", ".join(map(str, lines[:10])) + (", ..." if len(lines) > 10 else "")
    return f"{'lines' if len(lines) > 1 else 'line'} {shown}"
