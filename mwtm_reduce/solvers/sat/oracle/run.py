"""The formula's side of a check, from the user's terms to the engines' and back."""

from __future__ import annotations

from dataclasses import dataclass, replace

from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.model.units import Number
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers import portfolio
from mwtm_reduce.solvers.sat.clauses import Bounds, WeightedClauses
from mwtm_reduce.solvers.sat.oracle.answer import Answer
from mwtm_reduce.solvers.sat.python_sat import full_name
from mwtm_reduce.solvers.side import Side

CHECKER = "checker"
"""It counts as the formula's engine where it has replayed the search's proof."""


def clauses_of(formula: Formula, maximize: bool = False) -> WeightedClauses:
    parts = formula.variables, formula.literals, formula.widths
    if maximize:
        return WeightedClauses(*parts, formula.weight_array())
    return WeightedClauses.all_hard(*parts)


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    threads: int = 1
    scheduler: str | None = None
    keeps_proof: bool = False


class OracleRun:
    def __init__(
        self, formula: Formula, maximize: bool, sat_solver: str | None, settings: Settings
    ) -> None:
        self.formula, self.settings = formula, settings
        sat_solver = full_name(sat_solver) if sat_solver else None
        clauses = clauses_of(formula, maximize)
        # A side maximises, so a cost is a negative weight. Below the cutoff a hard clause is false.
        self._cutoff = -clauses.soft_total
        self.side = Side(
            portfolio.for_formula(maximize),
            Goal(cutoff=self._cutoff, threads=settings.threads),
            (formula, settings),
            {
                portfolio.CADICAL: (clauses, sat_solver, settings.keeps_proof),
                portfolio.RC2: (clauses, sat_solver),
            },
        )
        self._with_proof = Bounds()
        if sat_solver and not maximize:
            self.side.entrant_for(portfolio.CADICAL).name = sat_solver

    @property
    def name(self) -> str:
        """The engine on whose word the answer rests."""
        if self.side.engine is portfolio.REPLAYED_SEARCH:
            return CHECKER
        return self.side.entrant_for(self.side.engine).name

    def absorb(self, event: Event, race: Race) -> None:
        news: Bounds = event.unwrap()
        if news.proof is not None:
            self._with_proof = news
        weight = None if news.cost is None else -news.cost
        outcome = Outcome(news.values, weight, -news.bound, stage=news.stage)  # type: ignore[arg-type]
        self.side.absorb(replace(event, value=outcome), race)

    @property
    def cost_range(self) -> tuple[Number, Number | None]:
        best, number = self.side.outcome, self.formula.number
        return number(-(best.bound or 0)), None if best.weight is None else number(-best.weight)

    @property
    def answer(self) -> Answer:
        best, (least, most) = self.side.outcome, self.cost_range
        if most is not None and most < least:
            raise SolverError(f"{self.name} gave a bound that an assignment of the formula beats")
        proof = self._with_proof.proof if -self._with_proof.bound == best.bound else None
        known = Answer(cost_bound=least, proof=proof, is_replayed=self.name == CHECKER)
        if not self.side.is_answered:
            return known
        if best.placement is None:
            return replace(known, satisfiable=False, cost_bound=0)
        return replace(known, satisfiable=True, model=model_of(best.placement > 0))
