"""When a solver finds no solution, the checker must see why before the user is told."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.search import Step, search_bound
from mwtm_reduce.checker.solutions import room_for
from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Proof
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.solvers.portfolio import PROVE, SHRINK_CONFLICT

# A user who waits for an answer will wait a little longer for its grounds.
_LEAST_SECONDS, _TIMES_THE_SOLVE = 10.0, 5


@dataclass
class Grounds:
    """They are filled in as they are found, so Ctrl-C loses none."""

    is_proven: bool = False
    conflict: list[int] = field(default_factory=list)
    """Tasks that cannot all be placed."""
    is_counted: bool = False
    """Whether those tasks plainly have too few nodes."""


def examine(
    instance: Instance, plain: PlainInstance, proof: Proof, grounds: Grounds, deadline: Deadline
) -> None:
    """Replay the solver's proof, or else seek one, while CP-SAT narrows down the conflict."""
    if plain.optional_tasks:
        raise SolverError("a solver found no solution, though tasks may be left out")
    patience = max(_LEAST_SECONDS, _TIMES_THE_SOLVE * deadline.elapsed())
    seeking = Deadline(min(deadline.remaining(), patience))
    with WorkerGroup() as workers:
        workers.start("CP-SAT", SHRINK_CONFLICT, instance, reports=True)
        if proof.bound == -math.inf:
            grounds.is_proven = _is_replayed(instance, plain, proof, deadline)
            seeking.shorten(_LEAST_SECONDS)
        else:
            workers.start(
                "the default solver", PROVE, instance, Goal(proof=True), None, reports=True
            )
        for event in workers.events(seeking):
            if event.key == "CP-SAT":
                grounds.conflict = event.unwrap() or grounds.conflict
                if event.final:
                    grounds.is_counted = _is_crowded(plain, grounds.conflict)
            elif event.unwrap().placement is not None:
                raise SolverError("one solver found no solution, but another has found one")
            else:
                proof.absorb(event.value)
                if event.final and proof.bound == -math.inf:
                    grounds.is_proven = _is_replayed(instance, plain, proof, deadline)
            if grounds.is_counted:
                break
    grounds.is_counted = _is_crowded(plain, grounds.conflict)
    grounds.is_proven |= grounds.is_counted


def _is_crowded(plain: PlainInstance, tasks: list[int]) -> bool:
    return room_for(plain, tasks) < len(tasks)


def _is_replayed(
    instance: Instance, plain: PlainInstance, proof: Proof, deadline: Deadline
) -> bool:
    """False if time runs out. A proof that fails is the solver's failure, and never a verdict."""

    def steps() -> Iterator[Step]:
        for step in proof.in_order():
            if not deadline.remaining():
                raise OutOfTime
            yield step

    try:
        with suppress(FaultError):
            if search_bound(plain, steps(), instance.decimals) == -math.inf:
                return True
    except OutOfTime:
        return False
    raise SolverError("the default solver found no solution, but its proof of that does not hold")
