"""``check``: answer a formula twice, through the reduction and directly, and compare."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.cross_check.report import CheckReport, Evidence
from mwtm_reduce.cross_check.stages import Stages
from mwtm_reduce.errors import InputError, Interrupted, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.memory import give_back
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import available_cores
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers.run import SolverRun
from mwtm_reduce.solvers.sat.oracle.run import OracleRun

BOA_NODES = 1000
"""BOA runs by default on instances of up to this many nodes."""
_SOLVERS = ("auto", "cpsat")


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
    solver: str = "auto",
    proof: bool = False,
    explain: bool = False,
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
        on_progress: Called with each solver's stage, by the solver's name. For MaxSAT, "cost"
            has the range that the least cost lies in.
        solver: "auto" lets other engines take turns with CP-SAT on the tree. "cpsat" does not.
        proof: Have the engines keep their proofs, for a certificate.
        explain: If not every clause can hold, find a minimal set that cannot, as ``core``.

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
    if solver not in _SOLVERS:
        raise InputError(f"--solver takes 'auto' or 'cpsat', not {quoted(solver)}")
    if reduction is not None and enforcement != "paper":
        raise InputError("--enforcement is for the built-in reduction, not one from --reduction")
    deadline = Deadline(time_limit)
    maximize = maximize or formula.is_weighted
    proof = proof and reduction is None
    oracle = OracleRun(formula, maximize, sat_solver, seed, proof)
    stages = Stages(on_progress)
    with Race(available_cores()) as race:
        oracle.start(race)
        stages.enter(oracle.name, "loading")
        stages.enter("CP-SAT", "waiting for the reduction")
        if reduction is None:
            reduced: Reduction = reduce_formula(formula, maximize, enforcement)
        else:
            reduced = reduction(formula if maximize else normalise(formula))
        exact = _exact_run(formula, maximize, reduced, seed)
        if solver == "auto":
            exact.lineup.add_rivals(wants_refutation=proof)
        runs = {exact.label: exact}
        if len(reduced.instance.tree) <= BOA_NODES if boa is None else boa:
            runs["BOA"] = SolverRun(reduced.instance, "boa", Goal(), exact.target)
        interrupted = False
        deadline.shorten(deadline.remaining() - exact.seconds_to_check)
        try:
            for run in runs.values():
                run.start(race)
                stages.enter(run.label, "finished" if run.obstacle else run.outcome.stage)
            give_back()
            for event in race.events(deadline):
                runs.get(event.key.side, oracle).absorb(event, race)
                if maximize:
                    stages.bound_cost(oracle, exact, reduced)
                stages.follow(event, race)
        except KeyboardInterrupt:
            interrupted = True
    seconds = deadline.elapsed()
    results = exact.result(seconds), runs["BOA"].result(seconds) if "BOA" in runs else None
    tree_side = exact.lineup.name, exact.outcome.refutation
    report = judge(
        Evidence(formula, maximize, reduced, oracle.name, oracle.answer, *results, *tree_side)
    )
    if interrupted:
        raise Interrupted(report)
    return explained(report, deadline) if explain else report


def _exact_run(formula: Formula, maximize: bool, reduced: Reduction, seed: int) -> SolverRun:
    goal = Goal(seed=seed, threads=2)
    if not maximize:
        return SolverRun(reduced.instance, "cpsat", goal, reduced.target)
    # Below this weight a hard clause is broken, and by how much does not matter.
    cutoff = Fraction(reduced.target) - Fraction(soft_total(formula))
    units = math.ceil(cutoff * 10**reduced.instance.decimals)
    return SolverRun(reduced.instance, "cpsat", replace(goal, cutoff=units))
