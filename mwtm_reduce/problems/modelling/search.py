"""The solutions of a model, from MiniSat.

A SAT solver is poor at counting: it cannot see that 30 disjoint edges need 30 vertices to cover
them. So the model's longest inequality is first tightened by cores, as in the MaxSAT algorithm OLL
(Morgado, Dodaro and Marques-Silva, CP 2014), and only what is left of it is written as clauses.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from mwtm_reduce.problems.modelling import sums
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.problems.modelling.model import Budget, Chosen, Model
from mwtm_reduce.solvers.sat.python_sat import new_solver

# What Python's own work costs, in the time of one propagation.
_STEPS_PER_CALL, _STEPS_PER_CLAUSE, _STEPS_PER_VARIABLE = 300, 20, 2
_MOST_WEIGHTS = 10  # with more different weights, each core gains little and splits many terms
_CORE_SHARE = 3  # the cores may take a third of the effort for one solution


def chosen_in(model: Model, rng: Random, effort: Effort) -> Iterator[Chosen]:
    """All solutions in the end. Each search starts from new guesses, so the first few differ.

    Raises ``TooHardError`` if the next one is out of reach.
    """
    choices = list(model.choices.items())
    # Glucose runs far past its budget on some models, and nothing can interrupt it.
    with new_solver("minisat22") as solver:
        search = _Search(model, solver, effort)
        values = search.first()
        while values:
            yield [label for label, x in choices if values[x - 1] > 0]
            model.clause(-values[x - 1] for _, x in choices)
            share = rng.choice((0, 0.2, 0.5, 0.8, 1))
            solver.set_phases([x if rng.random() < share else -x for _, x in choices])
            values = search.another()


class _Search:
    """A solution is a list with a literal for each variable, as the solver gives it."""

    def __init__(self, model: Model, solver: Any, effort: Effort) -> None:
        self._model, self._solver, self._effort = model, solver, effort
        self._loaded = 0
        self._conflicts_left = self._steps_left = 0
        self._counts = {"conflicts": 0, "propagations": 0}
        model.clause([model.variable()])  # so that a solution has a value for every choice

    def first(self) -> list[int] | None:
        budget = self._model.budget
        if budget and len(set(budget.terms.values())) <= _MOST_WEIGHTS:
            self._allow(_CORE_SHARE)
            with suppress(TooHardError):
                if cheapest := self._tighten(budget):
                    return cheapest
        return self.another()

    def another(self) -> list[int] | None:
        if budget := self._model.budget:
            self._model.budget = None
            self._model.write(budget)
        self._allow(1)
        return self._solve(())

    def _tighten(self, budget: Budget) -> list[int] | None:
        """Leave an equivalent budget with less slack. Returns a cheapest solution, if one shows."""
        model, terms = self._model, budget.terms
        slack = sum(terms.values()) if budget.total is None else budget.total
        while slack > 0:
            if cheapest := self._solve([-literal for literal in terms]):
                return cheapest
            core = [-assumed for assumed in self._solver.get_core() or ()]
            model.clause(core)
            if not core:
                model.budget = None
                break
            # One literal of the core is paid for now. The others cost only if they are true too.
            paid = min(terms[literal] for literal in core)
            slack -= paid
            _, *beyond_one = sums.counted(model, core, max(slack, 0) // paid + 2)
            for literal in core:
                terms[literal] -= paid
                if not terms[literal]:
                    del terms[literal]
            terms.update(dict.fromkeys(beyond_one, paid))
            model.budget = Budget(terms, None if budget.total is None else slack)
        return None

    def _allow(self, share: int) -> None:
        self._conflicts_left = self._effort.conflicts // share
        self._steps_left = self._effort.propagations // share

    def _solve(self, assumptions: Sequence[int]) -> list[int] | None:
        while self._call(assumptions):
            values: list[int] = self._solver.get_model()
            if not self._cut_off(values):
                return values
        return None

    def _cut_off(self, values: list[int]) -> bool:
        def is_true(literal: int) -> bool:
            return values[abs(literal) - 1] == literal

        broken = [clause for cuts in self._model.cuts for clause in cuts(is_true)]
        for clause in broken:
            self._model.clause(clause)
        if self._model.cuts:  # looking for them walks a graph in Python
            self._spend(_STEPS_PER_CLAUSE * len(self._model.choices))
        return bool(broken)

    def _call(self, assumptions: Sequence[int]) -> bool:
        if min(self._conflicts_left, self._steps_left) <= 0:
            raise TooHardError
        solver, new = self._solver, self._model.clauses[self._loaded :]
        solver.append_formula(new)
        self._loaded += len(new)
        self._effort.spent += _STEPS_PER_CLAUSE * len(new)
        solver.conf_budget(self._conflicts_left)
        solver.prop_budget(self._steps_left)
        answer: bool | None = solver.solve_limited(assumptions)
        before, self._counts = self._counts, solver.accum_stats()
        self._conflicts_left -= self._counts["conflicts"] - before["conflicts"]
        handled = self._model.variables if answer else len(assumptions)
        self._spend(self._counts["propagations"] - before["propagations"])
        self._spend(_STEPS_PER_CALL + _STEPS_PER_VARIABLE * handled)
        if answer is None:
            raise TooHardError
        return answer

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        self._effort.spent += steps
