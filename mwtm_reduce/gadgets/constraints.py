"""A constraint: a test, the terms that it is applied to, and a weight."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.model.arrays import Bools

TESTS: dict[str, Callable[..., bool]] = {
    "or": lambda *values: any(values),
    "and": lambda *values: all(values),
    "odd": lambda *values: sum(values) % 2 == 1,
    "even": lambda *values: sum(values) % 2 == 0,
    "nae": lambda *values: len(set(values)) > 1,
    "one": lambda *values: sum(values) == 1,
    "eq": lambda *values: len(set(values)) == 1,
    "neq": lambda *values: len(set(values)) == len(values),
}
COMPARISONS = ("eq", "neq", "nae")
"""The tests that make sense with more than two values."""
_MOST_TERMS = 64  # only repeats and constants can bring a constraint near this


@dataclass(frozen=True)
class Literal:
    variable: str
    is_negated: bool = False

    def __str__(self) -> str:
        return f"-{self.variable}" if self.is_negated else self.variable


Term = Literal | int
"""A whole number is a constant."""


@dataclass(frozen=True)
class Constraint:
    test: str | Callable[..., object]
    """A name in ``TESTS``, or any function of the terms' values."""
    terms: tuple[Term, ...]
    weight: Fraction = Fraction(1)
    line: int | None = field(default=None, compare=False)

    def __str__(self) -> str:
        name = self.test if isinstance(self.test, str) else getattr(self.test, "__name__", "test")
        call = f"{name}({', '.join(map(str, self.terms))})"
        return call if self.weight == 1 else f"{self.weight} {call}"

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(t.variable for t in self.terms if isinstance(t, Literal)))

    @property
    def function(self) -> Callable[..., object]:
        return TESTS[self.test] if isinstance(self.test, str) else self.test

    def holds(self, assignment: Mapping[str, int]) -> bool:
        return bool(self.function(*[_value(term, assignment) for term in self.terms]))

    def table(self, values: int) -> Bools:
        """Where it holds. The array has an axis for each of ``variables``."""
        variables = self.variables
        rows = product(range(values), repeat=len(variables))
        truths = [self.holds(dict(zip(variables, row, strict=True))) for row in rows]
        return np.array(truths).reshape((values,) * len(variables))

    def require_sense(self, values: int) -> None:
        """Refuse what has no meaning when each variable has so many values."""
        if self.weight <= 0:
            raise InputError(f"a weight must be more than 0, not {self.weight}")
        limits.require_within(len(self.terms), _MOST_TERMS, "terms in one constraint")
        if self.test in COMPARISONS and len(self.terms) < 2:
            raise InputError(f"{self.test} compares at least two terms")
        if self.test == "neq" and len(self.terms) > values:
            raise InputError(
                f"{len(self.terms)} terms cannot all differ with {values} values; "
                "for 'not all equal', write nae"
            )
        if values > 2 and self.test in TESTS and self.test not in COMPARISONS:
            raise InputError(f"{self.test} needs two values; with {values}, use eq, neq or nae")
        for term in self.terms:
            if isinstance(term, int) and not 0 <= term < values:
                raise InputError(f"the constant {term} is not a value from 0 to {values - 1}")
            if isinstance(term, Literal) and term.is_negated and values > 2:
                raise InputError(f"{term} has no meaning with {values} values")


def variables_of(constraints: Iterable[Constraint]) -> tuple[str, ...]:
    """In the order in which they first appear."""
    return tuple(dict.fromkeys(name for each in constraints for name in each.variables))


def _value(term: Term, assignment: Mapping[str, int]) -> int:
    if isinstance(term, int):
        return term
    value = assignment[term.variable]
    return 1 - value if term.is_negated else value
