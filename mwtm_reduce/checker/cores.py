"""The clauses that hold if a MaxSAT formula has an assignment that costs less than a bound.

The cost is kept as ``lower`` plus the weights of the true literals among ``terms``. A *core* says
that at least so many of some terms are true, which moves weight from them into ``lower``. Nothing
is taken on trust: the clauses leave room for any core to be false, and their refutation shows that
none is.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.checker.faults import require, whole_number, whole_numbers
from mwtm_reduce.checker.formula import Clauses, PlainFormula


def cheaper_clauses(
    formula: PlainFormula, bound: int, steps: Iterable[Mapping[str, Any]]
) -> Clauses:
    cost = Cost(formula, bound)
    for step in steps:
        cost.take(step)
    return cost.finished()


class Cost:
    """Every new variable has one meaning, under which a cheap assignment satisfies all clauses."""

    def __init__(self, formula: PlainFormula, bound: int) -> None:
        self.bound, self.lower = bound, 0
        self.terms: dict[int, int] = defaultdict(int)
        """What each literal costs if it is true."""
        self.clauses: list[list[int]] = []
        self._variables, self._work = formula.clauses.variables, 0
        self.counters: dict[tuple[tuple[int, ...], int], int] = {}
        """For some literals and a count, the variable that means that so many of them are true."""
        self._later: dict[int, list[tuple[tuple[int, ...], int, int]]] = defaultdict(list)
        """For a term, the arguments of ``_add_term`` that wait until it is in a core."""
        for clause, weight in formula:
            if weight is None:
                self.clauses.append(clause)
            elif weight and len(clause) == 1:
                self.terms[-clause[0]] += weight
            elif weight:
                is_false = self._new_variable()
                self.clauses.append([*clause, is_false])
                self.terms[is_false] += weight
        self.so_far = self._new_variable()
        """It means that all cores so far are true."""
        self.clauses.append([self.so_far])

    def take(self, step: Mapping[str, Any]) -> None:
        literals = whole_numbers(step.get("literals"), "literals")
        if step.get("step") == "harden":
            self.harden(literals)
        else:
            require(step.get("step") == "core", "there is no such kind of step")
            least = whole_number(step.get("least"), "least")
            self.core(literals, least, whole_number(step.get("weight"), "weight"))

    def _new_variable(self) -> int:
        require(len(self.clauses) < limits.CLAUSES, "the cores need too many clauses")
        self._variables += 1
        return self._variables

    def at_least(self, literals: tuple[int, ...], count: int) -> int:
        """A literal that means that at least ``count`` of these are true, from 1 to all."""
        self._work += len(literals)
        require(self._work <= limits.CORE_WORK, "the cores are too large to count")
        if len(literals) == 1:
            return literals[0]
        if (literals, count) not in self.counters:
            counter = self.counters[literals, count] = self._new_variable()
            left, right = literals[: len(literals) // 2], literals[len(literals) // 2 :]
            for on_left in range(max(0, count - len(right)), min(count, len(left)) + 1):
                halves = ((left, on_left), (right, count - on_left))
                premises = [self.at_least(half, share) for half, share in halves if share]
                self.clauses.append([*(-premise for premise in premises), counter])
        return self.counters[literals, count]

    def core(self, literals: list[int], least: int, weight: int) -> None:
        """If ``least`` are true, their number is ``least`` plus one for each count past it."""
        require(weight > 0 and 1 <= least <= len(literals), "a core has a bad weight or count")
        for literal in literals:
            require(self.terms.get(literal, 0) >= weight, "a core takes more than a term has")
            self.terms[literal] -= weight
        self.lower += least * weight
        holds = self.at_least(tuple(literals), least)
        before, self.so_far = self.so_far, self._new_variable()
        self.clauses += [[-before, -holds, self.so_far], [-self.so_far, before]]
        self._add_term(tuple(literals), least + 1, weight)
        for literal in literals:
            for later in self._later.pop(literal, []):
                self._add_term(*later)

    def _add_term(self, literals: tuple[int, ...], count: int, weight: int) -> None:
        """The next count waits until this one is in a core. Leaving it out only lowers the cost."""
        if count <= len(literals):
            term = self.at_least(literals, count)
            self.terms[term] += weight
            self._later[term].append((literals, count + 1, weight))

    def harden(self, literals: list[int]) -> None:
        """A term that would take the cost to the bound is false."""
        for literal in literals:
            weight = self.terms.pop(literal, 0)
            require(0 < weight >= self.bound - self.lower, "a hardened term is too light")
            self.clauses.append([-self.so_far, -literal])

    def finished(self) -> Clauses:
        last = [[-self.so_far]] if self.lower >= self.bound else []
        return Clauses.of(self._variables, self.clauses + last)
