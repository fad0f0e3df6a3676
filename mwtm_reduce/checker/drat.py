"""Clause proofs without hints (DRAT), which version 1 certificates hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.formula import Clauses

Unhinted = tuple[bool, list[int]]
"""Whether the clause is deleted and not added, and its literals."""


def check_drat(formula: Clauses, steps: Iterable[Unhinted]) -> None:
    """Return only if the steps derive the empty clause."""
    clauses = _Propagator()
    for literals in formula:
        clauses.add(literals)
    for number, (is_deleted, literals) in enumerate(steps, start=1):
        if is_deleted:
            clauses.delete(literals)
            continue
        holds = clauses.is_implied(literals) or clauses.is_rat(literals)
        require(holds, f"step {number} does not follow from the clauses before it")
        if not literals:
            return
        clauses.add(literals)
    raise FaultError("the proof does not reach the empty clause; it may be cut off")


class _Propagator:
    """Clauses with what they force. Each watches its first two literals; a deleted one is empty."""

    def __init__(self) -> None:
        self._copies: dict[frozenset[int], list[list[int]]] = defaultdict(list)
        self._watching: dict[int, list[list[int]]] = defaultdict(list)
        self._true: set[int] = set()
        self._is_refuted = False

    def add(self, literals: list[int]) -> None:
        # False literals go last, so a false second literal makes it a unit.
        clause = sorted(set(literals), key=lambda literal: -literal in self._true)
        self._copies[frozenset(clause)].append(clause)
        if len(clause) > 1 and -clause[1] not in self._true:
            self._watching[clause[0]].append(clause)
            self._watching[clause[1]].append(clause)
        elif not clause or self._conflicts([clause[0]], []):
            self._is_refuted = True

    def delete(self, literals: list[int]) -> None:
        """A clause that may be why a literal is forced stays, so that the literal stays implied."""
        copies = self._copies[frozenset(literals)]
        possible = [literal for literal in set(literals) if -literal not in self._true]
        if copies and len(possible) > 1:
            copies.pop().clear()

    def is_implied(self, literals: list[int]) -> bool:
        """Whether making all the literals false leads to a conflict by unit propagation."""
        trail: list[int] = []
        found = self._is_refuted or self._conflicts([-literal for literal in literals], trail)
        self._true.difference_update(trail)
        return found

    def is_rat(self, literals: list[int]) -> bool:
        """Whether each resolvent on the first literal is implied (RAT)."""
        if not literals:
            return False
        opposite = -literals[0]
        live = (clause for clause, copies in self._copies.items() if copies)
        others = [clause for clause in live if opposite in clause]
        return all(self.is_implied([*literals, *(other - {opposite})]) for other in others)

    def _conflicts(self, waiting: list[int], trail: list[int]) -> bool:
        """Make these literals true, and all that they force. ``trail`` gets the new ones."""
        true = self._true
        for literal in waiting:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                trail.append(literal)
                waiting.extend(self._forced_without(-literal))
        return False

    def _forced_without(self, false: int) -> list[int]:
        """Move the watches off a literal that has become false. Returns what that forces."""
        true = self._true
        staying, forced = [], []
        for clause in self._watching[false]:
            if not clause:
                continue
            if clause[0] == false:
                clause[0], clause[1] = clause[1], false
            if clause[0] in true:
                staying.append(clause)
                continue
            for at in range(2, len(clause)):
                if -clause[at] not in true:
                    clause[1], clause[at] = clause[at], false
                    self._watching[clause[1]].append(clause)
                    break
            else:
                staying.append(clause)
                forced.append(clause[0])
        self._watching[false] = staying
        return forced
