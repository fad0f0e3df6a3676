"""Judging a whole solution file: its claims under its restriction, its why-not and alternatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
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
from mwtm_reduce.checker.restriction import Cell, Pair, cells_of_the_rest, holds, restricted
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, positions, solution_weight
from mwtm_reduce.checker.tree import NO_NODE

SOLUTION, WHY_NOT, RANKING = "solution", "why-not", "ranking"
Prover = Callable[[str, PlainInstance], Bound]
"""The bound that the next proof for one of those parts gives on an instance."""


def judge_file(
    instance: PlainInstance, claims: Claims, prover: Prover = lambda *_: math.inf
) -> Verification:
    if not claims.asks_what_if:
        return judge_claims(instance, claims, prover(SOLUTION, instance))
    found = Verification(variant=_variant(instance, claims))
    try:
        require(claims.rounded_to is None, "no release rounded the weights of such a solution")
        cell = cell_of(instance, claims)
        own = replace(claims, pins=[], forbidden=[], why_not=None, alternatives=None, ranked=True)
        own = replace(own, optional_tasks=False)
        main = _judged(instance, cell, own, lambda narrow: prover(SOLUTION, narrow), found)
        if claims.why_not:
            _judge_why_not(instance, cell, claims, claims.why_not, prover, found)
        if claims.alternatives is not None:
            _judge_alternatives(instance, cell, main, claims, prover, found)
    except FaultError as fault:
        found.faults.append(str(fault))
    return found


def _variant(instance: PlainInstance, claims: Claims) -> str | None:
    parts = variants_of(instance)
    for verb, pairs in (("pinning", claims.pins), ("forbidding", claims.forbidden)):
        shown = [f"{task}={node}" for task, node in pairs[:3]]
        if len(pairs) > len(shown):
            shown.append(f"{len(pairs) - len(shown)} more")
        if shown:
            parts.append(f"{verb} {' and '.join(shown)}")
    return ", ".join(parts) or None


def cell_of(instance: PlainInstance, claims: Claims) -> Cell:
    return _pairs(instance, claims.pins), _pairs(instance, claims.forbidden)


def _pairs(instance: PlainInstance, named: list[Named]) -> list[Pair]:
    tasks = positions(instance.task_names, (task for task, _ in named), "task")
    nodes = iter(positions(instance.node_names, (v for _, v in named if v is not None), "node"))
    return [
        (j, NO_NODE if v is None else next(nodes)) for j, (_, v) in zip(tasks, named, strict=True)
    ]


def _placement(instance: PlainInstance, claims: Claims) -> list[int]:
    return list(claimed_placement(instance.node_names, instance.task_names, claims).tolist())


def _weight(instance: PlainInstance, claims: Claims) -> Fraction:
    return instance.number(solution_weight(instance, np.array(_placement(instance, claims), int)))


def _judged(
    instance: PlainInstance,
    cell: Cell,
    claims: Claims,
    prove: Callable[[PlainInstance], Bound],
    found: Verification,
) -> Judge:
    require_forbidden_pairs(instance, claims)
    narrow, placement = restricted(instance, cell), _placement(instance, claims)
    if claims.has_solution:
        require(holds(cell, placement), "the assignment breaks a pin, or has a forbidden pair")
        if (n := len(instance.tree)) < len(narrow.tree):
            placement = [n + j if v == NO_NODE else v for j, v in enumerate(placement)]
    judge = Judge(narrow, replace(claims, forbidden_pairs=None), found, prove(narrow))
    judge.judge(np.array(placement, dtype=np.int64))
    return judge


def _judge_part(
    title: str,
    instance: PlainInstance,
    cell: Cell,
    claims: Claims,
    prove: Callable[[PlainInstance], Bound],
    found: Verification,
) -> Judge:
    is_plain = not (claims.asks_what_if or claims.minimize or claims.optional_tasks)
    require(is_plain, f"{title} cannot state a variant of its own")
    try:
        part = _judged(instance, cell, claims, prove, Verification())
    except FaultError as fault:
        raise FaultError(f"{title}: {fault}") from None
    found.take_over_doubts(part.found, title)
    return part


def _judge_why_not(
    instance: PlainInstance,
    cell: Cell,
    claims: Claims,
    asked: Questioned,
    prover: Prover,
    found: Verification,
) -> None:
    title, other = "with {}={}".format(*asked.pair), asked.claims
    with_pair = cell[0] + _pairs(instance, [asked.pair]), cell[1]
    part = _judge_part(
        title, instance, with_pair, other, lambda narrow: prover(WHY_NOT, narrow), found
    )
    found.certified += [f"{title}: {statement}" for statement in part.found.certified]
    if not (claims.has_solution and other.has_solution):
        require(asked.cost is None and not asked.moves, f"{title}: a cost needs two solutions")
        if not other.has_solution and other.status != "infeasible":
            is_proven = part.best_bound() == -math.inf
            found.weigh(is_proven, f"the cost {title}", f"{title}: there is no solution")
        return
    cost = _weight(instance, claims) - _weight(instance, other)
    require(asked.cost == cost, f"{title}: the cost is {numeral(cost)}")
    old, new = ({task: node for task, node, _ in c.pairs} for c in (claims, other))
    moves = {(j, old.get(j), new.get(j)) for j in old | new if old.get(j) != new.get(j)}
    require(set(asked.moves) == moves, f"{title}: these are not the tasks that move")
    statement = f"{title}: the best solution is worse by {numeral(cost)}"
    found.weigh(part.best_bound() == part.weight, f"the cost {title}", statement)


def _judge_alternatives(
    instance: PlainInstance,
    cell: Cell,
    main: Judge,
    claims: Claims,
    prover: Prover,
    found: Verification,
) -> None:
    others = claims.alternatives or []
    plans = [claims, *others]
    if others:
        require(all(plan.has_solution for plan in plans), "alternatives need an assignment each")
    elif not claims.has_solution:
        plans = []
    for number, plan in enumerate(others, 1):
        _judge_part(f"alternative {number}", instance, cell, plan, lambda _: math.inf, found)
    weights = [_weight(instance, plan) for plan in plans]
    in_order = weights if claims.ranked else weights[1:]
    require(in_order == sorted(in_order, reverse=True), "the alternatives are not best first")
    last: Bound = weights[-1] if others else -math.inf
    rivals = cells_to_bound(instance, cell, [_placement(instance, p) for p in plans], last)
    if others:
        found.certified.append("the alternatives differ, keep the rules and have their weights")
    if claims.ranked:

        def is_within(bound: Bound, narrow: PlainInstance) -> bool:
            return bool(bound == -math.inf or (bound != math.inf and narrow.number(bound) <= last))

        is_proven = is_within(main.best_bound(), main.instance) or all(
            is_within(prover(RANKING, narrow), narrow) for _, narrow in rivals
        )
        statement = "no other solution is better than the last of them"
        found.weigh(is_proven, "the ranking", statement if others else "there is no other solution")


def cells_to_bound(
    instance: PlainInstance, whole: Cell, placements: list[list[int]], last: Bound
) -> Iterator[tuple[Cell, PlainInstance]]:
    """The cells of unlisted solutions that may beat ``last``, for all that counting shows."""
    narrowed = ((cell, restricted(instance, cell)) for cell in cells_of_the_rest(whole, placements))
    return (
        (cell, narrow)
        for cell, narrow in narrowed
        if not plain_obstacle(narrow) and narrow.number(total(narrow.best_weights())) > last
    )
