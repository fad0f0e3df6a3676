"""What a table's cells say for taking one column as parents, and another as the keys they name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from functools import cache
from operator import eq

from mwtm_reduce.formats.tables.sheet.cells import MISSING
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table


@dataclass(frozen=True)
class Links:
    """A column of keys and one of parents, with the evidence of their cells."""

    key: int
    parent: int
    linked_rows: int
    """Those whose parent is another row's key."""
    stray_rows: int
    """Those whose parent is no key, apart from the commonest such, which may mark the root."""
    has_distinct_keys: bool
    has_one_parent_each: bool

    @property
    def fits(self) -> bool:
        return self.linked_rows > 0 and self.linked_rows >= self.stray_rows


def as_key(cell: str, keys: Container[str]) -> str:
    """The key in ``Ann (17)``, or in the 17.0 that pandas writes if a column has a blank."""
    if cell in keys:
        return cell
    if cell.endswith(")") and (inner := cell[:-1].rpartition("(")[2]) in keys:
        return inner
    return cell[:-2] if cell[-2:] in (".0", ",0") else cell


class LinkEvidence:
    """Many pairs of columns are tried, so what is known of each column is kept."""

    def __init__(self, table: Table) -> None:
        self._rows = len(table.rows)
        self.column = cache(table.column)
        self.counts = cache(lambda at: Counter(self.column(at)))
        self.keys = cache(lambda at: set(self.counts(at)) - {""})
        self.is_numeric = cache(lambda at: is_numeric(table, at))

    def weigh(self, key: int, parent: int) -> Links:
        keys, linked, unknown = self.keys(key), 0, Counter[str]()
        for cell, count in self.counts(parent).items():
            # A word such as NA is a blank, unless just one row has it as its key.
            is_blank_word = cell.lower() in MISSING
            if as_key(cell, keys) in keys and (not is_blank_word or self.counts(key)[cell] == 1):
                linked += count
            elif cell and not is_blank_word:
                unknown[cell] = count
        own_parents = sum(map(eq, self.column(key), self.column(parent)))
        strays = unknown.total() - max(unknown.values(), default=0)
        is_distinct = len(keys) == self._rows
        pairs = zip(self.column(key), self.column(parent), strict=True)
        has_one_each = is_distinct or len({pair for pair in pairs if any(pair)}) == len(keys)
        return Links(key, parent, max(linked - own_parents, 0), strays, is_distinct, has_one_each)

    def parent_rows(self, links: Links) -> list[int | None]:
        """For each row, the first row that has its parent as a key."""
        keys = list(enumerate(self.column(links.key)))
        row_of = {key: row for row, key in reversed(keys) if key}
        return [row_of.get(as_key(cell, row_of)) for cell in self.column(links.parent)]

    def has_cycle(self, links: Links) -> bool:
        """A row that is its own parent is a root, and no cycle."""
        above, reached_from = self.parent_rows(links), [-1] * self._rows
        for start in range(self._rows):
            row: int | None = start
            while row is not None and reached_from[row] < 0:
                reached_from[row] = start
                row = None if above[row] == row else above[row]
            if row is not None and reached_from[row] == start:
                return True
        return False

    def give_different_trees(self, one: Links, other: Links) -> bool:
        """Whether they give some row two parents. Namesakes stand for one another."""
        names = self.column(other.key if one.has_distinct_keys else one.key)
        # Two good readings of one column also differ if only one of them finds a row's parent.
        must_both_find = one.parent == other.parent and one.fits and other.fits
        for ours, theirs in zip(self.parent_rows(one), self.parent_rows(other), strict=True):
            if ours is not None and theirs is not None:
                if names[ours] != names[theirs]:
                    return True
            elif must_both_find and ours != theirs:
                return True
        return False
