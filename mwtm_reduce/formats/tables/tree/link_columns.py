"""Which column holds the parents, and which the keys that they refer to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from operator import eq
from typing import Any

from mwtm_reduce.formats.tables.options import TableOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import MISSING, Table
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric

_MOST_COLUMNS = 200
_MOST_UNNAMED = 30
_LINKS_BY_CHANCE = 4  # small numbers may well refer to one another so often


@dataclass(frozen=True)
class Links:
    """One reading of a table, with the evidence of its data."""

    key: int
    parent: int
    links: int
    """The rows whose parent is another row's key."""
    strays: int
    """The rows whose parent is no key, apart from the commonest, which may mark the root."""
    is_distinct: bool
    is_single: bool
    """Whether each key has one parent."""

    @property
    def fits(self) -> bool:
        return self.links > 0 and self.links >= self.strays


def as_key(cell: str, keys: set[str] | dict[str, int]) -> str:
    """The key in ``Ann (17)``, or in the 17.0 that pandas writes if a column has a blank."""
    if cell in keys:
        return cell
    if cell.endswith(")") and (inner := cell[:-1].rpartition("(")[2]) in keys:
        return inner
    return cell[:-2] if cell[-2:] in (".0", ",0") else cell


class LinkFinder:
    def __init__(self, table: Table, options: TableOptions) -> None:
        self._table, self._options = table, options
        self._column = cache(table.column)
        self._counts = cache(lambda at: Counter(self._column(at)))
        self._keys = cache(lambda at: set(self._counts(at)) - {""})
        self._is_numeric = cache(lambda at: is_numeric(table, at))
        self._columns = table.in_use()

    def by_heading(self) -> Links | None:
        """The best reading whose parent column is named by the flag or by its heading."""
        table, given = self._table, self._options.parent_column
        named = [at for at in self._columns if headings.parent(table.headings[at])]
        exact = [at for at in named if words(table.headings[at]) == "parent"]
        parents = [table.find_column(given, "--parent-column")] if given else exact[:1] or named
        readings = [reading for at in parents[:_MOST_UNNAMED] for reading in self._best_keys(at)]
        if not readings:
            return None
        chosen = self._one_of(_best(readings, self._merit))
        for other in readings:
            if other.parent in (chosen.parent, chosen.key):
                continue
            if self.is_plain(other) and not self.is_plain(chosen):
                raise self._doubt(chosen, other)
            if other.fits and not self.is_plain(other) and self._differ(chosen, other):
                table.source.warn(
                    f"took {table.name(chosen.parent)} for the parents; to take "
                    f"{table.name(other.parent)}, give --parent-column",
                    table.header.line,
                )
        if not given and chosen.fits and not self.is_plain(chosen):
            self.by_data()  # which asks, if a column under another heading gives another tree
        return chosen

    def by_data(self) -> Links | None:
        """The reading that the data alone bear out, beyond chance."""
        columns, given = self._columns[:_MOST_UNNAMED], self._options.id_column
        keys = [self._table.find_column(given, "--id-column")] if given else columns
        keys = [at for at in keys if len(self._keys(at)) == len(self._table.rows)]
        readings = []
        for reading in (self._weigh(key, at) for key in keys for at in columns if at != key):
            is_sure = reading.links > _LINKS_BY_CHANCE or not self._is_numeric(reading.key)
            if not reading.strays and ((reading.links and is_sure) or self._is_edge_list(reading)):
                readings += [reading] if self._is_forest(reading) else []
        readings = _best(
            readings,
            lambda r: (self._is_edge_list(r), r.fits, not is_row_numbers(self._table, r.key)),
        )
        return self._one_of(readings) if readings else None

    def _best_keys(self, parent: int) -> list[Links]:
        table, given = self._table, self._options.id_column
        others = [at for at in self._columns if at != parent]
        keys = [at for at in others if self._is_named(at)]
        if not any(map(self._is_numeric, keys)):  # else more numbers would only fit by chance
            keys = others
        keys = sorted({*keys, *(at for at in others[:_MOST_COLUMNS] if not self._is_numeric(at))})
        ids = [
            at for at in others if headings.refers_to(table.headings[parent], table.headings[at])
        ]
        ids = [table.find_column(given, "--id-column")] if given else ids
        first = [self._weigh(at, parent) for at in ids if at != parent]
        exact = [r for r in first if words(table.headings[r.key]) == "id"][:1]
        if exact and (exact[0].fits or not any(self._column(parent))):
            return exact
        if sure := [r for r in first if (r.fits and given) or self._is_sure(r)]:
            return _best(sure, lambda reading: len(words(table.headings[reading.key])))
        readings = [self._weigh(at, parent) for at in keys[:_MOST_COLUMNS]]
        readings = [r for r in readings if r.is_distinct or not self._may_be_weights(r.key)]
        if given and not any(reading.fits for reading in readings):
            return first
        return _best(readings + first, lambda reading: self._key_merit(reading, ids))

    def _is_sure(self, reading: Links) -> bool:
        fits = reading.fits or self._is_edge_list(reading)
        return fits and reading.is_distinct and not reading.strays

    def _is_edge_list(self, reading: Links) -> bool:
        key, parent = self._table.headings[reading.key], self._table.headings[reading.parent]
        has_ids = "id" in map(words, self._table.headings) and self._is_numeric(reading.key)
        return headings.child(key) and (
            headings.source(parent) or (headings.parent(parent) and not has_ids)
        )

    def _is_named(self, at: int) -> bool:
        return headings.names_a_node(self._table.headings[at]) and not (
            is_row_numbers(self._table, at) and words(self._table.headings[at]) != "id"
        )

    def _may_be_weights(self, at: int) -> bool:
        return not self._is_named(at) and self._is_numeric(at)

    def _key_merit(self, reading: Links, ids: list[int]) -> tuple[bool, ...]:
        is_likely = not self._may_be_weights(reading.key)
        if not reading.fits:
            is_id = reading.key in ids or words(self._table.headings[reading.key]) == "id"
            return False, is_id, self._is_named(reading.key), is_likely, reading.is_distinct
        return True, is_likely, not reading.strays, reading.is_single, reading.key in ids

    def _merit(self, reading: Links) -> tuple[bool, ...]:
        return reading.fits, reading.is_single, self.is_plain(reading)

    def is_plain(self, reading: Links) -> bool:
        names = self._table.headings
        return headings.is_plain_parent(names[reading.parent], names[reading.key])

    def _weigh(self, key: int, parent: int) -> Links:
        keys, unknown = self._keys(key), Counter[str]()
        pairs = zip(self._column(key), self._column(parent), strict=True)
        links = -sum(map(eq, self._column(key), self._column(parent)))
        for cell, count in self._counts(parent).items():
            if as_key(cell, keys) in keys and (
                cell.lower() not in MISSING or self._is_one(key, cell)
            ):
                links += count
            elif cell and cell.lower() not in MISSING:
                unknown[cell] = count
        strays = unknown.total() - max(unknown.values(), default=0)
        is_distinct = len(keys) == len(self._table.rows)
        is_single = is_distinct or len({pair for pair in pairs if any(pair)}) == len(keys)
        return Links(key, parent, max(links, 0), strays, is_distinct, is_single)

    def _is_one(self, key: int, cell: str) -> bool:
        return bool(self._counts(key)[cell] == 1)

    def _rows_above(self, reading: Links) -> list[int | None]:
        rows = {key: at for at, key in reversed(list(enumerate(self._column(reading.key)))) if key}
        return [rows.get(as_key(cell, rows)) for cell in self._column(reading.parent)]

    def _is_forest(self, reading: Links) -> bool:
        above, visited = self._rows_above(reading), [-1] * len(self._table.rows)
        for start in range(len(above)):
            row: int | None = start
            while row is not None and visited[row] < 0:
                visited[row], row = start, above[row] if above[row] != row else None
            if row is not None and visited[row] == start:
                return False
        return True

    def _differ(self, one: Links, other: Links) -> bool:
        """Whether they give some row two parents. Namesakes stand for one another."""
        names = self._column(other.key if one.is_distinct else one.key)
        pairs = zip(self._rows_above(one), self._rows_above(other), strict=True)
        if one.parent == other.parent and one.fits and other.fits:
            return any(
                a != b and (a is None or b is None or names[a] != names[b]) for a, b in pairs
            )
        return any(a is not None and b is not None and names[a] != names[b] for a, b in pairs)

    def _one_of(self, readings: list[Links]) -> Links:
        def merit(reading: Links) -> tuple[int, ...]:
            key, parent = (self._table.headings[at] for at in (reading.key, reading.parent))
            is_id = self._is_named(reading.key) and headings.identifier(key)
            by_heading = is_id, headings.identifier(parent), self._is_named(reading.key)
            return reading.links, reading.is_distinct, *by_heading

        chosen = max(readings, key=merit)
        for other in readings:
            is_open = not chosen.fits and other.parent != chosen.parent
            if other is not chosen and (is_open or self._differ(chosen, other)):
                raise self._doubt(chosen, other)
        return chosen

    def _doubt(self, one: Links, other: Links) -> Exception:
        name = self._table.name
        if one.parent == other.parent:
            return self._table.error(
                f"the parents under {name(one.parent)} may refer to {name(one.key)} or to "
                f"{name(other.key)}, and the trees differ; choose one with --id-column"
            )
        return self._table.error(
            f"the parents may be under {name(one.parent)} or under {name(other.parent)}, and the "
            "trees differ; choose one with --parent-column"
        )


def _best(readings: list[Links], merit: Callable[[Links], Any]) -> list[Links]:
    merits = [merit(reading) for reading in readings]
    most = max(merits, default=None)
    return [reading for reading, own in zip(readings, merits, strict=True) if own == most]
