"""Three searches take turns, so that a stop at any time leaves an assignment and a proven bound.

* Tabu search finds assignments.
* The *main* search shows that none is cheaper. It proves nothing until it ends.
* The *rising* search proves one bound after another, each about twice as dear as the last.
"""

from __future__ import annotations

import io
import time
from dataclasses import replace

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.runtime.compiling import COMPILING, announcing_compilation
from mwtm_reduce.solvers.sat.clauses import OnStanding, Standing, WeightedClauses
from mwtm_reduce.solvers.sat.maxsat.branching import FINISHED, search
from mwtm_reduce.solvers.sat.maxsat.state import fits, new_search
from mwtm_reduce.solvers.sat.maxsat.tabu import Tabu

# The work of one round, which takes some tens of milliseconds. A node costs about 20 flips.
_FLIPS, _RISING_NODES, _MAIN_NODES = 1000, 150, 2000
_FIRST_ROUNDS = 4  # these decide who gets the time, so tabu and the rising search have all of it
_FIRST_FLIPS, _FIRST_NODES = 15_000, 1500
_CLAUSES_PER_ROUND = 1000  # with more, a node costs more, and a round has fewer of them
_SECONDS_BETWEEN_REPORTS = 0.05


class _Search:
    """One branch-and-bound search, with its proof so far."""

    def __init__(self, clauses: WeightedClauses, limit: int, wants_proof: bool) -> None:
        self.state, self._path = new_search(clauses, limit, wants_proof)
        self._steps = io.BytesIO()
        self.values: Bools | None = None
        """An assignment that costs ``bound``, if its last turn found one."""

    @property
    def bound(self) -> int:
        """What it has proven once it is finished."""
        return int(self.state.limit) + 1

    @property
    def is_finished(self) -> bool:
        return bool(self.state.depth == FINISHED)

    def run(self, nodes: int, known_cost: int | None) -> None:
        s = self.state
        if known_cost is not None:
            s.limit = min(s.limit, known_cost - 1)
        before = self.bound
        search(s, self._path, nodes)
        self.values = s.best[2 : s.literal_count : 2] == 1 if self.bound < before else None
        if s.written >= 0:
            self._steps.write(s.proof[: s.written].data)
            s.written = 0 if self._steps.tell() < limits.TEXT_BYTES - 100 else -1

    def proof(self) -> bytes | None:
        """None if none was wanted, or if it has grown past what ``verify`` reads."""
        return self._steps.getvalue() if self.state.written >= 0 else None


def optimise(
    clauses: WeightedClauses, seed: int, wants_proof: bool, report: OnStanding
) -> Standing:
    """If the clauses are too many for branch and bound, this ends only at a cost of 0."""
    engine = _Engine(clauses, seed, wants_proof)
    with announcing_compilation(lambda: report(replace(engine.standing, stage=COMPILING))):
        reported, due = None, 0.0
        while not engine.is_finished:
            engine.round()
            if engine.standing is not reported and time.monotonic() >= due:
                report(engine.standing)
                reported = engine.standing = replace(engine.standing, proof=None)
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
    return engine.standing


class _Engine:
    def __init__(self, clauses: WeightedClauses, seed: int, wants_proof: bool) -> None:
        self._clauses, self._wants_proof, self._rounds = clauses, wants_proof, 0
        self._no_assignment = clauses.soft_total + 1
        self._tabu = Tabu(clauses, seed)
        self._main = self._new_search(self._no_assignment) if fits(clauses) else None
        self._rising: _Search | None = None
        self._step, self._last_nodes = 1, 0
        self.standing = Standing(stage="loading")

    @property
    def is_finished(self) -> bool:
        return self.standing.bound >= self._ceiling

    @property
    def _ceiling(self) -> int:
        return self._no_assignment if self.standing.cost is None else self.standing.cost

    def _new_search(self, bound: int) -> _Search:
        return _Search(self._clauses, bound - 1, self._wants_proof)

    def round(self) -> None:
        self._rounds += 1
        is_early = self._rounds <= _FIRST_ROUNDS
        self._tabu.run(_FIRST_FLIPS if is_early or not self._main else _FLIPS)
        if (cost := self._tabu.cost) is not None and cost < self._ceiling:
            self.standing = replace(self.standing, values=self._tabu.values(), cost=cost)
        if self._rounds == _FIRST_ROUNDS:
            self.standing = replace(self.standing, stage="searching")
        if not self._main:
            return
        scale = 1 + len(self._clauses.widths) // _CLAUSES_PER_ROUND
        self._rise((_FIRST_NODES if is_early else _RISING_NODES) // scale + 1)
        if not (is_early or self.is_finished):
            self._turn(self._main, _MAIN_NODES // scale + 1)

    def _rise(self, nodes: int) -> None:
        while nodes > 0 and not self.is_finished:
            bound = min(self.standing.bound + self._step, self._ceiling)
            if not self._rising and bound == self._ceiling and self._rounds > _FIRST_ROUNDS:
                return  # that is the main search's work
            rising = self._rising = self._rising or self._new_search(bound)
            before = int(rising.state.nodes)
            self._turn(rising, nodes)
            spent = int(rising.state.nodes)
            nodes -= spent - before + 20  # a new search costs as much as that
            if rising.is_finished:
                is_cheap = spent < 1.5 * self._last_nodes + 20
                is_dear = spent > 3 * self._last_nodes + 20
                self._step = 2 * self._step if is_cheap else max(1, self._step // (1 + is_dear))
                self._rising, self._last_nodes = None, spent

    def _turn(self, turn: _Search, nodes: int) -> None:
        turn.run(nodes, self.standing.cost)
        if turn.values is not None:
            self.standing = replace(self.standing, values=turn.values, cost=turn.bound)
        if turn.is_finished and turn.bound > self.standing.bound:
            self.standing = replace(self.standing, bound=turn.bound, proof=turn.proof())
