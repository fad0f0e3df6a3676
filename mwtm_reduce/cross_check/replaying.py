"""MaxSAT's branch and bound, with its proof replayed on the formula's clauses as it goes.

The job that searches a subtree also has the checker replay that part of the proof. The formula's
side is told only what the checker has accepted, and never the search's own bound. So one search on
the tree's clauses can answer for both sides.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

from mwtm_reduce import limits
from mwtm_reduce.checker.branches import Cases, check_branches
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.formula import PlainFormula
from mwtm_reduce.cross_check.numbering import Numbering
from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Stage
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.runtime.compiling import checked
from mwtm_reduce.runtime.workers.batch import Runner, run_in_threads
from mwtm_reduce.runtime.workers.group import Event, Job, WorkerGroup
from mwtm_reduce.solvers.mwtm.clausal.maxsat import MaxSatModel, by_branching
from mwtm_reduce.solvers.mwtm.clausal.windows import Window
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.sat.clauses import Bounds, OnBounds, WeightedClauses
from mwtm_reduce.solvers.sat.maxsat.engine import optimise
from mwtm_reduce.solvers.sat.maxsat.subtrees import Closed, Searched, Task, joined, search_subtrees
from mwtm_reduce.solvers.sat.oracle.run import Settings, clauses_of

_SEARCH_AND_REPLAY = "mwtm_reduce.cross_check.replaying:search_and_replay"
_COMPILE_CHECKER = "mwtm_reduce.cross_check.replaying:compile_checker"
_TIMES_LONGER_ON_A_CLUSTER = 5  # a job's way there and back takes tens of milliseconds
_LONGEST_PROOF = limits.TEXT_BYTES - 100  # what ``verify`` reads, less the file's first line


def search_formula(formula: Formula, settings: Settings, report: OnBounds) -> Bounds:
    """For the formula's side alone."""
    replay = _Replay(formula, settings)
    replay.search(clauses_of(formula, True), lambda claimed: report(replay.news(claimed)))
    return replay.news(Bounds())


def search_tree(
    instance: Instance,
    goal: Goal,
    formula: Formula,
    settings: Settings,
    report: Callable[[tuple[Outcome, Bounds]], None],
) -> tuple[Outcome, Bounds]:
    """For both sides. If the tree's proof does not settle the formula, that is searched next."""
    replay, progress = _Replay(formula, settings), Progress(instance, goal, None)
    window = Window(progress, list_pairs(instance), goal.cutoff)
    model = None if window.is_over() else MaxSatModel.of(window)
    numbering = model and Numbering.between(model.clauses, model.cover.tasks, formula)
    if model and numbering:

        def pass_on(claimed: Bounds) -> None:
            model.take(numbering.for_the_tree(claimed))
            on_formula = replace(claimed, values=numbering.for_the_formula(claimed.values))
            report((progress.outcome, replay.news(on_formula)))

        replay.search(numbering.clauses, pass_on)
        outcome = progress.outcome
    else:
        outcome = by_branching(instance, goal, lambda news: report((news, Bounds())))
    if not replay.is_settled:
        replay.search(clauses_of(formula, True), lambda news: report((outcome, replay.news(news))))
    return outcome, replay.news(Bounds())


def search_and_replay(task: Task, formula: PlainFormula, keeps_steps: bool) -> Searched:
    """One job. It returns only if the checker accepts its bound on each closed subtree."""
    searched = search_subtrees(replace(task, writes_proof=True))
    try:
        for path, steps in searched.closed:
            check_branches(formula, searched.bound, path.proof() + steps, _compiled, path.cube)
    except FaultError as fault:
        raise SolverError(f"failed the checker: {fault}") from None
    if not keeps_steps:
        searched.closed = [Closed(path, b"") for path, _ in searched.closed]
    return searched


def compile_checker() -> None:
    """Replay the shortest of proofs, which leaves the checker's loop in the cache."""
    check_branches(plain_formula(Formula([])), 0, bytes(1), _compiled)


def _compiled(loop: Callable[..., object], *arguments: object) -> object:
    return checked(loop)(*arguments)


class _Replay:
    """What the checker has accepted of the formula: a bound, and the cost of an assignment."""

    def __init__(self, formula: Formula, settings: Settings) -> None:
        self._formula, self._settings = plain_formula(formula), settings
        self._known = Bounds()
        # By the number of the search:
        self._cases: dict[int, Cases] = {}
        self._parts: dict[int, list[Closed]] = {}
        self._proof_bytes: dict[int, int] = {}

    @property
    def is_settled(self) -> bool:
        cost = self._known.cost
        return self._known.bound >= (self._formula.soft_total() + 1 if cost is None else cost)

    def search(self, clauses: WeightedClauses, on_claim: OnBounds) -> None:
        self._cases, self._parts = defaultdict(Cases), defaultdict(list)
        self._proof_bytes = defaultdict(int)
        with WorkerGroup() as workers:
            compile_checker = cache(lambda: workers.start("checker", _COMPILE_CHECKER))

            def pass_on(claimed: Bounds) -> None:
                if claimed.stage is Stage.COMPILING:  # a first run; another core can help
                    compile_checker()
                on_claim(claimed)

            optimise(clauses, self._settings.seed, self._run, pass_on)

    def news(self, claimed: Bounds) -> Bounds:
        """Of the search's claims, only the assignment is taken. A proof is handed out once."""
        if claimed.values is not None:
            self._offer(claimed.values)
        news = replace(self._known, stage=claimed.stage)
        self._known = replace(self._known, proof=None)
        return news

    def _offer(self, values: Bools) -> None:
        cost = self._formula.cost(model_of(values))
        if cost is not None and (self._known.cost is None or cost < self._known.cost):
            self._known = replace(self._known, values=values, cost=cost)

    def _run(self, jobs: Iterable[Job | None]) -> Iterator[Event]:
        settings = self._settings
        with_replay = (job and self._with_replay(job) for job in jobs)
        if settings.scheduler:
            events = Runner(scheduler=settings.scheduler).run(_SEARCH_AND_REPLAY, with_replay)
        else:
            events = run_in_threads(_SEARCH_AND_REPLAY, with_replay, settings.threads)
        for event in events:
            if not event.error:
                self._record(event.key[0], event.value)
            yield event

    def _with_replay(self, job: Job) -> Job:
        key, (task,) = job
        if self._settings.scheduler:
            task = replace(task, seconds=_TIMES_LONGER_ON_A_CLUSTER * task.seconds)
        return key, (task, self._formula, self._settings.keeps_proof)

    def _record(self, search: int, searched: Searched) -> None:
        cases, parts = self._cases[search], self._parts[search]
        for part in searched.closed:
            cases.add(part.path.cube, searched.bound)
            self._proof_bytes[search] += len(part.steps)
        has_proof = self._settings.keeps_proof and self._proof_bytes[search] < _LONGEST_PROOF
        parts[:] = parts + searched.closed if has_proof else []
        if cases.bound > self._known.bound:
            proof = b"".join(joined(parts)) if has_proof else None
            if proof and len(proof) >= _LONGEST_PROOF:
                proof = None
            self._known = replace(self._known, bound=cases.bound, proof=proof)
            parts.clear()
