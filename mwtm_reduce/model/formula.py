"""A formula in conjunctive normal form, with or without MaxSAT weights."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from numbers import Integral

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import Bools, Ints, frozen
from mwtm_reduce.model.display import Displayed
from mwtm_reduce.model.units import Number, to_fraction, to_number

HARD = -1
"""In ``Formula.weight_array``, marks a clause that must hold."""


class Formula(Displayed):
    """A formula in conjunctive normal form, kept exactly as given.

    Args:
        clauses: Lists of DIMACS literals: 3 is x3, and -3 is its negation.
        variables: Their number, by default the highest that occurs.
        weights: For MaxSAT, a weight of 0 or more for each clause, or None for one that must hold.
            Decimals are exact.

    Attributes:
        clauses, variables, weights: As above.
        warnings: What the reader noticed in the file.

    Raises:
        InputError: A literal or a weight is not valid.

    Example:
        >>> Formula([[1, -2], [2]])
        <Formula: 2 variables, 2 clauses>
    """

    def __init__(
        self,
        clauses: Iterable[Iterable[int]],
        variables: int | None = None,
        *,
        weights: Iterable[Number | float | None] | None = None,
    ) -> None:
        rows = [list(clause) for clause in clauses]
        flat = [literal for row in rows for literal in row]
        for literal in flat:
            if not isinstance(literal, Integral) or not 0 < abs(literal) <= limits.VARIABLES:
                raise InputError(
                    f"{quoted(literal)} is not a literal: a whole number, other than 0, "
                    f"of magnitude up to {limits.VARIABLES:,}"
                )
        limits.require_within(variables or 0, limits.VARIABLES, "variables")
        widths = np.array([len(row) for row in rows], dtype=np.int64)
        self._set(np.array(flat, dtype=np.int64), widths, variables, weights, ())

    @classmethod
    def from_arrays(
        cls,
        literals: Ints,
        widths: Ints,
        variables: int | None,
        weights: Iterable[Number | float | None] | None = None,
        warnings: Iterable[str] = (),
    ) -> Formula:
        """Build from all literals in a row and each clause's width, without a Python loop."""
        formula = cls.__new__(cls)
        formula._set(literals, widths, variables, weights, tuple(warnings))
        return formula

    @classmethod
    def from_lists(cls, clauses: list[list[int]], variables: int) -> Formula:
        """Build from clauses that are known to be sound."""
        literals = np.fromiter(chain.from_iterable(clauses), dtype=np.int64)
        return cls.from_arrays(literals, np.fromiter(map(len, clauses), dtype=np.int64), variables)

    def _set(
        self,
        literals: Ints,
        widths: Ints,
        variables: int | None,
        weights: Iterable[Number | float | None] | None,
        warnings: tuple[str, ...],
    ) -> None:
        used = int(np.abs(literals).max(initial=0))
        if variables is not None and variables < used:
            raise InputError(f"the clauses use {used} variables, but {variables} were declared")
        self._literals = frozen(literals.astype(np.int64))
        self._widths = frozen(widths.astype(np.int64))
        self._variables = used if variables is None else int(variables)
        self._weights: Ints | None = None
        self.decimals = 0
        if weights is not None:
            self._weights, self.decimals = _weight_array(list(weights), len(widths))
        self._warnings = warnings

    @property
    def variables(self) -> int:
        return self._variables

    @property
    def literals(self) -> Ints:
        """The literals of all clauses, in order."""
        return self._literals

    @property
    def widths(self) -> Ints:
        return self._widths

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the reader noticed in the file."""
        return self._warnings

    @property
    def clauses(self) -> list[list[int]]:
        return list(self)

    @property
    def weights(self) -> list[Number | None] | None:
        if self._weights is None:
            return None
        return [None if units == HARD else self.number(units) for units in self._weights.tolist()]

    @property
    def is_weighted(self) -> bool:
        return self._weights is not None

    @property
    def is_e3(self) -> bool:
        return bool((self._widths == 3).all())

    def __len__(self) -> int:
        return len(self._widths)

    def __iter__(self) -> Iterator[list[int]]:
        flat = self._literals.tolist()
        return (flat[a:b] for a, b in pairwise([0, *np.cumsum(self._widths).tolist()]))

    def __repr__(self) -> str:
        return f"<Formula: {self.variables} variables, {len(self)} clauses>"

    def number(self, units: int) -> Number:
        """The weight that some units of the last decimal place stand for."""
        return to_number(units, self.decimals)

    def weight_array(self) -> Ints:
        """Each clause's weight in units, or ``HARD``. Without weights, every clause counts 1."""
        return np.ones(len(self), dtype=np.int64) if self._weights is None else self._weights

    def clause_of_literal(self) -> Ints:
        return np.repeat(np.arange(len(self)), self._widths)

    def truth_values(self, model: Iterable[int]) -> Bools:
        """The value of each variable, indexed from 1. One that ``model`` omits is false."""
        literals = np.fromiter(model, dtype=np.int64)
        values = np.zeros(self.variables + 1, dtype=bool)
        values[literals[(literals > 0) & (literals <= self.variables)]] = True
        return values

    def full_model(self, model: Iterable[int]) -> tuple[int, ...]:
        """One literal for each variable of this formula, in order."""
        return model_of(self.truth_values(model)[1:])

    def true_literals(self, model: Iterable[int]) -> Bools:
        return np.equal(self.truth_values(model)[np.abs(self._literals)], self._literals > 0)

    def false_clauses(self, model: Iterable[int]) -> Ints:
        """The positions of the clauses that ``model`` leaves false."""
        satisfied = np.zeros(len(self), dtype=bool)
        satisfied[self.clause_of_literal()[self.true_literals(model)]] = True
        return np.flatnonzero(~satisfied)

    def cost(self, model: Iterable[int]) -> Number | None:
        """What an assignment costs. Without weights, each clause counts 1.

        Args:
            model: The true literals. A variable that it omits is false.

        Returns:
            The weight of the false clauses, or None if one of them is hard.

        Example:
            >>> Formula([[1, -2], [2]]).cost([-1, 2])
            1
        """
        lost = self.weight_array()[self.false_clauses(model)]
        return None if (lost == HARD).any() else self.number(int(lost.sum()))


def model_of(values: Bools) -> tuple[int, ...]:
    """DIMACS literals for the values of the variables 1, 2, ..."""
    numbers = np.arange(1, len(values) + 1)
    return tuple(np.where(values, numbers, -numbers).tolist())


def _weight_array(weights: list[Number | float | None], clauses: int) -> tuple[Ints, int]:
    """The weights in units, and the decimal places of a unit."""
    if len(weights) != clauses:
        raise InputError(f"{len(weights)} weights were given for {clauses} clauses")
    exact = {weight: to_fraction(weight, "a weight") for weight in set(weights) - {None}}
    if min(exact.values(), default=0) < 0:
        raise InputError(f"the weight {quoted(min(exact.values()))} is not 0 or more")
    denominator, decimals = math.lcm(*(value.denominator for value in exact.values())), 0
    while 10**decimals % denominator:
        decimals += 1
    units = {weight: int(value * 10**decimals) for weight, value in exact.items()}
    if sum(units.get(weight, 0) for weight in weights) > limits.SOFT_WEIGHT:
        raise InputError(
            "the soft weights are too large or too fine for exact arithmetic: their sum is past "
            f"{to_number(limits.SOFT_WEIGHT, decimals):,}; round them or scale them down"
        )
    return frozen(np.array([units.get(w, HARD) for w in weights], dtype=np.int64)), decimals
