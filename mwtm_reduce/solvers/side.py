"""One side of a race: the engines of a lineup on one question, and the best that they have found.

``solve`` has one side. ``check`` has one for the formula and one for the tree.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import Entrant, Race
from mwtm_reduce.solvers.portfolio import Engine, Lineup, Role

_MOMENT = 0.5  # seconds that the first engine searches alone; most small inputs need no more
_BEFORE_THOSE_ON_CALL = 0.15  # seconds; where prices suit an instance, most need less
_SHARE_BESIDE_A_NEWCOMER = 0.5  # so two sides' leaders leave it a core on which to load
_TRAILING_SHARE = 0.1  # of the time, so an engine that is behind slows the leader by little


class Side:
    """Each engine is called with ``arguments``, unless ``own_arguments`` has others for it."""

    def __init__(
        self,
        lineup: Lineup,
        goal: Goal,
        arguments: tuple[Any, ...],
        own_arguments: Mapping[Engine, tuple[Any, ...]] | None = None,
    ) -> None:
        self._goal = goal
        self._engines: dict[Entrant, Engine] = {}
        self._roles: dict[Entrant, Role] = {}
        for engine, role in lineup:
            given = (own_arguments or {}).get(engine, arguments)
            cores = goal.threads if engine.is_parallel else 1
            entrant = Entrant(engine.name, engine.function, (*given, *engine.options), cores)
            self._engines[entrant], self._roles[entrant] = engine, role
        self._first = next(e for e, role in self._roles.items() if role is Role.FIRST)
        self._waiting = list(self._roles)
        self._racing: dict[Entrant, float | None] = {}
        """Each one's own bound, or None until its search has begun."""
        self.outcome = Outcome()
        self.engine = self._engines[self._first]
        """The one on whose word the bound rests."""

    def __contains__(self, entrant: Entrant) -> bool:
        return entrant in self._roles

    def entrant_for(self, engine: Engine) -> Entrant:
        return next(entrant for entrant, its in self._engines.items() if its is engine)

    def substitute(self, engine: Engine, entrant: Entrant) -> None:
        """Let an entrant that also serves another side do an engine's work on this one."""
        old = self.entrant_for(engine)
        self._engines[entrant] = self._engines.pop(old)
        self._roles = {entrant if e is old else e: role for e, role in self._roles.items()}
        self._waiting[self._waiting.index(old)] = entrant

    @property
    def is_answered(self) -> bool:
        """A solution that beats the bound ends the race too. The caller's check then fails."""
        weight, bound = self.outcome.weight, self.outcome.bound
        is_contradicted = weight is not None and bound is not None and weight > bound
        return is_contradicted or self._goal.is_met(self.outcome)

    @property
    def is_racing(self) -> bool:
        return bool(self._racing)

    def start(self, race: Race) -> None:
        self._admit(race, {Role.FIRST}, 0.0)

    def absorb(self, event: Event, race: Race) -> Outcome:
        """Take an engine's report, and decide who races from now on. Returns what is known."""
        entrant, news = event.key, event.unwrap()
        if self.is_answered and entrant not in self._racing:
            return self.outcome
        self._merge(entrant, news)
        if entrant in self._waiting:  # another side has started it
            self._waiting.remove(entrant)
        self._racing.setdefault(entrant, None)
        if event.final:
            del self._racing[entrant]
        elif news.stage.has_begun:
            self._racing[entrant] = math.inf if news.bound is None else news.bound

        if self.is_answered:
            self._end(race, entrant if self._goal.is_met(news) else None)
        elif not self._racing:
            self._admit(race, {Role.RIVAL, Role.RESERVE}, 0.0)
            if not self._racing:
                self._admit(race, {Role.FALLBACK}, 0.0)
        elif self._racing.get(self._first, math.inf) is not None:
            self._admit(race, {Role.RIVAL, Role.RESERVE}, _MOMENT)
            if news.suits_clauses:
                self._admit(race, {Role.ON_CALL}, _BEFORE_THOSE_ON_CALL)
        return self.outcome

    def _merge(self, entrant: Entrant, news: Outcome) -> None:
        """Keep the best solution and the best bound. The first engine's other claims stand."""
        known = self.outcome
        is_heavier = known.weight is None or (
            news.weight is not None and news.weight >= known.weight
        )
        best = news if is_heavier else known
        merged = replace(
            news if entrant is self._first else known,
            placement=best.placement,
            weight=best.weight,
            bound=min((o.bound for o in (known, news) if o.bound is not None), default=None),
            infeasible=known.infeasible or news.infeasible,
        )
        has_gained = (merged.bound, merged.infeasible) != (known.bound, known.infeasible)
        if has_gained or (self._goal.is_met(news) and not self.is_answered):
            self.engine = self._engines[entrant]
        self.outcome = merged

    def _admit(self, race: Race, roles: set[Role], delay: float) -> None:
        """Those in these roles join. Then all get their shares anew."""
        for entrant in [e for e in self._waiting if self._roles[e] in roles]:
            self._waiting.remove(entrant)
            self._racing[entrant] = None
        leader = self._leader()
        has_newcomer = any(
            bound is None and race.has_started(entrant) and not self._is_reserve(entrant)
            for entrant, bound in self._racing.items()
        )
        for entrant, bound in self._racing.items():
            if self._is_reserve(entrant) and leader is not None:
                share = 0.0
            elif bound is None:  # until it has begun, it shows nothing of its worth
                share = 1.0
            elif entrant is leader:
                share = _SHARE_BESIDE_A_NEWCOMER if has_newcomer else 1.0
            else:
                share = _TRAILING_SHARE
            race.enter(entrant, self, share, delay if self._first in self._racing else 0.0)

    def _is_reserve(self, entrant: Entrant) -> bool:
        return self._roles[entrant] is Role.RESERVE

    def _leader(self) -> Entrant | None:
        """The one with the best bound, of those that are no reserves."""
        in_order = [e for e in self._roles if e in self._racing and not self._is_reserve(e)]
        bounds = {e: bound for e in in_order if (bound := self._racing[e]) is not None}
        if not bounds:
            return next(iter(in_order), None)
        return min(bounds, key=bounds.__getitem__)

    def _end(self, race: Race, winner: Entrant | None) -> None:
        """A winner that serves only this side goes on, since it may have a proof to deliver."""
        for entrant in list(self._racing):
            if entrant is not winner or entrant.is_shared:
                del self._racing[entrant]
                race.withdraw(entrant, self)
