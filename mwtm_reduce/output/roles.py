"""What the nodes and tasks of a formula's reduction stand for, in the terms of the user's file.

The parts of a clause that was split are C3a, C3b and so on, and the links between them are y1, y2.
Padding adds the variables d1 to d3, and the clauses P1 to P7 that make them false.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.model.formula import HARD
from mwtm_reduce.output.wording import numeral
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction

_LETTERS = "abcdefghijklmnopqrstuvwxyz"


class Roles:
    def __init__(self, reduction: ClauseTreeReduction) -> None:
        self._reduction, self._encoded = reduction, reduction.encoded
        self._origins, self._clause_of = reduction.origins, reduction.encoded.clause_of_literal()
        self._own = self._origins[self._origins >= 0]
        self.first_occurrence = 2 * self._encoded.variables + 1
        """The node of the first literal of the first clause."""

    def literal(self, literal: int) -> str:
        x, dummies = abs(literal), self._reduction.dummies
        letter, first = "x", 1
        if x >= dummies.start:
            letter, first = ("d", dummies.start) if x in dummies else ("y", dummies.stop)
        return f"{'¬' if literal < 0 else ''}{letter}{x - first + 1}"

    def clause(self, at: int) -> str:
        if (origin := int(self._origins[at])) < 0:
            return f"P{at - len(self._own) + 1}"
        first, end = np.searchsorted(self._own, [origin, origin + 1]).tolist()
        if end - first == 1:
            return f"C{origin + 1}"
        part = _LETTERS[at - first] if end - first <= len(_LETTERS) else f".{at - first + 1}"
        return f"C{origin + 1}{part}"

    def literal_at(self, node: int) -> int:
        """0 for the root and for a dummy node."""
        if (at := node - self.first_occurrence) < 0:
            return (node + 1) // 2 * (1 if node % 2 else -1)
        return int(self._encoded.literals[at]) if at < len(self._clause_of) else 0

    def clause_at(self, node: int) -> int | None:
        at = node - self.first_occurrence
        return int(self._clause_of[at]) if 0 <= at < len(self._clause_of) else None

    def is_added(self, node: int) -> bool:
        return abs(self.literal_at(node)) > self._reduction.formula.variables

    def node(self, node: int) -> str:
        if not (literal := self.literal_at(node)):
            return "dummy" if node else "root"
        clause = self.clause_at(node)
        return self.literal(literal) + ("" if clause is None else f" in {self.clause(clause)}")

    def task(self, task: int) -> str:
        clauses = len(self._encoded)
        return self.clause(task) if task < clauses else self.literal(task - clauses + 1)

    def weight_note(self, clause: int) -> str:
        """Of one of the user's clauses. Nothing if the formula has no weights."""
        formula = self._reduction.formula
        if not formula.is_weighted:
            return ""
        units = int(formula.weight_array()[clause])
        return " [hard]" if units == HARD else f" [{numeral(formula.number(units))}]"
