"""``check``: answer a formula twice, through the reduction and directly, and compare."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.cross_check.report import CheckReport, Evidence
from mwtm_reduce.errors import InputError, Interrupted
from mwtm_reduce.oracles import DECIDE, OPTIMISE
from mwtm_reduce.oracles.answer import Answer
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.outcome import Goal
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.solving import SolverRun
from mwtm_reduce.workers.deadline import Deadline
from mwtm_reduce.workers.group import WorkerGroup
from mwtm_reduce.workers.memory import give_back

BOA_NODES = 1000
"""BOA runs by default on instances of up to this many nodes."""


def check(
    formula: Formula,
    *,
    maximize: bool = False,
    time_limit: float | None = None,
    sat_solver: str | None = None,
    boa: bool | None = None,
    seed: int = 0,
    reduction: Callable[[Formula], Reduction] | None = None,
    enforcement: str = "paper",
    on_progress: Callable[[Mapping[str, str]], None] | None = None,
) -> CheckReport:
    """Answer a formula twice, directly and through its MWTM instance, and compare the answers.

    Args:
        formula: Any CNF formula. One with weights implies ``maximize``.
        maximize: Check the MaxSAT reduction, and not that from E3-SAT.
        time_limit: Seconds, after which the verdict is undecided. None is no limit.
        sat_solver: The name of a python-sat solver for the formula's side, such as "glucose4".
        boa: Whether to run the paper's heuristic too. By default it runs on up to 1,000 nodes.
        seed: For the solvers' random choices.
        reduction: A function to use in place of the paper's reduction. Unless maximizing, it gets
            the E3 form of the formula.
        enforcement: As for ``reduce_maxsat``.
        on_progress: Called with each solver's stage, by the solver's name.

    Returns:
        The verdict, with its grounds.

    Raises:
        InputError: An option is wrong, or the weights are too large.
        SolverError: A solver crashed, or gave an answer that failed the checker.
        Interrupted: Ctrl-C. It holds the report so far.

    Example:
        >>> report = check(Formula([[1, 2], [-1]]))
        >>> report.verdict.value, report.model
        ('agree', (-1, 2))
    """
    if not isinstance(formula, Formula):
        raise TypeError("check takes a Formula, from read_formula or Formula(clauses)")
    deadline = Deadline(time_limit)
    maximize = maximize or formula.is_weighted
    backend = sat_solver or ("glucose3" if maximize else "cadical195")
    oracle_name = "RC2" if maximize else sat_solver or "CaDiCaL"
    if reduction is not None and enforcement != "paper":
        raise InputError("--enforcement is for the built-in reduction, not one from --reduction")
    stages: dict[str, str] = {}

    def enter(side: str, stage: str) -> None:
        stages[side] = stage
        if on_progress:
            on_progress(dict(stages))

    with WorkerGroup() as workers:
        workers.start(oracle_name, OPTIMISE if maximize else DECIDE, formula, backend, reports=True)
        enter(oracle_name, Answer().stage)
        enter("CP-SAT", "waiting for the reduction")
        if reduction is None:
            reduced: Reduction = reduce_formula(formula, maximize, enforcement)
        else:
            reduced = reduction(formula if maximize else normalise(formula))
        target = None if maximize else reduced.target
        # Below this weight a hard clause is broken, and by how much does not matter.
        cutoff = Fraction(reduced.target) - Fraction(soft_total(formula))
        units = math.ceil(cutoff * 10**reduced.instance.decimals) if maximize else None
        exact = SolverRun(
            reduced.instance, "cpsat", Goal(seed=seed, threads=2, cutoff=units), target
        )
        runs = {exact.label: exact}
        heuristic = None
        if len(reduced.instance.tree) <= BOA_NODES if boa is None else boa:
            heuristic = SolverRun(reduced.instance, "boa", Goal(), target)
            runs[heuristic.label] = heuristic
        answer, interrupted = Answer(), False
        deadline.shorten(deadline.remaining() - exact.seconds_to_check)
        try:
            for run in runs.values():
                run.start(workers)
                enter(run.label, "finished" if run.obstacle else run.outcome.stage)
            give_back()
            for event in workers.events(deadline):
                if event.key in runs:
                    runs[event.key].outcome = event.unwrap()
                else:
                    answer = event.unwrap()
                enter(event.key, "finished" if event.final else event.value.stage)
        except KeyboardInterrupt:
            interrupted = True
    seconds = deadline.elapsed()
    results = exact.result(seconds), heuristic.result(seconds) if heuristic else None
    report = judge(Evidence(formula, maximize, reduced, oracle_name, answer, *results))
    if interrupted:
        raise Interrupted(report)
    return report
