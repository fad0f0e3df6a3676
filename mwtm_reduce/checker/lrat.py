"""Clause proofs with hints (LRAT). Each new clause lists the earlier ones that imply it."""

from __future__ import annotations

from collections.abc import Iterable

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.formula import Clauses

Hinted = tuple[int | None, list[int], list[int]]
"""A clause's number, literals and hints. With no number, the hints are clauses to forget."""


def check_lrat(formula: Clauses, steps: Iterable[Hinted]) -> None:
    """Return only if the steps derive the empty clause. The formula's clauses count from 1."""
    known = dict(enumerate(map(frozenset, formula), start=1))
    for number, literals, hints in steps:
        if number is None:
            for hint in hints:
                known.pop(hint, None)
            continue
        # Suppose that the clause is false. Then each hint has one way left to hold, or none.
        false = set(literals)
        try:
            for hint in hints:
                left = known[hint] - false
                if not left:
                    break
                (literal,) = left
                false.add(-literal)
            else:
                raise KeyError
        except (KeyError, ValueError):
            raise FaultError(f"clause {number} does not follow from its hints") from None
        if not literals:
            return
        known[number] = frozenset(literals)
    raise FaultError("the proof does not reach the empty clause; it may be cut off")
