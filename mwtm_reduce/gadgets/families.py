"""The constraints that a gadget may be made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.gadgets.constraints import Constraint, Literal
from mwtm_reduce.gadgets.syntax import Written, constraints_from
from mwtm_reduce.model.arrays import Bools

_2SAT = "or(x), or(-x), or(x, y), or(x, -y), or(-x, -y)"
_2LIN = "or(x), or(-x), eq(x, y), neq(x, y)"
FAMILIES = {
    "2sat": _2SAT,
    "3sat": f"{_2SAT}, or(x, y, z), or(x, y, -z), or(x, -y, -z), or(-x, -y, -z)",
    "2csp": f"{_2SAT}, {_2LIN}, and(x, y), and(x, -y), and(-x, -y)",
    "2lin": _2LIN,
    "cut": "neq(x, y), neq(x, 0)",
    "dicut": "and(-x, y)",
}
_WIDEST = 4  # the LP has a column for each tuple of variables


class Family:
    """Its shapes may be applied to any variables, repeated ones too."""

    def __init__(self, using: Written | list[Written]) -> None:
        is_named = isinstance(using, str) and "(" not in using
        if is_named and (using := str(using).lower().replace("-", "")) not in FAMILIES:
            raise InputError(
                f"there is no family {quoted(using)}; there are {', '.join(FAMILIES)}, "
                "or list its constraints, as in 'nae(x, y, z), neq(x, y)'"
            )
        self.shapes = constraints_from(FAMILIES[str(using)] if is_named else using)
        self.name = str(using) if is_named else ", ".join(map(str, self.shapes))
        if not self.shapes:
            raise InputError("the family has no constraint")
        self.members: dict[int, dict[bytes, Constraint]] = {}
        """By width and truth table, each function that depends on all its variables 0, 1, ..."""
        for shape in self.shapes:
            shape.require_sense(2)
            if not shape.variables or shape.weight != 1:
                raise InputError(f"{shape} must have a variable and no weight, to be in a family")
            limits.require_within(
                len(shape.variables), _WIDEST, "variables in a family's constraint"
            )
            self._add_members(shape)
        self.has_negation = all(self.has(np.flip(table, 0)) for table in self._tables())
        """Negating a variable leads out of the family nowhere."""
        self.constants = [v for v in (0, 1) if all(self.has(t[v]) for t in self._tables())]
        """Nor does putting one of these for a variable."""

    def allowed(self) -> list[set[tuple[int, ...]]]:
        """For the checker: the tuples that satisfy each shape."""
        return [set(map(tuple, np.argwhere(shape.table(2)).tolist())) for shape in self.shapes]

    def tables(self, width: int) -> Bools:
        """A row for each member of that width."""
        return np.array([np.frombuffer(table, dtype=bool) for table in self.members[width]])

    def _add_members(self, shape: Constraint) -> None:
        count = len(shape.variables)
        for width in range(count, 0, -1):
            names = [str(at) for at in range(width)]
            rows = [dict(zip(names, row, strict=True)) for row in product((0, 1), repeat=width)]
            for chosen in product(names, repeat=count):
                member = renamed(shape, shape.variables, chosen)
                table = np.array([member.holds(row) for row in rows]).reshape((2,) * width)
                if _essence(table).ndim == width:
                    self.members.setdefault(width, {}).setdefault(table.tobytes(), member)

    def _tables(self) -> list[Bools]:
        return [row.reshape((2,) * width) for width in self.members for row in self.tables(width)]

    def has(self, table: Any) -> bool:
        """Whether this truth table is a member's, or is constant."""
        table = _essence(np.asarray(table))
        return table.ndim == 0 or table.tobytes() in self.members.get(table.ndim, ())


def renamed(constraint: Constraint, old: Sequence[str], new: Sequence[str]) -> Constraint:
    names = dict(zip(old, new, strict=True))
    terms = (
        replace(term, variable=names[term.variable]) if isinstance(term, Literal) else term
        for term in constraint.terms
    )
    return replace(constraint, terms=tuple(terms))


def _essence(table: Bools) -> Bools:
    """The table without the axes on which it does not depend."""
    for axis in reversed(range(table.ndim)):
        if np.array_equal(table.take(0, axis), table.take(1, axis)):
            table = np.asarray(table.take(0, axis))
    return table
