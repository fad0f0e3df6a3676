"""A header and the rows below it, with an account of what is left out of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.account import Account
from mwtm_reduce.formats.tables.sheet.cells import Indents, Row
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.text import SourceFile


@dataclass(frozen=True)
class Table:
    """A header and the rows below it, all trimmed and of one width."""

    source: SourceFile
    header: Row
    rows: list[Row]
    account: Account
    delimiter: str | None = None
    sheet: str | None = None
    indents: Indents = lambda column: {}
    has_origin: bool = False
    """Whether one cell above the header says how it was made, as ``write_instance`` notes that."""
    tasks: tuple[int, ...] = ()
    """The columns that ``--task-columns`` names."""

    @property
    def is_as_saved(self) -> bool:
        """Whether it starts as ``write_instance`` writes. Any other column may then be a task."""
        return self.headings[:2] == ["id", "parent"]

    def without(self, rows: Sequence[Row], warning: str | None) -> Table:
        """``warning`` is None if a flag has asked for this."""
        self.account.leave_rows(rows, warning)
        gone = set(map(id, rows))
        return replace(self, rows=[row for row in self.rows if id(row) not in gone])

    def leave_columns(self, columns: Iterable[int], warning: str | None) -> None:
        for at in columns:
            self.account.columns_left_out[at] = self.headings[at] or f"column {at + 1}"
        if warning:
            self.warn(warning)

    def close(self, used_columns: Iterable[int]) -> int:
        """Warn of all that was neither used nor left out. Returns the number of rows used."""
        known = {*used_columns, *self.account.columns_left_out}
        if rest := [at for at in self.in_use() if at not in known and any(self.column(at))]:
            what = f"{'columns' if len(rest) > 1 else 'column'} {self.listed(rest)}"
            advice = "if that is right, --ignore-columns says so"
            self.leave_columns(rest, f"did not use the {what}; {advice}")
        return self.account.close(self.rows)

    def with_tasks(self, names: Sequence[str]) -> Table:
        columns = dict.fromkeys(self.find_column(name, "--task-columns") for name in names)
        return replace(self, tasks=tuple(columns))

    def with_first_row_as_data(self) -> Table:
        header = Row(self.header.line, [f"column {at + 1}" for at in range(len(self.headings))])
        return replace(self, header=header, rows=[self.header, *self.rows])

    @property
    def headings(self) -> list[str]:
        return self.header.cells

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]

    def sample(self, index: int) -> list[str]:
        """Up to about a thousand cells, from all parts of a column."""
        return [row.cells[index] for row in self.rows[:: 1 + len(self.rows) // 1000]]

    def in_use(self) -> list[int]:
        """The columns that hold anything, and that no flag has taken for tasks."""
        free = (at for at in range(len(self.headings)) if at not in self.tasks)
        return [at for at in free if self.headings[at] or any(self.column(at))]

    def counts_rows(self, index: int) -> bool:
        """Whether a column holds rising whole numbers, as row numbers do even after a filter."""
        cells = self.sample(index)
        if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
            return False
        return list(map(int, cells)) == sorted(set(map(int, cells)))

    def blank_columns(self, names: Sequence[str]) -> None:
        """They are not removed, so that the others keep their numbers."""
        unwanted = {words(name) or name for name in names}
        for at, heading in enumerate(self.headings):
            if (words(heading) or heading or f"column {at + 1}") in unwanted:
                self.leave_columns([at], None)
                for row in (self.header, *self.rows):
                    row.cells[at] = ""

    def find_column(self, name: str, flag: str) -> int:
        for same in (str.strip, words):
            headings = [same(cell) for cell in self.headings]
            if same(name) in headings:
                return headings.index(same(name))
        number = name.lower().removeprefix("column").strip()
        if number.isdecimal() and 1 <= int(number[:9]) <= len(self.headings):
            return int(number) - 1
        listed = self.listed(range(len(self.headings)))
        raise self.error(f"{flag} names {quoted(name)}, but the columns are {listed}")

    def name(self, index: int) -> str:
        return quoted(self.headings[index]) if self.headings[index] else f"column {index + 1}"

    def listed(self, columns: Iterable[int]) -> str:
        names = [self.name(at) for at in columns]
        return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")

    def warn(self, message: str) -> None:
        self.source.warn(message, self.header.line)

    def error(self, message: str) -> InputError:
        return self.source.error(message, self.header.line)
