"""A formula in conjunctive normal form as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, chain, pairwise

import numpy as np

from mwtm_reduce.checker.arrays import Ints
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.units import most_places


@dataclass(frozen=True, eq=False)
class Clauses:
    """Clauses of DIMACS literals over the variables from 1 to ``variables``."""

    variables: int
    literals: Ints
    """Those of all clauses, in order."""
    widths: Ints

    def __post_init__(self) -> None:
        sizes = np.abs(self.literals)
        require(((sizes > 0) & (sizes <= self.variables)).all(), "a literal has no variable")

    @classmethod
    def of(cls, variables: int, clauses: Sequence[Sequence[int]]) -> Clauses:
        literals = np.fromiter(chain.from_iterable(clauses), dtype=np.int64)
        return cls(variables, literals, np.fromiter(map(len, clauses), dtype=np.int64))

    def __len__(self) -> int:
        return len(self.widths)

    def __iter__(self) -> Iterator[list[int]]:
        literals, ends = self.literals.tolist(), accumulate(self.widths.tolist(), initial=0)
        return (literals[start:end] for start, end in pairwise(ends))


class PlainFormula:
    """Clauses with a weight each, of which None marks a hard clause."""

    def __init__(self, clauses: Clauses, weights: Sequence[int | Decimal | None]) -> None:
        require(len(weights) == len(clauses), "each clause needs one weight")
        soft = {weight for weight in weights if weight is not None}
        require(all(weight >= 0 for weight in soft), "a clause has a negative weight")
        self.clauses = clauses
        self.units_per_one: int = 10 ** most_places(soft)
        units = {weight: int(Fraction(weight) * self.units_per_one) for weight in soft}
        self.weights = [None if weight is None else units[weight] for weight in weights]
        """In units of their last decimal place."""

    def __iter__(self) -> Iterator[tuple[list[int], int | None]]:
        return zip(self.clauses, self.weights, strict=True)

    def number(self, units: int) -> Fraction:
        return Fraction(units, self.units_per_one)

    def soft_total(self) -> int:
        return sum(weight or 0 for weight in self.weights)

    def hard_clauses(self) -> Clauses:
        hard = [clause for clause, weight in self if weight is None]
        return Clauses.of(self.clauses.variables, hard)

    def cost(self, model: Iterable[int]) -> int | None:
        """The weight of the clauses that have none of the true literals; None if one is hard."""
        true = set(model)
        require(all(-literal not in true for literal in true), "a variable is both true and false")
        lost = [weight for clause, weight in self if true.isdisjoint(clause)]
        return None if None in lost else sum(weight or 0 for weight in lost)
