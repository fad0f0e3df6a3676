"""Turning a formula's refutation into that of its tree, with no second search.

The first of the tree's target clauses are those of the formula's E3 form. From them the formula's
own clauses are derived, and the formula's refutation goes on from there under new numbers. This
knows how the reduction is laid out, which is harmless: ``verify`` replays the proof.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.runtime.varints import to_varints
from mwtm_reduce.solvers.sat.trimming import trimmed

_ADD = ord("a")
_DUMMY_STEPS = 4


def tree_refutation(reduction: ClauseTreeReduction, target_clauses: int, proof: bytes) -> bytes:
    """Both proofs are binary LRAT. The tree has so many target clauses."""
    before = target_clauses + (_DUMMY_STEPS if reduction.dummies else 0)
    return b"".join(
        [
            _dummies_are_false(reduction, target_clauses + 1),
            _own_clauses(reduction, before + 1),
            trimmed(np.frombuffer(proof, dtype=np.uint8), len(reduction.formula), before),
        ]
    )


def _dummies_are_false(reduction: ClauseTreeReduction, first: int) -> bytes:
    """Steps numbered from ``first``, of which the last three each make one dummy false."""
    if not reduction.dummies:
        return b""
    (a, b, c), last = reduction.dummies, len(reduction.encoded)  # the last seven clauses force them
    negated_and_hints = [
        ([a, b], [last - 1, last]),
        ([a], [first, last - 3, last - 2]),
        ([b], [first + 1, last - 5, last - 4]),
        ([c], [first + 1, first + 2, last - 6]),
    ]
    numbers: list[int] = []
    for number, (negated, hints) in enumerate(negated_and_hints, first):
        numbers += [_ADD, 2 * number, *(2 * x + 1 for x in negated), 0, *(2 * h for h in hints), 0]
    return to_varints(np.array(numbers))


def _own_clauses(reduction: ClauseTreeReduction, first: int) -> bytes:
    """A step for each clause. Its hints are the dummies' units, if it is padded, and its pieces."""
    formula, origins = reduction.formula, reduction.origins
    each, pieces = np.arange(len(formula)), np.flatnonzero(origins >= 0)
    padded, zeros = each[formula.widths < 3], np.zeros_like(each)
    # Each part lists some numbers with their clauses. A stable sort then puts each step together.
    parts = [
        (each, np.full(len(each), _ADD)),
        (each, 2 * (first + each)),
        (formula.clause_of_literal(), 2 * np.abs(formula.literals) + (formula.literals < 0)),
        (each, zeros),
        *((padded, np.full(len(padded), 2 * unit)) for unit in range(first - 3, first)),
        (origins[pieces], 2 * (1 + pieces)),
        (each, zeros),
    ]
    owners, numbers = (np.concatenate(column) for column in zip(*parts, strict=True))
    return to_varints(numbers[np.argsort(owners, kind="stable")])
