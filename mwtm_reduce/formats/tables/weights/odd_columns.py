"""Columns that were read as tasks, but seem to describe the rows, as a quantity or a flag does.

These rules only warn. A trait counts against a column only if other columns lack it, so that a
table of 0s and 1s, or of a price for each supplier, is in order.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median

from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.cells import filled
from mwtm_reduce.formats.tables.sheet.numerals import magnitude
from mwtm_reduce.formats.tables.sheet.table import Table

_Numbers = dict[int, list[float]]
"""For each column, the sizes of the numbers in a sample of its rows."""

_SAMPLE_ROWS = 60
_ROWS_FOR_A_PATTERN = 6  # fewer small numbers often make one by chance
_FAR_APART = 100  # one task may well be worth ten times another
_UNLIKELY = 0.001  # the chance that some column of a sound table repeats its values so


def odd_columns(table: Table, columns: list[int], depths: list[int]) -> dict[int, str]:
    """Each with the first reason that holds. ``depths`` are those of the rows' nodes."""
    step = 1 + len(table.rows) // _SAMPLE_ROWS
    rows = table.rows[::step]
    numbers = {at: list(map(magnitude, filled(row.cells[at] for row in rows))) for at in columns}
    full = {at: own for at, own in numbers.items() if len(own) == len(rows) > 2}
    rules: dict[str, Iterable[int]] = {
        "its heading describes the rows": _by_heading(table, columns),
        "it is the sum of the others": column_of_sums(table, columns),
        "its numbers are of another size than the others'": _of_another_size(numbers, full),
    }
    if not table.has_origin:  # a reduction's weights, say, may have any of these patterns
        rules |= {
            "it is blank": [at for at in columns if not (numbers[at] or filled(table.column(at)))],
            "it follows the order or the depth of the rows": _following(full, depths[::step]),
            "it repeats a value or two, unlike the others": _repetitive(numbers),
            "it differs from the others in having fractions or not": _of_another_kind(numbers),
        }
    found: dict[int, str] = {}
    for reason, odd in rules.items():
        for at in odd:
            found.setdefault(at, reason)
    return dict(sorted(found.items()))


def _by_heading(table: Table, columns: list[int]) -> Iterator[int]:
    """A word that most headings share, as in Year 1 and Year 2, names a series of tasks."""
    found = {at: headings.attribute(table.headings[at]) for at in columns}
    if len(columns) > 1:  # alone, a column such as Cost is the one task's
        found = {at: word or headings.measure(table.headings[at]) for at, word in found.items()}
    uses = Counter(found.values())
    return (at for at, word in found.items() if word and uses[word] <= max(1, len(columns) / 2))


def column_of_sums(table: Table, columns: list[int]) -> list[int]:
    """At most one, the first or the last. A sum takes two other columns, and three rows to show."""
    rows = [[magnitude(row.cells[at]) for at in columns] for row in table.rows[:10]]
    rows = [row for row in rows if any(row)]
    if len(rows) > 2 and any(sum(map(bool, row)) > 2 for row in rows):
        for place in (-1, 0):
            if all(math.isclose(2 * row[place], sum(row)) for row in rows):
                return [columns[place]]
    return []


def _following(numbers: _Numbers, depths: list[int]) -> list[int]:
    """Those that rise in equal steps, or that give each node's depth."""

    def follows(own: list[float]) -> bool:
        steps = {after - before for before, after in pairwise(own)}
        offsets = {number - depth for number, depth in zip(own, depths, strict=True)}
        return len(set(own)) > 2 and ((len(steps) == 1 and min(steps) > 0) or len(offsets) == 1)

    found = [at for at, own in numbers.items() if len(own) >= _ROWS_FOR_A_PATTERN and follows(own)]
    return found if len(found) < len(numbers) else []


def _repetitive(numbers: _Numbers) -> Iterator[int]:
    """Those that mostly hold one or two values, which are too rare in the others for chance."""
    usual = {at: _usual_values(own) for at, own in numbers.items()}
    others = Counter(number for at, own in numbers.items() if not usual[at] for number in own)
    for at, own in numbers.items():
        hits = sum(number in usual[at] for number in own)
        share = (sum(others[value] for value in usual[at]) + 1) / (others.total() + 2)
        chance = len(numbers) * math.comb(len(own), hits) * share**hits
        # Flags and quantities favour 0, 1 and 2. Any other value was picked from about ten.
        chance *= 10 ** len(usual[at] - {0, 1, 2})
        if hits and share < hits / len(own) / 2 and chance < _UNLIKELY:
            yield at


def _usual_values(own: list[float]) -> set[float]:
    """The one or two that fill two thirds of a column. Any task may be 0 in most rows."""
    counts = Counter(own if set(own) <= {0, 1} else filter(None, own))
    repeated = {value: count for value, count in counts.most_common(2) if count > 1}
    return set(repeated) if 3 * sum(repeated.values()) >= 2 * len(own) else set()


def _of_another_size(numbers: _Numbers, full: _Numbers) -> Iterator[int]:
    """The ``full`` ones that lie apart from a typical column: far off, or bunched as years are."""
    sizes = {at: median(filter(None, own)) for at, own in numbers.items() if any(own)}
    if not sizes:
        return
    middle = sorted(sizes, key=sizes.__getitem__)[(len(sizes) - 1) // 2]
    low, high = min(numbers[middle]), max(numbers[middle])
    for at in full.keys() & sizes.keys():
        own, ratio = full[at], sizes[at] / sizes[middle]
        is_far = max(ratio, 1 / ratio) > _FAR_APART
        is_narrow = len(own) >= _ROWS_FOR_A_PATTERN and min(own) > 0.9 * max(own) and 2 * low < high
        lowest = min(filter(None, own))
        if (lowest > high or max(own) < low) and (is_far or is_narrow):
            yield at


def _of_another_kind(numbers: _Numbers) -> list[int]:
    """Counts among measurements, or the reverse: the smaller group, if all fall into the two."""
    counts, measurements = [], []
    for at, own in numbers.items():
        fractions = [number % 1 > 0 for number in own if number]
        if len(fractions) >= _ROWS_FOR_A_PATTERN and not any(fractions):
            counts.append(at)
        elif 3 * sum(fractions) >= 2 * len(fractions) > 0:
            measurements.append(at)
        else:
            return []
    fewer, more = sorted((counts, measurements), key=len)
    return fewer if len(more) > 1 else []
