"""The gadget LP, once each variable's value in each witness is fixed.

It has a weight for each constraint of the family on those variables, and the numbers c and gap.
Each witness scores at least c. Every assignment scores at most c, or c - gap if it violates the
source. With c at most 1, the largest gap is 1 / alpha. It is 0 if there is no gadget.

There is a row for each of the 2**n assignments, so rows are added only as they are violated.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from scipy.optimize import linprog

from mwtm_reduce.gadgets.constraints import Constraint
from mwtm_reduce.gadgets.families import Family, renamed
from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

TOLERANCE = 1e-6
"""Ten times that of HiGHS. A slip through it is caught when the result is verified exactly."""
_NEW_ROWS = 48
"""A round's worth. With fewer there are more rounds, and with more each is slower."""
_MOST_VARIABLES, _MOST_CANDIDATES = 18, 6_000
"""Within these, a round takes a few seconds at most."""


@dataclass(frozen=True, eq=False)
class Solution:
    weights: Floats
    """For each candidate, scaled so that the gap is 1."""
    alpha: float
    witness_duals: Floats
    row_duals: Floats

    @property
    def used(self) -> Ints:
        return np.flatnonzero(self.weights > TOLERANCE)


def fits(family: Family, variables: int) -> bool:
    sizes = (math.comb(variables, width) * len(each) for width, each in family.members.items())
    return variables <= _MOST_VARIABLES and sum(sizes) <= _MOST_CANDIDATES


class Program:
    """``source`` is its truth table. ``witnesses`` has each variable's column, primary first."""

    def __init__(self, source: Bools, family: Family, witnesses: Ints, deadline: Deadline) -> None:
        self.family, self.witnesses, self.deadline = family, witnesses, deadline
        self.primary, self.variables = source.ndim, witnesses.shape[1]
        self._violates = ~source.ravel()
        self._tables = {width: family.tables(width) for width in family.members}
        self._scopes = {
            width: np.array([*combinations(range(self.variables), width)], int).reshape(-1, width)
            for width in family.members
        }
        self.candidates = [
            (scope, member)
            for width, scopes in self._scopes.items()
            for scope in map(tuple, scopes.tolist())
            for member in range(len(self._tables[width]))
        ]
        # One row that violates the source is enough to bound the gap.
        violating = np.zeros(self.variables, dtype=np.int64)
        violating[: self.primary] = np.argwhere(~source)[0]
        self.rows: Ints = np.vstack([witnesses, violating])
        self._witnesses_hold, self._rows_hold = self._holds(witnesses), self._holds(self.rows)

    def best(self, worth: float = math.inf) -> Solution | None:
        """The least alpha. None as soon as it is clear that this is more than ``worth``."""
        objective = np.append(np.zeros(len(self.candidates)), [0, -1])
        bounds = [(0.0, math.inf)] * len(self.candidates) + [(0, 1), (0, math.inf)]
        return self._solve(objective, bounds, worth)

    def cheapest(self, alpha: Fraction, costs: Floats) -> Solution | None:
        """The weights of least cost that have this alpha. An infinite cost bars a candidate."""
        is_barred = np.isinf(costs)
        objective = np.append(np.where(is_barred, 0, costs), [0, 0])
        bounds = [(0.0, 0 if barred else math.inf) for barred in is_barred]
        return self._solve(objective, [*bounds, (float(alpha),) * 2, (1, 1)], math.inf)

    def mentions(self, variable: int) -> Bools:
        return np.array([variable in scope for scope, _ in self.candidates], dtype=bool)

    def fresh_in(self, solution: Solution) -> list[int]:
        used = {variable for at in solution.used for variable in self.candidates[at][0]}
        return sorted(variable for variable in used if variable >= self.primary)

    def constraint(self, at: int, names: dict[int, str], weight: Fraction) -> Constraint:
        scope, number = self.candidates[at]
        member = [*self.family.members[len(scope)].values()][number]
        places = [str(place) for place in range(len(scope))]
        return replace(renamed(member, places, [names[v] for v in scope]), weight=weight)

    def _solve(self, objective: Floats, bounds: Sequence[Any], worth: float) -> Solution | None:
        witnesses = len(self.witnesses)
        while True:
            matrix = np.zeros((witnesses + len(self.rows), len(objective)))
            matrix[:witnesses, :-2] -= self._witnesses_hold
            matrix[:witnesses, -2] = 1
            matrix[witnesses:, :-2] = self._rows_hold
            matrix[witnesses:, -2] = -1
            matrix[witnesses:, -1] = self._violates[_numbers(self.rows[:, : self.primary])]
            options: Any = {"time_limit": self.deadline.remaining(), "presolve": False}
            found = linprog(
                objective,
                matrix,
                np.zeros(len(matrix)),
                bounds=bounds,
                method="highs-ds",
                options=options,
            )
            if not self.deadline.remaining():
                raise OutOfTime
            if not found.success or found.x is None:
                return None
            weights, c, gap = found.x[:-2], found.x[-2], found.x[-1]
            duals = np.split(-found.ineqlin.marginals, [witnesses])
            alpha = c / gap if gap > TOLERANCE else math.inf
            if alpha > worth:
                return None
            if alpha == math.inf:
                return Solution(np.zeros(len(weights)), alpha, *duals)
            if not self._add_violated_rows(weights / gap, alpha):
                return Solution(weights / gap, alpha, *duals)

    def _add_violated_rows(self, weights: Floats, alpha: float) -> bool:
        """The worst for each assignment to the primary variables, so that the rows differ."""
        excess = self._scores(weights).reshape(len(self._violates), -1)
        excess += self._violates[:, None] - alpha
        excess.flat[_numbers(self.rows)] = 0  # HiGHS has these, within its own tolerance
        each = min(excess.shape[1], math.ceil(_NEW_ROWS / len(excess)))
        worst = np.argpartition(-excess, each - 1, axis=1)[:, :each]
        numbers = (worst + excess.shape[1] * np.arange(len(excess))[:, None]).ravel()
        numbers = numbers[excess.flat[numbers] > TOLERANCE]
        numbers = numbers[np.argsort(-excess.flat[numbers], kind="stable")[:_NEW_ROWS]]
        rows = np.column_stack(np.unravel_index(numbers, (2,) * self.variables))
        self.rows = np.vstack([self.rows, rows])
        self._rows_hold = np.vstack([self._rows_hold, self._holds(rows)])
        return len(rows) > 0

    def _scores(self, weights: Floats) -> Floats:
        """Of every assignment. The array grows by an axis for each variable, which saves passes."""
        starting_at: list[list[int]] = [[] for _ in range(self.variables)]
        for at in np.flatnonzero(weights > 0).tolist():
            starting_at[self.candidates[at][0][0]].append(at)
        scores = np.zeros(())
        for first in reversed(range(self.variables)):
            scores = np.stack([scores, scores])
            for at in starting_at[first]:
                scope, member = self.candidates[at]
                shape = [2 if v in scope else 1 for v in range(first, self.variables)]
                scores += weights[at] * self._tables[len(scope)][member].reshape(shape)
        return scores

    def _holds(self, rows: Ints) -> Bools:
        """Whether each candidate holds in each row."""
        blocks = [np.zeros((len(rows), 0), dtype=bool)]
        for width, scopes in self._scopes.items():
            block = self._tables[width].T[_numbers(rows[:, scopes])]
            blocks.append(block.reshape(len(rows), block.shape[1] * block.shape[2]))
        return np.hstack(blocks)


def _numbers(bits: Ints) -> Ints:
    """The last axis, read as a binary number."""
    return bits @ (1 << np.arange(bits.shape[-1])[::-1])
