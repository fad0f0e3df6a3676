"""The next best solutions, by Murty's method (Operations Research 16, 1968), with few cells.

The solutions are split into cells, and the best of each is a candidate for the list. A cell whose
best beats the list's last entry is split again: a task either *moves* from its node there, or is
pinned to it. That would cost a solve for each task, so most tasks are pinned together instead.

Say that the cell's best beats the last entry by d. Lower each of its pairs by d, and solve. If it
is still the best, then any solution that moves a task loses d or more, and all tasks can be *held*
where they are. If not, the solver's answer shows which tasks move cheaply. Those are let loose, and
the others are tried again. The solver treats independent parts apart, so one solve serves for all
parts, and each part of its answer gives a candidate of its own.

Cells are made only as they are needed, and each is first bounded by the prices at hand.
"""

from __future__ import annotations

import heapq
import math
from bisect import insort
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.solutions import solution_weight
from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.arrays import Bools, Ints, frozen
from mwtm_reduce.model.derived import storable, with_weights
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.restriction import Restriction, off_spares, on_spares
from mwtm_reduce.model.result import RankingStep, Result, Status
from mwtm_reduce.model.units import difference, to_number, to_units
from mwtm_reduce.runtime.workers.deadline import OutOfTime
from mwtm_reduce.solvers.run import Request
from mwtm_reduce.solvers.what_if.cells import Cell
from mwtm_reduce.solvers.what_if.fixing import pairs_within_reach
from mwtm_reduce.solvers.what_if.neighbours import Change, compatible, exchanges, small_changes


class _Candidates:
    """The best plans so far, other than the first. Weights are in units."""

    def __init__(self, wanted: int) -> None:
        self.wanted = wanted
        self.listed: list[tuple[int, Ints]] = []
        self._seen: set[bytes] = set()

    def exclude(self, plan: Ints) -> None:
        self._seen.add(plan.tobytes())

    @property
    def last(self) -> Any:
        """The weight that a plan must beat to be listed."""
        return self.listed[-1][0] if len(self.listed) == self.wanted else -math.inf

    def offer(self, weight: int, plan: Ints) -> None:
        if weight > self.last and plan.tobytes() not in self._seen:
            self.exclude(plan)
            insort(self.listed, (weight, plan), key=lambda entry: -entry[0])
            del self.listed[self.wanted :]


@dataclass(eq=False)
class _Solved:
    """A cell's best plan, and how the other solutions of the cell were ruled out."""

    cell: Cell
    result: Result
    plan: Ints
    weight: int
    steps: list[RankingStep | _Solved] = field(default_factory=list)


