"""The most weight that can hold in a gadget, for each assignment to its primary variables.

This is enumeration, one fresh variable at a time (bucket elimination). The tables that mention the
variable are added up, and give way to one that has the best over its values. So the work depends
on how tightly the variables are joined, and not on their number.

Variables count from 0, and the primary ones come first. Weights are whole numbers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_CELLS, _MOST_ADDITIONS = 2**24, 2**30
"""These keep it within about 500 MB and a few seconds."""
_LONG_NUMBER = 16
"""A weight of over 64 bits costs about so many times as much."""


@dataclass(frozen=True, eq=False)
class Rule:
    """A constraint as a truth table, with an axis for each of its distinct variables."""

    variables: tuple[int, ...]
    holds: NDArray[np.bool_]
    weight: int


@dataclass(frozen=True)
class Best:
    weight: int
    witness: tuple[int, ...]
    """Values of the fresh variables that reach the weight."""
    is_unique: bool
    """No others do."""


@dataclass(frozen=True, eq=False)
class _Table:
    variables: tuple[int, ...]
    weight: NDArray[Any]
    ways: NDArray[np.uint16]
    """How many choices of the eliminated variables reach the weight. 2 stands for 2 or more."""


def best_table(values: int, primary: int, fresh: int, rules: Sequence[Rule]) -> list[Best] | None:
    """For the assignments in lexicographic order. None if the tables would be too large."""
    # Past 64 bits this is Python's own whole number, so no sum can overflow.
    number = np.min_scalar_type(sum(rule.weight for rule in rules))
    cell_cost = _LONG_NUMBER if number.hasobject else 1
    order = _order(values, range(primary, primary + fresh), rules, cell_cost)
    if order is None:
        return None
    tables = [_table_of(rule, number) for rule in rules]
    choices = []
    for variable in order:
        bucket = [table for table in tables if variable in table.variables]
        tables = [table for table in tables if variable not in table.variables]
        others = tuple(sorted({v for table in bucket for v in table.variables} - {variable}))
        joined = _sum(bucket, (variable, *others), values, number)
        best = np.asarray(joined.weight.max(axis=0), dtype=number)
        ways = (joined.ways * (joined.weight == best)).sum(axis=0, dtype=np.uint16)
        tables.append(_Table(others, best, np.minimum(ways, 2)))
        choices.append((variable, others, joined.weight.argmax(axis=0).astype(np.uint8)))
    total = _sum(tables, tuple(range(primary)), values, number)

    rows = np.zeros((values**primary, primary + fresh), dtype=np.uint8)
    rows[:, :primary] = list(product(range(values), repeat=primary))
    for variable, others, choice in reversed(choices):
        rows[:, variable] = choice[tuple(rows[:, other] for other in others)]
    return [
        Best(int(weight), tuple(row[primary:].tolist()), bool(ways == 1))
        for weight, ways, row in zip(total.weight.flat, total.ways.flat, rows, strict=True)
    ]


def _order(values: int, fresh: range, rules: Sequence[Rule], cell_cost: int) -> list[int] | None:
    """Each time, the variable whose table is the smallest."""
    joined = {variable: {variable} for variable in fresh}
    for rule in rules:
        for variable in joined.keys() & rule.variables:
            joined[variable].update(rule.variables)
    mentions = Counter(variable for rule in rules for variable in rule.variables)
    order, cells, additions = [], 0, 0
    while joined:
        order.append(variable := min(joined, key=lambda each: len(joined[each])))
        table = joined.pop(variable)
        size = cell_cost * values ** len(table)
        cells += size
        additions += size * mentions[variable]
        if cells > _MOST_CELLS or additions > _MOST_ADDITIONS:
            return None
        for other in joined.keys() & table:
            joined[other] = (joined[other] | table) - {variable}
    return order


def _table_of(rule: Rule, number: np.dtype[Any]) -> _Table:
    weight = np.zeros(rule.holds.shape, dtype=number)
    weight[rule.holds] = rule.weight
    return _Table(rule.variables, weight, np.ones(rule.holds.shape, dtype=np.uint16))


def _sum(
    tables: list[_Table], variables: tuple[int, ...], values: int, number: np.dtype[Any]
) -> _Table:
    weight = np.zeros((values,) * len(variables), dtype=number)
    ways = np.ones(weight.shape, dtype=np.uint16)
    for table in tables:
        axes = [table.variables.index(v) for v in variables if v in table.variables]
        shape = [values if v in table.variables else 1 for v in variables]
        weight += table.weight.transpose(axes).reshape(shape)
        if table.ways.max() > 1:
            np.minimum(ways * table.ways.transpose(axes).reshape(shape), 2, out=ways)
    return _Table(variables, weight, ways)
