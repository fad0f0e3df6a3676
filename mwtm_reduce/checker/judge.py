"""Each key of a solution file is certified, refuted, or named as not proven.

The rest of the checker supplies two facts: the assignment's weight, and a bound. Here both are in
units, and have the sign of a maximum. A rule that judges a key against them ticks it off. Whatever
is not ticked off at the end is named, so no key can be passed over in silence.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker import tolerances
from mwtm_reduce.checker.arrays import Ints
from mwtm_reduce.checker.claims import Claims, Stated
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.prices import bound_of_prices
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, positions, room_for, solution_weight
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.units import places_of
from mwtm_reduce.errors import quoted

_ABOUT_A_BOUND = ("bound", "bound_from", "price_bound", "prices", "gap", "lp_bound")


def judge_claims(
    instance: PlainInstance, claims: Claims, proven: Bound = math.inf, placement: Ints | None = None
) -> Verification:
    """``proven`` is a bound from a proof file. ``placement`` is the claimed one, if it is at hand.

    The first claim that is refuted ends the work.
    """
    found, variants = Verification(), variants_of(instance)
    if rounded := tolerances.as_once_rounded(instance, claims.rounded_to):
        variants.append(f"for weights rounded to {claims.rounded_to} decimal places")
        found.weigh(False, "the result for the weights as given", "all this holds without rounding")
        instance, proven = rounded, math.inf
    found.variant = ", ".join(variants) or None
    try:
        if placement is None:
            placement = claimed_placement(instance.node_names, instance.task_names, claims)
        Judge(instance, claims, found, proven).judge(placement)
    except FaultError as fault:
        found.faults.append(str(fault))
    return found


def variants_of(instance: PlainInstance) -> list[str]:
    """How the question differs from the plain one, in words."""
    variants = []
    if instance.minimize:
        variants.append("minimising")
    if instance.optional_tasks:
        variants.append("with optional tasks")
    return variants


def claimed_placement(node_names: Sequence[str], task_names: Sequence[str], claims: Claims) -> Ints:
    """Each task's node, or -1 for a task that has none."""
    mentions = Counter(task for task, _, _ in claims.pairs)
    for task, count in mentions.most_common(1):
        require(count == 1, f"the task {quoted(task)} is assigned {count} times")
    named = zip(positions(task_names, mentions, "task"), claims.pairs, strict=True)
    node_of = {task: node for task, (_, node, _) in named if node is not None}
    placement = np.full(len(task_names), NO_NODE)
    placement[list(node_of)] = positions(node_names, node_of.values(), "node")
    return placement


def require_forbidden_pairs(instance: PlainInstance, claims: Claims) -> None:
    count = instance.forbidden_pairs()
    require(claims.forbidden_pairs in (None, count), f"the number of forbidden pairs is {count}")


def numeral(number: Stated) -> str:
    """A decimal number with every digit."""
    places = places_of(Fraction(number))
    whole, fraction = divmod(int(abs(number) * 10**places), 10**places)
    sign = "-" if number < 0 else ""
    return f"{sign}{whole}.{fraction:0{places}}" if places else f"{sign}{whole}"


def _gap_between(weight: Stated, bound: Stated) -> Fraction:
    low, high = sorted(map(Fraction, (weight, bound)))
    return (high - low) / (max(high, -low) or 1)


