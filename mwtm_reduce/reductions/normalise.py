"""Any CNF formula to E3-SAT, keeping satisfiability (but not the MaxSAT optimum).

A clause of k < 3 literals is padded with the first 3 - k of three dummy variables. Seven more
clauses, all but (d1 or d2 or d3), force the dummies to be false. A clause of k > 3 literals
becomes a chain of k - 2 clauses through k - 3 link variables:

    (a b c d e)  ->  (a b y1) (-y1 c y2) (-y2 d e)

The original variables keep their numbers. The dummies come next, and then the links.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import numpy as np

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formula import Formula, model_of


def normalise(formula: Formula) -> Formula:
    """An E3 formula that is satisfiable exactly when ``formula`` is. E3 passes unchanged.

    >>> normalise(Formula([[1, 2, 3, -4]])).clauses
    [[1, 2, 5], [-5, 3, -4]]
    """
    if formula.is_e3:
        return formula
    widths = formula.widths
    dummies = formula.variables + np.arange(1, dummy_count(formula) + 1)
    pieces = np.maximum(widths - 2, 1)
    first_row = np.cumsum(pieces) - pieces
    rows = np.zeros((int(pieces.sum()), 3), dtype=np.int64)

    clause = formula.clause_of_literal()
    place = _place_in_clause(formula)
    piece = np.clip(place - 1, 0, pieces[clause] - 1)
    rows[first_row[clause] + piece, place - piece] = formula.literals

    linked = np.delete(np.arange(len(rows)), first_row)
    links = formula.variables + len(dummies) + np.arange(1, len(linked) + 1)
    rows[linked - 1, 2], rows[linked, 0] = links, -links

    if len(dummies):
        for width in range(3):
            rows[first_row[widths == width], width:] = dummies[: 3 - width]
        rows = np.vstack([rows, forcing_clauses(dummies)])
    variables = formula.variables + len(dummies) + len(links)
    return Formula.from_arrays(rows.ravel(), np.full(len(rows), 3), variables)


def clause_origins(formula: Formula) -> Ints:
    """For each clause of the normal form, the one that it is part of, or -1 if it is padding."""
    own = np.repeat(np.arange(len(formula)), np.maximum(formula.widths - 2, 1))
    return np.append(own, np.full(7 if dummy_count(formula) else 0, -1))


def forcing_clauses(dummies: Ints) -> Ints:
    """The seven clauses that hold only when all three dummies are false."""
    signs: Ints = np.array(list(product((1, -1), repeat=3))[1:])
    return signs * dummies


def extend_model(formula: Formula, model: Iterable[int]) -> tuple[int, ...]:
    """Extend a model of ``formula`` to the dummies and links of its normal form."""
    model = tuple(model)
    clause, place = formula.clause_of_literal(), _place_in_clause(formula)
    true = formula.true_literals(model)
    first_true = formula.widths.copy()
    np.minimum.at(first_true, clause[true], place[true])
    # The link after a literal is true while the clause still waits for a true literal.
    has_link = (place >= 1) & (place < formula.widths[clause] - 2)
    links = (first_true[clause] > place)[has_link]
    dummies = np.zeros(dummy_count(formula), dtype=bool)
    return model_of(np.concatenate([formula.truth_values(model)[1:], dummies, links]))


def dummy_count(formula: Formula) -> int:
    return 3 if (formula.widths < 3).any() else 0


def _place_in_clause(formula: Formula) -> Ints:
    starts = np.cumsum(formula.widths) - formula.widths
    return np.arange(len(formula.literals)) - np.repeat(starts, formula.widths)