class Ranking:
    """Call ``search``. Before, during and after it, ``result`` has the best that is known."""

    def __init__(self, request: Request, best: Result, wanted: int) -> None:
        self._request, self._best, self._candidates = request, best, _Candidates(wanted)
        self._root: _Solved | None = None
        self._waiting: list[tuple[int, int, _Solved]] = []
        """The cells that are still to be split, the best first."""
        self._tickets = count()
        self._is_proven = best.status in (Status.OPTIMAL, Status.INFEASIBLE)
        self._is_finished = False

    def search(self) -> None:
        try:
            self._start()
            while self._waiting:
                self._split(heapq.heappop(self._waiting)[-1])
        except OutOfTime:
            return
        self._is_finished = True

    def _start(self) -> None:
        best = self._best
        if best.placement is None:
            return
        self._keep_time()
        maximised = best.instance.to_maximise(best.minimize)
        instance, _ = best.restriction.applied(maximised, best.optional_tasks, with_spares=True)
        plan = on_spares(best.placement, best.instance)
        self._candidates.exclude(plan)
        if not (cell := Cell.whole(instance)):
            return
        for other in best.alternatives or ():  # when a ranking is made again for its proof
            assert other.placement is not None
            known = on_spares(other.placement, best.instance)
            self._candidates.offer(_weight_in(cell, cell.placement_of(known)), known)
        self._root = self._entered(cell, best, cell.placement_of(plan))

    def _entered(self, cell: Cell, result: Result, placement: Ints) -> _Solved:
        """List a cell's best solution and those next to it, and queue the cell."""
        solved = _Solved(cell, result, cell.plan_of(placement), _weight_in(cell, placement))
        self._candidates.offer(solved.weight, solved.plan)
        if solved.weight > self._candidates.last:
            changes = small_changes(
                cell.instance, placement, self._candidates.wanted, self._request.deadline
            )
            for change in changes:
                self._offer_changes(solved, cell, [change])
            self._offer_changes(solved, cell, compatible(cell.instance.tree, changes))
            heapq.heappush(self._waiting, (-solved.weight, next(self._tickets), solved))
        return solved

    def _offer_changes(self, solved: _Solved, cell: Cell, changes: Iterable[Change]) -> None:
        """Offer the best ways to combine some changes to the cell's plan, which are independent."""
        candidates, placement = self._candidates, cell.placement_of(solved.plan)
        plans = [(solved.weight, solved.plan)]
        for nodes, tasks in changes:
            gain = sum(cell.earnings(nodes, tasks)) - sum(cell.earnings(placement[tasks], tasks))
            for weight, plan in [entry for entry in plans if entry[0] + gain > candidates.last]:
                plans.append((weight + gain, changed := plan.copy()))
                changed[cell.tasks[tasks]] = cell.nodes[nodes]
                candidates.offer(weight + gain, changed)
            plans = [entry for entry in plans if entry[0] > candidates.last]

    def _split(self, solved: _Solved) -> None:
        """Pin the plan's tasks until none is left, or until the plan no longer beats the list."""
        cell: Cell | None = solved.cell
        is_loose, lead_then = np.ones(len(solved.plan), dtype=bool), None
        while cell and solved.weight > (last := self._candidates.last):
            self._keep_time()
            if last != -math.inf and (not lead_then or 2 * (solved.weight - last) <= lead_then):
                # With a shorter lead, more pairs are out of reach, and more tasks can be held.
                cell, lead_then = self._within_reach(solved, cell), solved.weight - last
                is_loose = self._known_movers(cell, solved.plan)
            if len(tasks := cell.tasks_with_one_pair()):
                nodes = cell.placement_of(solved.plan)[tasks]
                self._record(solved, _step("pin", nodes, tasks))
                cell = cell.pinning(nodes, tasks)
            elif len(tasks := np.flatnonzero(~is_loose[cell.tasks])) > 1:
                cell = self._hold(solved, cell, tasks, is_loose)
            else:
                cell = self._move_first_task(solved, cell)

    def _within_reach(self, solved: _Solved, cell: Cell) -> Cell:
        """The cell without the pairs that, by the prices at hand, no listed plan can have."""
        if self._candidates.last == -math.inf or solved.result.prices is None:
            return cell
        prices = [
            solved.result.prices[at]
            for at in np.searchsorted(solved.cell.tasks, cell.tasks).tolist()
        ]
        if solved.result.minimize:
            prices = [difference(0, price) for price in prices]
        cutoff = self._candidates.last + 1 - cell.earned
        if not (kept := pairs_within_reach(cell.instance, prices, cutoff)):
            return cell
        if self._request.goal.proof:
            in_units = [Fraction(price) * 10**cell.instance.decimals for price in prices]
            scale = math.lcm(*{price.denominator for price in in_units})
            grounds = {"prices": [int(price * scale) for price in in_units], "scale": scale}
            self._record(solved, _step("keep", *kept) | grounds | {"cutoff": cutoff})
        return cell.keeping(*kept)

    def _known_movers(self, cell: Cell, plan: Ints) -> Bools:
        """The tasks that move in the cell's listed plans, but for those that tie with the last."""
        moves = np.zeros(len(plan), dtype=bool)
        for weight, other in self._candidates.listed:
            if weight > self._candidates.last and cell.holds(other):
                moves |= other != plan
        return moves

    def _hold(self, solved: _Solved, cell: Cell, tasks: Ints, is_loose: Bools) -> Cell | None:
        """The cell with these tasks pinned. If some of them may move, it marks those instead."""
        placement, lead = cell.placement_of(solved.plan), solved.weight - self._candidates.last
        nodes = placement[tasks]
        lower = storable(cell.instance, [units - lead for units in cell.earnings(nodes, tasks)])
        weights = [units for units in lower if units is not None]
        if len(weights) < len(tasks):
            is_loose[cell.tasks[tasks]] = [units is None for units in lower]
            return cell
        result = self._solve(with_weights(cell.instance, nodes, tasks, weights), start=placement)
        if result.placement is None:  # its report was not read before time ran out
            raise OutOfTime
        if (result.placement[tasks] != nodes).any():
            is_loose[cell.tasks[result.placement != placement]] = True
            parts = exchanges(cell.instance.tree, placement, result.placement)
            self._offer_changes(solved, cell, parts)
            return cell
        self._is_proven &= result.status is Status.OPTIMAL
        self._record(solved, _step("hold", nodes, tasks) | {"weights": weights}, result)
        return cell.pinning(nodes, tasks)

    def _move_first_task(self, solved: _Solved, cell: Cell) -> Cell | None:
        """Solve the cell in which that task moves, and return the one in which it is pinned."""
        tasks = np.array([0])
        nodes = cell.placement_of(solved.plan)[tasks]
        self._record(solved, _step("move", nodes, tasks))
        moved, last = (
            self._within_reach(solved, cell.forbidding(nodes, tasks)),
            self._candidates.last,
        )
        cutoff = None if last == -math.inf else last + 1 - cell.earned
        result = self._solve(moved.instance, cutoff=cutoff)
        if result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
            assert result.bound is not None
            self._is_proven &= to_units(result.bound, cell.instance.decimals) + cell.earned <= last
        if result.placement is None:
            self._record(solved, result)
        else:
            self._record(solved, self._entered(moved, result, result.placement))
        return cell.pinning(nodes, tasks)

    def _solve(self, instance: Instance, **goal: Any) -> Result:
        request = replace(
            self._request, instance=instance, goal=replace(self._request.goal, **goal)
        )
        result = request.for_a_cell().answer(Restriction())
        self._keep_time()
        return result

    def _keep_time(self) -> None:
        if not self._request.deadline.remaining():
            raise OutOfTime

    def _record(self, solved: _Solved, *steps: RankingStep | _Solved) -> None:
        if self._request.goal.proof:
            solved.steps += steps

    def result(self) -> Result:
        """The first result, with its alternatives. Each has passed the checker."""
        best, is_ranked = self._best, self._is_finished and self._is_proven
        plans = [plan for _, plan in self._candidates.listed]
        has_steps = is_ranked and self._request.goal.proof
        return replace(
            best,
            alternatives=tuple(_checked(best, plans)),
            is_ranked=is_ranked,
            ranking=tuple(self._steps()) if has_steps else None,
        )

    def _steps(self) -> Iterator[RankingStep]:
        """The proof, depth first. It is empty if the first plan's own bound is enough."""
        if not self._root:
            return
        last = self._candidates.last
        waiting = self._root.steps[::-1] if self._root.weight > last else []
        while waiting:
            if not isinstance(step := waiting.pop(), _Solved):
                yield step
            elif step.weight > last:
                waiting += step.steps[::-1]
            else:
                yield step.result


def _weight_in(cell: Cell, placement: Ints) -> int:
    return cell.earned + sum(cell.earnings(placement, np.arange(len(placement))))


def _step(kind: str, nodes: Ints, tasks: Ints) -> dict[str, Any]:
    return {"step": kind, "tasks": tasks.tolist(), "nodes": nodes.tolist()}


def _checked(best: Result, plans: list[Ints]) -> Iterator[Result]:
    """A result for each plan. It has the first one's bound, which holds for all of them."""
    instance = best.instance
    plain = plain_instance(instance, optional_tasks=True)
    bare = replace(best, why_not=None, alternatives=None, is_ranked=True, ranking=None)
    for plan in plans:
        placement = frozen(off_spares(plan, instance))
        try:
            exact = plain.number(solution_weight(plain, placement))
        except FaultError as error:
            raise SolverError(f"an alternative is no solution: {error}") from None
        yield bare.with_solution(
            placement, to_number(int(exact * 10**instance.decimals), instance.decimals)
        )
