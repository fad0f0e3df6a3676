"""What the runner tests, and the ways in which that can fail."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments


class Severity(Enum):
    DECISIVE = auto()
    """The check has failed, and the run ends."""
    SYMPTOM = auto()
    """The check has failed, unless the rest of the run finds the cause in another one."""
    SUSPICION = auto()
    """The check is left undecided."""


@dataclass(eq=False)
class ViolationError(Exception):
    """A check does not hold."""

    check: str
    problem: str
    reduced: Arguments | None = None
    solution: Any = None
    """Of what the case was ``reduced`` to."""
    source_solution: Any = None
    decoded: str | None = None
    case: Arguments | None = None
    severity: Severity = Severity.DECISIVE
    is_stuck: bool = False
    is_trend: bool = False
    """Whether many cases show it together. Its ``case`` is then only one of them."""
    is_enumerated: bool = False
    confirm: Callable[[], bool] | None = None
    """Tests by enumeration what only a model has said. It returns False if that is too much."""

    def __str__(self) -> str:
        return self.problem


@dataclass
class Tried:
    """A case on which the property held."""

    is_yes: bool | None
    """None for an optimum, which settles one yes-instance and one no-instance."""
    decoded: int = 0
    has_decoded_all: bool = False


class Property(ABC):
    cases: Cases
    checks: dict[str, str]
    """The name of each check that it makes, with its statement."""
    is_open = False
    """Whether its cases have None for the objective's bound."""
    is_exhaustive = False
    """Whether every tiny case must be tried, whatever that costs."""
    has_large_cases = True
    slowness = 1
    """How many times slower a case is than its counted work says."""

    @abstractmethod
    def test(self, case: Arguments, most_solutions: int) -> Tried:
        """Raises ``ViolationError``, or ``TooHardError`` if the case cannot be judged."""

    def retest(self, case: Arguments, check: str) -> None:
        """As much of the test as it takes to tell whether that check fails."""
        self.test(case, 0)

    def before_large_cases(self, seed: int, effort: float) -> None:  # noqa: B027
        """For a check that is not about single cases, and must come first."""

    def after_all_cases(self, seed: int, effort: float) -> None:  # noqa: B027
        """For one that builds on what the cases have shown."""
