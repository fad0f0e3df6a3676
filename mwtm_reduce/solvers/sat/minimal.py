"""A minimal unsatisfiable set of clauses, by deletion.

Each clause is dropped in turn, and stays out if the rest is still unsatisfiable. Two things save
most calls of the solver (Belov, Lynce and Marques-Silva, AI Communications 25, 2012): its own core
drops many clauses at once, and *model rotation* shows many to be needed from one model.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from mwtm_reduce.solvers.sat.clauses import WeightedClauses
from mwtm_reduce.solvers.sat.python_sat import new_solver


def minimal_core(given: WeightedClauses, report: Callable[[list[int]], None]) -> list[int] | None:
    """Positions of clauses, or None if they can all hold. Each smaller set is reported."""
    clauses, first = list(given), given.variables + 1
    if [] in clauses:
        return [clauses.index([])]
    holding: dict[int, list[int]] = defaultdict(list)
    with new_solver("glucose4") as solver:
        for at, clause in enumerate(clauses):
            solver.add_clause([*clause, -(first + at)])  # it counts while its selector is true
            for literal in set(clause):
                holding[literal].append(at)
        needed: set[int] = set()
        waiting = sorted(range(len(clauses)), key=lambda at: len(clauses[at]))
        tried: int | None = None
        while True:
            if not solver.solve([first + at for at in waiting]):
                core = {selector - first for selector in solver.get_core() or ()}
                for at in set(waiting if tried is None else [*waiting, tried]) - core:
                    solver.add_clause([-(first + at)])
                waiting = [at for at in waiting if at in core]
                report(sorted(needed.union(waiting)))
            elif tried is None:
                return None
            else:
                true = set(solver.get_model()[: given.variables])
                found = needed.copy()
                _rotate(clauses, holding, needed.union(waiting, [tried]), true, tried, found)
                for at in found - needed:
                    solver.add_clause([first + at])
                needed, waiting = found, [at for at in waiting if at not in found]
            if not waiting:
                return sorted(needed)
            tried = waiting.pop()


def _rotate(
    clauses: list[list[int]],
    holding: dict[int, list[int]],
    kept: set[int],
    true: set[int],
    only_false: int,
    needed: set[int],
) -> None:
    """A clause is needed if an assignment leaves only it false. Flip its variables to find more."""

    def flip(literal: int) -> None:
        true.discard(-literal)
        true.add(literal)

    needed.add(only_false)
    path = [(iter(clauses[only_false]), 0)]
    while path:
        if (literal := next(path[-1][0], None)) is None:
            if came_by := path.pop()[1]:
                flip(-came_by)
            continue
        flip(literal)
        false = [at for at in holding[-literal] if at in kept and true.isdisjoint(clauses[at])]
        if len(false) == 1 and false[0] not in needed:
            needed.add(false[0])
            path.append((iter(clauses[false[0]]), literal))
        else:
            flip(-literal)
