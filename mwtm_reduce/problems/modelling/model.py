"""What a problem's ``encode`` writes to: choices, clauses and sums."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from mwtm_reduce.problems.modelling import sums
from mwtm_reduce.problems.modelling.clauses import Clauses

Chosen = list[Any]
"""The labels of the choices that a solution makes."""
Reader = Callable[[Chosen], Any]
"""From those to the solution."""
Cuts = Callable[[Callable[[int], bool]], list[list[int]]]
"""From a test of which literals are true, to some clauses that are broken."""

_SHORT_SUM = 10  # a SAT solver counts so few terms with no help from cores


class Purpose(Enum):
    ONE_SOLUTION = auto()
    ALL_SOLUTIONS = auto()
    FORMULA = auto()
    """The clauses go to another solver, so none can be left for later."""


class Budget(NamedTuple):
    """An inequality that the search tightens before it is written. None is no limit."""

    terms: sums.Terms
    total: int | None


class Model(Clauses):
    """In each sum, a bound of None is no bound, but says that the sum is the one to optimise."""

    def __init__(self, purpose: Purpose, most_clauses: int) -> None:
        super().__init__(most_clauses)
        self.purpose = purpose
        self.choices: dict[Hashable, int] = {}
        self.cuts: list[Cuts] = []
        """For clauses that are too many to write out."""
        self.budget: Budget | None = None
        """The longest inequality, which is most often the objective."""
        self.has_skipped = False

    def choice(self, label: Hashable) -> int:
        """The literal that says that a solution makes this choice. Solutions differ in these."""
        if label not in self.choices:
            self.choices[label] = self.variable()
        return self.choices[label]

    def may_skip_solutions(self) -> bool:
        """Whether it is enough to keep some solution, if there is any, as in symmetry breaking."""
        self.has_skipped = self.purpose is not Purpose.ALL_SOLUTIONS
        return self.has_skipped

    def at_most_one(self, literals: Sequence[int]) -> None:
        sums.write_count_at_most(self, list(literals), 1)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.clause(literals)
        self.at_most_one(literals)

    def at_most(self, literals: Iterable[int], count: int | None) -> None:
        self.sum_at_most(((1, literal) for literal in literals), count)

    def at_least(self, literals: Iterable[int], count: int | None) -> None:
        self.sum_at_least(((1, literal) for literal in literals), count)

    def sum_equals(self, terms: Iterable[tuple[int, int]], total: int) -> None:
        """The terms are pairs of a number and the literal that counts it."""
        positive, constant = sums.normalised(terms)
        sums.write_equal(self, positive, int(total) - constant)

    def sum_at_least(self, terms: Iterable[tuple[int, int]], total: int | None) -> None:
        negated = ((-int(number), literal) for number, literal in terms)
        self.sum_at_most(negated, None if total is None else -int(total))

    def sum_at_most(
        self, terms: Iterable[tuple[int, int]], total: int | None, unless: Sequence[int] = ()
    ) -> None:
        """It need not hold if one of the literals ``unless`` is true."""
        positive, constant = sums.normalised(terms)
        budget = Budget(positive, None if total is None else int(total) - constant)
        if unless or self.purpose is Purpose.FORMULA or not self._is_new_budget(budget):
            self.write(budget, unless)
            return
        if self.budget:
            self.write(self.budget)
        self.budget = budget

    def _is_new_budget(self, budget: Budget) -> bool:
        longest = len(self.budget.terms) if self.budget else _SHORT_SUM
        return budget.total is None or len(budget.terms) > longest

    def write(self, budget: Budget, unless: Sequence[int] = ()) -> None:
        if budget.total is not None:
            sums.write_at_most(self, budget.terms, budget.total, unless)
