"""Clauses as flat arrays. Variables count from 0, and the negation of ``i`` is ``~i``."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.solvers.sat.clauses import WeightedClauses


@dataclass(frozen=True, eq=False)
class ClauseArrays:
    """Each literal with the number of its clause, in rising order. None of them is empty."""

    variables: int
    owners: Ints
    literals: Ints

    @classmethod
    def gathered(cls, variables: int, owners: Ints, literals: Ints) -> ClauseArrays:
        order = np.argsort(owners, kind="stable")
        return cls(variables, owners.astype(np.int32)[order], literals.astype(np.int32)[order])

    @property
    def slots(self) -> int:
        """One more than the highest number of a clause."""
        return int(self.owners[-1]) + 1 if len(self.owners) else 0

    def where(self, keep: Bools) -> ClauseArrays:
        return ClauseArrays(self.variables, self.owners[keep], self.literals[keep])

    def widths(self) -> Ints:
        """For each literal, the length of its clause."""
        return np.bincount(self.owners)[self.owners]

    def holding(self, marked: Bools) -> Bools:
        """For each number of a clause, whether it has a marked literal."""
        holds = np.zeros(self.slots, dtype=bool)
        holds[self.owners[marked]] = True
        return holds

    def renumbered(self) -> tuple[Ints, ClauseArrays]:
        """The variables that occur, and the same clauses with those numbered afresh."""
        variables = variable_of(self.literals)
        used = np.zeros(self.variables, dtype=bool)
        used[variables] = True
        numbers = (np.cumsum(used, dtype=np.int32) - 1)[variables]
        literals = np.where(self.literals < 0, ~numbers, numbers)
        return np.flatnonzero(used), ClauseArrays(int(used.sum()), self.owners, literals)

    def as_dimacs(self) -> WeightedClauses:
        widths = np.bincount(self.owners)
        literals = self.literals + (self.literals >= 0)
        return WeightedClauses.all_hard(self.variables, literals, widths[widths > 0])


def variable_of(literals: Ints) -> Ints:
    return np.maximum(literals, ~literals)


def truth_of(literals: Ints, values: Bools) -> Bools:
    return np.not_equal(values[variable_of(literals)], literals < 0)
