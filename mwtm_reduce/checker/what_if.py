"""Judging a whole solution file: its claims under its restriction, its why-not and alternatives."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.arrays import total
from mwtm_reduce.checker.claims import Claims, Named, Questioned
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.judge import (
    Judge,
    claimed_placement,
    judge_claims,
    numeral,
    require_forbidden_pairs,
    variants_of,
)
from mwtm_reduce.checker.most_tasks import MostTasksJudge, penalty_of
from mwtm_reduce.checker.restriction import (
    Cell,
    Pair,
    cells_of_the_rest,
    holds,
    on_spares,
    restricted,
)
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, positions
from mwtm_reduce.checker.tree import NO_NODE

SOLUTION, WHY_NOT, RANKING = "solution", "why-not", "ranking"
Prover = Callable[[str, PlainInstance], Bound]
"""The bound that the next search proof for one of those parts gives on an instance."""
Ranker = Callable[[PlainInstance, list[list[int]]], Bound]
"""The bound that a ranking proof gives on the solutions of an instance, other than some."""

_MOST_PINS = 50_000_000  # in all the cells of a ranking that has no ranking proof; 400 MB
_SHOWN_PAIRS = 3


def judge_file(
    instance: PlainInstance,
    claims: Claims,
    prover: Prover = lambda *_: math.inf,
    ranker: Ranker | None = None,
) -> Verification:
    if not claims.asks_what_if:
        return judge_claims(instance, claims, prover(SOLUTION, instance))
    found = Verification(variant=_variant(instance, claims))
    try:
        require(claims.rounded_to is None, "no release rounded the weights of such a solution")
        cell, penalty = cell_of(instance, claims), penalty_of(instance, claims)
        file = _File(instance, cell, penalty, prover, ranker, found)
        main = file.plan(claims.without_questions(), SOLUTION, found)
        if isinstance(main.judge, MostTasksJudge) and main.exists:
            main.judge.number_of_tasks()
        if claims.why_not:
            file.why_not(main, claims.why_not)
        if claims.alternatives is not None:
            file.alternatives(main, claims.alternatives, claims.ranked)
    except FaultError as fault:
        found.faults.append(str(fault))
    return found


def _variant(instance: PlainInstance, claims: Claims) -> str | None:
    parts = variants_of(instance)
    if claims.most_tasks:
        parts.append("placing the most tasks")
    for verb, pairs in (("pinning", claims.pins), ("forbidding", claims.forbidden)):
        shown = pair_texts(pairs, instance.task_count)
        if len(shown) > _SHOWN_PAIRS:
            shown[_SHOWN_PAIRS:] = [f"{len(shown) - _SHOWN_PAIRS} more"]
        if shown:
            parts.append(f"{verb} {' and '.join(shown)}")
    return ", ".join(parts) or None


def pair_texts(pairs: list[Named], task_count: int) -> list[str]:
    """Pairs as the flags spell them. A node that comes with each of several tasks is ``*=NODE``."""
    tasks_on = Counter(node for _, node in set(pairs))
    texts = (
        f"{'*' if tasks_on[node] == task_count > 1 else task}={node or ''}" for task, node in pairs
    )
    return list(dict.fromkeys(texts))


def cell_of(instance: PlainInstance, claims: Claims) -> Cell:
    return _pairs(instance, claims.pins), _pairs(instance, claims.forbidden)


def _pairs(instance: PlainInstance, named: list[Named]) -> list[Pair]:
    tasks = positions(instance.task_names, (task for task, _ in named), "task")
    nodes = iter(positions(instance.node_names, (v for _, v in named if v is not None), "node"))
    return [
        (task, NO_NODE if node is None else next(nodes))
        for task, (_, node) in zip(tasks, named, strict=True)
    ]


@dataclass(frozen=True)
class _Plan:
    """An assignment of the file, or the lack of one, whose own claims are not refuted."""

    judge: Judge
    placement: list[int]
    paid: Fraction
    """Its penalty for the tasks that it leaves out, if the most tasks are sought."""

    @property
    def exists(self) -> bool:
        return self.judge.weight is not None

    @property
    def weight(self) -> Fraction:
        return self.judge.instance.number(self.judge.weight or 0)

    @property
    def score(self) -> Fraction:
        """The better of two plans has the greater."""
        return self.weight - self.paid

    def best_score(self) -> Bound:
        """No solution that keeps its restriction scores more."""
        bound = self.judge.best_bound()
        return bound if bound == -math.inf else self.judge.instance.number(bound) - self.paid


@dataclass
class _File:
    instance: PlainInstance
    cell: Cell
    penalty: Fraction | None
    prover: Prover
    ranker: Ranker | None
    found: Verification
    spare_weight: Fraction | None = field(init=False)

    def __post_init__(self) -> None:
        self.spare_weight = None if self.penalty is None else -self.penalty

    def plan(
        self, claims: Claims, part: str | None, found: Verification, pin: Named | None = None
    ) -> _Plan:
        """Judge claims about the restricted instance. ``part`` names their proof, if any."""
        instance, cell = self.instance, self.cell
        if pin:
            cell = cell[0] + _pairs(instance, [pin]), cell[1]
        require_forbidden_pairs(instance, claims)
        placement = claimed_placement(instance.node_names, instance.task_names, claims).tolist()
        if claims.has_solution:
            require(holds(cell, placement), "the assignment breaks a pin, or has a forbidden pair")
        narrow = restricted(instance, cell, self.spare_weight)
        proven = self.prover(part, narrow) if part else math.inf
        claims = replace(claims, forbidden_pairs=None)
        judge, paid = Judge(narrow, claims, found, proven), Fraction(0)
        if self.penalty is not None:
            left_out = placement.count(NO_NODE)
            judge, paid = (
                MostTasksJudge(
                    restricted(instance, cell, Fraction(0)),
                    claims,
                    found,
                    proven,
                    penalised=narrow,
                    penalty=self.penalty,
                    left_out=left_out,
                ),
                left_out * self.penalty,
            )
        has_spares = claims.has_solution and len(narrow.tree) > len(instance.tree)
        nodes = on_spares(placement, len(instance.tree)) if has_spares else placement
        judge.judge(np.array(nodes, dtype=np.int64))
        return _Plan(judge, placement, paid)

    def other_plan(
        self, title: str, claims: Claims, part: str | None = None, pin: Named | None = None
    ) -> _Plan:
        is_plain = not (claims.asks_what_if or claims.minimize or claims.optional_tasks)
        require(is_plain, f"{title} cannot state a variant of its own")
        try:
            plan = self.plan(claims, part, Verification(), pin)
        except FaultError as fault:
            raise FaultError(f"{title}: {fault}") from None
        self.found.take_over_doubts(plan.judge.found, title)
        return plan

    def why_not(self, main: _Plan, asked: Questioned) -> None:
        found, title = self.found, f"with {asked.pair[0]}={asked.pair[1] or ''}"
        other = self.other_plan(title, asked.claims, WHY_NOT, asked.pair)
        found.certified += [f"{title}: {statement}" for statement in other.judge.found.certified]
        if not (main.exists and other.exists):
            require(asked.cost is None and not asked.moves, f"{title}: a cost needs two solutions")
            if not other.exists and asked.claims.status != "infeasible":
                is_proven = other.best_score() == -math.inf
                found.weigh(is_proven, f"the cost {title}", f"{title}: there is no solution")
            return
        cost = main.weight - other.weight
        require(asked.cost == cost, f"{title}: the cost is {numeral(cost)}")
        old, new = ({task: node for task, node, _ in p.judge.claims.pairs} for p in (main, other))
        moved = (task for task in old | new if old.get(task) != new.get(task))
        moves = {(task, old.get(task), new.get(task)) for task in moved}
        require(set(asked.moves) == moves, f"{title}: these are not the tasks that move")
        statement = f"{title}: the best solution is worse by {numeral(cost)}"
        found.weigh(other.best_score() == other.score, f"the cost {title}", statement)

    def alternatives(self, main: _Plan, listed: list[Claims], is_ranked: bool) -> None:
        others = [
            self.other_plan(f"alternative {at}", claims) for at, claims in enumerate(listed, 1)
        ]
        plans = [main, *others] if main.exists or others else []
        require(all(plan.exists for plan in plans), "alternatives need an assignment each")
        placements = [plan.placement for plan in plans]
        require(len(set(map(tuple, placements))) == len(plans), "a solution is listed twice")
        scores = [plan.score for plan in (plans if is_ranked else others)]
        require(scores == sorted(scores, reverse=True), "the alternatives are not best first")
        last: Bound = -math.inf
        statement = "there is no other solution"
        if others:
            self.found.certified.append(
                "the alternatives differ, keep the rules and have their weights"
            )
            last, statement = scores[-1], "no other solution is better than the last of them"
        if is_ranked:
            is_proven = main.best_score() <= last or self._are_the_best(placements, last)
            self.found.weigh(is_proven, "the ranking", statement)

    def _are_the_best(self, placements: list[list[int]], last: Bound) -> bool:
        """Whether no solution but these scores more than ``last``."""
        instance = self.instance
        if self.ranker:
            spare_weight = (self.spare_weight or Fraction(0)) if instance.optional_tasks else None
            listed = [on_spares(placement, len(instance.tree)) for placement in placements]
            return bool(self.ranker(restricted(instance, self.cell, spare_weight), listed) <= last)
        # Version 3 of the certificate has a search proof for each cell that counting leaves open.
        if len(placements) * instance.task_count**2 > _MOST_PINS:
            return False
        for cell in cells_of_the_rest(self.cell, placements):
            narrow = restricted(instance, cell, self.spare_weight)
            if plain_obstacle(narrow) or narrow.number(total(narrow.best_weights())) <= last:
                continue
            bound = self.prover(RANKING, narrow)
            if bound == math.inf or (bound != -math.inf and narrow.number(bound) > last):
                return False
        return True
