"""Each claim of a solution file is certified, refuted, or named as unproven.

The checker supplies two facts: the assignment's weight, and a bound. Here both are in units, and
have the sign of a maximum.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from mwtm_reduce.certificates.findings import Verification
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.prices import best_weights, price_bound
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, room_for, solution_weight
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.claims import Claims, Stated
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import relative_gap
from mwtm_reduce.problem.result import Status
from mwtm_reduce.problem.units import to_number


def judge_claims(
    instance: Instance, claims: Claims, placement: Ints | None, proven: Bound, found: Verification
) -> None:
    """``instance`` is to be maximised. The first claim that is refuted raises ``FaultError``."""
    judge, earlier = _Judge(instance, claims, found, proven), len(found.trusted)
    if claims.status == Status.INFEASIBLE:
        judge.infeasibility()
        return
    require(not claims.conflict, "there is a conflict of tasks, but the status is not infeasible")
    if placement is None:
        require(claims.weight is None, "a weight is stated, but no assignment")
        require(claims.gap is None, "a gap is stated, but no assignment")
    else:
        judge.assignment(placement)
    if claims.speaks_of_a_bound or proven < math.inf:
        judge.bounds()
    judge.target()
    if placement is None and len(found.trusted) > earlier:
        found.unchecked.append("that bound, which is all that the file claims")


@dataclass
class _Judge:
    instance: Instance
    claims: Claims
    found: Verification
    proven: Bound
    weight: int | None = None
    bound: Stated | None = None
    """The one that is claimed."""

    def units(self, stated: Stated) -> Stated:
        return (-stated if self.claims.minimize else stated) * int(10**self.instance.decimals)

    def shown(self, units: Stated) -> str:
        places = Fraction(units).denominator.bit_length()
        whole = round(units * 10**places) * (-1 if self.claims.minimize else 1)
        number = to_number(whole, self.instance.decimals + places)
        return str(number) if isinstance(number, int) else format(number, "f")

    def beyond(self, units: Stated) -> str:
        side = "less" if self.claims.minimize else "more"
        return f"no solution weighs {side} than {self.shown(units)}"

    def matches(self, stated: Stated, units: int) -> bool:
        """Whether a number is this one, but for the noise of another program's floating point."""
        if self.units(stated) == units:
            return True
        error = abs(Fraction(self.units(stated)) - units)
        if not self.instance.doubles:
            return error * 1000 <= 1 and error * 10**12 <= abs(units)
        if stated.denominator == 1 or abs(Fraction(stated)) > 1e308:
            return False
        # It must be a double: the nearest one, or one that a sum of doubles may come to.
        near, unit = float(stated), 10**self.instance.decimals
        is_close = error * 10**14 <= abs(units) and error * 1000 <= unit
        return stated == Fraction(repr(near)) and (
            is_close or 2 * error <= Fraction(math.ulp(near)) * unit
        )

    def assignment(self, placement: Ints) -> None:
        instance, claims = self.instance, self.claims
        self.weight = solution_weight(instance, placement, claims.optional_tasks)
        tasks = instance.tasks.positions(task for task, _, _ in claims.pairs)
        earned = instance.exact(instance.weights.at(placement[tasks], tasks)).tolist()
        for (task, node, stated), units in zip(claims.pairs, earned, strict=True):
            if stated is not None and not self.matches(stated, units):
                raise FaultError(
                    f"{quoted(task)} on {quoted(node)} is said to weigh "
                    f"{self.shown(self.units(stated))}, but weighs {self.shown(units)}"
                )
        if claims.weight is not None and not self.matches(claims.weight, self.weight):
            said = self.shown(self.units(claims.weight))
            raise FaultError(f"the weight is said to be {said}, but is {self.shown(self.weight)}")
        placed = f"{len(tasks)} of {len(instance.tasks)} tasks"
        self.found.certified.append(f"the assignment places {placed} within the rules")
        self.found.certified.append(f"its weight is {self.shown(self.weight)}")

    def bounds(self) -> None:
        claims, found, weight = self.claims, self.found, self.weight
        if not claims.optional_tasks and (obstacle := plain_obstacle(self.instance)):
            found.certified.append(f"there is no solution, so every bound holds: {obstacle}")
            self.proven = -math.inf
            return
        priced = self._price_bound()
        for stated in (claims.price_bound, claims.bound if claims.bound_from == "prices" else None):
            if (
                stated is not None
                and self.units(stated) < priced
                and not self.matches(stated, priced)
            ):
                said = self.shown(self.units(stated))
                raise FaultError(f"the prices prove a bound of {self.shown(priced)}, not {said}")
        source = "the task prices" if claims.prices else "each task's best weight"
        found.certified.append(f"{self.beyond(priced)}, by {source}")
        if self.proven == -math.inf:
            found.certified.append("there is no solution, by the proof")
        elif self.proven < priced:
            found.certified.append(f"{self.beyond(self.proven)}, by the proof")
        self.proven = min(self.proven, priced)
        self._claimed_bound()
        if self.proven == weight:
            found.certified.append("so the assignment is optimal")
        elif self.bound is not None and self.bound == weight:
            statement = f"{self.beyond(self.bound)}, which makes the assignment optimal"
            found.weigh(False, "optimality", statement)
        elif self.bound is not None and self.bound < self.proven:
            found.weigh(False, "the bound", self.beyond(self.bound))
        self._gap()
        self._lp_bound()

    def _price_bound(self) -> int:
        instance, claims = self.instance, self.claims
        best = int(best_weights(instance, claims.optional_tasks).sum())
        prices = claims.prices
        if prices is None:
            return best
        if isinstance(prices, dict):
            require(prices.keys() == set(instance.tasks), "the prices are not those of these tasks")
            prices = [prices[task] for task in instance.tasks]
        require(len(prices) == len(instance.tasks), "each task needs one price")
        exact = [self.units(price) for price in prices]
        scale = math.lcm(*{price.denominator for price in exact})
        whole = [price.numerator * (scale // price.denominator) for price in exact]
        return min(best, price_bound(instance, whole, scale, claims.optional_tasks))

    def _claimed_bound(self) -> None:
        claims, weight = self.claims, self.weight
        if claims.bound is None:
            self.bound = weight if claims.status == Status.OPTIMAL else None
            return
        self.bound = self.units(claims.bound)
        for known in (self.proven, weight):
            if isinstance(known, int) and self.matches(claims.bound, known):
                self.bound = known
        if weight is not None:
            both = f"the bound {self.shown(self.bound)} and the weight {self.shown(weight)}"
            require(self.bound >= weight, f"{both} contradict each other")
            is_optimal = claims.status == Status.OPTIMAL
            require(not is_optimal or self.bound == weight, f"optimal, but {both} differ")

    def _gap(self) -> None:
        gap, weight = self.claims.gap, self.weight
        if gap is None or weight is None:
            return
        require(gap >= 0, "the gap is negative")
        places = next((p for p in range(4, 12) if 10**p % gap.denominator == 0), 12)
        if self.bound is not None:
            error = abs(gap - Fraction(relative_gap(weight, self.bound)))
            require(error * 10**places <= 1, "the gap is not that between the weight and the bound")
        # A gap may have been rounded, but only by a small share of itself.
        slack = min(Fraction(gap, 1000), Fraction(1, 10**places))
        is_proven = relative_gap(weight, self.proven) <= gap + slack
        if not is_proven and (self.bound is None or self.bound >= self.proven):
            self.found.weigh(False, "the gap", f"the gap is at most {float(gap):g}")

    def _lp_bound(self) -> None:
        """It is a float from an LP engine, so it is judged as a bound, to within its rounding."""
        if self.claims.lp_bound is not None:
            stated = self.units(self.claims.lp_bound)
            most = stated + Fraction(1, 1000) + abs(Fraction(stated)) / 10**9
            require(self.weight is None or most >= self.weight, "the LP bound is past the weight")
            is_proven = most >= self.proven
            shown = max(stated, self.proven) if is_proven else stated
            self.found.weigh(is_proven, "the LP bound", f"{self.beyond(shown)}, the LP bound")

    def target(self) -> None:
        claims, weight = self.claims, self.weight
        if claims.reached is None:
            return
        if claims.target is None:
            self.found.weigh(False, "'reached'", "'reached', since no target is stated")
            return
        target = self.units(claims.target)
        fault = f"'reached' does not follow for the target {self.shown(target)}"
        require(claims.reached == (weight is not None and weight >= target), fault)
        if claims.reached:
            self.found.certified.append(f"it reaches the target {self.shown(target)}")
        else:
            require(self.bound is None or self.bound < target, fault)
            statement = f"no solution reaches the target {self.shown(target)}"
            self.found.weigh(self.proven < target, "that the target is out of reach", statement)

    def infeasibility(self) -> None:
        instance, claims, found = self.instance, self.claims, self.found
        stated = claims.pairs or claims.reached or (claims.weight, claims.gap) != (None, None)
        require(not stated, "the status is infeasible, but the file speaks of a solution")
        require(not claims.optional_tasks, "with optional tasks, every instance is feasible")
        reason = plain_obstacle(instance)
        feasible = "the instance is feasible: it has enough leaves, and no forbidden pair"
        require(reason or instance.weights.forbidden_count() > 0, feasible)
        tasks = sorted(set(instance.tasks.positions(claims.conflict).tolist()) - {-1})
        require(len(tasks) == len(claims.conflict), "the conflict has an unknown or repeated task")
        is_crowded = bool(tasks) and (room := room_for(instance, tasks)) < len(tasks)
        if is_crowded:
            reason = f"{len(tasks)} of its tasks have room for only {room}"
        elif self.proven == -math.inf:
            reason = reason or "the proof shows it"
        statement = "the instance is infeasible" + (f": {reason}" if reason else "")
        found.weigh(reason is not None, "infeasibility", statement)
        if 0 < len(tasks) < len(instance.tasks) and not is_crowded:
            found.weigh(False, "the conflict", f"the {len(tasks)} named tasks cannot all be placed")
