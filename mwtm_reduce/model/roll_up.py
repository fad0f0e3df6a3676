"""Scores for every node, from the amounts that lie at or under it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.tree import NO_NODE, Tree

SCORES = ("sum", "f1", "iou")


def rolled_up(
    tree: Tree, amounts: Sequence[tuple[int, int, Any]], score: str
) -> tuple[Ints, Ints, list[Any]]:
    """The node, task and score of each pair that has one of the ``(node, task, amount)`` under it.

    With k of a task's total t under a node, and s of all tasks, the scores are k, 2k / (s + t)
    and k / (s + t - k).

    >>> rolled_up(Tree([-1, 0, 0]), [(1, 0, 1), (2, 1, 3)], "iou")[2]
    [1.0, 1.0, 0.75, 0.25]
    """
    if score not in SCORES:
        raise InputError(f"the score is one of {', '.join(SCORES)}, not {quoted(score)}")
    under: dict[int, Any] = {}
    totals: Any = Counter()
    nodes: list[int] = []
    tasks: list[int] = []
    scores: list[Any] = []
    parents = tree.parent.tolist()
    with localcontext(prec=MAX_PREC):
        for at, (node, task, amount) in enumerate(amounts):
            if not Decimal(amount).is_finite() or (amount < 0 and score != "sum"):
                raise ItemError(f"the amount {quoted(amount)} cannot be rolled up by {score}", [at])
            under.setdefault(node, Counter())[task] += amount
            totals[task] += amount
        for node in tree.top_down[::-1].tolist():
            if (own := under.pop(node, None)) is None:
                continue
            limits.require_within(len(nodes) + len(own), limits.TEXT_WEIGHTS, "pairs to roll up")
            size = sum(own.values())
            nodes += [node] * len(own)
            tasks += own
            scores += (_score(score, k, size + totals[task]) for task, k in own.items())
            if (
                parents[node] != NO_NODE
                and (upper := under.setdefault(parents[node], own)) is not own
            ):
                upper.update(own)
    return np.array(nodes, dtype=np.int64), np.array(tasks, dtype=np.int64), scores


def _score(score: str, shared: Any, both: Any) -> Any:
    if score == "sum" or not shared:
        return shared
    above, below = (2 * shared, both) if score == "f1" else (shared, both - shared)
    return above / below if type(below) is int else float(Fraction(above) / Fraction(below))
