"""One end of a chain in the race: its engines, and the first answer that one of them gives.

The two ends have no engine in common, so that equal answers are two opinions.
"""

from __future__ import annotations

import io
import pickle
from collections.abc import Callable
from typing import Any, NamedTuple

from mwtm_reduce.cross_check.chains.engines import Answer, clauses_for
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.plan import NamedProblem, load_problem
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import Entrant, Race
from mwtm_reduce.solvers import portfolio
from mwtm_reduce.solvers.run import SolverRun

_SECONDS_ALONE = 1.0  # the SAT solver's worker starts and answers most small instances in less
# A worker can rebuild objects from these packages, and what it returns then equals the original.
_PORTABLE = ("builtins", "collections", "decimal", "fractions", "mwtm_reduce", "networkx", "numpy")


class Finding(NamedTuple):
    """What one end's engines found. ``answer`` is None until one has answered."""

    engine: str
    answer: Answer | None = None
    has_given_up: bool = False
    """The model is past the limits."""


class ModelSide:
    """A SAT solver on the problem's model, and after a moment a rival that counts better."""

    def __init__(
        self,
        named: NamedProblem,
        case: Arguments,
        engines: tuple[portfolio.Engine, portfolio.Engine],
        seed: int,
    ) -> None:
        first, rival = engines
        self._decode: Callable[[Any], Any] = lambda solution: solution
        self._racing: list[Entrant] = []
        self.finding = Finding(first.name)
        if _is_portable((named, case)):
            self._racing.append(Entrant(first.name, first.function, (named, case, *first.options)))
            self._racing.append(Entrant(rival.name, rival.function, (named, case, seed)))
            return
        try:
            formula, self._decode = clauses_for(load_problem(named), case)
        except TooHardError:
            self.finding = Finding(first.name, has_given_up=True)
            return
        arguments = ("sat", (formula,), *first.options)
        self._racing.append(Entrant(first.name, first.function, arguments))

    def start(self, race: Race) -> None:
        for entrant, delay in zip(self._racing, (0.0, _SECONDS_ALONE), strict=False):
            race.enter(entrant, self, share=1.0, delay=delay)

    def absorb(self, event: Event, race: Race) -> None:
        if event.key not in self._racing:
            return
        self._racing.remove(event.key)
        if (answer := event.unwrap()) is None:
            self.finding = self.finding._replace(has_given_up=not self._racing)
            return
        if answer.is_yes:
            answer = Answer(True, self._decode(answer.solution))
        self.finding = Finding(event.key.name, answer)
        while self._racing:
            race.withdraw(self._racing.pop(), self)


class TreeSide:
    """An MWTM instance has engines of its own."""

    def __init__(self, case: Arguments, source_engine: str, goal: Goal) -> None:
        instance, target = case
        lineup = portfolio.for_target(len(instance.tasks), source_engine)
        self._run = SolverRun(instance, "cpsat", goal, target, lineup=lineup)
        self.finding = Finding(self._run.side.engine.name)

    def start(self, race: Race) -> None:
        self._run.start(race)
        if self._run.obstacle:
            self.finding = Finding("the checker", Answer(False))

    def absorb(self, event: Event, race: Race) -> None:
        if event.key not in self._run.side:
            return
        self._run.absorb(event, race)
        if self._run.side.is_answered and not self.finding.answer:
            result = self._run.result(0.0)
            if result.reached is not None:
                answer = Answer(True, result.assignment) if result.reached else Answer(False)
                self.finding = Finding(self._run.side.engine.name, answer)


def source_side(
    named: NamedProblem, case: Arguments, sat_solver: str | None, seed: int
) -> ModelSide:
    return ModelSide(named, case, portfolio.for_source_model(sat_solver), seed)


def target_side(
    named: NamedProblem, case: Arguments, source_engine: str, goal: Goal
) -> ModelSide | TreeSide:
    if named == "mwtm":
        return TreeSide(case, source_engine, goal)
    return ModelSide(named, case, portfolio.for_target_model(source_engine), goal.seed)


class _PortablePickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        home = getattr(value, "__module__", type(value).__module__)
        if type(value) is object or str(home).partition(".")[0] not in (*_PORTABLE, "copyreg"):
            raise pickle.PicklingError
        return NotImplemented


def _is_portable(value: Any) -> bool:
    """Whether a worker can be sent it. A problem or a class from the caller's program cannot."""
    try:
        _PortablePickler(io.BytesIO(), protocol=5).dump(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
