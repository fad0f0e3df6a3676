"""``check``: answer a formula twice, through the reduction and directly, and compare."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.cross_check.judge import judge
from mwtm_reduce.cross_check.report import CheckReport, Evidence, shortfall
from mwtm_reduce.cross_check.stages import Stages
from mwtm_reduce.errors import InputError, Interrupted, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.units import to_units
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.memory import give_back
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import Event, available_cores, call
from mwtm_reduce.runtime.workers.race import Entrant, Race
from mwtm_reduce.solvers import portfolio
from mwtm_reduce.solvers.run import SolverRun
from mwtm_reduce.solvers.sat.oracle.run import OracleRun, Settings

BOA_NODES = 1000
"""BOA runs by default on instances of up to this many nodes."""
_SOLVERS = ("auto", "cpsat")
_SEARCH_TREE = "mwtm_reduce.cross_check.replaying:search_tree"
_REPLAY_CORES = "mwtm_reduce.cross_check.oll:replay_cores"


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
    threads: int | None = None,
    scheduler: str | None = None,
) -> CheckReport:
    """Answer a formula twice, directly and through its MWTM instance, and compare the answers.

    They agree only on one of two ``grounds``: two different engines gave them, or the checker
    replayed a proof of the formula's answer.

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
        solver: "auto" lets other engines take turns with CP-SAT on the tree. With "cpsat" they run
            only if CP-SAT ends without an answer.
        proof: Have the engines keep their proofs, for a certificate.
        explain: If not every clause can hold, find a minimal set that cannot, as ``core``.
        threads: How many cores to keep busy, by default all. Each side always has one engine.
        scheduler: The address of a Dask cluster, over which a long MaxSAT search is spread.

    Returns:
        The verdict, with its grounds.

    Raises:
        InputError: An option is wrong, or the weights are too large.
        SolverError: A solver crashed, or gave an answer that failed the checker.
        Interrupted: Ctrl-C. It holds the report so far.

    Example:
        >>> report = check(Formula([[1, 2], [-1]]))
        >>> report.verdict.value, report.grounds, report.model
        ('agree', 'two-engines', (-1, 2))
    """
    if not isinstance(formula, Formula):
        raise TypeError("check takes a Formula, from read_formula or Formula(clauses)")
    if solver not in _SOLVERS:
        raise InputError(f"--solver takes 'auto' or 'cpsat', not {quoted(solver)}")
    if reduction is not None and enforcement != "paper":
        raise InputError("--enforcement is for the built-in reduction, not one from --reduction")
    if threads is not None and threads < 1:
        raise InputError(f"the number of threads must be 1 or more, not {threads}")
    deadline = Deadline(time_limit)
    if scheduler:
        from mwtm_reduce.runtime.workers.cluster import require_cluster

        require_cluster(scheduler)
    maximize = maximize or formula.is_weighted
    settings = Settings(seed, threads or available_cores(), scheduler, proof and reduction is None)
    oracle = OracleRun(formula, maximize, sat_solver, settings)
    stages = Stages(on_progress)
    with Race(settings.threads) as race:
        oracle.side.start(race)
        stages.enter(oracle.name, "loading")
        stages.enter("CP-SAT", "waiting for the reduction")
        if reduction is None:
            reduced: Reduction = reduce_formula(formula, maximize, enforcement)
        else:
            reduced = reduction(formula if maximize else normalise(formula))
        sides = _Sides(oracle, reduced, maximize, solver, boa)
        deadline.shorten(deadline.remaining() - sides.tree.seconds_to_check)
        try:
            sides.run(race, deadline, stages)
        except KeyboardInterrupt:
            raise Interrupted(judge(sides.evidence(deadline.elapsed()))) from None
    report = judge(sides.evidence(deadline.elapsed()))
    if report.rests_on_one_engine:
        report = _with_proof(report, deadline, stages)
    return explained(report, deadline) if explain else report


class _Sides:
    """The formula's side, the tree's, and BOA if it runs."""

    def __init__(
        self, oracle: OracleRun, reduced: Reduction, maximize: bool, solver: str, boa: bool | None
    ) -> None:
        self._oracle, self._reduced, self._maximize = oracle, reduced, maximize
        instance, settings = reduced.instance, oracle.settings
        goal = Goal(seed=settings.seed, threads=settings.threads)
        if maximize:
            # Below this weight a hard clause is broken, and by how much does not matter.
            lowest = shortfall(reduced, soft_total(oracle.formula))
            goal, target = replace(goal, cutoff=to_units(lowest, instance.decimals)), None
            lineup = portfolio.for_optimum(instance.doubles is not None)
        else:
            target, lineup = reduced.target, portfolio.for_target(len(instance.tasks), oracle.name)
        if solver == "cpsat":
            lineup = portfolio.left_to_cp_sat(lineup)
        self.tree = SolverRun(instance, "cpsat", goal, target, lineup=lineup)
        self._boa = None
        if len(instance.tree) <= BOA_NODES if boa is None else boa:
            self._boa = SolverRun(instance, "boa", Goal(), target)
        if maximize and solver == "auto" and isinstance(reduced, ClauseTreeReduction):
            self._share_one_search()

    def _share_one_search(self) -> None:
        """The search on the tree's clauses stands in for that on the formula's."""
        oracle, search = self._oracle, portfolio.BRANCH_AND_BOUND
        alone = self.tree.side.entrant_for(search)
        arguments = (*alone.arguments, oracle.formula, oracle.settings)
        shared = Entrant(alone.name, _SEARCH_TREE, arguments, alone.cores, is_shared=True)
        self.tree.side.substitute(search, shared)
        oracle.side.substitute(portfolio.REPLAYED_SEARCH, shared)

    def run(self, race: Race, deadline: Deadline, stages: Stages) -> None:
        for run in filter(None, (self.tree, self._boa)):
            run.start(race)
            stages.enter(run.label, "finished" if run.obstacle else run.outcome.stage)
        give_back()
        for event in race.events(deadline):
            for receiver, its_event in self._addressed(event):
                receiver.absorb(its_event, race)
                stages.follow(its_event, receiver.side, is_on_tree=receiver is not self._oracle)
            if self._maximize:
                stages.bound_cost(self._oracle, self.tree, self._reduced)

    def _addressed(self, event: Event) -> list[tuple[OracleRun | SolverRun, Event]]:
        """Each side that an event is for. The shared search reports to two."""
        if event.key.is_shared:
            on_tree, on_formula = event.unwrap()
            return [
                (self.tree, replace(event, value=on_tree)),
                (self._oracle, replace(event, value=on_formula)),
            ]
        runs = (self._oracle, self.tree, self._boa)
        return [(run, event) for run in runs if run and event.key in run.side]

    def evidence(self, seconds: float) -> Evidence:
        return Evidence(
            self._oracle.formula,
            self._maximize,
            self._reduced,
            oracle_name=self._oracle.name,
            oracle=self._oracle.answer,
            mwtm=self.tree.result(seconds),
            boa=self._boa.result(seconds) if self._boa else None,
            mwtm_name=self.tree.side.engine.name,
        )


def _with_proof(report: CheckReport, deadline: Deadline, stages: Stages) -> CheckReport:
    """RC2 alone is exact on some weights. Where it answered on both sides, a proof must follow."""
    evidence = report.evidence
    stages.enter("checker", "replaying the cores")
    try:
        is_replayed = call(
            "the proof by cores", _REPLAY_CORES, evidence.formula, report.cost, deadline=deadline
        )
    except KeyboardInterrupt:
        raise Interrupted(report) from None
    oracle = replace(evidence.oracle, is_replayed=bool(is_replayed))
    return judge(replace(evidence, oracle=oracle))
