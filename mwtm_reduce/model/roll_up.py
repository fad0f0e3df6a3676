"""Scores for every node, from the amounts that lie at or under it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.names import Names, nearest_names
from mwtm_reduce.model.tree import NO_NODE, Tree

SCORES = ("sum", "f1", "iou")
BACKGROUND = -1
"""In place of a task, for an amount that only adds to the sizes of nodes."""

Amounts = Sequence[tuple[int, int, Any]]
"""A node, a task and an amount. Those of one pair add up."""

# Published totals are rounded, and their parts too, so the parts may come to a little more.
_ROUNDING_SHARE = Decimal("0.01")


def rolled_up(
    tree: Tree, amounts: Amounts, score: str, are_totals: bool = False
) -> tuple[Ints, Ints, list[Any]]:
    """The node, task and score of each pair that has one of the amounts at or under it.

    With k of a task's total t under a node, and s of all tasks and the background, the scores are
    k, 2k / (s + t) and k / (s + t - k). If the amounts ``are_totals``, a node's own is its k.

    >>> rolled_up(Tree([-1, 0, 0]), [(1, 0, 1), (2, 1, 3)], "iou")[2]
    [1.0, 1.0, 0.75, 0.25]
    """
    require_amounts(amounts, score)
    nodes: list[int] = []
    tasks: list[int] = []
    scores: list[Any] = []
    parents = tree.parent.tolist()
    with localcontext(prec=MAX_PREC):
        if are_totals:
            counted_twice = Subtotals(tree, amounts).all
            amounts = [*amounts, *((s.node, s.task, -s.below) for s in counted_twice if s.is_given)]
        under = _by_node(amounts)
        task_totals: Any = Counter()
        for _, task, amount in amounts:
            task_totals[task] += amount
        for node in tree.top_down[::-1].tolist():
            if (held := under.pop(node, None)) is None:
                continue
            limits.require_within(len(nodes) + len(held), limits.TEXT_WEIGHTS, "pairs to roll up")
            size = sum(held.values())
            for task, amount in held.items():
                if task != BACKGROUND:
                    nodes.append(node)
                    tasks.append(task)
                    scores.append(_score(score, amount, size + task_totals[task]))
            _pass_up(under, parents[node], held)
    return np.array(nodes, dtype=np.int64), np.array(tasks, dtype=np.int64), scores


def require_amounts(amounts: Amounts, score: str) -> None:
    if score not in SCORES:
        raise InputError(f"the score is one of {', '.join(SCORES)}, not {quoted(score)}")
    for at, (_, _, amount) in enumerate(amounts):
        if not Decimal(amount).is_finite() or (amount < 0 and score != "sum"):
            raise ItemError(f"the amount {quoted(amount)} cannot be rolled up by {score}", [at])


def without_background(
    labels: Names, amounts: list[tuple[int, int, Any]], background: object
) -> tuple[Names, list[tuple[int, int, Any]]]:
    """The labels that are tasks, and the amounts by those tasks' numbers or ``BACKGROUND``."""
    if background is None:
        return labels, amounts
    if (at := labels.find(background)) is None:
        hint = nearest_names(str(background), labels)
        raise InputError(f"the background {quoted(background)} is none of the labels{hint}")
    task_of = [*range(at), BACKGROUND, *range(at, len(labels) - 1)]
    tasks = Names([*labels[:at], *labels[at + 1 :]], "task")
    return tasks, [(node, task_of[label], amount) for node, label, amount in amounts]


def _by_node(amounts: Amounts) -> dict[int, dict[int, Any]]:
    found: dict[int, dict[int, Any]] = {}
    for node, task, amount in amounts:
        held = found.setdefault(node, {})
        held[task] = held.get(task, 0) + amount
    return found


def _pass_up(under: dict[int, dict[int, Any]], parent: int, held: dict[int, Any]) -> None:
    """Add a child's amounts to its parent's. The first child's are handed over, not copied."""
    if parent in under:
        upper = under[parent]
        for task, amount in held.items():
            upper[task] = upper.get(task, 0) + amount
    elif parent != NO_NODE:
        under[parent] = held


class Subtotal(NamedTuple):
    """A parent's own amount of a task, beside the sum of its children's."""

    node: int
    task: int
    own: Any
    below: Any
    is_given: bool
    """False if the parent has amounts only for other tasks."""


class Subtotals:
    """The amounts read as totals. A child that has none stands for the sum of its own children.

    >>> Subtotals(Tree([-1, 0, 0]), [(0, 0, 5), (1, 0, 1), (2, 0, 3)]).are_plausible()
    True
    """

    def __init__(self, tree: Tree, amounts: Amounts) -> None:
        self.all: list[Subtotal] = []
        self._tree, self._amounts = tree, amounts
        self._parents_without_amounts = 0
        parents, sums = tree.parent.tolist(), dict[int, dict[int, Any]]()
        with localcontext(prec=MAX_PREC):
            given = _by_node(amounts)
            for node in tree.top_down[::-1].tolist():
                own, below = given.get(node, {}), sums.pop(node, {})
                if own:
                    for task, total in below.items():
                        self.all.append(Subtotal(node, task, own.get(task, 0), total, task in own))
                elif below:
                    self._parents_without_amounts += 1
                if own or below:
                    _pass_up(sums, parents[node], below | own)

    def shortfalls(self) -> list[Subtotal]:
        """Where a parent holds less than its children, by more than rounding explains."""
        places = (Decimal(amount).as_tuple().exponent for _, _, amount in self._amounts)
        last_place = min((place for place in places if isinstance(place, int)), default=0)
        half_unit = Decimal(5).scaleb(last_place - 1) if last_place < 0 else 0
        children = Counter(self._tree.parent.tolist())
        found = []
        for each in self.all:
            slack = max(_ROUNDING_SHARE * abs(each.own), half_unit * (children[each.node] + 1))
            if abs(each.own) + slack < abs(each.below):
                found.append(each)
        return found

    def are_exact(self) -> bool:
        """Whether each is just the sum of its children's. Along a chain of 1s, that is chance."""
        given = [each for each in self.all if each.is_given]
        return all(each.own == each.below for each in given) and len({s.own for s in given}) > 1

    def are_plausible(self) -> bool:
        """Whether no fewer parents have amounts than lack them, and each covers its children's."""
        holders = {each.node for each in self.all if each.below}
        return len(holders) >= max(self._parents_without_amounts, 1) and not self.shortfalls()


def _score(score: str, shared: Any, both: Any) -> Any:
    if score == "sum" or not shared:
        return shared
    above, below = (2 * shared, both) if score == "f1" else (shared, both - shared)
    return above / below if type(below) is int else float(Fraction(above) / Fraction(below))
