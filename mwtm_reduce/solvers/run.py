"""Run a solver under a deadline, and pass what it claims through the checker."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from mwtm_reduce.checker.arrays import total
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.checker.solutions import plain_obstacle, solution_weight
from mwtm_reduce.errors import InputError, Interrupted, SolverError, quoted
from mwtm_reduce.model.arrays import frozen
from mwtm_reduce.model.derived import Contraction
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Proof
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.restriction import Restriction, off_spares
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number, to_decimal, to_number
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers.infeasibility import Grounds, examine
from mwtm_reduce.solvers.portfolio import SOLVERS, Lineup, for_solve
from mwtm_reduce.solvers.side import Side

_SECONDS_TO_RETURN = 0.1  # after the goal is met, for threads that are still inside an LP

OnProgress = Callable[[Number | None, Number | None], None]


@dataclass(frozen=True)
class Request:
    """What was asked of ``solve``. It can be answered under any restriction."""

    instance: Instance
    solver: str
    goal: Goal
    target: object
    minimize: bool
    deadline: Deadline
    on_progress: OnProgress | None = None
    explains: bool = True
    """Whether to seek the grounds, if there is no solution."""

    def for_a_cell(self) -> Request:
        """The same for one of the small instances of a ranking, which the user does not see."""
        goal = replace(self.goal, optional_tasks=False)
        return replace(self, goal=goal, minimize=False, on_progress=None, explains=False)

    def answer(self, restriction: Restriction) -> Result:
        instance, optional = restriction.applied(
            self.instance, self.goal.optional_tasks, self.minimize
        )
        goal = replace(self.goal, optional_tasks=optional)
        run = SolverRun(instance, self.solver, goal, self.target, self.minimize)
        if clash := restriction.clash(self.instance):
            reason, tasks = clash
            run.outcome = Outcome(infeasible=True)
            result = replace(run.result(0.0), reason=reason, conflict=tasks, unproven=None)
            return self._unrestricted(result, restriction)
        try:
            self._race(run)
            return self._unrestricted(run.result(self.deadline.elapsed()), restriction)
        except KeyboardInterrupt:
            result = self._unrestricted(run.result(self.deadline.elapsed()), restriction)
            raise Interrupted(result) from None

    def _race(self, run: SolverRun) -> None:
        with Race(run.goal.threads) as race:
            run.start(race)
            searching = Deadline(max(0.0, self.deadline.remaining() - run.seconds_to_check))
            for event in race.events(searching):
                run.absorb(event, race)
                if run.goal.is_met(run.outcome):
                    searching.shorten(_SECONDS_TO_RETURN)
                if self.on_progress:
                    self.on_progress(*run.weight_and_bound())
        if run.outcome.infeasible and self.explains and not run.obstacle:
            run.examine_infeasibility(self.deadline)

    def _unrestricted(self, result: Result, restriction: Restriction) -> Result:
        """The result in terms of the user's instance. A task on a spare node is left out."""
        if not restriction:
            return result
        if (placement := result.placement) is not None:
            placement = frozen(off_spares(placement, self.instance))
        result = replace(
            result,
            instance=self.instance,
            placement=placement,
            optional_tasks=self.goal.optional_tasks,
            restriction=restriction,
        )
        if not restriction.penalty:
            return result
        if placement is None:  # bounds are about the solutions with as many tasks as this one
            return replace(result, bound=None, price_bound=None, prices=None, lp_bound=None)
        return replace(result.shifted(result.penalties(placement)), lp_bound=None)


