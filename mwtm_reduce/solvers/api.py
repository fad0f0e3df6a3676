"""``solve``."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from mwtm_reduce.errors import InputError, Interrupted
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.restriction import Restriction, named_pairs, penalty_for
from mwtm_reduce.model.result import Result
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import available_cores
from mwtm_reduce.solvers.run import OnProgress, Request
from mwtm_reduce.solvers.what_if.ranking import Ranking
from mwtm_reduce.solvers.what_if.why_not import with_pair


def solve(
    instance: Instance,
    *,
    solver: str = "auto",
    target: object = None,
    gap: float = 0.0,
    time_limit: float | None = None,
    minimize: bool = False,
    optional_tasks: bool = False,
    most_tasks: bool = False,
    seed: int = 0,
    threads: int | None = None,
    on_progress: OnProgress | None = None,
    proof: bool = False,
    pin: Any = (),
    forbid: Any = (),
    why_not: Any = None,
    alternatives: int = 0,
) -> Result:
    """Find the best assignment of tasks to nodes, of which none is above another.

    It runs until it has a proof, unless ``target``, ``gap`` or ``time_limit`` stops it sooner.

    Args:
        instance: What to solve.
        solver: "auto", "cpsat" or "boa".
        target: Only decide whether this weight can be reached.
        gap: Stop once the solution is proven to be within this share of the optimum.
        time_limit: Seconds. None is no limit.
        minimize: Seek the least weight.
        optional_tasks: Let tasks be left out, at weight 0.
        most_tasks: Place as many tasks as can be, and only then seek the best weight.
        seed: For the solver's random choices.
        threads: By default one for each core. With 1, a run repeats exactly.
        on_progress: Called with the weight and the bound as they improve.
        proof: Keep the steps of the proof, for ``write_certificate``.
        pin: Pairs that every solution must have: ``{task: node}``, or a list of ``(task, node)`` or
            of ``"TASK=NODE"``. A pinned task is placed even if tasks are optional. The node None,
            or ``"TASK="``, leaves a task out, even if they are not.
        forbid: Pairs that no solution may have, in the same forms. The task ``"*"`` is every task.
        why_not: One pair, in the same forms. The result's ``why_not`` is then the best solution
            that has it.
        alternatives: How many of the next best solutions to find.

    Returns:
        The result, whose solution and prices have passed the checker.

    Raises:
        InputError: An option is wrong, a name is unknown, or an infinite weight would be the best.
        SolverError: The solver crashed, or gave an answer that failed the checker.
        Interrupted: Ctrl-C. It holds the best result so far.

    Example:
        >>> result = solve(Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]]))
        >>> result.status.value, result.weight, result.assignment
        ('optimal', 7, {'t0': 'n2', 't1': 'n1'})
    """
    if not isinstance(instance, Instance):
        raise TypeError("solve takes an Instance, from read_instance or Instance.from_table")
    deadline = Deadline(time_limit)
    if not 0 <= gap <= 1:
        raise InputError(f"the gap is a fraction from 0 to 1, such as 0.01 for 1%, not {gap}")
    if threads is not None and threads < 1:
        raise InputError(f"the number of threads must be 1 or more, not {threads}")
    if most_tasks and target is not None:
        raise InputError("--most-tasks seeks the best plan, so it takes no --target")
    penalty = penalty_for(instance) if most_tasks else 0
    goal = Goal(
        gap=gap,
        seed=seed,
        threads=threads or available_cores(),
        optional_tasks=optional_tasks or most_tasks,
        proof=proof,
        penalty=penalty * 10**instance.decimals,
    )
    restriction = Restriction(
        named_pairs(instance, pin, "--pin"), named_pairs(instance, forbid, "--forbid"), penalty
    )
    questioned = named_pairs(instance, why_not or (), "--why-not")
    if len(questioned) > 1:
        raise InputError("--why-not takes one pair")
    if alternatives < 0:
        raise InputError(f"--alternatives must be 0 or more, not {alternatives}")
    if (questioned or alternatives) and (target is not None or solver == "boa"):
        raise InputError("--why-not and --alternatives need an optimum, so not --target or BOA")
    request = Request(instance, solver, goal, target, minimize, deadline, on_progress)
    result = request.answer(restriction)
    if not (questioned or alternatives):
        return result
    ranking = None
    try:
        for pair in questioned:
            result = replace(result, why_not=with_pair(request, result, pair))
        if alternatives:
            ranking = Ranking(request, result, alternatives)
            ranking.search()
    except KeyboardInterrupt:
        raise Interrupted(ranking.result() if ranking else result) from None
    return replace(ranking.result() if ranking else result, seconds=deadline.elapsed())
