"""Which engines race on an instance, and the best that any of them has reported."""

from __future__ import annotations

import math
from dataclasses import replace

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import MOMENT, Entrant, Race
from mwtm_reduce.solvers import catalogue

FEW_TASKS = 2000
"""Up to here, CP-SAT decides a target about as quickly as CaDiCaL. Past it, it is often 2 to 5
times slower."""
_PRICES_ALONE_SECONDS = 0.15  # where prices suit an instance, most need less
_BEFORE_PROVING_SECONDS = 0.1  # CP-SAT answers a formula of a lecture's size in less


class Lineup:
    """One solver, which starts, and the rivals that join it once it is searching."""

    def __init__(self, solver: str, instance: Instance, goal: Goal) -> None:
        self._instance, self._goal = instance, goal
        self._side = self.name = catalogue.SOLVER_LABELS[solver]
        """The engine that has answered, or that has the best bound."""
        self.first = self._entrant(self.name, catalogue.SOLVERS[solver], int(solver == "cpsat"))
        self._rivals: list[Entrant] = []
        self._prover: Entrant | None = None
        self._delay = MOMENT

    def _entrant(self, name: str, function: str, rank: int) -> Entrant:
        return Entrant(self._side, name, function, (self._instance, self._goal), rank)

    def add_rivals(self, wants_refutation: bool = False) -> None:
        """For CP-SAT on a reduction. Each returns at once from an instance that it cannot take."""
        if self._goal.target is None:
            self._rivals = [self._entrant("branch and bound", catalogue.BY_BRANCHING, 0)]
            if self._instance.doubles:
                self._rivals.append(self._entrant("RC2", catalogue.BY_CORES, 2))
            return
        function = catalogue.BY_SAT_WITH_PROOF if wants_refutation else catalogue.BY_SAT
        cadical = self._entrant("CaDiCaL", function, 2)
        self._rivals, self._prover = [cadical], cadical if wants_refutation else None
        if len(self._instance.tasks) > FEW_TASKS:
            # The formula's side needs about as long as CaDiCaL does here, so no turn of CP-SAT
            # could end the check sooner. It waits for an idle core.
            self._delay, self.first.is_reserve = 0, True
        elif wants_refutation:  # CaDiCaL must then run to its end, whatever CP-SAT finds
            self._delay, self.first.is_reserve = _BEFORE_PROVING_SECONDS, True
        else:
            cadical.is_reserve = True

    def start(self, race: Race) -> None:
        if not self._delay:
            self._enter_rivals(race)
        race.enter(self.first)

    def _enter_rivals(self, race: Race) -> None:
        while self._rivals:
            race.enter(self._rivals.pop(0), self._delay)

    def absorb(self, known: Outcome, event: Event, race: Race) -> Outcome:
        """Returns what is known after the event. The first solver's other claims stand."""
        news: Outcome = event.unwrap()
        event.key.note(news.stage, -math.inf if news.bound is None else -news.bound)
        if news.suits_clauses and not known.suits_clauses:
            self._delay = _PRICES_ALONE_SECONDS
            self._rivals = [
                self._entrant("CP-SAT", catalogue.SOLVERS["cpsat"], 1),
                self._entrant("CaDiCaL", catalogue.BY_SAT, 2),
                self._entrant("branch and bound", catalogue.BY_BRANCHING, 0),
            ]
        merged = _merged(news if event.key is self.first else known, known, news)
        has_gained = (merged.bound, merged.infeasible) != (known.bound, known.infeasible)
        has_reached = self._goal.target is not None and merged.weight != known.weight
        if (has_gained and known.bound is not None) or has_reached:
            self.name = event.key.name
        if self._goal.is_met(merged):
            self._finish(merged, event.key, race)
        elif self.first.progress is not None or event.final:
            self._enter_rivals(race)
        return merged

    def _finish(self, known: Outcome, winner: Entrant, race: Race) -> None:
        """The winner goes on, since it may have prices to report. Its worker is then kept."""
        if self._prover and known.placement is None and known.refutation is None:
            race.end(self._side, but=self._prover)
            self._enter_rivals(race)
        else:
            race.end(self._side, but=winner)


def _merged(base: Outcome, known: Outcome, news: Outcome) -> Outcome:
    is_heavier = known.weight is None or (news.weight is not None and news.weight >= known.weight)
    best = news if is_heavier else known
    return replace(
        base,
        placement=best.placement,
        weight=best.weight,
        bound=min((o.bound for o in (known, news) if o.bound is not None), default=None),
        infeasible=known.infeasible or news.infeasible,
        refutation=known.refutation or news.refutation,
    )
