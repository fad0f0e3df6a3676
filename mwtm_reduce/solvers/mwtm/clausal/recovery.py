"""Reading a formula back from an instance that is laid out as the reduction from E3-SAT is.

``folding`` takes any layout, but changes the clauses a little. CaDiCaL then takes another path,
which may be several times as long, and a check lasts as long as its slower side. Here padding and
splitting are undone and nothing else, so the search is as long as on the formula itself.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.formulations.pairs import Pairs
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.runtime.varints import to_varints
from mwtm_reduce.solvers.sat.clauses import WeightedClauses

_FORCING_SIGNS = np.array(list(product((1, -1), repeat=3))[1:])
_ADD = ord("a")


@dataclass(frozen=True, eq=False)
class Recovered:
    literals: Ints
    """For each pair, the literal that lets it be used."""
    rows: Ints
    """The target clauses, of three literals each."""
    dummies: Ints
    """The variables that the last seven rows make false, if they do."""
    goes_on: Bools
    """For each other row, whether its last literal links it to the next."""

    @property
    def _pieces(self) -> Ints:
        return self.rows[: len(self.goes_on)]

    @property
    def _is_own(self) -> Bools:
        """For each literal of the pieces, whether it is neither a dummy nor a link."""
        is_own: Bools = ~np.isin(self._pieces, self.dummies)
        is_own[:, 2] &= ~self.goes_on
        is_own[1:, 0] &= ~self.goes_on[:-1]
        return is_own

    @property
    def _clause_of_piece(self) -> Ints:
        return np.asarray(np.cumsum(~self.goes_on) - ~self.goes_on)

    def clauses(self) -> WeightedClauses:
        is_own = self._is_own
        widths = np.bincount(self._clause_of_piece, is_own.sum(axis=1)).astype(np.int64)
        return WeightedClauses.all_hard(
            int(np.abs(self.literals).max()), self._pieces[is_own], widths
        )

    def usable_pairs(self, values: Bools) -> Bools:
        """From a model of the clauses. A link is true until its clause has had a true literal."""
        values, pieces = values.copy(), self._pieces
        holds = ((values[np.abs(pieces) - 1] == (pieces > 0)) & self._is_own).any(axis=1)
        clause = self._clause_of_piece
        last_satisfied = np.maximum.accumulate(np.where(holds, clause, -1))
        values[pieces[self.goes_on, 2] - 1] = (last_satisfied < clause)[self.goes_on]
        values[self.dummies - 1] = False
        return np.asarray(values[np.abs(self.literals) - 1] == (self.literals > 0))

    @property
    def numbers_before_clauses(self) -> int:
        return len(self.rows) + len(self._dummy_steps())

    def _dummy_steps(self) -> list[tuple[list[int], list[int]]]:
        """The literals and hints of LRAT steps, of which the last three make the dummies false."""
        if not len(self.dummies):
            return []
        (a, b, c), m = self.dummies.tolist(), len(self.rows)
        return [
            ([-a, -b], [m - 1, m]),
            ([-a], [m + 1, m - 3, m - 2]),
            ([-b], [m + 2, m - 5, m - 4]),
            ([-c], [m + 2, m + 3, m - 6]),
        ]

    def derivation(self) -> bytes:
        """Binary LRAT that derives the clauses from the rows, to go before their refutation."""
        opening: list[int] = []
        for number, (literals, hints) in enumerate(self._dummy_steps(), len(self.rows) + 1):
            opening += [
                _ADD,
                2 * number,
                *(1 - 2 * x for x in literals),
                0,
                *(2 * h for h in hints),
                0,
            ]
        own, clause, before = self.clauses(), self._clause_of_piece, self.numbers_before_clauses
        each = np.arange(len(own.widths))
        padded = np.unique(clause[np.isin(self._pieces, self.dummies).any(axis=1)])
        # Each part lists its numbers with their clauses. A stable sort puts each step together.
        parts = [
            (each, np.full(len(each), _ADD)),
            (each, 2 * (before + 1 + each)),
            (np.repeat(each, own.widths), 2 * np.abs(own.literals) + (own.literals < 0)),
            (each, 0 * each),
            *((padded, np.full(len(padded), 2 * unit)) for unit in range(before - 2, before + 1)),
            (clause, 2 * (1 + np.arange(len(clause)))),
            (each, 0 * each),
        ]
        owners, numbers = (np.concatenate(column) for column in zip(*parts, strict=True))
        steps = numbers[np.argsort(owners, kind="stable")]
        return to_varints(np.append(np.array(opening, dtype=np.int64), steps))


def recover(tree: Tree, pairs: Pairs) -> Recovered | None:
    """None unless the pairs are on two levels: two for each variable's task, then three a task."""
    above = tree.nearest_above(pairs.nodes)[pairs.nodes]
    tops, tasks = int((above == NO_NODE).sum()), len(pairs.fallback)
    clauses = tasks - tops // 2
    expected = np.append(clauses + np.arange(tops) // 2, np.arange(3 * max(clauses, 0)) // 3)
    if clauses < 1 or tops % 2 or not np.array_equal(pairs.tasks, expected):
        return None
    if (pairs.fallback != FORBIDDEN).any() or (np.diff(pairs.nodes) <= 0).any():
        return None
    # A task on the first of its two nodes blocks what lies under that, and so makes it false.
    literal_on = np.zeros(len(tree) + 1, dtype=np.int64)
    literal_on[pairs.nodes[:tops]] = (1 + np.arange(tops) // 2) * (np.arange(tops) % 2 * 2 - 1)
    rows = -literal_on[above[tops:]].reshape(-1, 3)
    if not rows.all():
        return None
    dummies = _dummies(rows)
    pieces = rows[: len(rows) - len(_FORCING_SIGNS)] if len(dummies) else rows
    literals = np.append(literal_on[pairs.nodes[:tops]], rows)
    return Recovered(literals, rows, dummies, _links(pieces, dummies))


def _dummies(rows: Ints) -> Ints:
    last: Ints = -rows[-1]
    others = rows[: -len(_FORCING_SIGNS)]
    are_forced = len(others) > 0 and np.array_equal(rows[len(others) :], _FORCING_SIGNS * last)
    return (
        last
        if are_forced and 0 < last[0] < last[1] < last[2] and not np.isin(-others, last).any()
        else last[:0]
    )


def _links(pieces: Ints, dummies: Ints) -> Bools:
    """A link ends a row, starts the next negated, and is nowhere else. Links are numbered last."""
    variables, ends = np.abs(pieces), pieces[:, 2]
    is_twice = np.bincount(variables.ravel())[variables[:, 2]] == 2
    goes_on = is_twice & (ends > 0) & np.append(pieces[1:, 0] == -ends[:-1], False)
    variables[goes_on, 2] = variables[np.roll(goes_on, 1), 0] = 0
    return np.asarray(goes_on & (ends > max(variables.max(), dummies.max(initial=0))))
