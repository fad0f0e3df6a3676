"""Three ways to answer an instance from its problem's model. Each runs in a worker.

Each returns None if the instance does not suit it. No answer is trusted here.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple, cast

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.problems.modelling.model import Budget, Model, Purpose, Reader
from mwtm_reduce.problems.modelling.search import chosen_in
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.plan import NamedProblem, load_problem
from mwtm_reduce.solvers.sat.oracle.run import clauses_of
from mwtm_reduce.solvers.sat.sat import decide

_ENDLESS = 10**15  # conflicts or propagations; the worker is stopped from outside
_LARGEST_ROW = 2**31  # past it, CP-SAT's presolve can overflow (google/or-tools#5293)


class Answer(NamedTuple):
    is_yes: bool
    solution: Any = None


def clauses_for(problem: Problem, case: Arguments) -> tuple[Formula, Reader]:
    """A formula is its own model. Raises ``TooHardError`` if a model is past the limits."""
    if problem.encode is sat.PROBLEM.encode:
        return case[0], list
    return answers.as_formula(problem, case)


def by_clauses(named: NamedProblem, case: Arguments, solver: str, report: Any) -> Answer | None:
    """A SAT solver on the model in full."""
    try:
        formula, decode = clauses_for(load_problem(named), case)
    except TooHardError:
        return None
    values = decide(clauses_of(formula), solver).values
    return Answer(False) if values is None else Answer(True, decode(list(model_of(values))))


def by_cores(named: NamedProblem, case: Arguments, seed: int, report: Any) -> Answer | None:
    """MiniSat, which first tightens the model's longest sum by cores."""

    def search(model: Model) -> list[Any] | None:
        effort = Effort(limits.CLAUSES, _ENDLESS, _ENDLESS)
        return next(chosen_in(model, Random(seed), effort), None)

    return _beyond_clauses(named, case, search)


def by_cp_sat(named: NamedProblem, case: Arguments, seed: int, report: Any) -> Answer | None:
    """CP-SAT, which takes that sum as an inequality."""
    return _beyond_clauses(named, case, lambda model: _chosen_by_cp_sat(model, seed))


def _beyond_clauses(
    named: NamedProblem, case: Arguments, search: Callable[[Model], list[Any] | None]
) -> Answer | None:
    """A model with no long sum and no cuts is left to the SAT solver, which gets the whole core."""
    model = Model(Purpose.ONE_SOLUTION, limits.CLAUSES)
    try:
        read = answers.encode(load_problem(named), case, model)
        if not (model.budget or model.cuts):
            return None
        chosen = search(model)
    except TooHardError:
        return None
    return Answer(False) if chosen is None else Answer(True, read(chosen))


def _chosen_by_cp_sat(model: Model, seed: int) -> list[Any] | None:
    if model.budget and sum(model.budget.terms.values()) >= _LARGEST_ROW:
        model.write(model.budget)
        model.budget = None
    while (values := _solved_by_cp_sat(model, seed)) is not None:
        true = set(model_of(values))
        broken = [clause for cuts in model.cuts for clause in cuts(true.__contains__)]
        if not broken:
            return [label for label, x in model.choices.items() if x in true]
        for clause in broken:
            model.clause(clause)
    return None


def _solved_by_cp_sat(model: Model, seed: int) -> Bools | None:
    from mwtm_reduce.solvers.mwtm.clausal.clauses import ClauseArrays
    from mwtm_reduce.solvers.mwtm.cpsat import engine

    def from_zero(literals: Any) -> Any:
        """CP-SAT counts from 0, and its negation of ``i`` is ``~i``."""
        return np.where(literals > 0, literals - 1, literals)

    terms, total = model.budget or Budget({}, 0)
    assert total is not None
    if total < 0:
        return None
    formula = Formula.from_lists(model.clauses, model.variables)
    program = engine.Model(model.variables)
    literals = from_zero(formula.literals)
    program.add_clauses(ClauseArrays(model.variables, formula.clause_of_literal(), literals))
    # A row is on variables. A negated one counts as 1 minus the variable.
    variables = [abs(literal) - 1 for literal in terms]
    signed = [number if literal > 0 else -number for literal, number in terms.items()]
    constant = sum(number for literal, number in terms.items() if literal < 0)
    program.add_row(variables, signed, -constant, total - constant)
    found: list[Bools] = []
    bounds: list[float] = []
    # With nothing to minimise, it reports once, at its end, and needs no word on whether to stop.
    on_solution, on_bound = cast(Any, (found.append, bounds.append))
    settings = {"num_workers": 1, "linearization_level": 2, "random_seed": seed % 2**31}
    program.solve(on_solution, on_bound, **settings)
    if not found and math.inf not in bounds:
        raise TooHardError
    return found[0] if found else None