@dataclass
class Judge:
    """It writes to ``found``, and raises ``FaultError`` at the first claim that is false."""

    instance: PlainInstance
    claims: Claims
    found: Verification
    proven: Bound
    """The least bound that is proven so far."""
    weight: int | None = None
    """That of the assignment, if there is one."""
    bound: Stated | None = None
    """The one that is claimed."""
    judged: set[str] = field(default_factory=set)
    """The keys that are ticked off."""
    sign: int = field(init=False)

    def __post_init__(self) -> None:
        self.sign = -1 if self.instance.minimize else 1

    def units(self, stated: Stated) -> Stated:
        """From the file's terms. ``shown`` goes back to them."""
        return self.sign * stated * self.instance.units_per_one

    def shown(self, units: Stated) -> str:
        return numeral(Fraction(self.sign * units, self.instance.units_per_one))

    def beyond(self, units: Stated) -> str:
        side = "less" if self.instance.minimize else "more"
        return f"no solution weighs {side} than {self.shown(units)}"

    def matches(self, stated: Stated, units: int) -> bool:
        return tolerances.is_same_weight(stated, self.sign * units, self.instance.units_per_one)

    def judge(self, placement: Ints) -> None:
        claims, earlier = self.claims, len(self.found.trusted)
        self.question()
        if claims.status == "infeasible":
            self.infeasibility()
        elif claims.conflict or claims.reason:
            raise FaultError("it says why there is no solution, but is not called infeasible")
        if claims.has_solution:
            self.assignment(placement)
        else:
            require(claims.weight is None, "a weight is stated, but no assignment")
            require(claims.gap is None, "a gap is stated, but no assignment")
        self.earnings(placement)
        if claims.status != "infeasible":
            if claims.speaks_of_a_bound or self.proven < math.inf:
                self.bounds()
            self.target()
            if not claims.has_solution and len(self.found.trusted) > earlier:
                self.found.unchecked.append("that bound, which is all that the file claims")
        if claims.status in ("feasible", "unknown"):  # neither says more than the assignment does
            self.judged.add("status")
        if claims.bound is None:
            self.judged.add("bound_from")
        self.found.name_unjudged(key for key in claims.stated_keys() if key not in self.judged)

    def question(self) -> None:
        """The keys that say which instance the file is about."""
        instance, claims = self.instance, self.claims
        if instance.minimize:
            self.judged.add("minimize")
        if instance.optional_tasks:
            self.judged.add("optional_tasks")
        if claims.forbidden_pairs is not None:
            require_forbidden_pairs(instance, claims)
            self.judged.add("forbidden_pairs")

    def best_bound(self) -> Bound:
        """The least bound that can be proven, even if the file states none."""
        if self.proven in (self.weight, -math.inf):
            return self.proven
        return -math.inf if plain_obstacle(self.instance) else min(self.proven, self.price_bound())

    def assignment(self, placement: Ints) -> None:
        stated, self.weight = self.claims.weight, solution_weight(self.instance, placement)
        if stated is not None and not self.matches(stated, self.weight):
            said = numeral(stated)
            raise FaultError(f"the weight is said to be {said}, but is {self.shown(self.weight)}")
        count = sum(node is not None for _, node, _ in self.claims.pairs)
        placed = f"{count} of {len(placement)} tasks"
        self.found.certified.append(f"the assignment places {placed} within the rules")
        self.found.certified.append(f"its weight is {self.shown(self.weight)}")
        self.judged.add("weight")

    def earnings(self, placement: Ints) -> None:
        """What each task is said to earn. One that is left out earns 0."""
        instance, tasks = self.instance, np.flatnonzero(placement != NO_NODE)
        units = np.zeros(len(placement), dtype=object)
        units[tasks] = instance.units(instance.weights.at(placement[tasks], tasks))
        earned = dict(zip(instance.task_names, units.tolist(), strict=True))
        for task, node, stated in self.claims.pairs:
            if stated is not None and not self.matches(stated, earned[task]):
                place = "with no node" if node is None else f"on {quoted(node)}"
                raise FaultError(
                    f"{quoted(task)} {place} is said to weigh {numeral(stated)}, "
                    f"but weighs {self.shown(earned[task])}"
                )

    def bounds(self) -> None:
        found, weight = self.found, self.weight
        if obstacle := plain_obstacle(self.instance):
            found.certified.append(f"there is no solution, so every bound holds: {obstacle}")
            self.proven = -math.inf
            self.judged.update(_ABOUT_A_BOUND)
            return
        priced = self.price_bound()
        if weight is not None and min(priced, self.proven) < weight:
            raise FaultError(f"the proof is contradicted by a solution of {self.shown(weight)}")
        source = "the task prices" if self.claims.prices else "each task's best weight"
        found.certified.append(f"{self.beyond(priced)}, by {source}")
        if self.proven == -math.inf:
            found.certified.append("there is no solution, by the proof")
        elif self.proven < priced:
            found.certified.append(f"{self.beyond(self.proven)}, by the proof")
        self.proven = min(self.proven, priced)
        self.claimed_bound()
        if self.proven == weight:
            found.certified.append("so the assignment is optimal")
        elif self.bound is not None and self.bound == weight:
            statement = f"{self.beyond(self.bound)}, which makes the assignment optimal"
            found.weigh(False, "optimality", statement)
        elif self.bound is not None and self.bound < self.proven:
            found.weigh(False, "the bound", self.beyond(self.bound))
        self.gap()
        self.lp_bound()

    def price_bound(self) -> int:
        """What the prices or the tasks' best weights prove. No more may be claimed of them."""
        instance, claims, prices = self.instance, self.claims, self.claims.prices
        if isinstance(prices, dict):
            require(prices.keys() == set(instance.task_names), "the prices are for other tasks")
            prices = [prices[task] for task in instance.task_names]
        priced = self.bound_of(None if prices is None else list(map(self.units, prices)))
        for stated in (claims.price_bound, claims.bound if claims.bound_from == "prices" else None):
            if stated is None or self.units(stated) >= priced or self.matches(stated, priced):
                continue
            said = numeral(stated)
            raise FaultError(f"the prices prove a bound of {self.shown(priced)}, not {said}")
        self.judged.update(("prices", "price_bound", "bound_from"))
        return priced

    def bound_of(self, prices: list[Stated] | None) -> int:
        return bound_of_prices(self.instance, prices)

    def claimed_bound(self) -> None:
        claims, weight = self.claims, self.weight
        self.judged.update(("bound", "status"))
        if claims.bound is None:
            self.bound = weight if claims.status == "optimal" else None
            return
        self.bound = self.units(claims.bound)
        for known in (self.proven, weight):
            if isinstance(known, int) and self.matches(claims.bound, known):
                self.bound = known
        if weight is not None:
            both = f"the bound {self.shown(self.bound)} and the weight {self.shown(weight)}"
            require(self.bound >= weight, f"{both} contradict each other")
            require(
                claims.status != "optimal" or self.bound == weight, f"optimal, but {both} differ"
            )

    def gap(self) -> None:
        gap, weight = self.claims.gap, self.weight
        if gap is None or weight is None:
            return
        self.judged.add("gap")
        require(gap >= 0, "the gap is negative")
        if self.bound is not None:
            is_theirs = abs(gap - _gap_between(weight, self.bound)) <= tolerances.gap_rounding(gap)
            require(is_theirs, "the gap is not that between the weight and the bound")
        is_proven = _gap_between(weight, self.proven) <= gap + tolerances.gap_slack(gap)
        is_named_already = self.bound is not None and self.bound < self.proven
        if not (is_proven or is_named_already):
            self.found.weigh(False, "the gap", f"the gap is at most {float(gap):g}")

    def lp_bound(self) -> None:
        """It is a float from an LP engine, so it is judged as a bound, to within its rounding."""
        if self.claims.lp_bound is None:
            return
        self.judged.add("lp_bound")
        stated = self.units(self.claims.lp_bound)
        most = stated + tolerances.lp_slack(stated)
        require(self.weight is None or most >= self.weight, "the LP bound is past the weight")
        is_proven = most >= self.proven
        shown = max(stated, self.proven) if is_proven else stated
        self.found.weigh(is_proven, "the LP bound", f"{self.beyond(shown)}, the LP bound")

    def target(self) -> None:
        claims, weight = self.claims, self.weight
        self.judged.update(("target", "reached"))
        if claims.reached is None:  # a target alone is a question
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
        stated = claims.has_solution or claims.reached
        require(not stated, "the status is infeasible, but the file speaks of a solution")
        require(not instance.optional_tasks, "with optional tasks, every instance is feasible")
        reason = plain_obstacle(instance)
        feasible = "the instance is feasible: it has enough leaves, and no forbidden pair"
        require(reason or instance.forbidden_pairs(), feasible)
        tasks = positions(instance.task_names, claims.conflict, "task")
        require(len(set(tasks)) == len(tasks), "the conflict has a repeated task")
        room = room_for(instance, tasks)
        if room < len(tasks):
            reason = f"{len(tasks)} of its tasks have room for only {room}"
        elif self.proven == -math.inf:
            reason = reason or "the proof shows it"
        statement = "the instance is infeasible"
        if reason:
            statement += f": {reason}"
        found.weigh(reason is not None, "infeasibility", statement)
        if 0 < len(tasks) < instance.task_count and room >= len(tasks):
            found.weigh(False, "the conflict", f"the {len(tasks)} named tasks cannot all be placed")
        if not plain_obstacle(instance):
            self.price_bound()  # prices prove only their own bound
        if reason:
            self.proven = -math.inf
        # With no solution, every bound holds and no target is reached.
        self.judged.update(("status", "conflict", "target", "reached", *_ABOUT_A_BOUND))