@dataclass
class SolverRun:
    """One solver's run on one instance, from the user's terms to the solver's and back."""

    instance: Instance
    solver: str
    goal: Goal
    target: object = None
    minimize: bool = False
    lineup: Lineup | None = None
    """The engines, if not those that ``solve`` has for this solver."""

    def __post_init__(self) -> None:
        if self.solver not in SOLVERS:
            raise InputError(
                f"the solver is one of {', '.join(SOLVERS)}, not {quoted(self.solver)}"
            )
        self.label = SOLVERS[self.solver].name
        self._sign = -1 if self.minimize else 1
        self._target: Number | None = None
        if self.target is not None:
            exact = to_decimal(self.target, "the target")
            self._target = int(exact) if exact == int(exact) else exact
            units = math.ceil(self._sign * Fraction(exact) * 10**self.instance.decimals)
            self.goal = replace(self.goal, target=units)
        # BOA is a baseline, so it gets the tree as the paper's algorithm would.
        is_baseline = self.solver == "boa"
        self._contraction = (
            Contraction(self.instance) if is_baseline else Contraction.of(self.instance)
        )
        self.goal = replace(self.goal, start=self._contraction.inward(self.goal.start))
        self._maximised = self._contraction.instance.to_maximise(self.minimize)
        self._plain = plain_instance(self.instance, self.minimize, self.goal.optional_tasks)
        self.obstacle = plain_obstacle(self._plain)
        self.outcome = Outcome(infeasible=self.obstacle is not None)
        self.proof = Proof(nodes=self._contraction.nodes)
        lineup = self.lineup or for_solve(self.solver)
        self.side = Side(lineup, self.goal, (self._maximised, self.goal))
        self._grounds = Grounds()

    @property
    def seconds_to_check(self) -> float:
        """A rough guess at what ``result`` takes, to keep back from a time limit."""
        per_weight = 3e-8 if self.instance.doubles else 3e-9
        return per_weight * self._maximised.weights.units.size + 3e-7 * len(self.instance.tree)

    def start(self, race: Race) -> None:
        if not self.obstacle:
            self.side.start(race)

    def absorb(self, event: Event, race: Race) -> None:
        self.outcome = self.side.absorb(event, race)
        self.proof.absorb(event.value)

    def examine_infeasibility(self, deadline: Deadline) -> None:
        if self.outcome.placement is None:  # or the solver has contradicted itself
            examine(self._maximised, self._plain, self.proof, self._grounds, deadline)

    def number(self, units: int | None) -> Number | None:
        return None if units is None else to_number(self._sign * units, self.instance.decimals)

    def weight_and_bound(self) -> tuple[Number | None, Number | None]:
        """The solver's latest claims, unchecked, for a person who waits."""
        weight, bound = self.outcome.weight, self.outcome.bound
        if weight is None or bound is None:
            return self.number(weight), self.number(bound)
        paid = self.goal.paid(weight)
        return self.number(weight + paid), self.number(bound + paid)

    def result(self, seconds: float) -> Result:
        """The solver's latest claims, checked."""
        outcome, target = self.outcome, self.goal.target
        blank = Result(
            self.instance,
            Status.UNKNOWN,
            target=self._target,
            minimize=self.minimize,
            optional_tasks=self.goal.optional_tasks,
            solver=self.solver,
            seconds=seconds,
            lp_calls=outcome.lp_calls,
            proof=self.proof if self.goal.proof or outcome.infeasible else None,
        )
        weight = self._checked_weight()
        if outcome.infeasible and weight is None:
            return self._explained(replace(blank, reached=None if target is None else False))
        prices, proven = self._checked_prices()
        bound = proven if outcome.bound is None else min(proven, outcome.bound)
        if weight is not None and (outcome.infeasible or weight > bound):
            raise SolverError(f"{self.label} contradicted itself: its solution beats its bound")
        reached = None
        if target is not None and (bound < target or (weight is not None and weight >= target)):
            reached = bound >= target
        blank = replace(
            blank, prices=prices, price_bound=self.number(proven), lp_bound=self._lp_bound(proven)
        )
        bounded = replace(blank, bound=self.number(bound), reached=reached)
        if outcome.placement is None:
            return bounded
        return replace(
            bounded,
            status=Status.OPTIMAL if weight == bound else Status.FEASIBLE,
            placement=frozen(self._contraction.outward(outcome.placement)),
            weight=self.number(weight),
        )

    def _lp_bound(self, proven: int) -> float | None:
        """None if the LP's own prices do not bear it out, as when weights span many magnitudes."""
        value = self.outcome.lp_bound
        if value is None or value + 0.9e-3 + 0.9e-9 * abs(value) < proven:
            return None
        return float(self._sign * Fraction(round(value, 6)) / 10**self.instance.decimals)

    def _checked_weight(self) -> int | None:
        if self.outcome.placement is None:
            return None
        try:
            placement = self._contraction.outward(self.outcome.placement)
            return self._in_own_units(solution_weight(self._plain, placement))
        except FaultError as error:
            raise SolverError(f"{self.label} gave an invalid solution: {error}") from None

    def _in_own_units(self, units: int) -> int:
        """From those of the checker, which works out its own."""
        return math.ceil(self._plain.number(units) * int(10**self.instance.decimals))

    def _checked_prices(self) -> tuple[tuple[Number, ...], int]:
        """The prices that prove the least bound, as they are published, and that bound."""
        plain, best = self._plain, self._plain.best_weights()
        kept, decimals = best.tolist(), plain.shift + plain.places
        bound = self._in_own_units(total(best))
        for prices in self.outcome.prices[::-1]:
            if bound == self.outcome.weight:
                break
            whole, places = prices.exact()
            worth = Fraction(plain.units_per_one, 10 ** (self.instance.decimals + places))
            charged = [price * worth.numerator for price in whole]
            proven = self._in_own_units(price_bound(plain, charged, worth.denominator))
            if proven < bound:
                kept, decimals, bound = whole, self.instance.decimals + places, proven
        shown = {price: to_number(self._sign * price, decimals) for price in set(kept)}
        return tuple(map(shown.__getitem__, kept)), bound

    def _explained(self, result: Result) -> Result:
        result = replace(result, status=Status.INFEASIBLE, reason=self.obstacle)
        if self.obstacle:
            return result
        grounds, count = self._grounds, len(self.instance.tasks)
        names = tuple(self.instance.tasks[task] for task in grounds.conflict or range(count))
        listed = ", ".join(map(quoted, names[:20])) + (", ..." if len(names) > 20 else "")
        reason = (
            f"these {len(names)} tasks cannot all be placed, since the nodes that may take them "
            f"are too few or lie above one another: {listed}"
        )
        unproven = None if grounds.is_proven else self.side.engine.name
        if unproven:
            reason = f"by the word of {unproven}, with no proof checked in time: {reason}"
        elif len(names) < count and not grounds.is_counted:
            reason += " (infeasibility is proven; that these tasks suffice is CP-SAT's word)"
        return replace(result, reason=reason, conflict=names, unproven=unproven)
