"""Engines for a race that give a false "unsatisfiable", or no answer at all."""

from unittest.mock import patch

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Outcome
from mwtm_reduce.solvers.sat.clauses import Bounds

NO_ASSIGNMENT = 10**18


def refute(problem, *_, report):
    return Outcome(bound=-1) if isinstance(problem, Instance) else Bounds(bound=NO_ASSIGNMENT)


def give_up(problem, *_, report):
    return Outcome() if isinstance(problem, Instance) else Bounds()


def give_up_twice(*_, report):
    return Outcome(), Bounds()


def search(function, fault, *arguments, report):
    """The real search and replay, in which either the engine or one of its jobs lies."""
    from mwtm_reduce.cross_check import replaying
    from mwtm_reduce.solvers.sat.maxsat import engine, subtrees

    def claim(_clauses, _seed, _run, on_claim):
        on_claim(Bounds(bound=NO_ASSIGNMENT))

    def close_at_once(task):
        closed = [subtrees.Closed(subtree.path, b"\0") for subtree in task.subtrees]
        return subtrees.Searched(task.bound, 1.0, closed=closed)

    planted = ("optimise", claim) if fault == "engine" else ("search_subtrees", close_at_once)
    with patch.object(replaying, *planted), patch.object(engine, "_FIRST_FLIPS", 0):
        return getattr(replaying, function)(*arguments, report=report)
