"""Which column holds the parents, and which the keys that they refer to.

Each pair of columns is a candidate. Candidates are ranked by lists of named criteria, of which the
first counts most. If the best ones give different trees, the user is asked.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import filled
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.tables.tree.link_evidence import LinkEvidence, Links, as_key

Criterion = Callable[[Links], int]
"""More is better, and True is more than False."""

# Each candidate costs a pass over the rows, and a tree's columns come early in a wide table.
_MOST_KEY_COLUMNS = 200
_MOST_UNNAMED_COLUMNS = 30
_DIGITS_OF_A_WEIGHT = 3  # longer numbers do not match ids by chance
_LINKS_BY_CHANCE = 4  # small numbers may well refer to one another so often


def _best(candidates: Sequence[Links], *criteria: Criterion) -> list[Links]:
    """Those that no other beats, by the first criterion on which the two differ."""
    for criterion in criteria:
        most = max(map(criterion, candidates), default=0)
        candidates = [links for links in candidates if criterion(links) == most]
    return list(candidates)


_fits: Criterion = attrgetter("fits")
_linked_rows: Criterion = attrgetter("linked_rows")
_has_distinct_keys: Criterion = attrgetter("has_distinct_keys")
_has_one_parent_each: Criterion = attrgetter("has_one_parent_each")


def _has_no_strays(links: Links) -> bool:
    return not links.stray_rows


class LinkFinder:
    def __init__(self, table: Table, options: ReadingOptions) -> None:
        self._table, self._options, self._headings = table, options, table.headings
        self._evidence, self._columns = LinkEvidence(table), table.in_use()

    def by_heading(self) -> Links | None:
        """The best candidate whose column of parents is named by the flag or by its heading."""
        table, parents = self._table, self._parent_columns()[:_MOST_UNNAMED_COLUMNS]
        candidates = [links for parent in parents for links in self._best_keys_for(parent)]
        if not candidates:
            return None
        chosen = self._only(_best(candidates, _fits, _has_one_parent_each, self.is_plain))
        for other in candidates:
            if other.parent in (chosen.parent, chosen.key):
                continue
            if self.is_plain(other) and not self.is_plain(chosen):
                raise self._doubt(chosen, other)
            is_rival = other.fits and not self.is_plain(other)
            if is_rival and self._evidence.give_different_trees(chosen, other):
                table.warn(
                    f"took {table.name(chosen.parent)} for the parents; to take "
                    f"{table.name(other.parent)}, give --parent-column"
                )
        if not self._options.parent_column and chosen.fits and not self.is_plain(chosen):
            for other in self._borne_out():
                if self._evidence.give_different_trees(chosen, other):
                    raise self._doubt(chosen, other)
        return chosen

    def by_data(self) -> Links | None:
        """The candidate that the cells alone bear out, beyond chance."""
        candidates = self._borne_out()
        return self._only(candidates) if candidates else None

    def _borne_out(self) -> list[Links]:
        evidence, columns = self._evidence, self._columns[:_MOST_UNNAMED_COLUMNS]
        keys = self._given_id_column() or columns
        keys = [at for at in keys if len(evidence.keys(at)) == len(self._table.rows)]
        weighed = (evidence.weigh(key, at) for key in keys for at in columns if at != key)
        candidates = [links for links in weighed if self._is_beyond_chance(links)]
        return _best(candidates, self._is_edge_list, _fits, self._key_is_no_row_number)

    def _parent_columns(self) -> list[int]:
        if given := self._options.parent_column:
            return [self._table.find_column(given, "--parent-column")]
        named = [at for at in self._columns if headings.parent(self._headings[at])]
        return [at for at in named if words(self._headings[at]) == "parent"][:1] or named

    def _given_id_column(self) -> list[int]:
        given = self._options.id_column
        return [self._table.find_column(given, "--id-column")] if given else []

    def _best_keys_for(self, parent: int) -> list[Links]:
        """First the keys that the flag or the parents' heading asks for, and then all others."""
        weigh, heading = self._evidence.weigh, self._headings[parent]
        others = [at for at in self._columns if at != parent]
        given = self._given_id_column()
        asked = given or [at for at in others if headings.refers_to(heading, self._headings[at])]
        first = [weigh(at, parent) for at in asked if at != parent]
        called_id = [links for links in first if self._key_is_called_id(links)][:1]
        if called_id and (called_id[0].fits or not any(self._evidence.column(parent))):
            return called_id
        if sure := [links for links in first if (links.fits and given) or self._is_flawless(links)]:
            return _best(sure, self._length_of_key_heading)

        weighed = (weigh(at, parent) for at in self._possible_keys(others))
        rest = [links for links in weighed if links.has_distinct_keys or self._is_no_weight(links)]
        if given and not any(map(_fits, rest)):
            return first

        def is_asked(links: Links) -> bool:
            return links.key in asked

        def is_asked_or_called_id(links: Links) -> bool:
            return is_asked(links) or self._key_is_called_id(links)

        if fitting := list(filter(_fits, rest + first)):
            return _best(
                fitting, self._is_no_weight, _has_no_strays, _has_one_parent_each, is_asked
            )
        by_heading = is_asked_or_called_id, self._key_names_a_node, self._is_no_weight
        return _best(rest + first, *by_heading, _has_distinct_keys)

    def _possible_keys(self, columns: list[int]) -> list[int]:
        """Beside a column of numbers that is named like ids, other numbers only fit by chance."""
        is_numeric = self._evidence.is_numeric
        named = [at for at in columns if self._names_a_node(at)]
        if any(map(is_numeric, named)):
            texts = [at for at in columns[:_MOST_KEY_COLUMNS] if not is_numeric(at)]
            columns = sorted({*named, *texts})
        return columns[:_MOST_KEY_COLUMNS]

    def _only(self, tied: list[Links]) -> Links:
        """One of the best candidates, provided that all of them give the same tree."""
        by_heading = self._key_is_named_id, self._parent_is_named_id, self._key_names_a_node
        chosen = _best(tied, _linked_rows, _has_distinct_keys, *by_heading)[0]
        for other in (links for links in tied if links is not chosen):
            is_a_guess = not chosen.fits and other.parent != chosen.parent
            if is_a_guess or self._evidence.give_different_trees(chosen, other):
                raise self._doubt(chosen, other)
        return chosen

    def _doubt(self, one: Links, other: Links) -> InputError:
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

    # The criteria that need the table.

    def is_plain(self, links: Links) -> bool:
        """Whether the parents' heading has no qualifier, as ``Previous Manager`` has."""
        return headings.is_plain_parent(self._headings[links.parent], self._headings[links.key])

    def _is_flawless(self, links: Links) -> bool:
        fits = links.fits or self._is_edge_list(links)
        return fits and links.has_distinct_keys and not links.stray_rows

    def _is_beyond_chance(self, links: Links) -> bool:
        by_chance = _LINKS_BY_CHANCE if self._evidence.is_numeric(links.key) else 0
        is_linked = links.linked_rows > by_chance or self._is_edge_list(links)
        if not is_linked or links.stray_rows or self._evidence.has_cycle(links):
            return False
        return not by_chance or self._is_edge_list(links) or self._is_more_than_numbers(links)

    def _is_more_than_numbers(self, links: Links) -> bool:
        """Small weights are ids by chance, but seldom have one root that is marked as roots are."""
        keys, cells = self._evidence.keys(links.key), self._evidence.column(links.parent)
        heading = self._headings[links.parent]
        if headings.attribute(heading) or headings.weight(heading):
            return False
        if any(len(cell) > _DIGITS_OF_A_WEIGHT for cell in filled(cells)):
            return True
        pairs = zip(self._evidence.column(links.key), cells, strict=True)
        own_parents = sum(key == cell for key, cell in pairs)
        if own_parents and len(set(filled(cells))) == 1:
            return False  # a constant, such as a version, that is some row's id too
        marks = {cell for cell in filled(cells) if as_key(cell, keys) not in keys}
        return not any(map(str.isdecimal, marks - {"0"})) and own_parents + len(marks) <= 1

    def _is_edge_list(self, links: Links) -> bool:
        """Whether the headings are like ``parent, child`` or ``source, target``."""
        key, parent = self._headings[links.key], self._headings[links.parent]
        # Beside a column of ids, numbers under "child" or "target" are more likely weights.
        has_ids = "id" in map(words, self._headings) and self._evidence.is_numeric(links.key)
        is_from = headings.source(parent) or (headings.parent(parent) and not has_ids)
        return headings.child(key) and is_from

    def _names_a_node(self, at: int) -> bool:
        only_counts = is_row_numbers(self._table, at) and words(self._headings[at]) != "id"
        return headings.names_a_node(self._headings[at]) and not only_counts

    def _key_names_a_node(self, links: Links) -> bool:
        return self._names_a_node(links.key)

    def _is_no_weight(self, links: Links) -> bool:
        """Whether the keys cannot be taken for a task's weights."""
        return self._names_a_node(links.key) or not self._evidence.is_numeric(links.key)

    def _key_is_called_id(self, links: Links) -> bool:
        return words(self._headings[links.key]) == "id"

    def _key_is_named_id(self, links: Links) -> bool:
        return self._names_a_node(links.key) and headings.identifier(self._headings[links.key])

    def _parent_is_named_id(self, links: Links) -> bool:
        return headings.identifier(self._headings[links.parent])

    def _key_is_no_row_number(self, links: Links) -> bool:
        return not is_row_numbers(self._table, links.key)

    def _length_of_key_heading(self, links: Links) -> int:
        """``Parent Unit Key`` refers to ``Unit Key`` sooner than to ``Key``."""
        return len(words(self._headings[links.key]))
