"""A list of clauses that is being written, and the work that it may take."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass


class TooHardError(Exception):
    """The instance is too large to model, or too hard to solve, with the effort that it gets."""


@dataclass
class Effort:
    """Limits on the work for one instance. It is counted, not timed, so that a run repeats."""

    clauses: int = 600_000  # about a second's work to write
    conflicts: int = 10_000  # for each solution, as are the propagations
    propagations: int = 4_000_000  # about a second's work, which large formulas reach first
    spent: int = 0
    """All the work so far, in steps of about one propagation."""


class Clauses:
    """A literal is a whole number, and its negation is the opposite number."""

    true = 1
    """A literal that always holds."""

    def __init__(self, most: int) -> None:
        self.clauses: list[list[int]] = [[self.true]]
        self.variables = 1
        self._most = most

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def clause(self, literals: Iterable[int]) -> None:
        self.clauses.append(list(literals) or [-self.true])
        if len(self.clauses) > self._most:
            raise TooHardError

    def expect(self, clauses: int) -> None:
        """Give up now, if so many more would pass the limit."""
        if len(self.clauses) + clauses > self._most:
            raise TooHardError
