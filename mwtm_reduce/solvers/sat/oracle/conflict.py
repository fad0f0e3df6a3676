"""Why a formula is not satisfiable: a set of its clauses that cannot all hold."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.errors import Interrupted
from mwtm_reduce.model.formula import HARD, Formula
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.solvers.portfolio import MINIMAL_CORE
from mwtm_reduce.solvers.sat.clauses import WeightedClauses


@dataclass(frozen=True)
class Conflict:
    clauses: tuple[int, ...]
    """Counted from 0."""
    is_minimal: bool
    """Whether dropping any one leaves the rest satisfiable. False if time ran out first."""


def find_conflict(formula: Formula, deadline: Deadline, hard_only: bool = False) -> Conflict | None:
    """None if the clauses can all hold, or if time runs out before any set is refuted."""
    is_used = (formula.weight_array() == HARD) | (not hard_only)
    literals = formula.literals[is_used[formula.clause_of_literal()]]
    clauses = WeightedClauses.all_hard(formula.variables, literals, formula.widths[is_used])
    positions, smallest = np.flatnonzero(is_used), None
    try:
        with WorkerGroup() as workers:
            workers.start("the search for a core", MINIMAL_CORE, clauses, reports=True)
            for event in workers.events(deadline):
                if (core := event.unwrap()) is not None:
                    smallest = Conflict(tuple(positions[core].tolist()), event.final)
    except KeyboardInterrupt:
        raise Interrupted(smallest) from None
    return smallest
