"""Which LPs to solve, and the best gadget and bound that they have given.

With a witness for every satisfying assignment and a fresh variable for every column, one LP gives
both. That one is soon too large, and then two smaller kinds take turns. With only a few columns,
an LP gives a gadget. With only a few witnesses, its dual still gives a bound.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from mwtm_reduce.errors import SolverError
from mwtm_reduce.gadgets.duals import MOST_WITNESSES, Bound
from mwtm_reduce.gadgets.families import Family
from mwtm_reduce.gadgets.finding import columns, exact, thinning
from mwtm_reduce.gadgets.finding.program import TOLERANCE, Program, Solution, fits
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.gadgets.verify import GadgetReport
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.runtime.workers.deadline import Deadline

_MOST_NEW_COLUMNS = 5
"""In one trial. More columns never hurt alpha, but each doubles the assignments."""
_FIRST_TRIALS = 10
"""Before the whole LP, so that there is a gadget to show if time runs out in it."""
_SHARE_OF_BOUNDS = 0.3
"""Of the time. A better gadget is worth more to the user than a better bound."""
_SETS_OF_A_SIZE = 100
"""Sets of witnesses to try before larger ones, whose LPs are far slower."""
_FEWEST_WITNESSES = 3  # two have only one column that is not constant, up to negation


class Search:
    def __init__(self, bare: Gadget, family: Family, deadline: Deadline, seed: int) -> None:
        self.bare, self.family, self.deadline = bare, family, deadline
        self.rng = np.random.default_rng(seed)
        self.source = np.array([*bare.source_table.values()]).reshape((2,) * len(bare.primary))
        self.satisfying: Ints = np.argwhere(self.source)
        self.report: GadgetReport | None = None
        self.bound: Bound | None = None
        self._best: tuple[Program, Solution] | None = None
        self._kept: list[Ints] = []

    @property
    def alpha(self) -> Fraction | float:
        return (self.report and self.report.alpha) or math.inf

    @property
    def least_alpha(self) -> Fraction | float:
        """No gadget has less than 1, since s is not negative."""
        return self.bound.alpha if self.bound else Fraction(1)

    def run(self) -> None:
        """Until alpha is proven the least. Raises ``OutOfTime`` otherwise."""
        bounds, seconds_on_bounds = self._witness_sets(), 0.0
        whole = self._complete(self.satisfying)
        for trial, chosen in enumerate(self._trials()):
            self._try(chosen)
            if whole and trial == _FIRST_TRIALS:
                self._solve_complete(whole)
            elif not whole and seconds_on_bounds < _SHARE_OF_BOUNDS * self.deadline.elapsed():
                start = self.deadline.elapsed()
                if program := next(bounds, None):
                    self._solve_complete(program)
                seconds_on_bounds += self.deadline.elapsed() - start
            if self.least_alpha > self.alpha:
                raise SolverError("a verified gadget is better than the proven bound")
            if self.least_alpha == self.alpha:
                return

    def thin(self, deadline: Deadline) -> None:
        """Seek fewer constraints at the same alpha."""
        if self._best:
            program, solution = self._best
            program.deadline = deadline
            for thinner in thinning.thinner(program, solution, Fraction(self.alpha), self.rng):
                self._offer(program, thinner)

    def _trials(self) -> Iterator[list[Ints]]:
        """No column; the states of a decision diagram; then changes to the best columns so far."""
        yield []
        states = []
        for length in range(2, self.source.ndim - 1):
            states += columns.state_columns(self.source, self.satisfying, np.arange(length))
        yield states
        while True:
            chance_to_drop = 1 / (len(self._kept) + 1)
            chosen = [column for column in self._kept if self.rng.random() > chance_to_drop]
            for _ in range(self.rng.integers(_MOST_NEW_COLUMNS) + 1):
                witnesses = np.column_stack([self.satisfying, *chosen])
                chosen.append(columns.random_column(self.source, witnesses, self.rng))
            yield chosen

    def _try(self, chosen: list[Ints]) -> None:
        witnesses = columns.with_columns(self.family, self.satisfying, chosen)
        while not fits(self.family, witnesses.shape[1]) and witnesses.shape[1] > self.source.ndim:
            witnesses = witnesses[:, :-1]
        program = Program(self.source, self.family, witnesses, self.deadline)
        if solution := program.best(worth=self.alpha - TOLERANCE):
            self._improve(program, solution)

    def _witness_sets(self) -> Iterator[Program]:
        """Random sets of a few witnesses, and then larger ones, until the LP is too large."""
        rows = len(self.satisfying)
        for size in range(min(rows, _FEWEST_WITNESSES), rows + 1):
            seen: set[frozenset[int]] = set()
            while len(seen) < min(math.comb(rows, size), _SETS_OF_A_SIZE):
                chosen = self.rng.permutation(rows)[:size]
                if frozenset(chosen) in seen:
                    continue
                seen.add(frozenset(chosen))
                if not (program := self._complete(self.satisfying[chosen])):
                    return
                yield program

    def _complete(self, satisfying: Ints) -> Program | None:
        """The LP with every column for these witnesses, unless it is too large."""
        if len(satisfying) > MOST_WITNESSES:
            return None
        every = columns.every_column(len(satisfying))
        witnesses = columns.with_columns(self.family, satisfying, every)
        if not fits(self.family, witnesses.shape[1]):
            return None
        return Program(self.source, self.family, witnesses, self.deadline)

    def _solve_complete(self, program: Program) -> None:
        if not (solution := program.best()):
            return
        if solution.alpha > self.least_alpha + TOLERANCE:
            bound = exact.proven(self.bare, program, solution)
            if bound and bound.alpha > self.least_alpha:
                self.bound = bound
        if len(program.witnesses) == len(self.satisfying):
            self._improve(program, solution)

    def _improve(self, program: Program, solution: Solution) -> None:
        if solution.alpha < math.inf:
            self._offer(program, solution)
        if math.isclose(solution.alpha, self.alpha, rel_tol=TOLERANCE) and self.report:
            solution = thinning.without_spare_variables(program, solution, Fraction(self.alpha))
            self._offer(program, solution)
            self._best = program, solution
            self._kept = [program.witnesses[:, v] for v in program.fresh_in(solution)]

    def _offer(self, program: Program, solution: Solution) -> None:
        report = exact.verified(self.bare, program, solution)
        if report and (not self.report or _rank(report) < _rank(self.report)):
            self.report = report


def _rank(report: GadgetReport) -> tuple[Fraction | None, int, int]:
    return report.alpha, len(report.gadget.constraints), len(report.gadget.fresh)
