"""The engines' race on the formula, and the best that any of them has reported."""

from __future__ import annotations

from dataclasses import replace

from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.model.units import Number
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import MOMENT, Entrant, Race
from mwtm_reduce.solvers.sat.clauses import Standing, WeightedClauses
from mwtm_reduce.solvers.sat.oracle import catalogue
from mwtm_reduce.solvers.sat.oracle.answer import Answer

SIDE = "formula"


def clauses_of(formula: Formula, maximize: bool = False) -> WeightedClauses:
    parts = formula.variables, formula.literals, formula.widths
    if maximize:
        return WeightedClauses(*parts, formula.weight_array())
    return WeightedClauses.all_hard(*parts)


class OracleRun:
    def __init__(
        self, formula: Formula, maximize: bool, sat_solver: str | None, seed: int, proof: bool
    ) -> None:
        self.formula, self._maximize = formula, maximize
        self._clauses = clauses = clauses_of(formula, maximize)
        self._no_assignment = clauses.soft_total + 1
        arguments = clauses, sat_solver, proof
        self._first = Entrant(SIDE, sat_solver or "CaDiCaL", catalogue.DECIDE, arguments)
        self._later = []
        if maximize:
            self._first = Entrant(SIDE, "RC2", catalogue.BY_CORES, (clauses, sat_solver), rank=1)
            arguments_later = clauses, seed, proof
            self._later = [
                Entrant(SIDE, "branch and bound", catalogue.BY_BRANCHING, arguments_later)
            ]
        self.name = self._first.name
        """The engine that has the best bound."""
        self._best = Standing()
        self._proven = 0

    def start(self, race: Race) -> None:
        race.enter(self._first)

    def absorb(self, event: Event, race: Race) -> None:
        standing, best = event.unwrap(), self._best
        event.key.note(standing.stage, standing.bound)
        if standing.cost is not None and (best.cost is None or standing.cost < best.cost):
            best = replace(best, values=standing.values, cost=standing.cost)
        if standing.bound > best.bound:
            best, self.name = replace(best, bound=standing.bound), event.key.name
        if standing.proof is not None:
            best, self._proven = replace(best, proof=standing.proof), standing.bound
        self._best = best
        if self._is_settled():
            is_ending = event.key is self._first and not self._maximize  # with its proof
            race.end(SIDE, but=event.key if is_ending else None)
        elif self._later and self._first.progress is not None:
            race.enter(self._later.pop(), MOMENT)

    def _is_settled(self) -> bool:
        best = self._best
        return best.bound >= (self._no_assignment if best.cost is None else best.cost)

    @property
    def answer(self) -> Answer:
        best, number = self._best, self.formula.number
        proof = best.proof if self._proven == best.bound else None
        if not self._is_settled():
            return Answer(cost_bound=number(best.bound), proof=proof)
        if best.values is None:
            return Answer(False, proof=proof)
        return Answer(True, model_of(best.values), number(best.bound), proof)

    @property
    def cost_range(self) -> tuple[Number, Number | None]:
        best, number = self._best, self.formula.number
        return number(best.bound), None if best.cost is None else number(best.cost)
