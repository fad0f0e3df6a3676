"""A SAT model of an instance, and its solutions. Sums are exact at any size of number."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from random import Random
from typing import Any

from mwtm_reduce.solvers.sat.python_sat import new_solver

Chosen = list[Any]
"""The labels of the choices that a solution makes."""

_MOST_CLAUSES = 600_000  # about a second's work to write
_CONFLICTS = 10_000  # for each solution; counted, not timed, so that a run repeats
_BASES = range(2, 33)


class TooHardError(Exception):
    """The instance is too large to model, or too hard to solve, in the time that a case gets."""


class Model:
    """A literal is a whole number, and its negation is the opposite number."""

    def __init__(self) -> None:
        self._clauses: list[list[int]] = [[1]]
        self._variables = 1
        self._choices: dict[Hashable, int] = {}
        self.true = 1
        self.cuts: Callable[[Chosen], list[list[int]]] = lambda chosen: []
        """For clauses that are too many to write out: returns some that a solution breaks."""

    def variable(self) -> int:
        self._variables += 1
        return self._variables

    def choice(self, label: Hashable) -> int:
        """The literal that says that a solution makes this choice. Solutions differ in these."""
        if label not in self._choices:
            self._choices[label] = self.variable()
        return self._choices[label]

    def clause(self, literals: Iterable[int]) -> None:
        self._clauses.append(list(literals) or [-self.true])
        if len(self._clauses) > _MOST_CLAUSES:
            raise TooHardError

    def at_most_one(self, literals: Sequence[int]) -> None:
        rest = list(literals)
        while len(rest) > 6:  # past that, a new variable saves clauses
            group = self.variable()
            self.at_most_one([rest.pop(), rest.pop(), rest.pop(), -group])
            rest.append(group)
        for one, other in combinations(rest, 2):
            self.clause([-one, -other])

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.clause(literals)
        self.at_most_one(literals)

    def at_most(self, literals: Sequence[int], count: int) -> None:
        if count < 0:
            self.clause([])
        elif count < len(literals):
            self.clause([-self._counter(literals, count + 1)[count + 1]])

    def at_least(self, literals: Sequence[int], count: int) -> None:
        self.at_most([-literal for literal in literals], len(literals) - count)

    def _counter(self, literals: Sequence[int], most: int) -> list[int]:
        """A totalizer: item k says that k or more of the literals are true, up to ``most``."""
        if len(literals) < 2:
            return [self.true, *literals]
        half = len(literals) // 2
        left, right = self._counter(literals[:half], most), self._counter(literals[half:], most)
        both = [self.true] + [self.variable() for _ in range(min(most, len(literals)))]
        for i, at_least_i in enumerate(left):
            for j, at_least_j in enumerate(right[: len(both) - i]):
                self.clause([-at_least_i, -at_least_j, both[i + j]])
                if i + j + 1 < len(both):
                    self.clause([*left[i + 1 : i + 2], *right[j + 1 : j + 2], -both[i + j + 1]])
        return both

    def sum_equals(self, terms: Iterable[tuple[int, int]], total: int) -> None:
        """The terms are pairs of a number and the literal that counts it.

        They are added digit by digit, in the base that gives the least digits. That is the one in
        which a reduction has laid them out, and there no column has a carry.
        """
        terms = list(terms)
        total -= sum(number for number, _ in terms if number < 0)
        terms = [(abs(number), x if number > 0 else -x) for number, x in terms if number]
        sample = [number for number, _ in terms[:: len(terms) // 20 + 1]]
        base = min(_BASES, key=lambda base: sum(_digit_sum(number, base) for number in sample))
        carries: list[int] = []
        while total >= 0 and (terms or carries):
            column = carries + [x for number, x in terms for _ in range(number % base)]
            at_least, digit = self._counter(column, len(column)), total % base
            for count in range(len(at_least)):
                if count % base != digit:
                    self.clause([-at_least[count], *at_least[count + 1 : count + 2]])
            carries, total = at_least[digit + base :: base], total // base
            terms = [(number // base, x) for number, x in terms if number >= base]
        if total:
            self.clause([])

    def sum_at_most(self, terms: Iterable[tuple[int, int]], total: int) -> None:
        """For numbers of 0 or more."""
        terms = list(terms)
        if all(number == 1 for number, _ in terms):
            self.at_most([x for _, x in terms], total)
        else:
            slack = [(2**bit, self.variable()) for bit in range(total.bit_length())]
            self.sum_equals(terms + slack, total)

    def solutions(self, rng: Random) -> Iterator[Chosen]:
        """All of them in the end. Each search starts from new guesses, so the first few differ."""
        choices, rounds = list(self._choices.items()), 0
        with new_solver("glucose4") as solver:
            solver.append_formula(self._clauses)
            solver.add_clause([self.variable()])  # so that a model covers every variable
            while True:
                solver.conf_budget(_CONFLICTS)
                if (has_one := solver.solve_limited()) is None or rounds > _CONFLICTS / 50:
                    raise TooHardError
                if not has_one:
                    return
                values = solver.get_model()
                chosen = [label for label, x in choices if values[x - 1] > 0]
                if cuts := self.cuts(chosen):
                    solver.append_formula(cuts)
                    rounds += 1
                    continue
                yield chosen
                solver.add_clause([-values[x - 1] for _, x in choices] or [-self.true])
                share, rounds = rng.choice((0, 0.2, 0.5, 0.8, 1)), 0
                solver.set_phases([x if rng.random() < share else -x for _, x in choices])


def _digit_sum(number: int, base: int) -> int:
    total = 0
    while number:
        number, digit = divmod(number, base)
        total += digit
    return total
